//! Batches of genomes in, objective values out.

use gfjsp_core::{GenomeDecoder, InputError, Keys, Objective, Placement, Values, check};
use gfjsp_search::for_each_chunk;
use numpy::{
    PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods,
};
use pyo3::prelude::*;

use crate::boundary::{detached, fault, input_error, pack, unpack};
use crate::shop::Shop;

#[pyclass(frozen, module = "gfjsp_fast._core")]
pub struct Evaluator {
    shop: Py<Shop>,
    objectives: Vec<Objective>,
    placement: Placement,
    threads: usize,
}

#[pymethods]
impl Evaluator {
    #[new]
    fn new(shop: Py<Shop>, settings: &[u8]) -> PyResult<Self> {
        let (objectives, placement, threads) = unpack(settings)?;
        Ok(Self { shop, objectives, placement, threads })
    }

    fn evaluate<'py>(
        &self,
        sequence: PyReadonlyArray2<'py, i32>,
        choice: PyReadonlyArray2<'py, i32>,
    ) -> PyResult<Bound<'py, PyArray2<f64>>> {
        let (py, rows, width) = (sequence.py(), sequence.shape()[0], sequence.shape()[1]);
        let (sequence, choice) = (sequence.as_slice()?, choice.as_slice()?);
        self.tabulate(py, rows, |(decoder, _), row| {
            decoder.evaluate(&sequence[row * width..][..width], &choice[row * width..][..width])
        })
    }

    fn evaluate_keys<'py>(
        &self,
        keys: PyReadonlyArray2<'py, f64>,
    ) -> PyResult<Bound<'py, PyArray2<f64>>> {
        let (py, rows, width) = (keys.py(), keys.shape()[0], keys.shape()[1]);
        let (shop, keys) = (&self.shop.get().0, keys.as_slice()?);
        self.tabulate(py, rows, |(decoder, reader), row| {
            let (sequence, choice) = reader.genes(shop, &keys[row * width..][..width])?;
            decoder.evaluate(sequence, choice)
        })
    }

    fn decode(
        &self,
        sequence: PyReadonlyArray1<'_, i32>,
        choice: PyReadonlyArray1<'_, i32>,
    ) -> PyResult<Vec<u8>> {
        let (py, shop, sequence, choice) =
            (sequence.py(), &self.shop.get().0, sequence.as_slice()?, choice.as_slice()?);
        detached(py, || {
            let mut schedule =
                self.decoder().decode(sequence, choice).map_err(input_error)?.1.schedule(shop);
            check(shop, &mut schedule).map_err(fault)?;
            pack(&schedule)
        })
    }
}

impl Evaluator {
    fn decoder(&self) -> GenomeDecoder<'_> {
        GenomeDecoder::new(
            &self.shop.get().0,
            self.objectives.iter().copied().collect(),
            self.placement,
        )
    }

    /// A table with the objectives of each row.
    fn tabulate<'py>(
        &self,
        py: Python<'py>,
        rows: usize,
        evaluate: impl Fn(&mut (GenomeDecoder, Keys), usize) -> Result<Values, InputError> + Sync,
    ) -> PyResult<Bound<'py, PyArray2<f64>>> {
        let (width, operations) = (self.objectives.len(), self.shop.get().0.operations.len());
        let mut table = vec![0.0; rows * width];
        let fill = |state: &mut _, first: usize, chunk: &mut [f64]| {
            for (row, cells) in (first..).zip(chunk.chunks_exact_mut(width)) {
                let values =
                    evaluate(state, row).map_err(|error| error.within(format!("row {row}")))?;
                for (cell, &objective) in cells.iter_mut().zip(&self.objectives) {
                    *cell = values[objective];
                }
            }
            Ok::<(), InputError>(())
        };
        let state = || (self.decoder(), Keys::default());
        detached(py, || {
            for_each_chunk(&mut table, width, operations, self.threads, state, fill)
                .map_err(input_error)
        })?;
        PyArray1::from_vec(py, table).reshape([rows, width])
    }
}
