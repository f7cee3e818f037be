//! The improved non-dominated dung beetle optimizer of Liao and Qian (2025), section 4.

mod beetle;
mod glr;
mod moves;

use gfjsp_core::Plan;
use rand::RngExt;
use rayon::prelude::*;
use serde::Deserialize;

use super::crew::Crew;
use super::front;
use super::individual::{Individual, Tools};
use super::pace::Pace;
use super::ranking::{Points, Ranking, Standing, binary_tournament};
use crate::archive::Archive;
use crate::operators::{below, reassign_one, swap_genes, uniform_crossover};
use crate::{Random, Run};
use beetle::Beetle;
use moves::{Role, Surroundings};

/// The parameters of `indbo`.
#[derive(Debug, Clone, Deserialize)]
pub struct Indbo {
    population: usize,
    iterations: u64,
    rolling: f64,
    breeding: f64,
    foraging: f64,
    global_share: f64,
    local_share: f64,
    crossover: f64,
    mutation: f64,
    k: f64,
    b: f64,
    s: f64,
}

/// The population, best first, and the best that it has ever held.
struct Swarm {
    /// The population, and behind it room for as many candidates.
    beetles: Vec<Beetle>,
    /// Of the population alone.
    standings: Vec<Standing>,
    archive: Archive<Beetle>,
}

impl Indbo {
    pub(crate) fn search(&self, run: &Run) -> Vec<Plan> {
        let equip = || Tools::new(run);
        let archive = Crew::assemble(run, self.population, equip, |crew| self.evolve(crew));
        let members = archive.into_members().into_iter().map(|(_, beetle)| beetle.genes);
        front::plans(run, &members.collect::<Vec<_>>())
    }

    fn evolve(&self, crew: &Crew<Tools>) -> Archive<Beetle> {
        let run = crew.run;
        let beetles = crew.create(self.population, |index, tools, random| {
            let founder = self.founder(run, index, tools, random);
            run.report(&founder.genes.values);
            founder
        });
        let (size, mut pace) = (beetles.len(), Pace::new(run, self.iterations, 0));
        let archive = Archive::new(&run.goal.listed(), size);
        let mut swarm = Swarm { beetles, standings: Vec::new(), archive };
        swarm.select(run, size);
        swarm.beetles.resize(2 * size, Beetle::default());
        while pace.goes_on() && self.roam(crew, &mut swarm, 1.0 - pace.share()) {
            swarm.select(run, size);
            if self.crossover + self.mutation > 0.0 {
                if !self.mate(crew, &mut swarm) {
                    break;
                }
                swarm.select(run, size);
            }
            pace.count();
        }
        swarm.archive
    }

    fn founder(&self, run: &Run, index: usize, tools: &mut Tools, random: &mut Random) -> Beetle {
        let (shop, place) = (run.shop, (index as f64 + 0.5) / self.population as f64);
        let mut genes = match Individual::of_start(run, index) {
            Some(start) => start,
            None if place < self.global_share => glr::global(shop, random),
            None if place < self.global_share + self.local_share => glr::local(shop, random),
            None => {
                let keys: Vec<_> =
                    (0..2 * shop.operations.len()).map(|_| random.random()).collect();
                let mut beetle = Beetle { previous: keys.clone(), keys, ..Beetle::default() };
                beetle.decode(shop, tools);
                return beetle;
            }
        };
        genes.evaluate(&mut tools.decoder);
        let mut beetle = Beetle { genes, ..Beetle::default() };
        beetle.encode(shop);
        beetle.previous.clone_from(&beetle.keys);
        beetle
    }

    /// The role of the beetle that has `place` of the population ahead of it.
    fn role(&self, place: f64) -> Role {
        match place {
            _ if place < self.rolling => Role::Rolling,
            _ if place < self.rolling + self.breeding => Role::Breeding,
            _ if place < self.rolling + self.breeding + self.foraging => Role::Foraging,
            _ => Role::Stealing,
        }
    }

    /// Makes each beetle's next position a candidate. Returns `false` if the run ended.
    fn roam(&self, crew: &Crew<Tools>, swarm: &mut Swarm, reach: f64) -> bool {
        let (size, archived) = (swarm.standings.len(), swarm.archive.members());
        let leaders = swarm.standings.partition_point(|standing| standing.front == 0);
        let (beetles, candidates) = swarm.beetles.split_at_mut(size);
        crew.update(candidates, |index, candidate, tools, random| {
            let surroundings = Surroundings {
                local_best: &beetles[below(leaders, random)].keys,
                global_best: &archived[below(archived.len(), random)].1.keys,
                worst: &beetles[size - 1].keys,
                reach,
                k: self.k,
                b: self.b,
                s: self.s,
            };
            let (beetle, role) = (&beetles[index], self.role((index as f64 + 0.5) / size as f64));
            candidate.previous.clone_from(&beetle.keys);
            candidate.keys.clone_from(&beetle.keys);
            surroundings.advance(role, &mut candidate.keys, &beetle.previous, random);
            candidate.decode(crew.run.shop, tools);
        })
    }

    /// Makes children by IPOX, UX and mutation the candidates. Returns `false` if the run ended.
    fn mate(&self, crew: &Crew<Tools>, swarm: &mut Swarm) -> bool {
        let (shop, standings) = (crew.run.shop, &swarm.standings);
        let (beetles, candidates) = swarm.beetles.split_at_mut(standings.len());
        crew.update(candidates.par_chunks_mut(2), |_, children, tools, random| {
            let couple = [(); 2].map(|()| &beetles[binary_tournament(standings, random)]);
            let mut twins = tools.copies_of(couple.map(|parent| &parent.genes));
            if random.random_bool(self.crossover) {
                let [first, second] = &mut twins;
                tools.jobs.draw(shop.jobs.len(), random);
                tools.jobs.cross_sequence(&mut first.sequence, &couple[1].genes.sequence);
                tools.jobs.invert();
                tools.jobs.cross_sequence(&mut second.sequence, &couple[0].genes.sequence);
                uniform_crossover(&mut first.choice, &mut second.choice, random);
            }
            for ((child, twin), parent) in children.iter_mut().zip(&mut twins).zip(couple) {
                if random.random_bool(self.mutation) {
                    swap_genes(&mut twin.sequence, random);
                }
                if random.random_bool(self.mutation) {
                    reassign_one(shop, &mut twin.choice, random);
                }
                twin.evaluate_child_of(&parent.genes, &mut tools.decoder);
                std::mem::swap(&mut child.genes, twin);
                child.encode(shop);
                child.previous.clone_from(&parent.keys);
            }
            tools.spare = twins;
        })
    }
}

impl Swarm {
    /// Keeps the `size` best of the population and the candidates, and archives the first front.
    fn select(&mut self, run: &Run, size: usize) {
        let values = self.beetles.iter().map(|beetle| &beetle.genes.values);
        let ranking = Ranking::of(&Points::new(&run.goal.listed(), values));
        // The archive has seen the population already.
        for &member in ranking.fronts[0].iter().filter(|&&member| member >= self.standings.len()) {
            let beetle = &self.beetles[member];
            if self.archive.offer(&beetle.genes.values, || beetle.clone()) {
                run.report(&beetle.genes.values);
            }
        }
        self.standings = ranking.promote(&mut self.beetles, &ranking.best(size));
    }
}
