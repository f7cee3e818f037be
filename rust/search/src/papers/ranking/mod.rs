//! Non-dominated sorting and crowding distance (Deb et al. 2002).

mod points;
#[cfg(test)]
mod tests;

pub(super) use points::{Points, ordinal};

use crate::Random;
use crate::operators::{below, other_than};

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

impl Ranking {
    pub fn of(points: &Points) -> Self {
        let mut fronts = points.fronts(usize::MAX);
        let mut standings = vec![Standing::default(); points.count()];
        for (number, front) in fronts.iter_mut().enumerate() {
            for axis in 0..points.width() {
                add_distances(&points.line_up(front, axis), &mut standings);
            }
            front.sort_by(|&a, &b| standings[b].distance.total_cmp(&standings[a].distance));
            for &point in &*front {
                standings[point].front = number;
            }
        }
        Self { fronts, standings }
    }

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

/// Adds one objective's part of the crowding distances, given a front in that objective's order.
fn add_distances(line: &[(f64, usize)], standings: &mut [Standing]) {
    let (first, last) = (line[0], line[line.len() - 1]);
    let range = last.0 - first.0;
    // An objective in which all are equal has no ends to protect.
    if range > 0.0 {
        for three in line.windows(3) {
            standings[three[1].1].distance += (three[2].0 - three[0].0) / range;
        }
    }
    if range > 0.0 || line.len() <= 2 {
        standings[first.1].distance = f64::INFINITY;
        standings[last.1].distance = f64::INFINITY;
    }
}
