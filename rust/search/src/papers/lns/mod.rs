//! The adaptive large neighbourhood search of Singh and Gupta (2026), section 3.2.2.

mod partial;
mod removal;

use std::ops::RangeInclusive;

use gfjsp_core::{Decoder, Plan, Timing, Values};
use serde::Deserialize;

use super::crew::Crew;
use super::pace::Pace;
use crate::{Run, quick_plan};
use partial::Partial;

/// The parameters of `lns`.
#[derive(Debug, Clone, Deserialize)]
pub struct Lns {
    min_removal: f64,
    max_removal: f64,
    noise: f64,
    stall_factor: f64,
}

impl Lns {
    pub(crate) fn search(&self, run: &Run) -> Vec<Plan> {
        let mut decoder = Decoder::new(run.shop, run.goal.objectives(), Timing::Earliest);
        let starts = run.starts.iter().map(|start| (decoder.evaluate(start), start));
        let best = starts.min_by(|a, b| run.goal.prefer(&a.0, &b.0));
        vec![self.improve(run, best.map_or_else(|| quick_plan(run.shop), |best| best.1.clone()))]
    }

    /// Improves any plan until the search stalls or the run's budget is spent, on all its threads.
    ///
    /// The search has no say in waits and vehicles, so it sets those of `start` aside. It returns
    /// `start` itself if it does not get ahead of it.
    pub(crate) fn improve(&self, run: &Run, start: Plan) -> Plan {
        let mut partial = Partial::new(run);
        let given = partial.evaluate(&start);
        run.report(&given);
        let operations = run.shop.operations.len();
        let steps = start.steps.iter().copied().filter(|&step| step < operations).collect();
        let first =
            partial.finish(Plan { steps, options: start.options.clone(), ..Plan::default() });
        let equip = || Partial::new(run);
        let (values, plan) =
            Crew::assemble(run, operations, equip, |crew| self.descend(crew, first));
        if run.goal.prefer(&values, &given).is_lt() { plan } else { start }
    }

    /// Most iterations fail, so the threads try the next few at once, each as if those before it
    /// had failed. The first success voids the rest, and the outcome is that of a single thread.
    fn descend(&self, crew: &Crew<Partial>, mut best: (Values, Plan)) -> (Values, Plan) {
        let (run, operations) = (crew.run, best.1.steps.len());
        let mut pace =
            Pace::new(run, u64::MAX, (self.stall_factor * operations as f64).ceil() as u64);
        pace.improves(&best.0);
        let sizes = self.sizes(operations);
        let (mut size, mut ranking) = (*sizes.start(), Vec::new());
        while pace.goes_on() {
            if ranking.is_empty() {
                ranking = removal::rank(crew, &best.1, &mut run.random(2 * pace.done()));
            }
            let mut attempts = vec![None; run.threads.min(operations)];
            crew.update(&mut attempts, |ahead, attempt, partial, _| {
                let mut random = run.random(2 * (pace.done() + ahead as u64) + 1);
                let size = (size + ahead).min(*sizes.end());
                let removed = removal::pick(&ranking, size, self.noise, &mut random);
                *attempt = partial.rebuild(&best.1, &removed);
            });
            for attempt in attempts {
                let Some(attempt) = attempt.filter(|_| pace.goes_on()) else { break };
                pace.count();
                if pace.improves(&attempt.0) {
                    (best, size) = (attempt, (size - 1).max(*sizes.start()));
                    ranking.clear();
                    break;
                }
                size = (size + 1).min(*sizes.end());
            }
        }
        best
    }

    /// Equation 30, and in shops too small for it, as many as can be removed.
    fn sizes(&self, operations: usize) -> RangeInclusive<usize> {
        let share = |ratio: f64| (ratio * operations as f64).round() as usize;
        let least = share(self.min_removal).max(2).min(operations);
        least..=share(self.max_removal).min(operations - 1).max(least)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn removal_sizes_follow_equation_30() {
        let lns = Lns { min_removal: 0.02, max_removal: 0.99, noise: 0.0, stall_factor: 0.0 };
        assert_eq!([500, 20, 2, 1].map(|count| lns.sizes(count)), [10..=495, 2..=19, 2..=2, 1..=1]);
    }
}
