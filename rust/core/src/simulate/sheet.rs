//! Where the times of the running scenarios are kept, and how other parts refer to them.
//!
//! Times are in ticks, so that planned times tie exactly, but need not be whole.

use super::lanes::Lanes;
use crate::Shop;
use crate::shop::{OperationId, StepId};

/// A time that differs between scenarios: a fixed distance from that in one cell of the sheet.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Moment {
    pub cell: usize,
    pub offset: f64,
}

impl Moment {
    pub const ZERO: Self = Self::of(0);
    pub const MAKESPAN: Self = Self::of(1);
    pub const LAST_UNCLAMP: Self = Self::of(2);
    const SHARED: usize = 3;

    const fn of(cell: usize) -> Self {
        Self { cell, offset: 0.0 }
    }

    pub fn plus(self, ticks: f64) -> Self {
        Self { offset: self.offset + ticks, ..self }
    }
}

/// Which cell holds what.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    operations: usize,
    steps: usize,
}

impl Layout {
    pub fn new(shop: &Shop) -> Self {
        Self { operations: shop.operations.len(), steps: shop.step_count() }
    }

    pub fn size(self) -> usize {
        self.start(self.steps).cell
    }

    #[inline(always)]
    pub fn duration(self, operation: OperationId) -> usize {
        self.end(operation).cell + self.operations
    }

    #[inline(always)]
    #[allow(clippy::unused_self)] // Callers need not know which cells come first.
    pub fn end(self, operation: OperationId) -> Moment {
        Moment::of(Moment::SHARED + operation)
    }

    #[inline(always)]
    pub fn start(self, step: StepId) -> Moment {
        Moment::of(Moment::SHARED + 2 * self.operations + step)
    }
}

pub(super) struct Sheet<'a, L: Lanes> {
    pub token: L::Token,
    pub cells: &'a mut [L::Cell],
}

impl<L: Lanes> Sheet<'_, L> {
    #[inline(always)]
    pub fn all(&self, value: f64) -> L {
        L::all(self.token, value)
    }

    #[inline(always)]
    pub fn get(&self, cell: usize) -> L {
        L::load(self.token, &self.cells[cell])
    }

    #[inline(always)]
    pub fn at(&self, moment: Moment) -> L {
        self.get(moment.cell) + self.all(moment.offset)
    }

    #[inline(always)]
    pub fn set(&mut self, cell: usize, values: L) {
        self.cells[cell] = values.cell();
    }

    /// The latest of some moments.
    #[inline(always)]
    pub fn latest(&self, moments: &[Moment]) -> L {
        let mut latest = self.all(0.0);
        for &moment in moments {
            latest = latest.larger(self.at(moment));
        }
        latest
    }
}

/// `time` in ticks: a whole number where it lies on the grid, and otherwise not rounded.
pub(super) fn ticks(shop: &Shop, time: f64) -> f64 {
    let whole = shop.clock.floor(time);
    if whole == shop.clock.ceil(time) { whole as f64 } else { shop.clock.scale(time) }
}
