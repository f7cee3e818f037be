//! Tabu search on heads and tails, for the makespan and the largest lateness, and for the price of
//! the options within a makespan.

mod blocks;
mod graph;
mod lags;
mod memory;
mod places;
mod reassign;
mod selection;
mod stretch;
#[cfg(test)]
mod tests;
mod thrift;
mod tolls;
mod walker;
mod ways;

use gfjsp_core::{Decoder, Objective, Plan, Shop, Ticks, Timing};

pub(super) use thrift::Thrift;

use super::aim::Aim;
use super::pace::Shift;
use super::scales::Scales;
use crate::{Random, Run};
use graph::Graph;
use selection::Lengths;
use tolls::Tolls;
use walker::Walker;

/// The annealing moves that one step counts as.
const STEP_EFFORT: u64 = 10;

/// How well tabu search suits a shop and an aim.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    /// Its graph has no place for vehicles, sums, caps or charges for change.
    No,
    /// It takes midpoints for intervals, and downtime, clamps and a past blur its estimates.
    Rough,
    /// Its graph is the shop.
    Good,
}

impl Fit {
    pub fn of(shop: &Shop, aim: &Aim) -> Self {
        let longest_path =
            matches!(aim.focus().only(), Some(Objective::Makespan | Objective::MaxTardiness));
        if !longest_path
            || !aim.settled().is_empty()
            || shop.fleet().is_some()
            || shop.minds_change()
        {
            Self::No
        } else if shop.features.intervals
            || shop.features.downtime
            || shop.features.clamping
            || shop.past.is_some()
        {
            Self::Rough
        } else {
            Self::Good
        }
    }
}

/// Tabu search for the longest path.
pub(super) struct Tabu<'a> {
    pub run: &'a Run<'a>,
    pub aim: &'a Aim,
    pub scales: &'a Scales,
    /// An episode ends when it stalls, or when the run's progress reaches this.
    pub until: f64,
}

impl Tabu<'_> {
    /// The best plan of one episode.
    pub fn improve(&self, plan: &Plan, shift: &mut Shift, random: &mut Random) -> Plan {
        if graph::has_lags(self.run.shop) {
            self.walk::<true>(plan, shift, random)
        } else {
            self.walk::<false>(plan, shift, random)
        }
    }

    fn walk<const LAGS: bool>(&self, plan: &Plan, shift: &mut Shift, random: &mut Random) -> Plan {
        let Self { run, aim, scales, until } = *self;
        let lateness = aim.focus().only() == Some(Objective::MaxTardiness);
        let graph = Graph::<LAGS>::new(run.shop, plan, lateness);
        let (mut record, mut work) = (graph.length, graph.work);
        let (mut best, mut stalled) = (plan.clone(), 0);
        let mut walker = Walker::new(graph, Tolls::on_work(run.shop, scales, random), random);
        let mut decoder = Decoder::new(run.shop, run.goal.objectives(), Timing::LateSwitchOn);
        let (patience, steps) = (patience(run.shop), shift.batch() / STEP_EFFORT);
        loop {
            stalled += steps;
            for _ in 0..steps {
                walker.step(Lengths { record, enough: 0 }, random);
                let graph = &walker.graph;
                if graph.length < record {
                    (record, work, stalled) = (graph.length, Ticks::MAX, 0);
                }
                // Of two plans of one length, the one with less work leaves more room to improve.
                if graph.length == record && graph.work <= work {
                    work = graph.work;
                    graph.write(&mut best);
                }
            }
            if shift.spend(steps * STEP_EFFORT) >= until || stalled >= patience {
                return best;
            } else if stalled == 0 {
                let values = decoder.evaluate(&best);
                run.report(&values);
                if aim.reaches(&values, aim.target(&run.bounds)) {
                    return best;
                }
            }
        }
    }
}

/// The steps without gain that end an episode. Setups leave more orders to try for each assignment.
fn patience(shop: &Shop) -> u64 {
    let plain = (20 * shop.operations.len() as u64).clamp(1_500, 4_500);
    if shop.features.setups { 2 * plain } else { plain }
}
