//! Integer time.

use std::array;
use std::ops::{Add, Sub};

/// A time or a length of time, counted in a shop's [`Clock`].
pub type Ticks = i64;

/// The scenario in which every duration takes its low value.
pub const LOW: usize = 0;
/// The scenario in which every duration takes its high value.
pub const HIGH: usize = 1;

const FINEST: i32 = -6;
const COARSEST: i32 = 12;

/// The grid of a shop's times: one tick is a power of ten of its time unit.
#[derive(Debug, Clone, Copy)]
pub struct Clock {
    // One of the two is 1. Dividing by 10 gives the float that "0.3" parses to; 3 x 0.1 does not.
    units: f64,
    ticks: f64,
}

impl Clock {
    fn with_exponent(exponent: i32) -> Self {
        Self { units: 10_f64.powi(exponent.max(0)), ticks: 10_f64.powi((-exponent).max(0)) }
    }

    /// The coarsest clock on which all of `times` are whole, down to six decimals.
    pub(crate) fn holding(times: impl Iterator<Item = f64>) -> Self {
        let mut times = times.filter(|&time| time != 0.0).peekable();
        let mut exponent = if times.peek().is_some() { COARSEST } else { 0 };
        let mut clock = Self::with_exponent(exponent);
        for time in times {
            while exponent > FINEST && clock.whole(time).is_none() {
                exponent -= 1;
                clock = Self::with_exponent(exponent);
            }
        }
        clock
    }

    fn whole(self, time: f64) -> Option<Ticks> {
        let scaled = self.scale(time);
        let nearest = scaled.round();
        ((scaled - nearest).abs() <= 1e-14 * nearest.abs()).then_some(nearest as Ticks)
    }

    /// `time` in ticks, not rounded.
    pub fn scale(self, time: f64) -> f64 {
        time * self.ticks / self.units
    }

    /// The first tick at or after `time`. Lengths round up, so that rounding breaks no rule.
    pub fn ceil(self, time: f64) -> Ticks {
        self.whole(time).unwrap_or_else(|| self.scale(time).ceil() as Ticks)
    }

    /// The last tick at or before `time`.
    pub fn floor(self, time: f64) -> Ticks {
        self.whole(time).unwrap_or_else(|| self.scale(time).floor() as Ticks)
    }

    /// `ticks` in the instance's time unit.
    #[inline]
    pub fn time(self, ticks: Ticks) -> f64 {
        self.unscale(ticks as f64)
    }

    /// A sum or mean of ticks in the instance's time unit.
    #[inline]
    pub fn unscale(self, ticks: f64) -> f64 {
        ticks * self.units / self.ticks
    }
}

/// One time for each of a shop's `S` scenarios: one if it is crisp, two with intervals.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Times<const S: usize>(pub [Ticks; S]);

impl<const S: usize> Times<S> {
    pub const ZERO: Self = Self([0; S]);

    #[inline(always)]
    pub fn all(ticks: Ticks) -> Self {
        Self([ticks; S])
    }

    #[inline(always)]
    pub fn from_pair(pair: [Ticks; 2]) -> Self {
        Self(array::from_fn(|side| pair[side]))
    }

    #[inline(always)]
    pub fn pair(self) -> [Ticks; 2] {
        [self.low(), self.high()]
    }

    #[inline(always)]
    pub fn low(self) -> Ticks {
        self.0[0]
    }

    #[inline(always)]
    pub fn high(self) -> Ticks {
        self.0[S - 1]
    }

    /// Orders times as their midpoints do.
    #[inline(always)]
    pub fn sum(self) -> Ticks {
        self.0.iter().sum()
    }

    #[inline(always)]
    pub fn zip(self, other: Self, combine: impl Fn(Ticks, Ticks) -> Ticks) -> Self {
        Self(array::from_fn(|side| combine(self.0[side], other.0[side])))
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.zip(other, Ticks::max)
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.zip(other, Ticks::min)
    }
}

impl<const S: usize> Add for Times<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, Ticks::add)
    }
}

impl<const S: usize> Sub for Times<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, Ticks::sub)
    }
}

impl<const S: usize> Add<Ticks> for Times<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, ticks: Ticks) -> Self {
        self + Self::all(ticks)
    }
}

impl<const S: usize> Sub<Ticks> for Times<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, ticks: Ticks) -> Self {
        self - Self::all(ticks)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn in_ticks(times: &[f64]) -> Vec<Ticks> {
        let clock = Clock::holding(times.iter().copied());
        times.iter().map(|&time| clock.ceil(time)).collect()
    }

    #[test]
    fn the_clock_is_the_coarsest_power_of_ten() {
        assert_eq!(in_ticks(&[3000.0, 0.0, 12000.0]), [3, 0, 12]);
        assert_eq!(in_ticks(&[1.1, 0.07, 2.0]), [110, 7, 200]);
        assert_eq!(in_ticks(&[0.1 + 0.2]), [3]);
    }

    #[test]
    fn a_seventh_decimal_rounds_up() {
        assert_eq!(in_ticks(&[1.0 / 3.0, 1e-9]), [333_334, 1]);
    }
}
