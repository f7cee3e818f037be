//! Batches of genomes in, arrays out.
//!
//! Each method takes one row or a batch. Where it gives genomes, a row is a sequence and then a choice.

mod desks;
pub mod operators;
mod rows;
mod table;

use gfjsp_core::{GenomeDecoder, InputError, Keys, Objective, Schedule, Values, check};
use numpy::Element;
use pyo3::prelude::*;

use crate::boundary::{detached, fault, input_error, pack, schedule_error, unpack};
use crate::shop::Shop;
use desks::Desks;
use rows::{Array, Borrowed, Extent};
use table::{Genomes, Table};

self_cell::self_cell!(
    /// A shop, with the decoders that borrow it.
    struct Office {
        owner: Py<Shop>,
        #[not_covariant]
        dependent: Desks,
    }
);

#[pyclass(frozen, module = "gfjsp_fast._core")]
pub struct Evaluator {
    office: Office,
    objectives: Vec<Objective>,
    threads: usize,
}

type Filled<'py> = PyResult<Bound<'py, PyAny>>;

#[pymethods]
impl Evaluator {
    #[new]
    fn new(shop: Py<Shop>, settings: &[u8]) -> PyResult<Self> {
        let (objectives, placement, threads): (Vec<Objective>, _, _) = unpack(settings)?;
        let wanted = objectives.iter().copied().collect();
        let office = Office::new(shop, |shop| Desks::new(&shop.get().0, wanted, placement));
        Ok(Self { office, objectives, threads })
    }

    fn evaluate<'py>(&self, sequence: &Array<'py>, choice: &Array<'py>) -> Filled<'py> {
        self.map_genomes(
            sequence,
            choice,
            self.objectives.len(),
            |decoder, sequence, choice, cells| {
                self.write(&decoder.evaluate(sequence, choice)?, cells);
                Ok(())
            },
        )
    }

    /// Each objective's smaller and larger value, side by side.
    fn evaluate_bounds<'py>(&self, sequence: &Array<'py>, choice: &Array<'py>) -> Filled<'py> {
        let width = 2 * self.objectives.len();
        self.map_genomes(sequence, choice, width, |decoder, sequence, choice, cells| {
            let [low, high] = decoder.scenarios(sequence, choice)?;
            for (pair, &each) in cells.as_chunks_mut().0.iter_mut().zip(&self.objectives) {
                *pair = [low[each].min(high[each]), low[each].max(high[each])];
            }
            Ok(())
        })
    }

    /// Each operation's start; in an interval shop, the two scenarios' side by side.
    fn start_times<'py>(&self, sequence: &Array<'py>, choice: &Array<'py>) -> Filled<'py> {
        let shop = self.shop();
        let sides = 1 + usize::from(shop.features.intervals);
        let width = sides * shop.operations.len();
        self.map_genomes(sequence, choice, width, |decoder, sequence, choice, cells| {
            let times = decoder.decode(sequence, choice)?.2;
            for (operation, cells) in cells.chunks_exact_mut(sides).enumerate() {
                for (cell, start) in cells.iter_mut().zip(times.start(operation)) {
                    *cell = shop.clock.time(start);
                }
            }
            Ok(())
        })
    }

    fn evaluate_keys<'py>(&self, keys: &Array<'py>) -> Filled<'py> {
        self.map_keys(keys, self.objectives.len(), |decoder, sequence, choice, cells| {
            self.write(&decoder.evaluate(sequence, choice)?, cells);
            Ok(())
        })
    }

    fn read_keys<'py>(&self, keys: &Array<'py>) -> Filled<'py> {
        self.map_keys(keys, self.genome_width(), |_, sequence, choice, cells| {
            join(sequence, choice, cells);
            Ok(())
        })
    }

    fn write_keys<'py>(&self, sequence: &Array<'py>, choice: &Array<'py>) -> Filled<'py> {
        self.map_genomes(
            sequence,
            choice,
            self.genome_width(),
            |decoder, sequence, choice, keys| {
                Keys::write(self.shop(), decoder.plan(sequence, choice)?, keys);
                Ok(())
            },
        )
    }

    fn decode(&self, sequence: &Array<'_>, choice: &Array<'_>) -> PyResult<Vec<u8>> {
        let (py, shop) = (sequence.py(), self.shop());
        let genomes = Genomes::new(sequence, choice, shop.operations.len())?;
        let rows = genomes.rows()?;
        if let Extent::Batch(_) = rows.extent {
            let (given, width) = (rows.extent, shop.operations.len());
            return Err(input_error(format!(
                "decode takes one genome of the shape ({width},), not a batch of {given}"
            )));
        }
        detached(py, || {
            let schedule = self.office.with_dependent(|_, desks| {
                rows.with(&mut desks.lease(), 0, |decoder, sequence, choice| {
                    Ok(decoder.decode(sequence, choice)?.1.schedule(shop))
                })
            });
            let mut schedule = schedule.map_err(input_error)?;
            check(shop, &mut schedule).map_err(fault)?;
            pack(&schedule)
        })
    }

    fn encode(&self, py: Python<'_>, schedule: &[u8]) -> PyResult<(Vec<i32>, Vec<i32>)> {
        detached(py, || unpack::<Schedule>(schedule)?.genome(self.shop()).map_err(schedule_error))
    }
}

impl Evaluator {
    fn shop(&self) -> &gfjsp_core::Shop {
        &self.office.borrow_owner().get().0
    }

    fn genome_width(&self) -> usize {
        2 * self.shop().operations.len()
    }

    #[inline]
    fn write(&self, values: &Values, cells: &mut [f64]) {
        for (cell, &objective) in cells.iter_mut().zip(&self.objectives) {
            *cell = values[objective];
        }
    }

    fn with_table<R>(&self, extent: Extent, width: usize, work: impl FnOnce(Table) -> R) -> R {
        self.office.with_dependent(|_, desks| {
            work(Table { desks, threads: self.threads, extent, width, decodings: 1 })
        })
    }

    fn map_genomes<'py, T: Element>(
        &self,
        sequence: &Array<'py>,
        choice: &Array<'py>,
        width: usize,
        fill: impl Fn(&mut GenomeDecoder, &[i32], &[i32], &mut [T]) -> Result<(), InputError> + Sync,
    ) -> Filled<'py> {
        let genomes = Genomes::new(sequence, choice, self.shop().operations.len())?;
        let rows = genomes.rows()?;
        self.with_table(rows.extent, width, |table| {
            table.fill(sequence.py(), |desk, row, cells| {
                rows.with(desk, row, |decoder, sequence, choice| {
                    fill(decoder, sequence, choice, cells)
                })
            })
        })
    }

    fn map_keys<'py, T: Element>(
        &self,
        keys: &Array<'py>,
        width: usize,
        fill: impl Fn(&mut GenomeDecoder, &[i32], &[i32], &mut [T]) -> Result<(), InputError> + Sync,
    ) -> Filled<'py> {
        let (shop, borrowed) = (self.shop(), Borrowed::new("keys", keys, self.genome_width())?);
        let rows = borrowed.rows();
        self.with_table(rows.extent, width, |table| {
            table.fill(keys.py(), |desk, row, cells| {
                let (sequence, choice) =
                    desk.keys.genes(shop, rows.keys(row, &mut desk.keys_room))?;
                fill(&mut desk.decoder, sequence, choice, cells)
            })
        })
    }
}

/// Writes a genome into one row.
fn join(sequence: &[i32], choice: &[i32], row: &mut [i32]) {
    let halves = row.split_at_mut(sequence.len());
    halves.0.copy_from_slice(sequence);
    halves.1.copy_from_slice(choice);
}
