//! A short local search, for memetic algorithms.

use gfjsp_core::{Decoder, Plan, Shop, Timing, Values};

use rand::RngExt;

use super::aim::Aim;
use super::anneal::{Deck, Mover, Workbench};
use super::scales::Scales;
use crate::{Goal, Random};

/// Improves plans by changing only what a genome can express: the order of steps and the options.
pub struct Improver<'a> {
    goal: Goal,
    bench: Workbench<'a>,
    mover: Mover<'a>,
}

impl<'a> Improver<'a> {
    /// An improver for `goal`. For a front, a move must make no objective worse.
    pub fn new(shop: &'a Shop, goal: &Goal) -> Self {
        let aim = Aim::of(goal);
        let decoder = Decoder::new(shop, goal.objectives(), Timing::Earliest);
        let mover = Mover::new(shop, &Scales::new(shop), &aim.focus().terms);
        Self { goal: goal.clone(), bench: Workbench::new(shop, decoder), mover }
    }

    /// Tries `moves` moves, keeps each that is no worse, and returns the values of the result.
    pub fn improve(&mut self, plan: &mut Plan, moves: usize, random: &mut Random) -> Values {
        self.bench.load(std::mem::take(plan));
        let (mut deck, mut variant) = (Deck::new(self.mover.kinds()), Vec::new());
        for _ in 0..moves {
            let position = random.random_range(0..self.bench.layout().len());
            if !self.mover.propose(
                deck.draw(random),
                self.bench.plan(),
                self.bench.layout(),
                position,
                &mut variant,
                random,
            ) {
                continue;
            }
            self.bench.relocate(&variant);
            let (new, old) = (self.bench.evaluate(), self.bench.values());
            let no_worse = match &self.goal {
                Goal::Pareto(objectives) => crate::archive::covers(objectives, &new, old),
                goal => goal.prefer(&new, old).is_le(),
            };
            if no_worse {
                self.bench.keep(&new);
            } else {
                self.bench.undo();
            }
            self.bench.tidy(4);
        }
        plan.clone_from(self.bench.plan());
        *self.bench.values()
    }
}
