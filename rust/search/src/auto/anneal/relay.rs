//! The walk for the makespan of a shop with a fleet, which decodes only the stretch that a move changes.

use gfjsp_core::{Decoder, Plan, Relocation, Shop, Splicer, Ticks, Timing, Values};
use rand::RngExt;

use super::deck::Deck;
use super::layout::Layout;
use super::moves::{Kind, Mover};
use super::{Wander, allowance};
use crate::auto::aim::Aim;
use crate::auto::knob;
use crate::auto::scales::Scales;
use crate::{Random, Run};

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
    is_valued: bool,
    decoder: Decoder<'a>,
    k: [f64; 4],
}

impl<'a> Relay<'a> {
    pub fn new(run: &Run<'a>, aim: &Aim, scales: &Scales, plan: &Plan) -> Self {
        let shop = run.shop;
        let (splicer, mover) = (Splicer::new(shop, plan), Mover::new(shop, scales, &aim.focus().terms));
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
            driving: knob("DRIVE", 0.03) / shop.fleet().unwrap_or(1) as f64,
            cost: f64::MAX,
            shortest: shop.clock.ceil(best.0[gfjsp_core::Objective::Makespan]),
            best,
            is_valued: true,
            decoder,
            k: [knob("RECALL", 1.0), knob("EXTRA", 8.0), 0.0, 0.0],
        }
    }

    #[inline]
    fn step(&mut self, temperature: f64, random: &mut Random) {
        let (kind, count) = (self.deck.draw(random), self.layout.len());
        self.position = (self.position + usize::from(random.random::<bool>())) % count;
        if !self.mover.propose(kind, self.splicer.plan(), &self.layout, self.position, &mut self.variant, random) {
            return;
        }
        let stretch = Relocation::stretch(&self.variant);
        let end = if random.random::<f32>() < self.k[0] as f32 { (stretch.end + random.random_range(0..=self.k[1] as usize)).min(count) } else { stretch.start };
        let [makespan, driving] = self.splicer.try_out(&self.variant, stretch.start..end, |operation| self.layout.position(operation));
        let cost = makespan as f64 + self.driving * driving as f64;
        let rise = cost - self.cost;
        if rise > 0.0 && (rise > 12.0 * temperature || rise > allowance(temperature, random)) {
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
}

impl Wander for Relay<'_> {
    fn go(&mut self, moves: u64, temperature: f64, random: &mut Random) -> u64 {
        let temperature = self.shop.clock.scale(temperature);
        for _ in 0..moves {
            self.step(temperature, random);
        }
        if !std::mem::replace(&mut self.is_valued, true) {
            self.best.0 = self.decoder.evaluate(&self.best.1);
            assert_eq!(self.shop.clock.ceil(self.best.0[gfjsp_core::Objective::Makespan]), self.shortest);
        }
        moves
    }

    fn best(&self) -> &(Values, Plan) {
        &self.best
    }
    fn show(&self) -> String { self.deck.show() }
}
