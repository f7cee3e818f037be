//! The windows in which a machine cannot work.

use crate::{Clock, Ticks};

/// Sorted windows that do not overlap. They may touch, and an empty block fits where they do.
#[derive(Debug)]
pub struct Downtime(Vec<[Ticks; 2]>);

impl Downtime {
    pub(super) fn new(windows: &[[f64; 2]], clock: Clock) -> Self {
        let mut windows: Vec<_> =
            windows.iter().map(|&[from, to]| [clock.floor(from), clock.ceil(to)]).collect();
        windows.sort_unstable();
        windows.dedup_by(|next, kept| {
            let overlaps = next[0] < kept[1];
            if overlaps {
                kept[1] = kept[1].max(next[1]);
            }
            overlaps
        });
        Self(windows)
    }

    /// The windows, as `[from, to]`.
    pub fn windows(&self) -> &[[Ticks; 2]] {
        &self.0
    }

    /// The windows that end after `time`.
    #[inline]
    fn after(&self, time: Ticks) -> &[[Ticks; 2]] {
        &self.0[self.0.partition_point(|window| window[1] <= time)..]
    }

    /// The earliest time from `begin` on at which a block of `length` can begin.
    #[inline]
    pub fn earliest(&self, mut begin: Ticks, length: Ticks) -> Ticks {
        for &[from, to] in self.after(begin) {
            if begin + length <= from {
                break;
            }
            begin = to;
        }
        begin
    }

    /// The latest time up to `begin` at which a block of `length` can begin.
    #[inline]
    pub fn latest(&self, mut begin: Ticks, length: Ticks) -> Ticks {
        let before = self.0.partition_point(|window| window[0] < begin + length);
        for &[from, to] in self.0[..before].iter().rev() {
            if begin >= to {
                break;
            }
            begin = from - length;
        }
        begin
    }

    /// The parts of windows that lie between `from` and `to`.
    #[inline]
    pub fn within(&self, from: Ticks, to: Ticks) -> impl Iterator<Item = [Ticks; 2]> {
        let touched = self.after(from).iter().take_while(move |window| window[0] < to);
        touched.map(move |window| [window[0].max(from), window[1].min(to)])
    }
}
