//! Several populations in a row, where the budget is more than one can use.
//!
//! A population settles early on which machines do what. On a small shop, more episodes seldom
//! change that, while a new population may well settle elsewhere.

use std::sync::Arc;

use gfjsp_core::{Decoder, Timing};

use super::{Origin, Phase, Shared};
use crate::auto::crew::Crew;
use crate::auto::population::{Member, Population};
use crate::auto::tabu;

/// An era ends before its phase only if the phase has room for this many.
const FEWEST: f64 = 3.0;
/// The winners of eras that the last era begins with.
const WINNERS: usize = 10;

impl Phase<'_> {
    /// Like [`Self::evolve`], but in eras if tabu search has time for several. Each starts from
    /// scratch, and the last from the winners of all before.
    pub fn evolve_in_eras(mut self, crew: &mut Crew, mut population: Population) -> Population {
        if self.tabu != tabu::Fit::Good {
            return self.evolve(crew, population, None);
        }
        let (shop, mut random) = (self.run.shop, self.run.random(u64::MAX - 1));
        let mut decoder = Decoder::new(shop, self.run.goal.objectives(), Timing::LateSwitchOn);
        let mut winners = population.clone();
        self.era = Some(64 + shop.operations.len().pow(2) / 250);
        loop {
            let winner = Arc::clone(self.evolve(crew, population, None).best());
            winners.admit(winner, self.aim, 0.0, WINNERS);
            let (now, [began, until]) = (crew.progress(), self.span);
            self.span[0] = now;
            if now >= until || self.is_done(&winners) {
                return winners;
            } else if until - now < FEWEST * (now - began) {
                return Self { era: None, ..self }.evolve(crew, winners, None);
            }
            let plan = self.plan_from(Origin::Fresh, &mut random);
            population = Population::new([Member::new(shop, &mut decoder, plan)], self.aim);
        }
    }

    /// From 0 at the start of the era, or of a phase without eras, to 1 at its end.
    pub(super) fn elapsed(&self, shared: &Shared, progress: f64) -> f64 {
        let of_span = (progress - self.span[0]) / (self.span[1] - self.span[0]);
        let of_era = self.era.map(|episodes| shared.episodes as f64 / episodes as f64);
        of_era.filter(|&share| share > FEWEST * of_span).unwrap_or(of_span)
    }
}
