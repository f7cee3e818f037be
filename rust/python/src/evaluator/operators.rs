//! The genetic operators, on batches of genomes.
//!
//! Each row draws from a generator of its own, so the threads do not change the result.

use std::collections::HashSet;

use gfjsp_core::{InputError, Plan, Values};
use gfjsp_search::operators::{
    JobSet, random_choice, random_sequence, reassign_one, shift_gene, uniform_crossover,
};
use gfjsp_search::{Goal, Improver, Random};
use numpy::{PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use rand::{RngExt, SeedableRng};

use super::rows::{Array, Borrowed, Extent};
use super::table::{Genomes, Table};
use super::{Evaluator, Filled, join};
use crate::boundary::{detached, input_error, unpack};

#[pyclass(frozen, module = "gfjsp_fast._core")]
pub struct Operators(Py<Evaluator>);

#[pymethods]
impl Operators {
    #[new]
    fn new(evaluator: Py<Evaluator>) -> Self {
        Self(evaluator)
    }

    fn sample<'py>(&self, py: Python<'py>, rows: usize, seed: u64) -> Filled<'py> {
        let (evaluator, shop) = (self.0.get(), self.0.get().shop());
        evaluator.with_table(Extent::Batch(rows), evaluator.genome_width(), |table| {
            table.fill(py, |_, row, cells| {
                let (sequence, choice) = cells.split_at_mut(shop.operations.len());
                let random = &mut generator(seed, row);
                random_sequence(shop, sequence, random);
                random_choice(shop, choice, random);
                Ok(())
            })
        })
    }

    /// Crosses rows 0 and 1, 2 and 3, and so on, each pair with the probability in `rates`.
    fn cross<'py>(
        &self,
        sequence: &Array<'py>,
        choice: &Array<'py>,
        rates: Vec<f64>,
        seed: u64,
    ) -> Filled<'py> {
        let (evaluator, shop) = (self.0.get(), self.0.get().shop());
        let (count, width) = (shop.operations.len(), evaluator.genome_width());
        let mut parents = self.checked(sequence, choice, 2 * rates.len())?;
        let py = sequence.py();
        detached(py, || {
            let (mut jobs, mut donor) = (JobSet::default(), vec![0; count]);
            for (pair, (rows, &rate)) in parents.chunks_exact_mut(2 * width).zip(&rates).enumerate()
            {
                let random = &mut generator(seed, pair);
                if random.random::<f64>() < rate {
                    let (first, second) = rows.split_at_mut(width);
                    jobs.draw(shop.jobs.len(), random);
                    donor.copy_from_slice(&first[..count]);
                    jobs.cross_sequence(&mut first[..count], &second[..count]);
                    jobs.cross_sequence(&mut second[..count], &donor);
                    uniform_crossover(&mut first[count..], &mut second[count..], random);
                }
            }
            Ok(())
        })?;
        as_table(py, parents, width)
    }

    /// Shifts one gene and reassigns one operation in each row, with the probability in `rates`.
    fn mutate<'py>(
        &self,
        sequence: &Array<'py>,
        choice: &Array<'py>,
        rates: Vec<f64>,
        seed: u64,
    ) -> Filled<'py> {
        let (shop, width) = (self.0.get().shop(), self.0.get().genome_width());
        let mut genomes = self.checked(sequence, choice, rates.len())?;
        for (row, (genome, &rate)) in genomes.chunks_exact_mut(width).zip(&rates).enumerate() {
            let random = &mut generator(seed, row);
            if random.random::<f64>() < rate {
                let (sequence, choice) = genome.split_at_mut(shop.operations.len());
                shift_gene(sequence, random);
                reassign_one(shop, choice, random);
            }
        }
        as_table(sequence.py(), genomes, width)
    }

    /// Tries `moves` moves on each row. The improver appends, so the evaluator has the last word.
    fn improve<'py>(
        &self,
        sequence: &Array<'py>,
        choice: &Array<'py>,
        goal: &[u8],
        moves: usize,
        seed: u64,
    ) -> Filled<'py> {
        let (evaluator, shop, goal) = (self.0.get(), self.0.get().shop(), unpack::<Goal>(goal)?);
        let genomes = Genomes::new(sequence, choice, shop.operations.len())?;
        let rows = genomes.rows()?;
        evaluator.with_table(rows.extent, evaluator.genome_width(), |table| {
            let tools = || (Improver::new(shop, &goal), Plan::default());
            let table = Table { decodings: moves, ..table };
            table.fill_with(sequence.py(), tools, |desk, (improver, plan), row, cells| {
                rows.with(desk, row, |decoder, sequence, choice| {
                    let (old, placed, _) = decoder.decode(sequence, choice)?;
                    plan.clone_from(placed);
                    plan.steps.retain(|&step| step < shop.operations.len());
                    plan.carriers.clear();
                    improver.improve(plan, moves, &mut generator(seed, row));
                    let (new_sequence, new_choice) = cells.split_at_mut(sequence.len());
                    plan.write_genome(shop, new_sequence, new_choice);
                    if is_worse(&goal, &decoder.evaluate(new_sequence, new_choice)?, &old) {
                        join(sequence, choice, cells);
                    }
                    Ok(())
                })
            })
        })
    }

    /// For each row, whether an earlier one is the same.
    #[staticmethod]
    fn repeats(genomes: &Array<'_>, width: usize) -> PyResult<Vec<bool>> {
        let borrowed = Borrowed::new("genomes", genomes, width)?;
        let rows = borrowed.rows();
        detached(genomes.py(), || {
            let (mut seen, mut room) = (HashSet::with_capacity(rows.extent.rows()), Vec::new());
            let is_repeat = |row| {
                let genes =
                    rows.genes(row, &mut room).map_err(|error| rows.extent.locate(error, row));
                Ok(!seen.insert(genes.map_err(input_error)?.to_vec()))
            };
            (0..rows.extent.rows()).map(is_repeat).collect()
        })
    }
}

