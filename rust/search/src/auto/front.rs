//! Fronts: first each end, and then many directions in between.

use std::ops::ControlFlow;
use std::sync::Arc;

use gfjsp_core::{Objective, Plan, Values};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::aim::{Aim, Sum};
use super::anneal::{Annealer, Cooling};
use super::crew::{Crew, Episodes};
use super::evolve::Phase;
use super::pace::Shift;
use super::population::{Front, Population};
use super::scales::Scales;
use super::seeds;
use crate::{Random, Run, Term};

/// The share of the budget that goes to the ends.
const ENDS_SHARE: f64 = 0.65;

pub(super) fn search(run: &Run, mut crew: Crew, objectives: &[Objective]) -> Vec<Plan> {
    // A front's rows must stay quick to check and to write, however large the shop.
    let capacity = (150_000 / run.shop.operations.len()).clamp(2 * objectives.len(), 100);
    let mut front = Front::new(objectives, capacity);
    let mut open_ends = Vec::new();
    for first in 0..objectives.len() {
        let levels = objectives.iter().cycle().skip(first).take(objectives.len());
        let aim = Aim::new(levels.map(|&objective| Sum::of(objective, None)).collect());
        let members = seeds::first_members(run, &aim, ENDS_SHARE / objectives.len() as f64);
        for member in &members {
            front.offer(&member.values, || Arc::new(member.plan.clone()));
        }
        let population = Population::new(members, &aim);
        if !aim.reaches(&population.best().values, aim.target(&run.bounds)) {
            open_ends.push((aim, population));
        }
    }
    // One long search gets further than two of half the length, so ends do not share threads.
    let parts = open_ends.len().min(run.threads).max(1);
    let grown = crew.in_parts(parts, |part, crew| {
        let (mut front, mut ends) = (front.clone(), open_ends.iter().skip(part).step_by(parts));
        while let Some((aim, population)) = ends.next() {
            let from = crew.progress();
            let until = from + (ENDS_SHARE - from) / (ends.len() + 1) as f64;
            Phase::new(run, aim, from, until).evolve(crew, population.clone(), Some(&mut front));
        }
        front
    });
    for found in grown {
        front.merge(found);
    }
    let front = crew.work(&Directions { run, objectives, scales: Scales::new(run.shop) }, front);
    front.into_members().into_iter().map(|(_, plan)| Arc::unwrap_or_clone(plan)).collect()
}

struct Directions<'a> {
    run: &'a Run<'a>,
    objectives: &'a [Objective],
    scales: Scales,
}

impl Directions<'_> {
    /// A weighted sum, or one objective under caps on the others. The caps lie between two
    /// members, and so lead to points that no sum reaches.
    fn aim(&self, front: &Front, random: &mut Random) -> Aim {
        let spread = |objective: Objective| {
            let [low, high] = front.range(objective);
            let hot = self.scales.temperatures(&Sum::of(objective, None).terms)[0];
            // An objective that never changes must not outweigh the others' last digits.
            (high - low).max(hot).max(1e-6 * high.abs())
        };
        let sum = |weight: &mut dyn FnMut(Objective) -> f64| {
            let terms = self.objectives.iter().map(|&objective| Term {
                objective,
                weight: weight(objective) / spread(objective),
            });
            Sum { terms: terms.collect(), enough: None }
        };
        if random.random_bool(0.4) {
            return Aim::new(vec![sum(&mut |_| {
                1e-3 + random.random::<f64>().ln().powi(2).min(1e3)
            })]);
        }
        let free = *self.objectives.choose(random).expect("a front has objectives");
        let [near, far] =
            [(); 2].map(|()| front.members().choose(random).expect("the ends are in the front").0);
        let way = random.random::<f64>().powi(3);
        let capped = self.objectives.iter().filter(|&&objective| objective != free);
        let mut levels: Vec<_> = capped
            .map(|&each| Sum::of(each, Some(near[each] + way * (far[each] - near[each]))))
            .collect();
        levels.push(sum(&mut |objective| if objective == free { 1.0 } else { 0.02 }));
        let mut aim = Aim::new(levels);
        aim.focus_on(self.objectives.len() - 1);
        aim
    }
}

impl Episodes for Directions<'_> {
    type Shared = Front;
    type Brief = (Aim, (Values, Arc<Plan>), Cooling, Front);
    type Found = Front;

    fn brief(&self, front: &mut Front, progress: f64, random: &mut Random) -> Option<Self::Brief> {
        /// Each thread gets at least this many directions.
        const DIRECTIONS: f64 = 24.0;
        if front.members().iter().any(|(values, _)| self.run.is_optimal(values)) {
            return None;
        }
        let aim = self.aim(front, random);
        let start = front.members().iter().min_by(|a, b| aim.compare(&a.0, &b.0))?.clone();
        let moves = 10 * (self.run.shop.operations.len() as u64).pow(2) + 2_000;
        let until = (progress + (1.0 - ENDS_SHARE) / DIRECTIONS).min(1.0);
        Some((
            aim,
            start,
            Cooling { heat: random.random_range(0.2..0.9), moves, until },
            front.clone(),
        ))
    }

    fn run(
        &self,
        (aim, (values, plan), cooling, mut front): Self::Brief,
        shift: &mut Shift,
        random: &mut Random,
    ) -> Front {
        let annealer =
            Annealer { run: self.run, aim: &aim, scales: &self.scales, known: values, cooling };
        annealer.improve(Arc::unwrap_or_clone(plan), Some(&mut front), shift, random);
        front
    }

    fn absorb(&self, front: &mut Front, found: Front, _: f64) -> ControlFlow<()> {
        front.merge(found);
        front.members().iter().for_each(|(values, _)| self.run.report(values));
        ControlFlow::Continue(())
    }
}
