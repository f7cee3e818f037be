//! Tabu search for cheap options within a makespan.
//!
//! The search swings about a target length. Below it, any operation moves to a cheaper option;
//! above it, critical operations shorten the schedule at the least price.

use gfjsp_core::{Decoder, Objective, Plan, Ticks, Timing, Values};
use rand::RngExt;

use super::STEP_EFFORT;
use super::graph::{self, Graph};
use super::selection::Lengths;
use super::tolls::Tolls;
use super::walker::Walker;
use crate::auto::aim::Aim;
use crate::auto::pace::Shift;
use crate::auto::scales::{Scales, price};
use crate::{Random, Run};

/// The steps without gain that end an episode, for each operation.
const PATIENCE: u64 = 100;
/// The steps after which a target that no deadline fixes is drawn anew.
const TARGET_STEPS: u64 = 500;

pub(in crate::auto) struct Thrift<'a> {
    run: &'a Run<'a>,
    aim: &'a Aim,
    scales: &'a Scales,
    /// By option: what it costs more than its operation's cheapest.
    surcharges: Vec<f64>,
    /// What a tick of makespan costs.
    per_tick: f64,
    /// In the instance's unit of time.
    deadline: Option<f64>,
}

impl<'a> Thrift<'a> {
    /// A search, if the aim sets the makespan against prices of options, and against nothing else.
    /// Its settled levels are held to what they are in `known`.
    pub fn new(run: &'a Run<'a>, aim: &'a Aim, scales: &'a Scales, known: &Values) -> Option<Self> {
        let (shop, terms) = (run.shop, &aim.focus().terms);
        let is_seen = |objective: Objective| {
            objective.meter().is_some()
                || matches!(objective, Objective::Makespan | Objective::TotalLoad)
        };
        let suits = terms.iter().all(|term| is_seen(term.objective))
            && aim.settled().iter().all(|level| level.only() == Some(Objective::Makespan))
            && !shop.has_cheap_hours(terms.iter().map(|term| term.objective).collect())
            && shop.fleet().is_none()
            && !shop.minds_change();
        let on_makespan = terms.iter().filter(|term| term.objective == Objective::Makespan);
        let per_tick = on_makespan.map(|term| term.weight).sum::<f64>() * shop.clock.time(1);
        let deadline = (!aim.settled().is_empty()).then(|| aim.deadline(known));
        if !suits || (deadline.is_none() && per_tick == 0.0) {
            return None;
        }
        let mut surcharges: Vec<_> =
            (0..shop.options.len()).map(|option| price(shop, terms, option)).collect();
        for operation in &shop.operations {
            let prices = &mut surcharges[operation.options.clone()];
            let cheapest = prices.iter().copied().fold(f64::MAX, f64::min);
            for price in prices {
                *price -= cheapest;
            }
        }
        let differ = surcharges.iter().any(|&surcharge| surcharge > 0.0);
        differ.then_some(Self { run, aim, scales, surcharges, per_tick, deadline })
    }

    /// A better plan, if it finds one before it stalls, has spent the effort of so many `moves`,
    /// or the run's progress reaches `until`.
    pub fn improve(
        &self,
        plan: &Plan,
        until: f64,
        moves: u64,
        shift: &mut Shift,
        random: &mut Random,
    ) -> Option<Plan> {
        if graph::has_lags(self.run.shop) {
            self.walk::<true>(plan, until, moves, shift, random)
        } else {
            self.walk::<false>(plan, until, moves, shift, random)
        }
    }

    fn walk<const LAGS: bool>(
        &self,
        plan: &Plan,
        until: f64,
        moves: u64,
        shift: &mut Shift,
        random: &mut Random,
    ) -> Option<Plan> {
        let (shop, aim, tick) = (self.run.shop, self.aim, self.run.shop.clock.time(1));
        let tolls = Tolls::on_price(shop, self.scales, &self.surcharges);
        let mut walker = Walker::new(Graph::<LAGS>::new(shop, plan, false), tolls, random);
        let mut decoder = Decoder::new(shop, self.run.goal.objectives(), Timing::LateSwitchOn);
        let (mut best, mut best_values, mut trial) =
            (None, decoder.evaluate(plan), Plan::default());
        // The least cost so far by the graph's reckoning, and the length it came with.
        let (mut least, mut anchor) = (f64::MAX, walker.graph.length as f64);
        let mut target = self.deadline.map_or(anchor, |deadline| deadline / tick);
        let (batch, mut last_gain) = (shift.batch() / STEP_EFFORT, 0);
        let patience = PATIENCE * shop.operations.len() as u64;
        for step in 1..=moves / STEP_EFFORT {
            walker.step(Lengths { record: 0, enough: target.round() as Ticks }, random);
            let Walker { graph, tolls, .. } = &mut walker;
            let is_within = graph.length <= target.round() as Ticks;
            // This keeps a quarter of the steps within the target.
            tolls.weight = (tolls.weight * if is_within { 1.003 } else { 0.999 }).clamp(1e-3, 10.0);
            if (is_within || self.deadline.is_none()) && self.cost(graph) < least {
                graph.write(&mut trial);
                let values = decoder.evaluate(&trial);
                let late =
                    self.deadline.map_or(0.0, |deadline| values[Objective::Makespan] - deadline);
                // Intervals make a schedule longer than its graph, by as much as this finds out.
                if shop.features.intervals {
                    target -= 0.02 * late / tick;
                }
                if late <= 0.0 {
                    (least, anchor) = (self.cost(graph), graph.length as f64);
                }
                if aim.compare(&values, &best_values).is_lt() {
                    self.run.report(&values);
                    (best, best_values, last_gain) = (Some(trial.clone()), values, step);
                }
            }
            if self.deadline.is_none() && step % TARGET_STEPS == 0 {
                target = anchor + random.random_range(-0.7..0.7) * self.scales.duration;
            }
            if step % batch == 0
                && (shift.spend(batch * STEP_EFFORT) >= until || step - last_gain >= patience)
            {
                break;
            }
        }
        best
    }

    fn cost<const LAGS: bool>(&self, graph: &Graph<LAGS>) -> f64 {
        graph.options.iter().map(|&option| self.surcharges[option]).sum::<f64>()
            + self.per_tick * graph.length as f64
    }
}
