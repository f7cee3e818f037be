//! Simulated annealing on a plan's list of steps, for any aim.

mod cost;
mod deck;
mod layout;
mod moves;
mod waits;
mod walk;
mod workbench;

use gfjsp_core::{Carrier, Plan, Values};
use rand::RngExt;

pub(super) use deck::Deck;
pub(super) use moves::Mover;
pub(super) use workbench::Workbench;

use super::aim::Aim;
use super::front::Front;
use super::knob;
use super::pace::Shift;
use super::scales::Scales;
use crate::{Random, Run};
use cost::Cost;
use walk::Walk;

/// How one episode cools.
#[derive(Debug, Clone, Copy)]
pub(super) struct Cooling {
    /// Where it begins, from 0 at the cost's lowest useful temperature to 1 at its highest.
    pub heat: f64,
    /// It is cold after this many moves,
    pub moves: u64,
    /// or when the run's progress reaches this, if that comes first.
    pub until: f64,
}

pub(super) struct Annealer<'a> {
    run: &'a Run<'a>,
    aim: &'a Aim,
    walk: Walk<'a>,
}

impl<'a> Annealer<'a> {
    /// The aim's settled levels are held to what they are in `known`.
    pub fn new(run: &'a Run<'a>, aim: &'a Aim, scales: &Scales, mut plan: Plan, known: &Values, random: &mut Random) -> Self {
        let shop = run.shop;
        if shop.fleet().is_some() {
            // Trips with places of their own reach every schedule, but make a long list slow to search.
            if random.random_bool(knob("LIST", 0.0).max(if shop.operations.len() <= 40 { 0.3 } else { 0.0 })) {
                plan.list_trips(shop);
            }
            plan.carriers.resize(shop.trip_count(), if knob("FT", 0.0) > 0.0 { Carrier::FirstThere } else { Carrier::BestFit });
        }
        let cost = Cost::new(shop, aim, scales, known);
        Self { run, aim, walk: Walk::new(shop, aim, scales, cost, run.goal.objectives(), plan) }
    }

    /// Anneals, and returns the best plan that it met. All others are offered to `front`.
    pub fn cool(self, cooling: Cooling, front: Option<&'a mut Front>, shift: &mut Shift, random: &mut Random) -> Plan {
        /// The end of an episode, in which the temperature falls on far below the useful range.
        const QUENCH: f64 = 0.03;
        let Self { run, aim, mut walk } = self;
        walk.front = front;
        let ([hot, cold], target) = (walk.cost.temperatures(), aim.target(&run.bounds));
        let (hot, cold) = (hot * knob("HOT", 1.0), cold * knob("COLD", 1.0));
        let (aff, aff2) = (knob("AFF", 3.0), knob("AFF2", 100.0));
        let (began, operations) = (shift.progress(), run.shop.operations.len() as f64);
        let (mut done, mut elapsed, mut heat) = (0, 0.0, 0.0);
        while elapsed < 1.0 && !aim.reaches(&walk.best.0, target) {
            let quench = if heat > 0.0 { ((elapsed - 1.0) / QUENCH + 1.0_f64).max(0.0) } else { 1.0 };
            walk.temperature = cold * (hot / cold).powf(f64::max(heat, 0.0) * (1.0 - elapsed)) * 0.02_f64.powf(quench);
            let before = walk.best.0;
            let moves = walk.go(shift.batch(), random);
            if walk.best.0 != before {
                run.report(&walk.best.0);
            }
            walk.cost.adapt(walk.bench.values());
            done += moves;
            elapsed = (done as f64 / cooling.moves as f64).max((shift.spend(moves) - began) / (cooling.until - began).max(1e-9));
            // Heat undoes a good start, and only enough moves for each operation make up for that.
            heat = cooling.heat.min((done as f64 / elapsed / operations / aff).ln() / aff2.ln());
        }
        if knob("TRACE", 0.0) > 0.0 { eprintln!("moves {done} heat {heat} {:?} {}", walk.stats, walk.deck.show()); }
        walk.best.1
    }
}
