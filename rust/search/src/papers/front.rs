//! What the methods for Pareto goals share.

use gfjsp_core::Plan;
use rayon::prelude::*;

use super::crew::Crew;
use super::individual::{Individual, Tools};
use super::ranking::{Points, Standing, binary_tournament};
use crate::archive::Archive;
use crate::{Random, Run};

/// A first population of start schedules and random individuals.
pub(super) fn founders(crew: &Crew<Tools>, count: usize) -> Vec<Individual> {
    let run = crew.run;
    crew.create(count, |index, tools, random| {
        let mut member = Individual::of_start(run, index)
            .unwrap_or_else(|| Individual::random(run.shop, random));
        member.evaluate(&mut tools.decoder);
        run.report(&member.values);
        member
    })
}

/// Overwrites `children` with those of parents that won binary tournaments.
/// `vary` crosses and mutates copies of the two parents that it is given.
///
/// Returns `false` if the run ended before all were born.
pub(super) fn breed(
    crew: &Crew<Tools>,
    (parents, standings): (&[Individual], &[Standing]),
    children: &mut [Individual],
    vary: impl Fn(&mut [Individual; 2], [&Individual; 2], &mut Tools, &mut Random) + Sync,
) -> bool {
    crew.update(children.par_chunks_mut(2), |_, children, tools, random| {
        let couple = [(); 2].map(|()| &parents[binary_tournament(standings, random)]);
        let mut twins = tools.copies_of(couple);
        vary(&mut twins, couple, tools, random);
        for ((child, twin), parent) in children.iter_mut().zip(&mut twins).zip(couple) {
            twin.evaluate_child_of(parent, &mut tools.decoder);
            std::mem::swap(child, twin);
        }
        tools.spare = twins;
    })
}

pub(super) fn points_of(run: &Run, members: &[Individual]) -> Points {
    Points::new(&run.goal.listed(), members.iter().map(|member| &member.values))
}

/// Reports the least value of each objective among `members`.
pub(super) fn report<'a>(run: &Run, members: impl IntoIterator<Item = &'a Individual>) {
    let least = members.into_iter().map(|member| member.values).reduce(|mut least, values| {
        for (least, value) in least.0.iter_mut().zip(values.0) {
            *least = least.min(value);
        }
        least
    });
    least.inspect(|least| run.report(least));
}

/// The plans of the members that no other dominates, each point once.
pub(super) fn plans(run: &Run, members: &[Individual]) -> Vec<Plan> {
    /// The steps, over all its schedules, of a front that is checked and handed over in a moment.
    const PROMPT_STEPS: usize = 150_000;
    let elite = points_of(run, members).elite();
    let room =
        if run.is_over() { (PROMPT_STEPS / run.shop.step_count()).max(2) } else { elite.len() };
    let mut archive = Archive::new(&run.goal.listed(), room);
    for member in elite.into_iter().map(|member| &members[member]) {
        archive.offer(&member.values, || member);
    }
    let mut tools = Tools::new(run);
    archive.into_members().into_iter().map(|(_, member)| member.plan(&mut tools.decoder)).collect()
}
