//! The random walk of annealing at one temperature.

use std::ops::Range;
use std::sync::Arc;

use gfjsp_core::{
    Carrier, Decoder, HIGH, Objective, Objectives, Plan, Relocation, Screen, Shop, Timing, Values,
};
use rand::RngExt;

use super::cost::Cost;
use super::deck::Deck;
use super::moves::{Kind, Mover};
use super::waits::Waits;
use super::workbench::Workbench;
use super::{Wander, allowance, allowance_for};
use crate::Random;
use crate::auto::aim::Aim;
use crate::auto::front::Front;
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
    pub front: Option<&'b mut Front>,
    bench: Workbench<'a>,
    mover: Mover<'a>,
    waits: Option<Waits<'a>>,
    deck: Deck<Change>,
    screening: Option<Screening<'a>>,
    variant: Vec<Relocation>,
    /// Moves sweep along the list, so that each decodes only what follows it.
    position: usize,
}

/// A screen, and room for one round of variants.
struct Screening<'a> {
    screen: Screen<'a>,
    kinds: Vec<Kind>,
    variants: Vec<Vec<Relocation>>,
    estimates: Vec<Values>,
    /// The stretches that this round's kept moves have changed.
    changed: Vec<Range<usize>>,
    /// The moves in each round that go unscreened, for the gains that the screen cannot see.
    unscreened: u64,
}

impl<'a> Walk<'a, '_> {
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
        let screening = Screening::new(shop, cost.objectives().collect(), &plan);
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
            screening,
            variant: Vec::new(),
            position: 0,
        }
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
        if made.is_some() && self.judge(change, allowance(self.temperature, random)) {
            self.bench.tidy(TIDY_EVERY);
        }
    }

    fn screened_round(&mut self, screening: &mut Screening, random: &mut Random) {
        let stride = (self.bench.layout().len() / Screen::VARIANTS).max(2);
        let (mut count, mut postponed) = (0, None);
        for _ in 0..2 * Screen::VARIANTS {
            let (change, position) = (self.deck.draw(random), self.advance(stride, random));
            let Change::Steps(kind) = change else {
                postponed = Some(change);
                continue;
            };
            screening.kinds[count] = kind;
            count += usize::from(self.mover.propose(
                kind,
                self.bench.plan(),
                self.bench.layout(),
                position,
                &mut screening.variants[count],
                random,
            ));
            if count == Screen::VARIANTS {
                break;
            }
        }
        let variants = &screening.variants[..count];
        screening.screen.estimate(
            self.bench.plan(),
            self.bench.values(),
            variants,
            &mut screening.estimates,
        );
        let before = self.cost.of(self.bench.values());
        screening.changed.clear();
        for ((variant, estimate), &kind) in
            variants.iter().zip(&screening.estimates).zip(&screening.kinds)
        {
            let rise = self.cost.of(estimate) - before;
            let Some(allowance) = allowance_for(rise, self.temperature, random) else { continue };
            // Positions have kept their meaning only outside the stretches that were changed.
            let stretch = Relocation::stretch(variant);
            if screening
                .changed
                .iter()
                .all(|changed| changed.end <= stretch.start || stretch.end <= changed.start)
            {
                self.bench.relocate(variant);
                if self.judge(Change::Steps(kind), allowance) {
                    screening.changed.push(stretch);
                }
            }
        }
        self.bench.tidy(TIDY_EVERY);
        if let Some(change) = postponed {
            self.step(change, random);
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

    /// Keeps the edits if they stay within the allowance, and otherwise takes them back.
    #[inline]
    fn judge(&mut self, change: Change, allowance: f64) -> bool {
        let values = self.bench.evaluate();
        let rise = self.cost.of(&values) - self.cost.of(self.bench.values());
        let matters = rise.abs() > 1e-2 * self.temperature;
        let accepted = rise <= allowance
            && self.waits.as_ref().is_none_or(|waits| {
                let makespan = self.bench.decoder().scenarios()[HIGH][Objective::Makespan];
                let in_vain = change == Change::Wait
                    && rise.abs() < 1e-9 * self.temperature
                    && !waits.waited_less();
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
            return false;
        }
        self.bench.keep(&values);
        if matters {
            self.deck.reward(change);
        }
        if self.aim.compare(&values, &self.best.0).is_lt() {
            self.best.0 = values;
            self.best.1.clone_from(self.bench.plan());
        }
        if let Some(front) = &mut self.front {
            front.offer(&values, || Arc::new(self.bench.plan().clone()));
        }
        true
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
        if let Some(mut screening) = self.screening.take() {
            let round = Screen::VARIANTS as u64 + screening.unscreened;
            moves = moves.next_multiple_of(round);
            for _ in 0..moves / round {
                self.screened_round(&mut screening, random);
                self.steps(screening.unscreened, random);
            }
            self.screening = Some(screening);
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

impl<'a> Screening<'a> {
    fn new(shop: &'a Shop, objectives: Objectives, plan: &Plan) -> Option<Self> {
        // The screen does not see machines switch on later, which is most of the gain where each has little to do.
        let late = shop.has_late_switch_on(objectives);
        if !plan.holds.is_empty()
            || plan.lists_trips()
            || (late && shop.operations.len() < 12 * shop.machines.len())
        {
            return None;
        }
        Some(Self {
            screen: Screen::new(shop, objectives)?,
            kinds: vec![Kind::Pass; Screen::VARIANTS],
            variants: vec![Vec::new(); Screen::VARIANTS],
            estimates: vec![Values::default(); Screen::VARIANTS],
            changed: Vec::new(),
            unscreened: u64::from(shop.features.standby && objectives.meters().next().is_some()),
        })
    }
}
