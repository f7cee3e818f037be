//! Evolving a population towards one aim.

mod eras;

use std::ops::ControlFlow;
use std::sync::Arc;

use gfjsp_core::{Decoder, Plan, Timing, Values};
use rand::RngExt;

use super::aim::Aim;
use super::anneal::{Annealer, Cooling, SMALL};
use super::crew::{Crew, Episodes};
use super::pace::Shift;
use super::population::{Front, Member, Population};
use super::scales::Scales;
use super::seeds;
use super::tabu::{self, Tabu};
use crate::{Random, Run};

/// The part of a phase in which independent plans fill the population.
const FILLING: f64 = 0.25;
/// Members that differ in no more than this share of their operations count as one, at first.
const ALIKE: f64 = 0.38;
/// With setups, tabu search seldom leaves an assignment, so the population must hold more of them.
const ALIKE_WITH_SETUPS: f64 = 0.6;

/// A stretch of the budget, from one progress until another, spent on one aim.
pub(super) struct Phase<'a> {
    run: &'a Run<'a>,
    aim: &'a Aim,
    scales: Scales,
    span: [f64; 2],
    tabu: tabu::Fit,
    brief: bool,
    /// The episodes after which a population makes way for a new one.
    era: Option<usize>,
}

pub(super) struct Shared {
    population: Population,
    front: Option<Front>,
    episodes: usize,
    threads: usize,
}

pub(super) struct Brief {
    origin: Origin,
    /// Tabu search if there is none.
    cooling: Option<Cooling>,
    best: Values,
    front: Option<Front>,
}

enum Origin {
    Fresh,
    Member(Arc<Member>),
    Child([Arc<Member>; 2]),
}

impl<'a> Phase<'a> {
    pub fn new(run: &'a Run<'a>, aim: &'a Aim, from: f64, until: f64) -> Self {
        Self {
            run,
            aim,
            scales: Scales::new(run.shop),
            span: [from, until],
            tabu: tabu::Fit::of(run.shop, aim),
            brief: false,
            era: None,
        }
    }

    /// The same phase, cut to one short episode on each thread.
    pub fn briefly(self) -> Self {
        Self { brief: true, ..self }
    }

    /// Improves the population, and offers all that it passes to `front`.
    pub fn evolve(
        &self,
        crew: &mut Crew,
        population: Population,
        mut front: Option<&mut Front>,
    ) -> Population {
        if self.is_done(&population) {
            return population;
        }
        let threads = crew.threads();
        let shared = crew.work(
            self,
            Shared { population, front: front.as_deref().cloned(), episodes: 0, threads },
        );
        if let (Some(front), Some(grown)) = (front.take(), shared.front) {
            *front = grown;
        }
        shared.population
    }

    fn is_done(&self, population: &Population) -> bool {
        self.aim.reaches(&population.best().values, self.aim.target(&self.run.bounds))
    }

    /// As many members as the phase has episodes to breed, at the rate so far.
    fn capacity(&self, shared: &Shared, progress: f64) -> usize {
        let expected = shared.episodes as f64 / self.elapsed(shared, progress).max(1e-9);
        ((0.5 * expected.sqrt()) as usize).clamp(2, 30)
    }

    fn brief_tabu(&self, shared: &Shared, progress: f64, random: &mut Random) -> Origin {
        let capacity = self.capacity(shared, progress);
        let filling =
            shared.population.len() < capacity && self.elapsed(shared, progress) < FILLING;
        match shared.population.parents(random) {
            // With so few episodes, none could catch up with the best.
            _ if shared.episodes == 0 || capacity < 4 => {
                Origin::Member(Arc::clone(shared.population.best()))
            }
            Some(parents) if !filling => Origin::Child(parents),
            _ => Origin::Fresh,
        }
    }

