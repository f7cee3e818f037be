//! Filling a new array with the results of a batch, a row at a time.

use gfjsp_core::{GenomeDecoder, InputError};
use gfjsp_search::for_each_chunk;
use numpy::ndarray::Dimension;
use numpy::{Element, PyArray, PyArray1, PyArray2, PyArrayMethods};
use pyo3::intern;
use pyo3::prelude::*;

use super::desks::{Desk, Desks, Lease};
use super::rows::{Array, Borrowed, Extent, Rows};
use crate::boundary::{detached, fault, input_error};

/// The decoding, in operations, between two looks at Ctrl-C.
const WORK_PER_SLAB: usize = 20_000_000;

/// A sequence array and a choice array with the same rows.
pub struct Genomes<'py>([Borrowed<'py>; 2]);

pub struct GenomeRows<'a> {
    pub extent: Extent,
    sequence: Rows<'a>,
    choice: Rows<'a>,
}

impl<'py> Genomes<'py> {
    pub fn new(sequence: &Array<'py>, choice: &Array<'py>, width: usize) -> PyResult<Self> {
        Ok(Self([
            Borrowed::new("sequence", sequence, width)?,
            Borrowed::new("choice", choice, width)?,
        ]))
    }

    pub fn rows(&self) -> PyResult<GenomeRows<'_>> {
        let (sequence, choice) = (self.0[0].rows(), self.0[1].rows());
        if sequence.extent != choice.extent {
            let (first, second) = (sequence.extent, choice.extent);
            return Err(input_error(format!("sequence has {first}, but choice has {second}")));
        }
        Ok(GenomeRows { extent: sequence.extent, sequence, choice })
    }
}

impl GenomeRows<'_> {
    /// Calls `work(decoder, sequence, choice)` on one row.
    #[inline(always)]
    pub fn with<'d, 'a, T>(
        &'d self,
        desk: &'d mut Desk<'a>,
        row: usize,
        work: impl FnOnce(&'d mut GenomeDecoder<'a>, &'d [i32], &'d [i32]) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        let sequence = self.sequence.genes(row, &mut desk.sequence_room)?;
        work(&mut desk.decoder, sequence, self.choice.genes(row, &mut desk.choice_room)?)
    }
}

/// The array to be made, and how.
pub struct Table<'d, 'a> {
    pub desks: &'d Desks<'a>,
    pub threads: usize,
    pub extent: Extent,
    pub width: usize,
    /// How many times a row is decoded.
    pub decodings: usize,
}

impl<'a> Table<'_, 'a> {
    /// Calls `fill(desk, row, cells)` for every row, in parallel and without the GIL.
    pub fn fill<'py, T: Element>(
        &self,
        py: Python<'py>,
        fill: impl Fn(&mut Desk<'a>, usize, &mut [T]) -> Result<(), InputError> + Sync,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.fill_with(py, || (), |desk, (), row, cells| fill(desk, row, cells))
    }

    /// The same, with one more `tool` for each thread.
    pub fn fill_with<'py, T: Element, U>(
        &self,
        py: Python<'py>,
        tool: impl Fn() -> U + Sync,
        fill: impl Fn(&mut Desk<'a>, &mut U, usize, &mut [T]) -> Result<(), InputError> + Sync,
    ) -> PyResult<Bound<'py, PyAny>> {
        let &Self { desks, threads, extent, width, decodings } = self;
        let work = desks.shop.operations.len().saturating_mul(decodings.max(1));
        let fill_all = |cells: &mut [T]| {
            let slab_rows = threads * (WORK_PER_SLAB / work).max(1);
            for (number, slab) in cells.chunks_mut(slab_rows.saturating_mul(width)).enumerate() {
                if number > 0 {
                    py.check_signals()?;
                }
                let state = || (desks.lease(), tool());
                let fill_chunk = |(desk, tool): &mut (Lease<'_, 'a>, U), first, chunk: &mut [T]| {
                    let mut rows =
                        (number * slab_rows + first..).zip(chunk.chunks_exact_mut(width));
                    rows.try_for_each(|(row, cells)| {
                        fill(desk, tool, row, cells).map_err(|error| extent.locate(error, row))
                    })
                };
                detached(py, || {
                    for_each_chunk(slab, width, work, threads, state, fill_chunk)
                        .map_err(input_error)
                })?;
            }
            Ok::<(), PyErr>(())
        };
        match extent {
            Extent::Single => filled(PyArray1::zeros(py, width, false), fill_all),
            Extent::Batch(rows) => filled(zeros(py, rows, width)?, fill_all),
        }
    }
}

/// A table of zeros. Where there may be no room for it, Python allocates it, to raise if not.
fn zeros<T: Element>(
    py: Python<'_>,
    rows: usize,
    width: usize,
) -> PyResult<Bound<'_, PyArray2<T>>> {
    if rows.saturating_mul(width) < 1 << 20 {
        return Ok(PyArray2::zeros(py, [rows, width], false));
    }
    let numpy = py.import(intern!(py, "numpy"))?;
    Ok(numpy.call_method1(intern!(py, "zeros"), ((rows, width), T::get_dtype(py)))?.cast_into()?)
}

fn filled<T: Element, D: Dimension>(
    array: Bound<'_, PyArray<T, D>>,
    fill: impl FnOnce(&mut [T]) -> PyResult<()>,
) -> PyResult<Bound<'_, PyAny>> {
    fill(array.try_readwrite()?.as_slice_mut().map_err(fault)?)?;
    Ok(array.into_any())
}
