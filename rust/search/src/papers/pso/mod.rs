//! The particle swarm of Fekih and Hajji (2026), sections 4.2 and 5.1.

mod encoding;
mod flight;

use gfjsp_core::{Plan, Values};
use serde::Deserialize;

use super::crew::Crew;
use super::individual::{Individual, Tools};
use super::pace::Pace;
use crate::Run;
use encoding::Encoding;
use flight::{Flight, Particle};

/// The parameters of `pso`.
#[derive(Debug, Clone, Deserialize)]
pub struct Pso {
    swarm: usize,
    iterations: u64,
    stall: u64,
    first_inertia: f64,
    last_inertia: f64,
    cognitive: f64,
    social: f64,
    sigmoid: bool,
    perturbation: f64,
    rank_machines: bool,
    time_weight: f64,
    energy_weight: f64,
    factor_weight: f64,
}

impl Pso {
    pub(crate) fn search(&self, run: &Run) -> Vec<Plan> {
        let weights = [self.time_weight, self.energy_weight, self.factor_weight];
        let encoding =
            Encoding::new(run.shop, self.perturbation, self.rank_machines.then_some(weights));
        let equip = || Tools::new(run);
        let best = Crew::assemble(run, self.swarm, equip, |crew| self.fly(crew, &encoding));
        let mut tools = equip();
        encoding.decode(&best, &mut tools);
        vec![tools.spare[0].plan(&mut tools.decoder)]
    }

    /// The best position that any particle finds.
    fn fly(&self, crew: &Crew<Tools>, encoding: &Encoding) -> Vec<f32> {
        let run = crew.run;
        let mut swarm: Vec<(Particle, Values)> = crew.create(self.swarm, |index, tools, random| {
            let position = match Individual::of_start(run, index) {
                Some(start) => encoding.encode(start),
                None => flight::logistic_map(random).take(encoding.dimensions()).collect(),
            };
            let values = encoding.decode(&position, tools);
            run.report(&values);
            (Particle::at(position), values)
        });
        let (mut pace, mut best) = (Pace::new(run, self.iterations, self.stall), Vec::new());
        loop {
            let leader = swarm.iter().min_by(|a, b| run.goal.prefer(&a.1, &b.1));
            if let Some((leader, _)) = leader.filter(|(_, values)| pace.improves(values)) {
                best.clone_from(&leader.best);
            }
            if !pace.goes_on() {
                return best;
            }
            let flight = self.flight(pace.share());
            if crew.update(&mut swarm, |_, (particle, record), tools, random| {
                flight.advance(particle, &best, random);
                let values = encoding.decode(&particle.position, tools);
                if run.goal.prefer(&values, record).is_lt() {
                    particle.best.copy_from_slice(&particle.position);
                    *record = values;
                }
            }) {
                pace.count();
            }
        }
    }

    /// The rules of flight once `share` of the iterations have passed.
    fn flight(&self, share: f64) -> Flight {
        Flight {
            inertia: (self.first_inertia + (self.last_inertia - self.first_inertia) * share) as f32,
            cognitive: self.cognitive as f32,
            social: self.social as f32,
            sigmoid: self.sigmoid,
        }
    }
}
