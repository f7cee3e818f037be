//! Simulated annealing on a plan's list of steps, for any aim.

mod cost;
mod deck;
mod layout;
mod moves;
mod relay;
mod round;
mod waits;
mod walk;
mod workbench;

use gfjsp_core::{Carrier, Decoder, Objective, Plan, Splicer, Timing, Values};
use rand::RngExt;

pub(super) use deck::Deck;
pub(super) use moves::Mover;
pub(super) use workbench::Workbench;

use super::aim::Aim;
use super::pace::Shift;
use super::pauses::with_pauses;
use super::population::Front;
use super::scales::Scales;
use super::tabu::Thrift;
use crate::{Random, Run};
use cost::Cost;
use relay::Relay;
use walk::Walk;

/// Up to this many operations, a search can afford the slow moves that reach every schedule.
pub(super) const SMALL: usize = 40;

/// How one episode cools.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cooling {
    /// Where it begins, from 0 at the aim's lowest useful temperature to 1 at its highest.
    pub heat: f64,
    /// It is cold after this many moves,
    pub moves: u64,
    /// or when the run's progress reaches this, if that comes first.
    pub until: f64,
}

/// A random walk among plans.
trait Wander {
    /// Tries at least so many moves, and returns how many it did.
    fn go(&mut self, moves: u64, temperature: f64, random: &mut Random) -> u64;
    fn best(&self) -> &(Values, Plan);
}

/// The rise in cost that one move may bring, by the Metropolis rule.
#[inline]
fn allowance(temperature: f64, random: &mut Random) -> f64 {
    -temperature * f64::from((1.0 - random.random::<f32>()).ln())
}

/// An allowance, if it covers `rise`. Most moves are so bad that none need be drawn.
#[inline]
fn allowance_for(rise: f64, temperature: f64, random: &mut Random) -> Option<f64> {
    (rise < 12.0 * temperature).then(|| allowance(temperature, random)).filter(|&most| rise <= most)
}

pub(super) struct Annealer<'a> {
    pub run: &'a Run<'a>,
    pub aim: &'a Aim,
    pub scales: &'a Scales,
    /// The aim's settled levels are held to what they are here.
    pub known: Values,
    pub cooling: Cooling,
}

impl Annealer<'_> {
    /// Anneals, and returns the best plan that it met. Unless it splices, it offers all to `front`.
    pub fn improve(
        &self,
        mut plan: Plan,
        front: Option<&mut Front>,
        shift: &mut Shift,
        random: &mut Random,
    ) -> Plan {
        let (shop, aim) = (self.run.shop, self.aim);
        if shop.fleet().is_some() {
            plan.carriers.resize(shop.trip_count(), Carrier::BestFit);
            let makespan =
                aim.focus().only() == Some(Objective::Makespan) && aim.settled().is_empty();
            // Trips with places of their own reach every schedule, but make a long list slow to search.
            if shop.operations.len() <= SMALL && random.random_bool(0.3) {
                plan.list_trips(shop);
            } else if makespan && Splicer::suits(shop) {
                return self.cool(Relay::new(self.run, aim, self.scales, &plan), shift, random);
            }
        }
        if shop.has_cheap_hours(aim.focus().terms.iter().map(|term| term.objective).collect()) {
            plan = self.better_paused(plan);
        }
        let mut cooling = self.cooling;
        if shop.operations.len() > SMALL
            && let Some(thrift) = Thrift::new(self.run, aim, self.scales, &self.known)
        {
            let halfway = f64::midpoint(shift.progress(), cooling.until);
            if let Some(better) = thrift.improve(&plan, halfway, cooling.moves / 2, shift, random) {
                // Full heat would melt what it found.
                (plan, cooling.heat) = (better, cooling.heat.min(0.5));
            }
        }
        let cost = Cost::new(shop, aim, self.scales, &self.known);
        let mut walk = Walk::new(shop, aim, self.scales, cost, self.run.goal.objectives(), plan);
        if let Some(front) = front {
            walk.offer_to(front);
        }
        Self { cooling, ..*self }.cool(walk, shift, random)
    }

    /// The plan, or its orders with pauses chosen afresh if that is better.
    fn better_paused(&self, plan: Plan) -> Plan {
        let (shop, aim) = (self.run.shop, self.aim);
        let deadline = shop.clock.floor(aim.deadline(&self.known)).min(shop.horizon);
        let mut decoder = Decoder::new(shop, self.run.goal.objectives(), Timing::Earliest);
        let paused = with_pauses(shop, &plan, &aim.focus().terms, deadline);
        paused
            .filter(|paused| {
                aim.compare(&decoder.evaluate(paused), &decoder.evaluate(&plan)).is_lt()
            })
            .unwrap_or(plan)
    }

    fn cool(&self, mut walk: impl Wander, shift: &mut Shift, random: &mut Random) -> Plan {
        let Self { run, aim, cooling, .. } = *self;
        let ([hot, cold], target) =
            (self.scales.temperatures(&aim.focus().terms), aim.target(&run.bounds));
        let (began, operations) = (shift.progress(), run.shop.operations.len() as f64);
        // In the last part of an episode, the temperature falls on far below the useful range.
        let (last_part, chill) =
            if operations <= SMALL as f64 { (0.4, 1e-3_f64) } else { (0.03, 0.02) };
        let (mut done, mut elapsed, mut heat) = (0, 0.0, 0.0);
        // Even an episode with nothing to gain spends a batch, so that a budget of iterations runs out.
        loop {
            let quench =
                if heat > 0.0 { ((elapsed - 1.0) / last_part + 1.0_f64).max(0.0) } else { 1.0 };
            let temperature = cold
                * (hot / cold).powf(f64::max(heat, 0.0) * (1.0 - elapsed))
                * chill.powf(quench);
            let before = walk.best().0;
            let moves = walk.go(shift.batch(), temperature, random);
            if walk.best().0 != before {
                run.report(&walk.best().0);
            }
            done += moves;
            let progress = shift.spend(moves);
            if done >= cooling.moves
                || progress >= cooling.until
                || aim.reaches(&walk.best().0, target)
            {
                return walk.best().1.clone();
            }
            elapsed = (done as f64 / cooling.moves as f64)
                .max((progress - began) / (cooling.until - began));
            // Heat undoes a good start, and only enough moves for each operation make up for that.
            let affordable = (done as f64 / elapsed / operations / 3.0).ln() / 300_f64.ln();
            heat = if affordable < 1.0 { cooling.heat.min(affordable) } else { cooling.heat };
        }
    }
}
