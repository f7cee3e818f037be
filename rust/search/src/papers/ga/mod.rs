//! The genetic algorithm of Afşar et al. (2025), section 3.

mod member;
mod seeding;

use gfjsp_core::{GenomeDecoder, Placement, Plan, Values};
use rand::RngExt;
use rand::seq::SliceRandom;
use rayon::slice::ParallelSliceMut;
use serde::Deserialize;

use super::crew::Crew;
use super::individual::Individual;
use super::pace::Pace;
use crate::operators::{JobSet, reassign_one, shift_gene};
use crate::{Goal, Random, Run};
use member::Member;
use seeding::Heuristic;

/// The parameters of `ga`.
#[derive(Debug, Clone, Deserialize)]
pub struct Ga {
    population: usize,
    generations: u64,
    stall: u64,
    crossover: f64,
    mutation: f64,
    h1: f64,
    h2: f64,
}

/// One thread's decoder and scratch space.
struct Nursery<'a> {
    decoder: GenomeDecoder<'a>,
    jobs: JobSet,
    children: [Member; 2],
}

impl Ga {
    pub(crate) fn search(&self, run: &Run) -> Vec<Plan> {
        let decoder = || GenomeDecoder::new(run.shop, run.goal.objectives(), Placement::Insert);
        let equip = || Nursery {
            decoder: decoder(),
            jobs: JobSet::default(),
            children: Default::default(),
        };
        let best = Crew::assemble(run, self.population / 2, equip, |crew| self.evolve(crew));
        vec![best.into_plan(&mut decoder())]
    }

    fn evolve(&self, crew: &Crew<Nursery>) -> Member {
        let (run, mut random) = (crew.run, crew.random());
        let mut pace = Pace::new(run, self.generations, self.stall);
        let mut population = crew.create(self.population, |index, tools, random| {
            let member =
                Member::new(run.shop, self.founder(run, index, random), &mut tools.decoder);
            run.report(&member.genes.values);
            member
        });
        loop {
            // A family's best always survives, so the population's best is the best so far.
            let best =
                population.iter().min_by(|a, b| run.goal.prefer(&a.genes.values, &b.genes.values));
            let best = best.expect("a population is never empty");
            pace.improves(&best.genes.values);
            if !pace.goes_on() {
                return best.clone();
            }
            population.shuffle(&mut random);
            let couples = population.par_chunks_exact_mut(2);
            if crew
                .update(couples, |_, couple, tools, random| self.breed(run, couple, tools, random))
            {
                pace.count();
            }
        }
    }

    fn founder(&self, run: &Run, index: usize, random: &mut Random) -> Individual {
        Individual::of_start(run, index).unwrap_or_else(|| {
            let founder = Individual::random(run.shop, random);
            match (index as f64 + 0.5) / self.population as f64 {
                place if place < self.h1 => Heuristic::Makespan.seed(run.shop, &founder.sequence),
                place if place < self.h1 + self.h2 => {
                    Heuristic::ActiveEnergy.seed(run.shop, &founder.sequence)
                }
                _ => founder,
            }
        })
    }

    /// Gives a couple two children, and replaces it by the winners among the four.
    fn breed(&self, run: &Run, couple: &mut [Member], tools: &mut Nursery, random: &mut Random) {
        let crosses = random.random_bool(self.crossover);
        tools.jobs.draw(run.shop.jobs.len(), random);
        for (side, child) in tools.children.iter_mut().enumerate() {
            child.genes.copy_from(&couple[side].genes);
            if crosses {
                child.genes.cross_jobs(run.shop, &mut tools.jobs, &couple[1 - side].genes);
            }
            if random.random_bool(self.mutation) {
                shift_gene(&mut child.genes.sequence, random);
            }
            if random.random_bool(self.mutation) {
                reassign_one(run.shop, &mut child.genes.choice, random);
            }
            child.evaluate_child_of(run.shop, &couple[side], &mut tools.decoder);
        }
        // Children come first and so win ties, which lets the search drift across plateaus.
        let family = [&tools.children[0], &tools.children[1], &couple[0], &couple[1]];
        let winners = tournament(run.goal, family.map(|member| &member.genes.values));
        let children = (0..2).filter(|child| winners.contains(child));
        let losers = (0..2).filter(|parent| !winners.contains(&(2 + parent)));
        for (child, loser) in children.zip(losers) {
            std::mem::swap(&mut tools.children[child], &mut couple[loser]);
        }
    }
}

/// The 4:2 tournament without repetition: the best, and the best of those that are not as good.
fn tournament(goal: &Goal, family: [&Values; 4]) -> [usize; 2] {
    let mut order = [0, 1, 2, 3];
    order.sort_by(|&a, &b| goal.prefer(family[a], family[b]));
    let differs = |&&other: &&usize| goal.prefer(family[order[0]], family[other]).is_ne();
    [order[0], *order.iter().find(differs).unwrap_or(&order[1])]
}

#[cfg(test)]
mod tests {
    use gfjsp_core::Objective::{Energy, Makespan};

    use super::*;
    use crate::Level;

    fn winners(family: [(f64, f64); 4]) -> [usize; 2] {
        let goal = Goal::Lexicographic(vec![
            Level { objective: Makespan, goal: Some(10.0) },
            Level { objective: Energy, goal: None },
        ]);
        let family = family.map(|point| {
            let mut values = Values::default();
            (values[Makespan], values[Energy]) = point;
            values
        });
        tournament(&goal, family.each_ref())
    }

    #[test]
    fn energy_decides_once_the_makespan_goal_is_met() {
        assert_eq!(winners([(11.0, 1.0), (8.0, 7.0), (10.0, 5.0), (12.0, 0.0)]), [2, 1]);
    }

    #[test]
    fn a_repetition_wins_only_if_all_four_are_alike() {
        assert_eq!(winners([(9.0, 5.0), (9.0, 5.0), (12.0, 1.0), (11.0, 9.0)]), [0, 3]);
        assert_eq!(winners([(9.0, 5.0); 4]), [0, 1]);
    }
}
