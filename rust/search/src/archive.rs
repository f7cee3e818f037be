//! A bounded set of solutions of which none beats another.

use gfjsp_core::{Objective, Values};

use crate::goal::compare;

/// Non-dominated values, each with a `T`. When too many, it thins them where they are densest.
#[derive(Clone)]
pub(crate) struct Archive<T> {
    objectives: Vec<Objective>,
    capacity: usize,
    members: Vec<(Values, T)>,
    /// The member that last turned values away. A local search tends to meet the same one again.
    gatekeeper: usize,
}

impl<T> Archive<T> {
    pub fn new(objectives: &[Objective], capacity: usize) -> Self {
        Self { objectives: objectives.to_vec(), capacity, members: Vec::new(), gatekeeper: 0 }
    }

    pub fn members(&self) -> &[(Values, T)] {
        &self.members
    }

    /// At most `capacity` members.
    pub fn into_members(mut self) -> Vec<(Values, T)> {
        self.thin();
        self.members
    }

    /// Whether no member is as good as `values`. Of two equals, the shorter schedule is better.
    #[inline]
    pub fn admits(&mut self, values: &Values) -> bool {
        let turns_away = |(member, _): &(Values, T)| {
            covers(&self.objectives, member, values)
                && (member[Objective::Makespan] <= values[Objective::Makespan]
                    || !covers(&self.objectives, values, member))
        };
        if self.members.get(self.gatekeeper).is_some_and(turns_away) {
            return false;
        }
        let found = self.members.iter().position(turns_away);
        self.gatekeeper = found.unwrap_or(0);
        found.is_none()
    }

    /// Adds `values` if they are admitted, and only then asks for their `item`.
    #[inline]
    pub fn offer(&mut self, values: &Values, item: impl FnOnce() -> T) -> bool {
        if !self.admits(values) {
            return false;
        }
        self.members.retain(|(member, _)| !covers(&self.objectives, values, member));
        self.members.push((*values, item()));
        if self.members.len() > 2 * self.capacity {
            self.thin();
        }
        true
    }

    /// Offers all of another archive's members.
    pub fn merge(&mut self, other: Self) {
        for (values, item) in other.members {
            self.offer(&values, || item);
        }
    }

    /// The lowest and the highest value of an objective among the members.
    pub fn range(&self, objective: Objective) -> [f64; 2] {
        let values = self.members.iter().map(|(member, _)| member[objective]);
        values.fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)])
    }

    /// Keeps the best in each objective, and then always the member farthest from those kept.
    fn thin(&mut self) {
        if self.members.len() <= self.capacity {
            return;
        }
        let scales: Vec<_> = self.objectives.iter().map(|&each| (each, self.range(each))).collect();
        let distance = |a: &Values, b: &Values| -> f64 {
            scales
                .iter()
                .filter(|(_, [low, high])| low < high)
                .map(|&(each, [low, high])| ((a[each] - b[each]) / (high - low)).powi(2))
                .sum()
        };
        let values = |index: usize| &self.members[index].0;
        let count = self.members.len();
        let mut ends = self.objectives.iter().filter_map(|&each| {
            (0..count).min_by(|&a, &b| values(a)[each].total_cmp(&values(b)[each]))
        });
        let mut nearest_kept = vec![f64::MAX; count];
        let (mut kept, mut room) = (vec![false; count], self.capacity);
        while room > 0 {
            let farthest = || {
                (0..count)
                    .filter(|&index| !kept[index])
                    .max_by(|&a, &b| nearest_kept[a].total_cmp(&nearest_kept[b]))
            };
            let Some(next) = ends.next().or_else(farthest) else { break };
            room -= usize::from(!std::mem::replace(&mut kept[next], true));
            for (index, nearest) in nearest_kept.iter_mut().enumerate() {
                *nearest = nearest.min(distance(values(index), values(next)));
            }
        }
        let mut kept = kept.into_iter();
        self.members.retain(|_| kept.next() == Some(true));
    }
}

/// Whether `first` is as good as `second` in every objective.
#[inline]
pub(crate) fn covers(objectives: &[Objective], first: &Values, second: &Values) -> bool {
    objectives.iter().all(|&each| compare(first[each], second[each]).is_le())
}

#[cfg(test)]
mod tests {
    use super::*;

    const AXES: [Objective; 2] = [Objective::Energy, Objective::Cost];

    fn front_of(points: impl IntoIterator<Item = (i32, i32)>, capacity: usize) -> Vec<(i32, i32)> {
        let mut archive = Archive::new(&AXES, capacity);
        for point in points {
            let mut values = Values::default();
            (values[AXES[0]], values[AXES[1]]) = (point.0.into(), point.1.into());
            archive.offer(&values, || point);
        }
        let mut front: Vec<_> =
            archive.into_members().into_iter().map(|(_, point)| point).collect();
        front.sort_unstable();
        front
    }

    #[test]
    fn dominated_and_repeated_points_are_dropped() {
        assert_eq!(
            front_of([(3, 3), (1, 5), (2, 2), (2, 2), (4, 1), (4, 2)], 10),
            [(1, 5), (2, 2), (4, 1)]
        );
    }

    #[test]
    fn thinning_keeps_the_ends_and_spreads_the_rest() {
        assert_eq!(
            front_of((0..=8).map(|x| (x, 8 - x)), 5),
            [(0, 8), (2, 6), (4, 4), (6, 2), (8, 0)]
        );
    }
}
