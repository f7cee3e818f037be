//! The walk for the makespan of a shop with a fleet, which decodes only the stretch that a move changes.

use gfjsp_core::shop::{OperationId, OptionId, PlaceId};
use gfjsp_core::{Decoder, Objective, Plan, Relocation, Shop, Splicer, Ticks, Timing, Values};
use rand::RngExt;

use super::deck::Deck;
use super::layout::Layout;
use super::moves::{Kind, Mover};
use super::{Wander, allowance_for};
use crate::auto::aim::Aim;
use crate::auto::scales::Scales;
use crate::{Random, Run};

/// Up to this many trips after a change get their vehicles anew, which lets the fleet settle.
const SETTLING: usize = 8;
/// A move that adds this many temperatures of loaded travel seldom passes, and is seldom tried.
const DETOUR: f64 = 3.0;

pub(super) struct Relay<'a> {
    shop: &'a Shop,
    splicer: Splicer<'a>,
    layout: Layout,
    mover: Mover<'a>,
    deck: Deck<Kind>,
    variant: Vec<Relocation>,
    position: usize,
    /// What a tick of driving counts beside one of makespan. Driving falls where the makespan is level.
    driving: f64,
    cost: f64,
    shortest: Ticks,
    best: (Values, Plan),
    /// Whether the values in `best` are those of its plan.
    is_valued: bool,
    decoder: Decoder<'a>,
}

impl<'a> Relay<'a> {
    pub fn new(run: &Run<'a>, aim: &Aim, scales: &Scales, plan: &Plan) -> Self {
        let shop = run.shop;
        let (splicer, mover) =
            (Splicer::new(shop, plan), Mover::new(shop, scales, &aim.focus().terms));
        let mut decoder = Decoder::new(shop, run.goal.objectives(), Timing::LateSwitchOn);
        let best = (decoder.evaluate(plan), plan.clone());
        Self {
            shop,
            layout: Layout::new(shop, splicer.plan()),
            splicer,
            deck: Deck::new(mover.kinds()),
            mover,
            variant: Vec::new(),
            position: 0,
            driving: 0.03 / shop.fleet().unwrap_or(1) as f64,
            cost: f64::MAX,
            shortest: shop.clock.ceil(best.0[Objective::Makespan]),
            best,
            is_valued: true,
            decoder,
        }
    }

    #[inline]
    fn step(&mut self, temperature: f64, random: &mut Random) {
        let (kind, count) = (self.deck.draw(random), self.layout.len());
        self.position = (self.position + usize::from(random.random::<bool>())) % count;
        if !self.mover.propose(
            kind,
            self.splicer.plan(),
            &self.layout,
            self.position,
            &mut self.variant,
            random,
        ) {
            return;
        }
        if matches!(kind, Kind::Reassign | Kind::Trade)
            && self.added_travel() as f64 > DETOUR * temperature
            && !random.random_ratio(1, 10)
        {
            return;
        }
        let stretch = Relocation::stretch(&self.variant);
        let end = (stretch.end + random.random_range(0..=SETTLING)).min(count);
        let [makespan, driving] =
            self.splicer.try_out(&self.variant, stretch.start..end, |operation| {
                self.layout.position(operation)
            });
        let cost = makespan as f64 + self.driving * driving as f64;
        let rise = cost - self.cost;
        if allowance_for(rise, temperature, random).is_none() {
            return;
        }
        self.cost = cost;
        let changed = self.splicer.keep();
        self.layout.update(self.shop, self.splicer.plan(), changed);
        if rise != 0.0 {
            self.deck.reward(kind);
        }
        if makespan < self.shortest {
            (self.shortest, self.is_valued) = (makespan, false);
            self.splicer.write(&mut self.best.1);
        }
    }

    /// The loaded travel that the variant's options add.
    #[inline]
    fn added_travel(&self) -> Ticks {
        let (shop, plan) = (self.shop, self.splicer.plan());
        let Some(transport) = &shop.transport else { return 0 };
        let moved = || self.variant.iter().map(|moved| (plan.steps[moved.from], moved.option));
        // An operation's machine before and after the move.
        let machines = |operation: OperationId| {
            let old = plan.options[operation];
            let new = moved().find(|moved| moved.0 == operation).map_or(old, |moved| moved.1);
            [old, new].map(|option| shop.options[option].machine)
        };
        let added = |from: [PlaceId; 2], to: [PlaceId; 2]| {
            transport.loaded(from[1], to[1]) - transport.loaded(from[0], to[0])
        };
        let around = |(operation, _)| {
            let here = machines(operation);
            let from = if shop.is_first(operation) {
                [transport.origin; 2]
            } else {
                machines(operation - 1)
            };
            let to = if shop.is_last(operation) {
                [transport.destination; 2]
            } else {
                machines(operation + 1)
            };
            // The trip to an operation that changes machine too is counted there.
            added(from, here) + if to[0] == to[1] { added(here, to) } else { 0 }
        };
        let changes_machine = |&(operation, option): &(OperationId, OptionId)| {
            shop.options[option].machine != shop.options[plan.options[operation]].machine
        };
        moved().filter(changes_machine).map(around).sum()
    }
}

impl Wander for Relay<'_> {
    fn go(&mut self, moves: u64, temperature: f64, random: &mut Random) -> u64 {
        let temperature = self.shop.clock.scale(temperature);
        for _ in 0..moves {
            self.step(temperature, random);
        }
        if !std::mem::replace(&mut self.is_valued, true) {
            self.best.0 = self.decoder.evaluate(&self.best.1);
        }
        moves
    }

    fn best(&self) -> &(Values, Plan) {
        &self.best
    }
}
