//! One number for each of the scenarios that run together.
//!
//! The simulation is written once, over [`Lanes`]. Both kinds of lanes do the same arithmetic in
//! the same order, so they agree to the last bit.

use std::ops::{Add, BitOr, BitXor, Div, Mul, Shl, Shr, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, f64x8, u32x16};

/// The scenarios in one [`Wide`]. Several registers at once hide each other's latency.
pub const WIDTH: usize = 16;

/// The bits of 1.0, to be given a random mantissa.
const ONE: u32 = 1_f32.to_bits();
/// Taking this from a number in [1, 2) gives the middle of one of 2^23 equal parts of (0, 1).
const NEARLY_ONE: f32 = 1_f32.next_down();

/// How lanes are kept in memory, which does not depend on the instruction set.
pub(super) trait Cell: Copy + Default {
    fn numbers(&self) -> &[f64];
}

pub(super) trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// Proof that the processor has the instructions.
    type Token: Copy;
    type Cell: Cell;
    /// Thirty-two bits in each lane.
    type Words: Copy
        + BitXor<Output = Self::Words>
        + BitOr<Output = Self::Words>
        + Shl<u32, Output = Self::Words>
        + Shr<u32, Output = Self::Words>;
    const COUNT: usize;

    fn all(token: Self::Token, value: f64) -> Self;
    fn from_fn(token: Self::Token, of_lane: impl Fn(usize) -> f64) -> Self;
    fn words(token: Self::Token, of_lane: impl Fn(usize) -> u32) -> Self::Words;
    /// A number strictly between 0 and 1, from the top bits of the sum of two words.
    fn fraction(first: Self::Words, second: Self::Words) -> Self;
    fn load(token: Self::Token, cell: &Self::Cell) -> Self;
    fn cell(self) -> Self::Cell;
    fn larger(self, other: Self) -> Self;
    fn floor(self) -> Self;
    /// `then` in the lanes that are below `limit`, and `otherwise` in the rest.
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self;
    fn least(self) -> f64;
    fn most(self) -> f64;
}

/// Applies a function that is defined piece by piece, visiting only the pieces that hold a lane.
///
/// `piece(time)` gives where the piece that holds `time` ends, and its formula's value in all lanes.
#[inline(always)]
pub(super) fn piecewise<L: Lanes>(token: L::Token, times: L, piece: impl Fn(f64) -> (f64, L)) -> L {
    let (mut next, last) = (times.least(), times.most());
    let (mut done, mut values) = (f64::NEG_INFINITY, times);
    loop {
        let (end, own) = piece(next);
        values = times.if_below(L::all(token, done), values, own);
        if last < end {
            return values;
        }
        done = end;
        next = times.if_below(L::all(token, done), L::all(token, last), times).least();
    }
}

impl Cell for f64 {
    #[inline(always)]
    fn numbers(&self) -> &[f64] {
        std::slice::from_ref(self)
    }
}

impl Lanes for f64 {
    type Token = ();
    type Cell = Self;
    type Words = u32;
    const COUNT: usize = 1;

    #[inline(always)]
    fn all((): (), value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn from_fn((): (), of_lane: impl Fn(usize) -> f64) -> Self {
        of_lane(0)
    }

    #[inline(always)]
    fn words((): (), of_lane: impl Fn(usize) -> u32) -> u32 {
        of_lane(0)
    }

    #[inline(always)]
    fn fraction(first: u32, second: u32) -> Self {
        Self::from(f32::from_bits(first.wrapping_add(second) >> 9 | ONE) - NEARLY_ONE)
    }

    #[inline(always)]
    fn load((): (), cell: &Self) -> Self {
        *cell
    }

    #[inline(always)]
    fn cell(self) -> Self {
        self
    }

    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        other.if_below(self, self, other)
    }

    #[inline(always)]
    fn floor(self) -> Self {
        self.floor()
    }

    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        if self < limit { then } else { otherwise }
    }

    #[inline(always)]
    fn least(self) -> f64 {
        self
    }

    #[inline(always)]
    fn most(self) -> f64 {
        self
    }
}

#[derive(Clone, Copy)]
pub(super) struct Wide<S: Simd>(f64x8<S>, f64x8<S>);

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct WideCell([[f64; WIDTH / 2]; 2]);

impl Cell for WideCell {
    #[inline(always)]
    fn numbers(&self) -> &[f64] {
        self.0.as_flattened()
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),+) => {$(
        impl<S: Simd> $operator for Wide<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0), self.1.$method(other.1))
            }
        }
    )+};
}
lane_by_lane!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd> Lanes for Wide<S> {
    type Token = S;
    type Cell = WideCell;
    type Words = u32x16<S>;
    const COUNT: usize = WIDTH;

    #[inline(always)]
    fn all(simd: S, value: f64) -> Self {
        Self(f64x8::splat(simd, value), f64x8::splat(simd, value))
    }

    #[inline(always)]
    fn from_fn(simd: S, of_lane: impl Fn(usize) -> f64) -> Self {
        Self(f64x8::from_fn(simd, &of_lane), f64x8::from_fn(simd, |lane| of_lane(WIDTH / 2 + lane)))
    }

    #[inline(always)]
    fn words(simd: S, of_lane: impl Fn(usize) -> u32) -> u32x16<S> {
        u32x16::from_fn(simd, of_lane)
    }

    #[inline(always)]
    fn fraction(first: u32x16<S>, second: u32x16<S>) -> Self {
        let (low, high) = (f32x16::from_bits((first + second) >> 9 | ONE) - NEARLY_ONE).widen();
        Self(low, high)
    }

    #[inline(always)]
    fn load(simd: S, cell: &WideCell) -> Self {
        Self(f64x8::load_array_ref(simd, &cell.0[0]), f64x8::load_array_ref(simd, &cell.0[1]))
    }

    #[inline(always)]
    fn cell(self) -> WideCell {
        WideCell([self.0.to_array(), self.1.to_array()])
    }

    #[inline(always)]
    fn larger(self, other: Self) -> Self {
        Self(self.0.max(other.0), self.1.max(other.1))
    }

    #[inline(always)]
    fn floor(self) -> Self {
        Self(self.0.floor(), self.1.floor())
    }

    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        Self(
            self.0.simd_lt(limit.0).select(then.0, otherwise.0),
            self.1.simd_lt(limit.1).select(then.1, otherwise.1),
        )
    }

    #[inline(always)]
    fn least(self) -> f64 {
        self.0.min(self.1).reduce_min()
    }

    #[inline(always)]
    fn most(self) -> f64 {
        self.0.max(self.1).reduce_max()
    }
}
