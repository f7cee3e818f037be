//! What makes one schedule better than another.

use std::cmp::Ordering;

use gfjsp_core::{Objective, Objectives, Values};
use serde::Deserialize;

/// What to minimize. A single objective is a weighted sum of one term.
#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Goal {
    /// The sum of the terms.
    Weighted(Vec<Term>),
    /// Each level's excess, the first that differs deciding.
    Lexicographic(Vec<Level>),
    /// Every schedule that no other beats in all of these.
    Pareto(Vec<Objective>),
}

/// An objective and what one unit of it counts.
#[allow(missing_docs)]
#[derive(Debug, Clone, Copy, Deserialize)]
pub struct Term {
    pub objective: Objective,
    pub weight: f64,
}

/// An objective, and the value below which it is good enough.
#[allow(missing_docs)]
#[derive(Debug, Clone, Copy, Deserialize)]
pub struct Level {
    pub objective: Objective,
    pub goal: Option<f64>,
}

/// Compares two values, taking those that differ only by rounding as equal.
#[inline]
pub(crate) fn compare(first: f64, second: f64) -> Ordering {
    const ROUNDING: f64 = 1e-11;
    if (first - second).abs() <= ROUNDING * first.abs().min(second.abs()) {
        Ordering::Equal
    } else {
        first.total_cmp(&second)
    }
}

impl Term {
    /// The sum of `terms` at `values`.
    #[inline]
    pub fn sum(terms: &[Self], values: &Values) -> f64 {
        terms.iter().map(|term| term.weight * values[term.objective]).sum()
    }
}

impl Level {
    /// The objective's value, or its goal if that is higher. This ranks as the excess does.
    #[inline]
    pub fn rank(&self, values: &Values) -> f64 {
        self.goal.map_or(values[self.objective], |goal| goal.max(values[self.objective]))
    }

    /// Whether there is a goal and `values` exceed it.
    pub fn is_missed(&self, values: &Values) -> bool {
        self.goal.is_some_and(|goal| compare(values[self.objective], goal).is_gt())
    }
}

impl Goal {
    /// The objectives that the goal names, in its order.
    pub fn listed(&self) -> Vec<Objective> {
        match self {
            Self::Weighted(terms) => terms.iter().map(|term| term.objective).collect(),
            Self::Lexicographic(levels) => levels.iter().map(|level| level.objective).collect(),
            Self::Pareto(objectives) => objectives.clone(),
        }
    }

    /// The objectives that a decoder must compute for this goal.
    pub fn objectives(&self) -> Objectives {
        self.listed().into_iter().collect()
    }

    /// Orders values from best to worst. A front is ordered by its objectives in turn.
    #[inline]
    pub fn compare(&self, first: &Values, second: &Values) -> Ordering {
        let decided = |order: &Ordering| order.is_ne();
        match self {
            Self::Weighted(terms) => {
                Some(compare(Term::sum(terms, first), Term::sum(terms, second)))
            }
            Self::Lexicographic(levels) => levels
                .iter()
                .map(|level| compare(level.rank(first), level.rank(second)))
                .find(decided),
            Self::Pareto(objectives) => {
                objectives.iter().map(|&each| compare(first[each], second[each])).find(decided)
            }
        }
        .unwrap_or(Ordering::Equal)
    }

    /// The same order, with the shorter of two equally good schedules first.
    #[inline]
    pub fn prefer(&self, first: &Values, second: &Values) -> Ordering {
        self.compare(first, second)
            .then_with(|| first[Objective::Makespan].total_cmp(&second[Objective::Makespan]))
    }

    /// Whether `values` miss a lexicographic goal.
    pub fn is_missed(&self, values: &Values) -> bool {
        matches!(self, Self::Lexicographic(levels) if levels.iter().any(|level| level.is_missed(values)))
    }
}
