//! One round of moves that a screen values together.

use std::ops::Range;

use gfjsp_core::{Objectives, Plan, Relocation, Screen, Shop, Values};

use super::allowance_for;
use super::cost::Cost;
use super::moves::Kind;
use super::workbench::Workbench;
use crate::Random;

pub(super) struct Round<'a> {
    /// The moves in each round that go unscreened, for the gains that the screen cannot see.
    pub unscreened: u64,
    screen: Screen<'a>,
    /// One for each variant that is filled.
    kinds: Vec<Kind>,
    variants: Vec<Vec<Relocation>>,
    estimates: Vec<Values>,
    passed: Vec<Passed>,
}

/// A move whose estimated rise in cost is within its allowance.
pub(super) struct Passed {
    pub kind: Kind,
    pub rise: f64,
    allowance: f64,
    variant: usize,
    stretch: Range<usize>,
}

impl<'a> Round<'a> {
    /// Room for a round, if a screen suits the shop and the plan.
    pub fn new(shop: &'a Shop, objectives: Objectives, plan: &Plan) -> Option<Self> {
        // The screen does not see machines switch on later, which is most of the gain where each has little to do.
        let late = shop.has_late_switch_on(objectives);
        if !plan.holds.is_empty()
            || plan.lists_trips()
            || (late && shop.operations.len() < 12 * shop.machines.len())
        {
            return None;
        }
        Some(Self {
            unscreened: u64::from(shop.features.standby && objectives.meters().next().is_some()),
            screen: Screen::new(shop, objectives)?,
            kinds: Vec::new(),
            variants: vec![Vec::new(); Screen::VARIANTS],
            estimates: vec![Values::default(); Screen::VARIANTS],
            passed: Vec::new(),
        })
    }

    pub fn clear(&mut self) {
        self.kinds.clear();
        self.passed.clear();
    }

    /// The variant to write the next move into, unless the round is full.
    #[inline]
    pub fn vacancy(&mut self) -> Option<&mut Vec<Relocation>> {
        self.variants.get_mut(self.kinds.len())
    }

    /// Notes that the vacancy now holds a move.
    #[inline]
    pub fn fill(&mut self, kind: Kind) {
        self.kinds.push(kind);
    }

    /// Finds the moves that annealing would accept, but none whose stretch overlaps an earlier one's.
    pub fn screen(
        &mut self,
        bench: &Workbench,
        cost: &Cost,
        temperature: f64,
        random: &mut Random,
    ) {
        let variants = &self.variants[..self.kinds.len()];
        self.screen.estimate(bench.plan(), bench.values(), variants, &mut self.estimates);
        let before = cost.of(bench.values());
        for (variant, (&kind, estimate)) in self.kinds.iter().zip(&self.estimates).enumerate() {
            let rise = cost.of(estimate) - before;
            let Some(allowance) = allowance_for(rise, temperature, random) else { continue };
            let stretch = Relocation::stretch(&variants[variant]);
            let is_apart = |other: &Passed| {
                other.stretch.end <= stretch.start || stretch.end <= other.stretch.start
            };
            if self.passed.iter().all(is_apart) {
                self.passed.push(Passed { kind, rise, allowance, variant, stretch });
            }
        }
    }

    pub fn passed(&self) -> &[Passed] {
        &self.passed
    }

    /// Writes all moves that passed as one variant.
    pub fn join(&mut self, joint: &mut Vec<Relocation>) {
        self.passed.sort_unstable_by_key(|passed| passed.stretch.start);
        joint.clear();
        joint.extend(self.passed.iter().flat_map(|passed| &self.variants[passed.variant]));
    }

    /// Of several moves that passed, the best and its allowance.
    pub fn best_alone(&self) -> Option<(&[Relocation], f64)> {
        let best = self.passed.iter().min_by(|a, b| a.rise.total_cmp(&b.rise))?;
        (self.passed.len() > 1).then(|| (&self.variants[best.variant][..], best.allowance))
    }
}
