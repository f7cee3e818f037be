//! NSGA-II (Deb et al. 2002) on job sequences and choices of options.

use gfjsp_core::{Plan, Shop};
use rand::RngExt;
use serde::Deserialize;

use super::crew::Crew;
use super::front;
use super::individual::{Individual, Tools};
use super::pace::Pace;
use super::ranking::Ranking;
use crate::operators::{JobSet, reassign_one, shift_gene, uniform_crossover};
use crate::{Random, Run};

/// The parameters of `nsga2`.
#[derive(Debug, Clone, Deserialize)]
pub struct Nsga2 {
    population: usize,
    generations: u64,
    crossover: f64,
    mutation: f64,
}

impl Nsga2 {
    pub(crate) fn search(&self, run: &Run) -> Vec<Plan> {
        let equip = || Tools::new(run);
        front::plans(
            run,
            &Crew::assemble(run, self.population / 2, equip, |crew| self.evolve(crew)),
        )
    }

    fn evolve(&self, crew: &Crew<Tools>) -> Vec<Individual> {
        let (run, mut members) = (crew.run, front::founders(crew, self.population));
        let (size, mut pace) = (members.len(), Pace::new(run, self.generations, 0));
        let mut standings = Ranking::of(&front::points_of(run, &members)).standings;
        members.resize(2 * size, Individual::default());
        while pace.goes_on() {
            let (parents, children) = members.split_at_mut(size);
            if front::breed(
                crew,
                (parents, &standings),
                children,
                |twins, couple, tools, random| {
                    self.vary(run.shop, twins, couple, &mut tools.jobs, random);
                },
            ) {
                let ranking = Ranking::of(&front::points_of(run, &members));
                standings = ranking.promote(&mut members, &ranking.best(size));
                pace.count();
                front::report(run, &members[..size]);
            }
        }
        members.truncate(size);
        members
    }

    fn vary(
        &self,
        shop: &Shop,
        [first, second]: &mut [Individual; 2],
        couple: [&Individual; 2],
        jobs: &mut JobSet,
        random: &mut Random,
    ) {
        if random.random_bool(self.crossover) {
            jobs.draw(shop.jobs.len(), random);
            jobs.cross_sequence(&mut first.sequence, &couple[1].sequence);
            jobs.cross_sequence(&mut second.sequence, &couple[0].sequence);
            uniform_crossover(&mut first.choice, &mut second.choice, random);
        }
        for child in [first, second] {
            if random.random_bool(self.mutation) {
                shift_gene(&mut child.sequence, random);
            }
            if random.random_bool(self.mutation) {
                reassign_one(shop, &mut child.choice, random);
            }
        }
    }
}
