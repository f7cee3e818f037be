//! The improved NSGA-II of Zhou et al. (2023), section 3.
//!
//! Its vehicle rule is the decoder's own: a trip goes to the vehicle that can be there first.

mod mutation;
mod quotas;

use std::f64::consts::{FRAC_PI_2, PI};

use gfjsp_core::{Plan, Shop};
use rand::RngExt;
use serde::Deserialize;

use super::crew::Crew;
use super::front;
use super::individual::{Individual, Tools};
use super::pace::Pace;
use super::ranking::Ranking;
use crate::archive::covers;
use crate::operators::{below, other_than};
use crate::{Random, Run};

/// The parameters of `insga2`.
#[derive(Debug, Clone, Deserialize)]
pub struct Insga2 {
    population: usize,
    generations: u64,
    min_crossover: f64,
    max_crossover: f64,
    min_mutation: f64,
    max_mutation: f64,
    elite_share: f64,
    quota_decay: f64,
    duplicate_rounds: u64,
}

/// The probabilities of crossover and mutation.
#[derive(Debug, Clone, Copy)]
struct Rates {
    crossover: f64,
    mutation: f64,
}

impl Insga2 {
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
            let ((parents, children), rates) =
                (members.split_at_mut(size), self.rates(pace.share()));
            if front::breed(
                crew,
                (parents, &standings),
                children,
                |twins, couple, tools, random| {
                    rates.vary(run.shop, twins, couple, tools, random);
                },
            ) {
                for _ in 0..self.duplicate_rounds {
                    if !replace_duplicates(crew, &mut members) {
                        break;
                    }
                }
                let ranking = Ranking::of(&front::points_of(run, &members));
                let kept =
                    quotas::select(&ranking.fronts, size, self.elite_share, self.quota_decay);
                standings = ranking.promote(&mut members, &kept);
                pace.count();
                front::report(run, &members[..size]);
            }
        }
        members.truncate(size);
        members
    }

    /// Equations 22 and 23, once `share` of the generations have passed.
    fn rates(&self, share: f64) -> Rates {
        let between =
            |low: f64, high: f64, wave: f64| (low + (high - low) * (1.0 + wave) / 2.0).min(1.0);
        Rates {
            crossover: between(self.min_crossover, self.max_crossover, (PI * share).cos()),
            mutation: between(self.min_mutation, self.max_mutation, (PI * share - FRAC_PI_2).sin()),
        }
    }
}

impl Rates {
    const CERTAIN: Self = Self { crossover: 1.0, mutation: 1.0 };

    fn vary(
        self,
        shop: &Shop,
        twins: &mut [Individual; 2],
        couple: [&Individual; 2],
        tools: &mut Tools,
        random: &mut Random,
    ) {
        if random.random_bool(self.crossover) {
            tools.jobs.draw(shop.jobs.len(), random);
            twins[0].cross_jobs(shop, &mut tools.jobs, couple[1]);
            twins[1].cross_jobs(shop, &mut tools.jobs, couple[0]);
        }
        for child in twins {
            if random.random_bool(self.mutation) {
                mutation::mutate(shop, child, random);
            }
        }
    }
}

/// Steps 1 to 4 of section 3.6: each duplicate gives way to the better of two children of the
/// elite. Returns whether there were any, and the run goes on.
fn replace_duplicates(crew: &Crew<Tools>, members: &mut [Individual]) -> bool {
    let (run, points) = (crew.run, front::points_of(crew.run, members));
    let duplicates = points.duplicates();
    if duplicates.is_empty() {
        return false;
    }
    let elite = points.elite();
    let objectives = run.goal.listed();
    let newcomers = crew.create(duplicates.len(), |_, tools, random| {
        let couple = elite_couple(&elite, members.len(), random).map(|member| &members[member]);
        let mut twins = tools.copies_of(couple);
        Rates::CERTAIN.vary(run.shop, &mut twins, couple, tools, random);
        for twin in &mut twins {
            twin.evaluate(&mut tools.decoder);
        }
        let second_wins = covers(&objectives, &twins[1].values, &twins[0].values);
        let winner = twins[usize::from(second_wins)].clone();
        tools.spare = twins;
        winner
    });
    for (duplicate, newcomer) in duplicates.into_iter().zip(newcomers) {
        members[duplicate] = newcomer;
    }
    !run.is_over()
}

/// Two of the elite, or its only member and any other of `count` members.
fn elite_couple(elite: &[usize], count: usize, random: &mut Random) -> [usize; 2] {
    if let [only] = *elite {
        return [only, other_than(only, count, random)];
    }
    let first = below(elite.len(), random);
    [elite[first], elite[other_than(first, elite.len(), random)]]
}

#[cfg(test)]
mod tests {
    use gfjsp_core::Objective;
    use serde_json::json;

    use super::*;
    use crate::{Budget, Goal};

    #[test]
    fn crossover_falls_and_mutation_rises_along_half_a_wave() {
        let parameters = json!({
            "population": 2, "generations": 0, "elite_share": 0, "quota_decay": 0, "duplicate_rounds": 0,
            "min_crossover": 0.4, "max_crossover": 0.9, "min_mutation": 0.01, "max_mutation": 0.3,
        });
        let insga2: Insga2 = serde_json::from_value(parameters).unwrap();
        // The cosine of a third of a half turn is one half.
        let expected =
            [(0.0, 0.9, 0.01), (1.0 / 3.0, 0.775, 0.0825), (0.5, 0.65, 0.155), (1.0, 0.4, 0.3)];
        for (share, crossover, mutation) in expected {
            let rates = insga2.rates(share);
            assert!(
                (rates.crossover - crossover).abs() + (rates.mutation - mutation).abs() < 1e-12
            );
        }
    }

    #[test]
    fn duplicates_are_replaced_and_their_original_is_kept() {
        let job = |number: u32| {
            let options = [json!({"machine": "M", "duration": 1 << number})];
            json!({"name": number.to_string(), "operations": [{"options": options}]})
        };
        let instance =
            json!({"machines": [{"name": "M"}], "jobs": (0..10).map(job).collect::<Vec<_>>()});
        let shop = Shop::new(serde_json::from_value(instance).unwrap()).unwrap();
        let goal = Goal::Pareto(vec![Objective::Makespan, Objective::FlowTime]);
        let run = Run::new(&shop, &goal, Budget::default(), 1, 0);
        Crew::assemble(
            &run,
            1,
            || Tools::new(&run),
            |crew| {
                let original = front::founders(crew, 1).remove(0);
                let mut members = vec![original.clone(); 8];
                let rounds = (0..20).take_while(|_| replace_duplicates(crew, &mut members)).count();
                assert!((1..20).contains(&rounds));
                assert_eq!(members[0].sequence, original.sequence);
                let flow_times =
                    members.iter().map(|member| member.values[Objective::FlowTime] as i64);
                assert_eq!(flow_times.collect::<std::collections::BTreeSet<_>>().len(), 8);
            },
        );
    }
}
