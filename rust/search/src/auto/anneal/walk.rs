//! The random walk of annealing at one temperature.

use std::sync::Arc;

use gfjsp_core::{
    Carrier, Decoder, HIGH, Objective, Objectives, Plan, Relocation, Screen, Shop, Timing, Values,
};
use rand::RngExt;

use super::cost::Cost;
use super::deck::Deck;
use super::moves::{Kind, Mover};
use super::round::Round;
use super::waits::Waits;
use super::workbench::Workbench;
use super::{Wander, allowance};
use crate::Random;
use crate::auto::aim::Aim;
use crate::auto::population::Front;
use crate::auto::scales::Scales;

/// The kept moves after which the list is sorted by time again.
const TIDY_EVERY: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Change {
    Steps(Kind),
    /// Choose a trip's vehicle in another way.
    Vehicle,
    /// Wait on purpose, or stop waiting.
    Wait,
}

pub(super) struct Walk<'a, 'b> {
    shop: &'a Shop,
    aim: &'a Aim,
    cost: Cost,
    temperature: f64,
    best: (Values, Plan),
    /// Is offered every plan that the walk passes.
    front: Option<&'b mut Front>,
    bench: Workbench<'a>,
    mover: Mover<'a>,
    waits: Option<Waits<'a>>,
    deck: Deck<Change>,
    round: Option<Round<'a>>,
    variant: Vec<Relocation>,
    /// Moves sweep along the list, so that each decodes only what follows it.
    position: usize,
}

impl<'a, 'b> Walk<'a, 'b> {
    /// A walk from `plan` that computes `objectives` and those of the cost.
    pub fn new(
        shop: &'a Shop,
        aim: &'a Aim,
        scales: &Scales,
        cost: Cost,
        objectives: Objectives,
        mut plan: Plan,
    ) -> Self {
        let objectives = objectives.iter().chain(cost.objectives()).collect();
        let mover = Mover::new(shop, scales, &aim.focus().terms);
        let waits = Waits::new(shop, cost.objectives().collect(), scales, &mut plan);
        let vehicle = shop.fleet().filter(|&vehicles| vehicles > 1).map(|_| (Change::Vehicle, 1.0));
        let of_steps = mover.kinds().map(|(kind, weight)| (Change::Steps(kind), weight));
        let deck = Deck::new(
            of_steps
                .chain(vehicle)
                .chain(waits.as_ref().map(|waits| (Change::Wait, waits.weight()))),
        );
        let round = Round::new(shop, cost.objectives().collect(), &plan);
        let mut bench = Workbench::new(shop, Decoder::new(shop, objectives, Timing::LateSwitchOn));
        bench.load(plan);
        let best = (*bench.values(), bench.plan().clone());
        Self {
            shop,
            aim,
            cost,
            temperature: 0.0,
            best,
            front: None,
            bench,
            mover,
            waits,
            deck,
            round,
            variant: Vec::new(),
            position: 0,
        }
    }

    /// Offers `front` the plan that the walk is at, and from now on each that it passes.
    pub fn offer_to(&mut self, front: &'b mut Front) {
        front.offer(self.bench.values(), || Arc::new(self.bench.plan().clone()));
        self.front = Some(front);
    }

    fn steps(&mut self, count: u64, random: &mut Random) {
        for _ in 0..count {
            let change = self.deck.draw(random);
            self.step(change, random);
        }
    }

    fn step(&mut self, change: Change, random: &mut Random) {
        let position = self.advance(2, random);
        let made = match change {
            Change::Steps(kind) => self
                .mover
                .propose(
                    kind,
                    self.bench.plan(),
                    self.bench.layout(),
                    position,
                    &mut self.variant,
                    random,
                )
                .then(|| {
                    if self.waits.is_some() {
                        Waits::make_way(&mut self.bench, &self.variant, random);
                    }
                    self.bench.relocate(&self.variant);
                }),
            Change::Vehicle => self.change_vehicle(position, random),
            Change::Wait => self
                .waits
                .as_mut()
                .and_then(|waits| waits.propose(&mut self.bench, position, random)),
        };
        let is_wait = change == Change::Wait;
        if let Some(rise) =
            made.and_then(|()| self.judge(is_wait, allowance(self.temperature, random)))
        {
            self.reward(change, rise);
            self.bench.tidy(TIDY_EVERY);
        }
    }

