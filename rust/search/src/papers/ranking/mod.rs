//! Non-dominated sorting and crowding distance (Deb et al. 2002).

#[cfg(test)]
mod tests;

use gfjsp_core::{Objective, Values};

use crate::Random;
use crate::operators::{below, other_than};

/// Points in objective space, with values that differ only by rounding made equal.
pub(super) struct Points {
    /// Whole numbers that order as the values do, one row for each point.
    rows: Vec<i64>,
    width: usize,
}

/// A population in fronts. No member of a front is dominated by one of the same or a later front.
pub(super) struct Ranking {
    /// The members' numbers, best front first and in each the least crowded first.
    pub fronts: Vec<Vec<usize>>,
    /// By member.
    pub standings: Vec<Standing>,
}

/// A member's front and crowding distance.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Standing {
    pub front: usize,
    pub distance: f64,
}

impl Standing {
    /// The crowded comparison.
    pub fn beats(self, other: Self) -> bool {
        self.front < other.front || (self.front == other.front && self.distance > other.distance)
    }
}

/// The number of the better of two different members, drawn at random.
pub(super) fn binary_tournament(standings: &[Standing], random: &mut Random) -> usize {
    let first = below(standings.len(), random);
    let second = other_than(first, standings.len(), random);
    if standings[second].beats(standings[first]) { second } else { first }
}

impl Points {
    pub fn new<'a>(objectives: &[Objective], values: impl Iterator<Item = &'a Values>) -> Self {
        let rows = values.flat_map(|values| objectives.iter().map(|&each| ordinal(values[each])));
        Self { rows: rows.collect(), width: objectives.len() }
    }

    #[inline]
    fn row(&self, point: usize) -> &[i64] {
        &self.rows[point * self.width..][..self.width]
    }

    /// The points by their objectives in turn, so that each comes after all that dominate it.
    fn sorted(&self) -> Vec<usize> {
        let firsts = self.rows.iter().step_by(self.width).copied();
        let mut order: Vec<_> = firsts.zip(0..).collect();
        order.sort_unstable_by_key(|&(first, _)| first);
        for alike in order.chunk_by_mut(|a, b| a.0 == b.0) {
            alike.sort_unstable_by_key(|&(_, point)| (self.row(point), point));
        }
        order.into_iter().map(|(_, point)| point).collect()
    }

    /// The points that equal one with a lower number.
    pub fn duplicates(&self) -> Vec<usize> {
        let order = self.sorted();
        let repeats = order.windows(2).filter(|pair| self.row(pair[0]) == self.row(pair[1]));
        repeats.map(|pair| pair[1]).collect()
    }

    /// The fronts, best first.
    ///
    /// Taken in order, a point belongs to the first front that does not dominate it, and since
    /// every front before that one does, bisection finds it.
    pub fn fronts(&self) -> Vec<Vec<usize>> {
        let mut fronts: Vec<Vec<usize>> = Vec::new();
        let mut previous = None;
        for point in self.sorted() {
            let row = self.row(point);
            let covers = |&other: &usize| {
                let rest = self.row(other)[1..].iter().zip(&row[1..]);
                rest.fold(true, |so_far, (other, own)| so_far & (other <= own))
            };
            // With two objectives, a front's last point is its lowest in the second.
            let suspects = if self.width <= 2 { 1 } else { usize::MAX };
            let front = match previous {
                Some((twin, front)) if twin == row => front,
                _ => fronts.partition_point(|front| front.iter().rev().take(suspects).any(covers)),
            };
            if front == fronts.len() {
                fronts.push(Vec::new());
            }
            fronts[front].push(point);
            previous = Some((row, front));
        }
        fronts
    }

    pub fn rank(&self) -> Ranking {
        let mut fronts = self.fronts();
        let mut standings = vec![Standing::default(); self.rows.len() / self.width];
        let mut line = Vec::new();
        for (number, front) in fronts.iter_mut().enumerate() {
            for axis in 0..self.width {
                line.clear();
                line.extend(front.iter().map(|&point| (self.row(point)[axis], point)));
                line.sort_unstable();
                add_distances(&line, &mut standings);
            }
            front.sort_by(|&a, &b| standings[b].distance.total_cmp(&standings[a].distance));
            for &point in &*front {
                standings[point].front = number;
            }
        }
        Ranking { fronts, standings }
    }
}

/// Adds one objective's part of the crowding distances, given a front in that objective's order.
fn add_distances(line: &[(i64, usize)], standings: &mut [Standing]) {
    let (first, last) = (line[0], line[line.len() - 1]);
    let range = value(last.0) - value(first.0);
    // An objective in which all are equal has no ends to protect.
    if range > 0.0 {
        for three in line.windows(3) {
            standings[three[1].1].distance += (value(three[2].0) - value(three[0].0)) / range;
        }
    }
    if range > 0.0 || line.len() <= 2 {
        standings[first.1].distance = f64::INFINITY;
        standings[last.1].distance = f64::INFINITY;
    }
}

/// The last bits of a value, which depend on the order in which a sum was taken.
const NOISE_BITS: u32 = 16;

/// A whole number that orders as `value` does, once rounded to about eleven digits.
#[inline]
fn ordinal(value: f64) -> i64 {
    let size = (value.abs().to_bits() as i64 + (1 << (NOISE_BITS - 1))) >> NOISE_BITS;
    if value < 0.0 { -size } else { size }
}

/// The inverse of [`ordinal`].
#[inline]
fn value(ordinal: i64) -> f64 {
    f64::from_bits(ordinal.unsigned_abs() << NOISE_BITS).copysign(ordinal as f64)
}

impl Ranking {
    /// The `count` best members.
    pub fn best(&self, count: usize) -> Vec<usize> {
        self.fronts.iter().flatten().copied().take(count).collect()
    }

    /// Moves the `chosen` members to the beginning, in that order, and returns their standings.
    /// The others stay behind them, as room for the next children.
    pub fn promote<T: Default>(&self, members: &mut [T], chosen: &[usize]) -> Vec<Standing> {
        let mut is_chosen = vec![false; members.len()];
        for &member in chosen {
            is_chosen[member] = true;
        }
        let order = chosen.iter().copied().chain((0..members.len()).filter(|&m| !is_chosen[m]));
        let moved: Vec<_> = order.map(|member| std::mem::take(&mut members[member])).collect();
        for (place, member) in members.iter_mut().zip(moved) {
            *place = member;
        }
        chosen.iter().map(|&member| self.standings[member]).collect()
    }
}
