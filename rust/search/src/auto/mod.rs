//! The default search. `docs/search.md` describes the method.
//!
//! A goal becomes a series of [`Aim`]s. For each, the threads run episodes of tabu search or
//! annealing, which start from one shared population and return their best plans to it.

mod aim;
mod anneal;
mod crew;
mod evolve;
mod front;
mod improver;
mod pace;
mod pauses;
mod population;
mod scales;
mod seeds;
mod tabu;

pub use improver::Improver;

use gfjsp_core::{Decoder, Plan, Timing};

use crate::{Goal, Run};
use aim::Aim;
use crew::Crew;
use evolve::Phase;
use population::Population;

pub(crate) fn search(run: &Run) -> Vec<Plan> {
    if run
        .shop
        .past
        .as_ref()
        .is_some_and(|past| past.repaired.steps.len() == run.shop.fixed_steps())
    {
        return Vec::new();
    }
    let mut crew = Crew::new(run);
    let mut plans = match run.goal {
        Goal::Pareto(objectives) => front::search(run, crew, objectives),
        goal => vec![search_levels(run, &mut crew, Aim::of(goal))],
    };
    let mut decoder = Decoder::new(run.shop, run.goal.objectives(), Timing::LateSwitchOn);
    for plan in &mut plans {
        decoder.settle(plan);
    }
    plans
}

/// Works on each level in turn, until it is good enough or has had its share of the budget.
fn search_levels(run: &Run, crew: &mut Crew, mut aim: Aim) -> Plan {
    /// The share of what is left that a level with a goal may take, and that one without may.
    const SHARES: [f64; 2] = [0.9, 0.6];
    let mut population = Population::new(seeds::first_members(run, &aim, 1.0), &aim);
    let stated = aim.stated_levels();
    for focus in 0..stated {
        aim.focus_on(focus);
        let share = if focus + 1 == stated { 1.0 } else { SHARES[usize::from(!aim.has_goal())] };
        let until = crew.progress() + share * (1.0 - crew.progress());
        population = Phase::new(run, &aim, crew.progress(), until).evolve_in_eras(crew, population);
    }
    if stated < aim.levels() {
        // Time is left only if the goal can get no better. A little of it goes to a shorter schedule.
        aim.focus_on(stated);
        population =
            Phase::new(run, &aim, crew.progress(), 1.0).briefly().evolve(crew, population, None);
    }
    population.into_best()
}
