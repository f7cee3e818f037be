//! Trying many small changes to one plan in a single pass over its steps.
//!
//! The variants share nearly all their steps, so each gets one lane of a vector, and only the steps
//! that it relocates are run apart. A local search then decodes just the few that look good.

mod changes;
mod fronts;
mod lanes;

use fearless_simd::{Level, Simd, dispatch};

use crate::instance::Standby;
use crate::{HIGH, LOW, Objective, Objectives, Plan, Relocation, Shop, Values};
use changes::Changes;
use fronts::{BASE, Fronts, PLACES, Task};
use lanes::{Lanes, Mask};

/// Estimates the values of variants of a plan, in single precision.
///
/// Estimates leave out any change in when machines are switched on, in which machines are used at
/// all, and in the vehicles' last run home. With intervals, each scenario chooses its own vehicles.
/// Otherwise they are the decoder's values.
pub struct Screen<'a> {
    shop: &'a Shop,
    objectives: Objectives,
    option_parts: Vec<(Objective, Vec<f64>)>,
    level: Level,
    fronts: Fronts<'a>,
    /// By position, and one more for the end.
    detours: Vec<Detour>,
    arrivals: Vec<Arrival>,
    /// By scenario and operation, as of the last plan. The shop's own tables are slower to read.
    tasks: [Vec<Task>; 2],
}

/// What the variants do differently at one position.
#[derive(Clone, Copy)]
struct Detour {
    /// The lanes in which its step runs elsewhere.
    skipped: Mask,
    /// The first of the steps that run just before it, as an index into the arrivals.
    first_arrival: u32,
}

#[derive(Clone, Copy)]
struct Arrival {
    lane: u32,
    operation: u32,
    option: u32,
    next: u32,
}

const STRAIGHT: Detour = Detour { skipped: 0, first_arrival: u32::MAX };

impl<'a> Screen<'a> {
    /// The most variants in one pass.
    pub const VARIANTS: usize = BASE;

    /// A screen, unless the shop or the objectives need more than lanes can hold.
    pub fn new(shop: &'a Shop, objectives: Objectives) -> Option<Self> {
        let standby_in_trips =
            shop.features.standby && shop.instance.standby == Standby::SetupAndTransport;
        let beyond = shop.features.clamping
            || shop.features.downtime
            || shop.past.is_some()
            || shop.transport.as_ref().is_some_and(|transport| {
                transport.nowhere() >= PLACES || transport.vehicles > Some(PLACES)
            })
            || shop.has_cheap_hours(objectives)
            || objectives.has(Objective::MaxLoad)
            || (standby_in_trips && objectives.meters().next().is_some());
        (!beyond).then(|| Self {
            shop,
            objectives,
            option_parts: changes::option_parts(shop, objectives),
            level: Level::new(),
            fronts: Fronts::new(shop),
            detours: Vec::new(),
            arrivals: Vec::new(),
            tasks: [LOW, HIGH].map(|side| {
                let operations = shop.operations.iter().enumerate();
                operations
                    .map(|(number, each)| Task::new(shop, number, each.options.start, side))
                    .collect()
            }),
        })
    }

    /// Writes the estimate for each variant of a plan with these `values`.
    /// The plan has no holds, and does not list its trips.
    pub fn estimate(
        &mut self,
        plan: &Plan,
        values: &Values,
        variants: &[Vec<Relocation>],
        estimates: &mut [Values],
    ) {
        assert!(variants.len() <= Self::VARIANTS && plan.holds.is_empty() && !plan.lists_trips());
        self.detours.clear();
        self.detours.resize(plan.steps.len() + 1, STRAIGHT);
        self.arrivals.clear();
        for (lane, (variant, estimate)) in variants.iter().zip(&mut *estimates).enumerate() {
            *estimate = *values;
            for &Relocation { from, to, option } in variant.iter().rev() {
                let operation = plan.steps[from];
                self.detours[from].skipped |= 1 << lane;
                let next = std::mem::replace(
                    &mut self.detours[to].first_arrival,
                    self.arrivals.len() as u32,
                );
                self.arrivals.push(Arrival {
                    lane: lane as u32,
                    operation: operation as u32,
                    option: option as u32,
                    next,
                });
                for (objective, parts) in &self.option_parts {
                    estimate[*objective] += parts[option] - parts[plan.options[operation]];
                }
            }
        }
        let changes = dispatch!(self.level, simd => self.run_scenarios(simd, plan));
        for objective in Objective::ALL
            .into_iter()
            .filter(|&each| each == Objective::Makespan || self.objectives.has(each))
        {
            for (lane, estimate) in estimates[..variants.len()].iter_mut().enumerate() {
                estimate[objective] += f64::from(changes[objective as usize].get(lane));
            }
        }
    }

    #[inline(always)]
    fn run_scenarios<S: Simd>(&mut self, simd: S, plan: &Plan) -> Changes {
        let (shop, mut changes) = (self.shop, [Lanes::all(0.0); Objective::COUNT]);
        let last_side = usize::from(shop.features.intervals);
        for side in 0..=last_side {
            if shop.transport.is_none() && !shop.features.setups {
                self.run::<S, true>(simd, plan, side);
            } else {
                self.run::<S, false>(simd, plan, side);
            }
            changes::add_times(
                &mut changes,
                shop,
                self.objectives,
                &self.fronts,
                [side, last_side],
            );
        }
        changes
    }

    #[inline(always)]
    fn run<S: Simd, const PLAIN: bool>(&mut self, simd: S, plan: &Plan, side: usize) {
        for (task, &option) in self.tasks[side].iter_mut().zip(&plan.options) {
            if task.option != option {
                *task = Task::new(self.shop, task.operation, option, side);
            }
        }
        let (fronts, tasks, arrivals) =
            (&mut self.fronts, &self.tasks[side][..], &self.arrivals[..]);
        fronts.reset();
        for (position, detour) in self.detours.iter().enumerate() {
            let mut next = detour.first_arrival;
            while let Some(arrival) = arrivals.get(next as usize) {
                let task =
                    Task::new(self.shop, arrival.operation as usize, arrival.option as usize, side);
                fronts.run_in_one::<S, PLAIN>(simd, plan, task, arrival.lane as usize);
                next = arrival.next;
            }
            if let Some(&operation) = plan.steps.get(position) {
                fronts.run_in_most::<S, PLAIN>(simd, plan, tasks[operation], detour.skipped);
            }
        }
    }
}
