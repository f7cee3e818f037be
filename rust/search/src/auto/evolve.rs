//! Evolving a population towards one aim.

use std::ops::ControlFlow;
use std::sync::Arc;

use gfjsp_core::{Decoder, Plan, Timing, Values};
use rand::RngExt;

use super::aim::Aim;
use super::anneal::{Annealer, Cooling};
use super::crew::{Crew, Episodes};
use super::front::Front;
use super::pace::Shift;
use super::population::{Member, Population};
use super::scales::Scales;
use super::{knob, seeds, tabu};
use crate::{Random, Run};

/// A stretch of the budget, from one progress until another, spent on one aim.
pub(super) struct Phase<'a> {
    run: &'a Run<'a>,
    aim: &'a Aim,
    scales: Scales,
    span: [f64; 2],
    tabu: tabu::Fit,
    brief: bool,
}

pub(super) struct Shared {
    population: Population,
    front: Option<Front>,
    episodes: usize,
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
        let shared =
            crew.work(self, Shared { population, front: front.as_deref().cloned(), episodes: 0 });
        if let (Some(front), Some(grown)) = (front.take(), shared.front) {
            *front = grown;
        }
        shared.population
    }

    fn is_done(&self, population: &Population) -> bool {
        self.aim.reaches(&population.best().values, self.aim.target(&self.run.bounds))
    }

    /// From 0 at the start of the phase to 1 at its end.
    fn elapsed(&self, progress: f64) -> f64 {
        (progress - self.span[0]) / (self.span[1] - self.span[0])
    }

    fn capacity(&self) -> usize {
        knob("POP", 10.0) as usize
    }

    fn brief_tabu(&self, shared: &Shared, progress: f64, random: &mut Random) -> Origin {
        let filling =
            shared.population.len() < self.capacity() && self.elapsed(progress) < knob("FILL", 0.2);
        match shared.population.parents(random) {
            _ if shared.episodes == 0 => Origin::Member(Arc::clone(shared.population.best())),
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
        let operations = self.run.shop.operations.len() as f64;
        let best = Origin::Member(Arc::clone(shared.population.best()));
        let until = self.span[1];
        if self.brief {
            return (
                best,
                Cooling {
                    heat: 0.5,
                    moves: (1e3 * operations).min(5e7 / operations) as u64,
                    until,
                },
            );
        }
        if self.tabu != tabu::Fit::No {
            return (
                best,
                Cooling {
                    heat: random.random_range(0.2..1.0),
                    moves: (knob("MIX", 300.0) * operations) as u64,
                    until,
                },
            );
        }
        let moves = (knob("LEN", 100.0) * operations * operations) as u64 + 2_000;
        let left = until - progress;
        let until =
            if self.elapsed(progress) < 0.9 { progress + knob("SHARE", 0.7) * left } else { until };
        if shared.episodes < self.run.threads
            || (shared.population.len() < knob("APOP", 4.0) as usize
                && self.elapsed(progress) < knob("AFILL", 0.3))
        {
            return (best, Cooling { heat: 1.0, moves, until });
        }
        let heat = random.random_range(knob("RH0", 0.3)..knob("RH1", 0.8));
        match shared
            .population
            .parents(random)
            .filter(|_| self.elapsed(progress) < 0.6 && random.random_bool(knob("PX", 0.7)))
        {
            Some(parents) => (Origin::Child(parents), Cooling { heat, moves, until }),
            None => (
                best,
                Cooling { heat: heat * (1.3 - self.elapsed(progress)).min(1.0), moves, until },
            ),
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
        if progress >= self.span[1] || (self.brief && shared.episodes >= self.run.threads) {
            return None;
        }
        let anneals = match self.tabu {
            tabu::Fit::No => true,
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
                Some(cooling) => Annealer { run, aim: self.aim, scales: &self.scales, known: best, cooling }.improve(plan, front.as_mut(), shift, random),
                None => {
                    tabu::improve(run, self.aim, &plan, self.span[1], &mut decoder, shift, random)
                }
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
        if knob("TRACE", 0.0) > 0.0 {
            eprintln!(
                "{progress:.3} {} best {} n {}",
                self.aim.focus().value(&member.values),
                self.aim.focus().value(&shared.population.best().values),
                shared.population.len()
            );
        }
        let alike = knob("ALIKE", 0.4) * (1.0 - self.elapsed(progress)).max(0.0);
        shared.population.admit(member, self.aim, alike, self.capacity());
        if self.is_done(&shared.population) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}
