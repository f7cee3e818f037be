//! Reading the rows of an array where it lies.

use gfjsp_core::InputError;
use numpy::ndarray::{ArrayView1, ArrayView2, Axis, Ix1, Ix2};
use numpy::{
    Element, PyArrayDyn, PyArrayMethods, PyReadonlyArrayDyn, PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::prelude::*;

use crate::boundary::input_error;

pub type Array<'py> = Bound<'py, PyUntypedArray>;

/// One row or a batch of them, in any memory order.
pub struct Borrowed<'py> {
    name: &'static str,
    cells: Cells<
        PyReadonlyArrayDyn<'py, i32>,
        PyReadonlyArrayDyn<'py, i64>,
        PyReadonlyArrayDyn<'py, f64>,
    >,
}

/// The same, for threads that do not hold the GIL.
pub struct Rows<'a> {
    name: &'static str,
    pub extent: Extent,
    /// All cells and the length of a row, if they are one run of `int32`.
    run: Option<(&'a [i32], usize)>,
    cells: Cells<ArrayView2<'a, i32>, ArrayView2<'a, i64>, ArrayView2<'a, f64>>,
}

enum Cells<N, W, R> {
    Narrow(N),
    Wide(W),
    Real(R),
}

/// How many rows were given, and whether with a batch dimension. Results follow suit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Single,
    Batch(usize),
}

impl Extent {
    pub fn rows(self) -> usize {
        match self {
            Self::Single => 1,
            Self::Batch(rows) => rows,
        }
    }

    pub fn locate(self, error: InputError, row: usize) -> InputError {
        if self == Self::Single { error } else { error.within(format_args!("row {row}")) }
    }
}

impl std::fmt::Display for Extent {
    fn fmt(&self, text: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Single => write!(text, "one dimension"),
            Self::Batch(1) => write!(text, "1 row"),
            Self::Batch(rows) => write!(text, "{rows} rows"),
        }
    }
}

impl<'py> Borrowed<'py> {
    /// Borrows an array of `int32`, `int64` or `float64` with `width` columns.
    /// Any other type is a `TypeError`, upon which the package converts it.
    pub fn new(name: &'static str, array: &Array<'py>, width: usize) -> PyResult<Self> {
        if array.shape() == [0] {
            return Self::new(name, array.call_method1("reshape", (0, width))?.cast()?, width);
        }
        if !matches!(*array.shape(), [columns] | [_, columns] if columns == width) {
            return Err(input_error(format!(
                "{name} has the shape {}, but this shop needs {width} columns: (rows, {width}), \
                 or ({width},) for one row",
                array.getattr("shape")?
            )));
        }
        if !array.is_aligned() {
            return Self::new(name, array.call_method0("copy")?.cast()?, width);
        }
        let cells = if let Ok(array) = array.cast::<PyArrayDyn<i32>>() {
            Cells::Narrow(array.try_readonly()?)
        } else if let Ok(array) = array.cast::<PyArrayDyn<i64>>() {
            Cells::Wide(array.try_readonly()?)
        } else {
            Cells::Real(array.cast::<PyArrayDyn<f64>>()?.try_readonly()?)
        };
        Ok(Self { name, cells })
    }

    pub fn rows(&self) -> Rows<'_> {
        let (extent, cells) = match &self.cells {
            Cells::Narrow(array) => view(array, Cells::Narrow),
            Cells::Wide(array) => view(array, Cells::Wide),
            Cells::Real(array) => view(array, Cells::Real),
        };
        let run = match &cells {
            Cells::Narrow(cells) => cells.to_slice().map(|run| (run, cells.ncols())),
            _ => None,
        };
        Rows { name: self.name, extent, run, cells }
    }
}

fn view<'a, T: Element, C>(
    array: &'a PyReadonlyArrayDyn<'_, T>,
    wrap: impl Fn(ArrayView2<'a, T>) -> C,
) -> (Extent, C) {
    let (extent, width) = match *array.shape() {
        [rows, width] => (Extent::Batch(rows), width),
        _ => (Extent::Single, array.len()),
    };
    // The first way takes a fraction of the time, which counts for a single row.
    let view = match array.as_slice() {
        Ok(cells) if array.is_c_contiguous() => {
            ArrayView2::from_shape((extent.rows(), width), cells)
        }
        _ if extent == Extent::Single => {
            array.as_array().into_dimensionality::<Ix1>().map(|row| row.insert_axis(Axis(0)))
        }
        _ => array.as_array().into_dimensionality::<Ix2>(),
    };
    (extent, wrap(view.expect("the shape was checked")))
}

impl Rows<'_> {
    /// A row as genes. It is copied to `room` unless it already is a run of `int32`.
    #[inline(always)]
    pub fn genes<'r>(
        &'r self,
        row: usize,
        room: &'r mut Vec<i32>,
    ) -> Result<&'r [i32], InputError> {
        match self.run {
            Some((genes, width)) => Ok(&genes[row * width..][..width]),
            None => self.gather(row, room),
        }
    }

    #[allow(clippy::float_cmp)] // A gene is exactly whole, or it is refused.
    fn gather<'r>(&'r self, row: usize, room: &'r mut Vec<i32>) -> Result<&'r [i32], InputError> {
        match &self.cells {
            Cells::Narrow(cells) => match cells.row(row).to_slice() {
                Some(genes) => return Ok(genes),
                None => copy(cells.row(row), room, |gene| gene),
            },
            Cells::Wide(cells) => {
                self.narrow(
                    cells.row(row),
                    room,
                    |cell| cell as i32,
                    |cell| cell.wrapping_add(1 << 31) as u64 >> 32,
                )?;
            }
            Cells::Real(cells) => {
                self.narrow(
                    cells.row(row),
                    room,
                    |cell| cell as i32,
                    |cell| u64::from(f64::from(cell as i32) != cell),
                )?;
            }
        }
        Ok(room)
    }

    /// A row as keys. It is copied to `room` unless it already is a run of `float64`.
    #[inline]
    pub fn keys<'r>(&'r self, row: usize, room: &'r mut Vec<f64>) -> &'r [f64] {
        match &self.cells {
            Cells::Narrow(cells) => copy(cells.row(row), room, f64::from),
            Cells::Wide(cells) => copy(cells.row(row), room, |cell| cell as f64),
            Cells::Real(cells) => match cells.row(row).to_slice() {
                Some(keys) => return keys,
                None => copy(cells.row(row), room, |key| key),
            },
        }
        room
    }

    /// `loss` is 0 for a cell that equals its `gene`. As bits, it can be gathered in vectors.
    fn narrow<T: Copy + std::fmt::Debug>(
        &self,
        row: ArrayView1<T>,
        room: &mut Vec<i32>,
        gene: impl Fn(T) -> i32,
        loss: impl Fn(T) -> u64,
    ) -> Result<(), InputError> {
        let mut lost = 0;
        copy(row, room, |cell| {
            lost |= loss(cell);
            gene(cell)
        });
        match (lost != 0).then(|| row.iter().position(|&cell| loss(cell) != 0)).flatten() {
            None => Ok(()),
            Some(column) => Err(InputError(format!(
                "column {column} of {}: {:?} is not a whole number in range",
                self.name, row[column]
            ))),
        }
    }
}

#[inline]
fn copy<T: Copy, U>(row: ArrayView1<T>, room: &mut Vec<U>, mut convert: impl FnMut(T) -> U) {
    room.clear();
    match row.as_slice() {
        Some(cells) => room.extend(cells.iter().map(|&cell| convert(cell))),
        None => room.extend(row.iter().map(|&cell| convert(cell))),
    }
}