impl Operators {
    /// A copy of `count` genomes, end to end. The operators may only be given valid ones.
    fn checked(
        &self,
        sequence: &Array<'_>,
        choice: &Array<'_>,
        count: usize,
    ) -> PyResult<Vec<i32>> {
        let (evaluator, width) = (self.0.get(), self.0.get().genome_width());
        let genomes = Genomes::new(sequence, choice, width / 2)?;
        let rows = genomes.rows()?;
        if rows.extent != Extent::Batch(count) {
            return Err(input_error(format!(
                "sequence has {}, but {count} are needed",
                rows.extent
            )));
        }
        let mut copy = vec![0; count * width];
        let copied: Result<(), InputError> = evaluator.office.with_dependent(|_, desks| {
            let mut desk = desks.lease();
            copy.chunks_exact_mut(width).enumerate().try_for_each(|(row, cells)| {
                let copied = rows.with(&mut desk, row, |decoder, sequence, choice| {
                    join(sequence, choice, cells);
                    decoder.plan(sequence, choice).map(|_| ())
                });
                copied.map_err(|error| rows.extent.locate(error, row))
            })
        });
        copied.map_err(input_error)?;
        Ok(copy)
    }
}

/// For a front, worse in any objective.
fn is_worse(goal: &Goal, new: &Values, old: &Values) -> bool {
    match goal {
        Goal::Pareto(objectives) => objectives.iter().any(|&each| new[each] > old[each]),
        _ => goal.compare(new, old).is_gt(),
    }
}

fn as_table(py: Python<'_>, cells: Vec<i32>, width: usize) -> Filled<'_> {
    let rows = cells.len() / width;
    Ok(PyArray1::from_vec(py, cells).reshape([rows, width])?.into_any())
}

fn generator(seed: u64, row: usize) -> Random {
    Random::seed_from_u64(seed.wrapping_add(row as u64))
}
