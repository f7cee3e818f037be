//! Sorting points in objective space into fronts.

use gfjsp_core::{Objective, Values};

/// Points in objective space, with values that differ only by rounding made equal.
pub(in crate::papers) struct Points {
    /// Whole numbers that order as the values do, one row for each point.
    rows: Vec<i64>,
    width: usize,
    /// The points by their objectives in turn, so that each comes after all that dominate it.
    order: Vec<usize>,
}

impl Points {
    pub fn new<'a>(objectives: &[Objective], values: impl Iterator<Item = &'a Values>) -> Self {
        let rows = values.flat_map(|values| objectives.iter().map(|&each| ordinal(values[each])));
        let mut points = Self { rows: rows.collect(), width: objectives.len(), order: Vec::new() };
        points.order = points.sorted();
        points
    }

    pub fn count(&self) -> usize {
        self.order.len()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The values of `points` in one objective, with their numbers, lowest first.
    pub fn line_up(&self, points: &[usize], axis: usize) -> Vec<(f64, usize)> {
        let mut line: Vec<_> = points.iter().map(|&point| (self.row(point)[axis], point)).collect();
        line.sort_by_key(|&(ordinal, _)| ordinal);
        line.into_iter().map(|(ordinal, point)| (value(ordinal), point)).collect()
    }

    #[inline]
    fn row(&self, point: usize) -> &[i64] {
        &self.rows[point * self.width..][..self.width]
    }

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
        let repeats = self.order.windows(2).filter(|pair| self.row(pair[0]) == self.row(pair[1]));
        repeats.map(|pair| pair[1]).collect()
    }

    /// The points that no other dominates, without their duplicates.
    pub fn elite(&self) -> Vec<usize> {
        let mut elite = self.fronts(1).swap_remove(0);
        elite.dedup_by_key(|point| self.row(*point));
        elite
    }

    /// The first `depth` fronts.
    ///
    /// Taken in order, a point belongs to the first front that does not dominate it, and since
    /// every front before that one does, bisection finds it.
    pub fn fronts(&self, depth: usize) -> Vec<Vec<usize>> {
        let mut fronts: Vec<Front> = Vec::new();
        let mut previous = None;
        for &point in &self.order {
            let row = self.row(point);
            let number = match previous {
                Some((twin, number)) if twin == row => number,
                _ => fronts.partition_point(|front| front.covers(&row[1..])),
            };
            previous = Some((row, number));
            if number == fronts.len() && number < depth {
                fronts.push(Front::default());
            }
            if let Some(front) = fronts.get_mut(number) {
                front.points.push(point);
                front.rests.extend_from_slice(&row[1..]);
            }
        }
        fronts.into_iter().map(|front| front.points).collect()
    }
}

/// A front that is being filled in the order of the first objective.
#[derive(Default)]
struct Front {
    points: Vec<usize>,
    /// Their other objectives, row after row.
    rests: Vec<i64>,
}

impl Front {
    /// Whether a member is as good as `rest` in the other objectives. The latest is the likeliest.
    #[inline]
    fn covers(&self, rest: &[i64]) -> bool {
        match *rest {
            [] => true,
            [y] => self.rests[self.rests.len() - 1] <= y,
            [y, z] => {
                self.rests.rchunks_exact(2).any(|other| (y - other[0]).min(z - other[1]) >= 0)
            }
            _ => {
                let mut others = self.rests.rchunks_exact(rest.len());
                others.any(|other| other.iter().zip(rest).all(|(other, own)| other <= own))
            }
        }
    }
}

/// The last bits of a value, which depend on the order in which a sum was taken.
const NOISE_BITS: u32 = 16;

/// A whole number that orders as `value` does, once rounded to about eleven digits.
#[inline]
pub(in crate::papers) fn ordinal(value: f64) -> i64 {
    let size = (value.abs().to_bits() as i64 + (1 << (NOISE_BITS - 1))) >> NOISE_BITS;
    if value < 0.0 { -size } else { size }
}

/// The inverse of [`ordinal`].
#[inline]
fn value(ordinal: i64) -> f64 {
    f64::from_bits(ordinal.unsigned_abs() << NOISE_BITS).copysign(ordinal as f64)
}
