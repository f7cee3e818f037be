//! What one stretch of the search minimizes.

use std::cmp::Ordering;

use gfjsp_core::{Objective, Values};

use crate::goal::compare;
use crate::{Goal, Term};

/// Sums of objectives in order of priority, and the one that is being worked on.
///
/// Every kind of goal comes to this: a weighted sum is one level, and a direction on a front is a
/// sum behind levels that cap the other objectives.
#[derive(Debug, Clone)]
pub(super) struct Aim {
    levels: Vec<Sum>,
    stated: usize,
    focus: usize,
}

/// One level of an aim.
#[derive(Debug, Clone)]
pub(super) struct Sum {
    pub terms: Vec<Term>,
    /// The value below which nothing more is gained.
    pub enough: Option<f64>,
}

impl Sum {
    pub fn of(objective: Objective, enough: Option<f64>) -> Self {
        Self { terms: vec![Term { objective, weight: 1.0 }], enough }
    }

    #[inline]
    pub fn value(&self, values: &Values) -> f64 {
        Term::sum(&self.terms, values)
    }

    /// The value, or what is enough if that is higher.
    #[inline]
    pub fn rank(&self, values: &Values) -> f64 {
        self.enough.map_or(self.value(values), |enough| enough.max(self.value(values)))
    }

    /// The objective, if there is only one.
    pub fn only(&self) -> Option<Objective> {
        if let [term] = self.terms[..] { Some(term.objective) } else { None }
    }
}

impl Aim {
    /// The levels, and after them the makespan, since the shorter of two equals is better.
    pub fn new(mut levels: Vec<Sum>) -> Self {
        let stated = levels.len();
        if !levels
            .iter()
            .any(|level| level.enough.is_none() && level.only() == Some(Objective::Makespan))
        {
            levels.push(Sum::of(Objective::Makespan, None));
        }
        Self { levels, stated, focus: 0 }
    }

    /// The aim that orders values as `goal` does.
    pub fn of(goal: &Goal) -> Self {
        Self::new(match goal {
            Goal::Weighted(terms) => vec![Sum { terms: terms.clone(), enough: None }],
            Goal::Lexicographic(levels) => {
                levels.iter().map(|level| Sum::of(level.objective, level.goal)).collect()
            }
            Goal::Pareto(objectives) => {
                objectives.iter().map(|&objective| Sum::of(objective, None)).collect()
            }
        })
    }

    pub fn levels(&self) -> usize {
        self.levels.len()
    }

    /// The number of levels before the one that only breaks ties.
    pub fn stated_levels(&self) -> usize {
        self.stated
    }

    pub fn focus_on(&mut self, level: usize) {
        self.focus = level;
    }

    /// The level that is being worked on.
    pub fn focus(&self) -> &Sum {
        &self.levels[self.focus]
    }

    /// The levels that matter more than the focus, and so must not get worse.
    pub fn settled(&self) -> &[Sum] {
        &self.levels[..self.focus]
    }

    /// The makespan that the settled levels allow, given the values they are held to.
    pub fn deadline(&self, known: &Values) -> f64 {
        let caps = self.settled().iter().filter(|level| level.only() == Some(Objective::Makespan));
        caps.map(|level| level.rank(known) / level.terms[0].weight).fold(f64::MAX, f64::min)
    }

    pub fn has_goal(&self) -> bool {
        self.focus().enough.is_some()
    }

    /// Orders values from best to worst.
    #[inline]
    pub fn compare(&self, first: &Values, second: &Values) -> Ordering {
        let mut orders =
            self.levels.iter().map(|level| compare(level.rank(first), level.rank(second)));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// The value of the focus at which work on it can stop, given each objective's lower bound.
    pub fn target(&self, bounds: &Values) -> f64 {
        self.focus().rank(bounds)
    }

    /// Whether `values` reach a `target` of the focus.
    pub fn reaches(&self, values: &Values, target: f64) -> bool {
        compare(self.focus().value(values), target).is_le()
    }
}