    fn brief_annealing(
        &self,
        shared: &Shared,
        progress: f64,
        random: &mut Random,
    ) -> (Origin, Cooling) {
        let (operations, until) = (self.run.shop.operations.len() as u64, self.span[1]);
        let best = Origin::Member(Arc::clone(shared.population.best()));
        if self.brief {
            let moves = (1_000 * operations).min(50_000_000 / operations);
            return (best, Cooling { heat: 0.5, moves, until });
        }
        let small = operations <= SMALL as u64;
        if self.tabu != tabu::Fit::No && !small {
            let heat = random.random_range(0.2..1.0);
            return (best, Cooling { heat, moves: 300 * operations, until });
        }
        let elapsed = self.elapsed(shared, progress);
        let share = if elapsed < 0.9 { 0.95 } else { 1.0 };
        let for_each_pair = if small { 200 } else { (7 * operations / 10).min(200) };
        let moves = for_each_pair * operations.pow(2) + 2_000;
        let cooling = |heat| Cooling { heat, moves, until: progress + share * (until - progress) };
        if shared.episodes < shared.threads {
            return (best, cooling(1.0));
        }
        if small {
            // A few operations say little about the right temperature, but allow many tries.
            let origin = if random.random() { Origin::Fresh } else { best };
            let moves = moves / random.random_range(1..=4);
            return (origin, Cooling { moves, ..cooling(random.random_range(0.0..2.2)) });
        }
        let capacity = self.capacity(shared, progress).max(4);
        if shared.population.len() < capacity && elapsed < FILLING {
            return (best, cooling(1.0));
        }
        let heat = random.random_range(0.4..0.9);
        match shared.population.parents(random) {
            Some(parents) if elapsed < 0.7 && random.random_bool(0.6) => {
                (Origin::Child(parents), cooling(heat))
            }
            _ => (best, cooling(heat * (1.3 - elapsed).min(1.0))),
        }
    }

    fn plan_from(&self, origin: Origin, random: &mut Random) -> Plan {
        match origin {
            Origin::Fresh => {
                seeds::random_plan(self.run.shop, &self.scales, &self.aim.focus().terms, random)
            }
            Origin::Member(member) => member.plan.clone(),
            Origin::Child([first, second]) => first.cross(&second, self.run.shop, random),
        }
    }
}

impl Episodes for Phase<'_> {
    type Shared = Shared;
    type Brief = Brief;
    type Found = (Member, Option<Front>);

    fn brief(&self, shared: &mut Shared, progress: f64, random: &mut Random) -> Option<Brief> {
        let is_over = progress >= self.span[1] || self.elapsed(shared, progress) >= 1.0;
        if is_over || (self.brief && shared.episodes >= shared.threads) {
            return None;
        }
        let anneals = match self.tabu {
            tabu::Fit::No => true,
            tabu::Fit::Rough if self.run.shop.operations.len() <= SMALL => {
                !shared.episodes.is_multiple_of(8)
            }
            tabu::Fit::Rough => shared.episodes % 3 == 2,
            tabu::Fit::Good => shared.episodes % 32 == 31,
        };
        let (origin, cooling) = if anneals {
            let (origin, cooling) = self.brief_annealing(shared, progress, random);
            (origin, Some(cooling))
        } else {
            (self.brief_tabu(shared, progress, random), None)
        };
        shared.episodes += 1;
        Some(Brief {
            origin,
            cooling,
            best: shared.population.best().values,
            front: shared.front.clone(),
        })
    }

    fn run(
        &self,
        Brief { origin, cooling, best, mut front }: Brief,
        shift: &mut Shift,
        random: &mut Random,
    ) -> Self::Found {
        let (run, mut plan) = (self.run, self.plan_from(origin, random));
        run.shop.impose_past(&mut plan);
        let mut decoder = Decoder::new(run.shop, run.goal.objectives(), Timing::LateSwitchOn);
        let plan =
            match cooling {
                Some(cooling) => {
                    Annealer { run, aim: self.aim, scales: &self.scales, known: best, cooling }
                        .improve(plan, front.as_mut(), shift, random)
                }
                None => Tabu { run, aim: self.aim, scales: &self.scales, until: self.span[1] }
                    .improve(&plan, shift, random),
            };
        let member = Member::new(run.shop, &mut decoder, plan);
        run.report(&member.values);
        (member, front)
    }

    fn absorb(
        &self,
        shared: &mut Shared,
        (member, front): Self::Found,
        progress: f64,
    ) -> ControlFlow<()> {
        if let (Some(whole), Some(found)) = (&mut shared.front, front) {
            whole.merge(found);
            whole.offer(&member.values, || Arc::new(member.plan.clone()));
        }
        let at_first = if self.tabu != tabu::Fit::No && self.run.shop.features.setups {
            ALIKE_WITH_SETUPS
        } else {
            ALIKE
        };
        let alike = at_first * (1.0 - self.elapsed(shared, progress)).max(0.0);
        let capacity = self.capacity(shared, progress).max(4);
        shared.population.admit(Arc::new(member), self.aim, alike, capacity);
        if self.is_done(&shared.population) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