    /// Screens a round of moves, and makes those that pass all at once, for the price of one decoding.
    fn screened_round(&mut self, round: &mut Round, random: &mut Random) {
        let stride = (self.bench.layout().len() / Screen::VARIANTS).max(2);
        let mut postponed = None;
        round.clear();
        for _ in 0..2 * Screen::VARIANTS {
            let (change, position) = (self.deck.draw(random), self.advance(stride, random));
            let Change::Steps(kind) = change else {
                postponed = Some(change);
                continue;
            };
            let Some(variant) = round.vacancy() else { break };
            let (plan, layout) = (self.bench.plan(), self.bench.layout());
            if self.mover.propose(kind, plan, layout, position, variant, random) {
                round.fill(kind);
            }
        }
        round.screen(&self.bench, &self.cost, self.temperature, random);
        if !round.passed().is_empty() {
            round.join(&mut self.variant);
            self.bench.relocate(&self.variant);
            let promised: f64 = round.passed().iter().map(|passed| passed.rise).sum();
            if self.judge(false, promised + allowance(self.temperature, random)).is_some() {
                for passed in round.passed() {
                    self.reward(Change::Steps(passed.kind), passed.rise);
                }
            } else if let Some((variant, allowance)) = round.best_alone() {
                self.bench.relocate(variant);
                self.judge(false, allowance);
            }
        }
        self.bench.tidy(TIDY_EVERY);
        if let Some(change) = postponed {
            self.step(change, random);
        }
    }

    /// Favours a kind of move that was kept, if it changed the cost.
    fn reward(&mut self, change: Change, rise: f64) {
        if rise.abs() > 1e-2 * self.temperature {
            self.deck.reward(change);
        }
    }

    /// Moves on along the list by about `stride`.
    #[inline]
    fn advance(&mut self, stride: usize, random: &mut Random) -> usize {
        self.position += random.random_range(1..2 * stride as u32) as usize;
        let (count, fixed) = (self.bench.layout().len(), self.bench.layout().fixed);
        while fixed + self.position >= count {
            self.position -= count - fixed;
        }
        fixed + self.position
    }

    /// Keeps the edits and returns the rise in cost, or takes them back if that exceeds the allowance.
    #[inline]
    fn judge(&mut self, is_wait: bool, allowance: f64) -> Option<f64> {
        let values = self.bench.evaluate();
        let rise = self.cost.of(&values) - self.cost.of(self.bench.values());
        let accepted = rise <= allowance
            && self.waits.as_ref().is_none_or(|waits| {
                let makespan = self.bench.decoder().scenarios()[HIGH][Objective::Makespan];
                let in_vain =
                    is_wait && rise.abs() < 1e-9 * self.temperature && !waits.waited_less();
                !in_vain
                    && makespan
                        <= self
                            .shop
                            .clock
                            .time(self.shop.horizon)
                            .max(self.bench.values()[Objective::Makespan])
            });
        if !accepted {
            self.bench.undo();
            return None;
        }
        self.bench.keep(&values);
        if self.aim.compare(&values, &self.best.0).is_lt() {
            self.best.0 = values;
            self.best.1.clone_from(self.bench.plan());
        }
        if let Some(front) = &mut self.front {
            front.offer(&values, || Arc::new(self.bench.plan().clone()));
        }
        Some(rise)
    }

    fn change_vehicle(&mut self, position: usize, random: &mut Random) -> Option<()> {
        let (plan, operations) = (self.bench.plan(), self.shop.operations.len());
        let trip = if plan.lists_trips() {
            plan.steps[position].checked_sub(operations)?
        } else {
            plan.steps[position]
        };
        let carrier = match random.random_range(0..4) {
            0 => Carrier::Fixed(random.random_range(0..self.shop.fleet()? as u32)),
            1 => Carrier::FirstThere,
            _ => Carrier::BestFit,
        };
        (carrier != plan.carriers[trip]).then(|| self.bench.set_carrier(position, trip, carrier))
    }
}

impl Wander for Walk<'_, '_> {
    fn go(&mut self, mut moves: u64, temperature: f64, random: &mut Random) -> u64 {
        self.temperature = temperature;
        if let Some(mut round) = self.round.take() {
            let size = Screen::VARIANTS as u64 + round.unscreened;
            moves = moves.next_multiple_of(size);
            for _ in 0..moves / size {
                self.screened_round(&mut round, random);
                self.steps(round.unscreened, random);
            }
            self.round = Some(round);
        } else {
            self.steps(moves, random);
        }
        self.cost.adapt(self.bench.values());
        moves
    }

    fn best(&self) -> &(Values, Plan) {
        &self.best
    }
}
