//! Simulated annealing on a plan's list of steps, for any aim.

mod cost;
mod moves;
mod waits;
mod workbench;

use std::sync::Arc;

use gfjsp_core::{Carrier, Decoder, HIGH, Objective, Plan, Timing, Values};
use rand::RngExt;

pub(super) use moves::Mover;
pub(super) use workbench::Workbench;

use super::aim::Aim;
use super::front::Front;
use super::knob;
use super::pace::Shift;
use super::scales::Scales;
use crate::{Random, Run};
use cost::Cost;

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
    aim: &'a Aim,
    cost: Cost,
    bench: Workbench<'a>,
    mover: Mover<'a>,
    best: (Values, Plan),
    horizon: f64,
}

impl<'a> Annealer<'a> {
    /// The aim's settled levels are held to what they are in `known`.
    pub fn new(
        run: &'a Run<'a>,
        aim: &'a Aim,
        scales: &Scales,
        mut plan: Plan,
        known: &Values,
        random: &mut Random,
    ) -> Self {
        let shop = run.shop;
        let cost = Cost::new(shop, aim, scales, known);
        let objectives = run.goal.objectives().iter().chain(cost.objectives()).collect();
        let mut mover = Mover::new(shop, scales, &aim.focus().terms);
        if shop.fleet().is_some() {
            if random
                .random_bool(knob("LIST", 0.0).max(10.0 / shop.operations.len() as f64).min(0.5))
            {
                plan.list_trips(shop);
            }
            plan.carriers.resize(
                shop.trip_count(),
                if knob("FT", 0.0) > 0.0 { Carrier::FirstThere } else { Carrier::BestFit },
            );
            mover.choose_vehicles();
        }
        mover.choose_waits(cost.objectives().collect(), scales, &mut plan);
        let mut bench = Workbench::new(shop, Decoder::new(shop, objectives, Timing::LateSwitchOn));
        bench.load(plan);
        let best = (*bench.values(), bench.plan().clone());
        Self { aim, cost, bench, mover, best, horizon: shop.clock.time(shop.horizon) }
    }

    /// Anneals, and returns the best plan that it met. All others are offered to `front`.
    pub fn cool(
        mut self,
        run: &Run,
        cooling: Cooling,
        mut front: Option<&mut Front>,
        shift: &mut Shift,
        random: &mut Random,
    ) -> Plan {
        /// The end of an episode, in which the temperature falls on far below the useful range.
        const QUENCH: f64 = 0.03;
        let ([hot, cold], target) = (self.cost.temperatures(), self.aim.target(&run.bounds));
        let (hot, cold) = (hot * knob("HOT", 1.0), cold * knob("COLD", 1.0));
        let (began, batch) = (shift.progress(), shift.batch());
        let operations = run.shop.operations.len() as f64;
        let (mut done, mut elapsed, mut heat) = (0, 0.0, 0.0);
        let mut current = self.cost.of(self.bench.values());
        while elapsed < 1.0 && !self.aim.reaches(&self.best.0, target) {
            let quench = ((elapsed - 1.0) / QUENCH + 1.0_f64).max(0.0);
            let temperature = cold
                * (hot / cold).powf(heat * (1.0 - elapsed))
                * 0.02_f64.powf(quench)
                * if heat > 0.0 { 1.0 } else { 0.02 };
            let before = self.best.0;
            for _ in 0..batch {
                current = self.step(current, temperature, front.as_deref_mut(), random);
            }
            if self.best.0 != before {
                run.report(&self.best.0);
            }
            self.cost.adapt(self.bench.values());
            current = self.cost.of(self.bench.values());
            done += batch;
            elapsed = (done as f64 / cooling.moves as f64)
                .max((shift.spend(batch) - began) / (cooling.until - began).max(1e-9));
            // Heat undoes a good start, and only enough moves for each operation make up for that.
            let affordable = (done as f64 / elapsed / operations / knob("AFF", 30.0)).ln()
                / knob("AFF2", 100.0).ln();
            heat = cooling.heat.min(affordable);
        }
        if knob("TRACE", 0.0) > 0.0 {
            eprintln!("moves {done} heat {heat} {:?}", self.mover.stats);
        }
        self.best.1
    }

    /// Tries one move from a plan that costs `current`, and returns the cost afterwards.
    #[inline]
    fn step(
        &mut self,
        current: f64,
        temperature: f64,
        front: Option<&mut Front>,
        random: &mut Random,
    ) -> f64 {
        if !self.mover.propose(&mut self.bench, random) {
            return current;
        }
        let values = self.bench.evaluate();
        let cost = self.cost.of(&values);
        let rise = (cost - current) / temperature;
        let accepted = (rise <= 0.0 || (rise < 16.0 && random.random::<f64>() < (-rise).exp()))
            && self.mover.approves(rise)
            && (self.bench.plan().holds.is_empty()
                || self.bench.decoder().scenarios()[HIGH][Objective::Makespan] <= self.horizon);
        self.mover.learn(accepted, rise);
        if !accepted {
            self.bench.undo();
            return current;
        }
        self.bench.keep(&values);
        if self.aim.compare(&values, &self.best.0).is_lt() {
            self.best.0 = values;
            self.best.1.clone_from(self.bench.plan());
        }
        if let Some(front) = front {
            front.offer(&values, || Arc::new(self.bench.plan().clone()));
        }
        cost
    }
}
