//! What a decoder knows about its last plan.

use super::front::{Front, Overhead, Ride};
use crate::shop::{OperationId, OptionId, PlaceId, StepId, Transport};
use crate::ticks::Times;
use crate::{Objectives, Plan, Shop, Step, Ticks, Values};

/// The times of a plan in each of `S` scenarios.
pub(super) struct Timetable<'a, const S: usize> {
    pub shop: &'a Shop,
    pub objectives: Objectives,
    /// By operation.
    pub slots: Vec<Slot<S>>,
    /// By operation; empty in a shop that has none.
    pub overheads: Vec<Overhead>,
    /// By step.
    pub starts: Vec<Times<S>>,
    /// By trip; `None` where the job stays in place.
    pub rides: Vec<Option<Ride>>,
    /// The state after the last step.
    pub front: Front<S>,
    pub checkpoints: Checkpoints<S>,
    pub workload: Workload<S>,
    /// When each used machine's first clamp begins, where standby depends on it.
    pub switched_on: Vec<i64>,
    /// Room for one operation on each machine, for passes that walk the steps.
    pub neighbours: Vec<OperationId>,
    /// Present if machines are switched on late.
    pub deadlines: Option<Deadlines<S>>,
    /// By meter, scenario and operation; empty where rates are constant.
    pub priced: [[Vec<Priced>; S]; 3],
    pub values: [Values; S],
}

/// What an operation's processing added to a meter when it was last priced.
#[derive(Clone, Copy)]
pub(super) struct Priced {
    pub start: Ticks,
    pub option: OptionId,
    pub value: f64,
}

/// What decoding needs of an operation and its chosen option, in one place.
#[derive(Clone, Copy)]
pub(super) struct Slot<const S: usize> {
    pub duration: Times<S>,
    pub job: u32,
    pub machine: u16,
    pub is_first: bool,
    /// Whether the job's next operation follows directly on the same machine.
    pub stays_clamped: bool,
}

/// Sums that depend on the options alone.
pub(super) struct Workload<const S: usize> {
    /// By meter: the options' charges.
    pub charges: [[f64; S]; 3],
    /// By machine: its processing time and its number of operations.
    pub machines: Vec<(Times<S>, usize)>,
}

/// Saved states from which decoding can resume. Number `k` precedes position `k * stride`.
pub(super) struct Checkpoints<const S: usize> {
    pub fronts: Vec<Front<S>>,
    pub stride: usize,
    /// How many of the fronts hold for the plan.
    pub valid: usize,
    /// The timetable holds for the steps before this position.
    pub decoded: usize,
}

impl<'a, const S: usize> Timetable<'a, S> {
    pub fn new(shop: &'a Shop, objectives: Objectives, late: bool) -> Self {
        let (operations, machines) = (shop.operations.len(), shop.machines.len());
        let slots = (0..operations).map(|operation| Slot {
            duration: Times::ZERO,
            job: shop.operations[operation].job as u32,
            machine: 0,
            is_first: shop.is_first(operation),
            stays_clamped: false,
        });
        Self {
            shop,
            objectives,
            slots: slots.collect(),
            overheads: vec![
                Overhead::default();
                if shop.features.has_overheads() { operations } else { 0 }
            ],
            starts: vec![Times::ZERO; shop.step_count()],
            rides: vec![None; shop.trip_count()],
            front: Front::new(shop),
            checkpoints: Checkpoints {
                fronts: vec![Front::new(shop)],
                stride: (operations / 16).max(16),
                valid: 1,
                decoded: 0,
            },
            workload: Workload {
                charges: [[0.0; S]; 3],
                machines: vec![(Times::ZERO, 0); machines],
            },
            switched_on: vec![0; machines],
            neighbours: vec![0; machines],
            deadlines: late.then(|| Deadlines::new(shop)),
            priced: std::array::from_fn(|_| std::array::from_fn(|_| Vec::new())),
            values: [Values::default(); S],
        }
    }

    /// Takes over all of a plan's options.
    pub fn load(&mut self, plan: &Plan) {
        self.workload.machines.fill((Times::ZERO, 0));
        for (slot, &option) in self.slots.iter_mut().zip(&plan.options) {
            let option = &self.shop.options[option];
            (slot.machine, slot.duration) =
                (option.machine as u16, Times::from_pair(option.duration));
            let (load, count) = &mut self.workload.machines[option.machine];
            (*load, *count) = (*load + slot.duration, *count + 1);
        }
        for meter in self.objectives.meters() {
            let charges = self.shop.charges(meter);
            self.workload.charges[meter as usize] =
                plan.options.iter().fold([0.0; S], |sum, &option| {
                    std::array::from_fn(|side| sum[side] + charges[option][side])
                });
        }
    }

    #[inline]
    pub fn reassign(&mut self, operation: OperationId, old: OptionId, new: OptionId) {
        let (slot, option) = (&mut self.slots[operation], &self.shop.options[new]);
        let (load, count) = &mut self.workload.machines[slot.machine as usize];
        (*load, *count) = (*load - slot.duration, *count - 1);
        (slot.machine, slot.duration) = (option.machine as u16, Times::from_pair(option.duration));
        let (load, count) = &mut self.workload.machines[option.machine];
        (*load, *count) = (*load + slot.duration, *count + 1);
        for meter in self.objectives.meters() {
            let charges = self.shop.charges(meter);
            for (side, sum) in self.workload.charges[meter as usize].iter_mut().enumerate() {
                *sum += charges[new][side] - charges[old][side];
            }
        }
    }

    #[inline]
    pub fn forget(&mut self, from: usize) {
        self.checkpoints.decoded = self.checkpoints.decoded.min(from);
    }

    pub fn scenarios(&self) -> [Values; 2] {
        [self.values[0], self.values[S - 1]]
    }

    #[inline(always)]
    pub fn overhead(&self, operation: OperationId) -> Overhead {
        self.overheads.get(operation).copied().unwrap_or_default()
    }

    #[inline(always)]
    pub fn ride(&self, trip: StepId) -> Option<Ride> {
        self.rides[trip - self.slots.len()]
    }

    #[inline]
    pub fn end(&self, step: StepId) -> Times<S> {
        match self.slots.get(step) {
            Some(slot) => self.starts[step] + slot.duration,
            None => self.starts[step] + self.ride(step).map_or(0, |ride| ride.length),
        }
    }

    #[inline]
    pub fn vehicle(&self, trip: StepId) -> Option<usize> {
        self.shop.fleet().and(self.ride(trip)).map(|ride| ride.vehicle)
    }

    /// The job that a trip carries, and where from and to.
    #[inline(always)]
    pub fn route(&self, transport: &Transport, trip: StepId) -> (usize, [PlaceId; 2]) {
        match self.shop.step(trip) {
            Step::Operation(operation) | Step::TripTo(operation) => {
                self.route_to(transport, operation)
            }
            Step::Delivery(job) => (
                job,
                [
                    self.slots[self.shop.jobs[job].operations.end - 1].machine as usize,
                    transport.destination,
                ],
            ),
        }
    }

    #[inline(always)]
    pub fn route_to(&self, transport: &Transport, operation: OperationId) -> (usize, [PlaceId; 2]) {
        let slot = &self.slots[operation];
        let from = if slot.is_first {
            transport.origin
        } else {
            self.slots[operation - 1].machine as usize
        };
        (slot.job as usize, [from, slot.machine as usize])
    }
}

/// When each job, machine and vehicle must be available for the steps that follow.
pub(super) struct Deadlines<const S: usize> {
    pub jobs: Vec<Times<S>>,
    pub machines: Vec<Times<S>>,
    pub vehicles: Vec<Times<S>>,
}

impl<const S: usize> Deadlines<S> {
    fn new(shop: &Shop) -> Self {
        let room = |count| vec![Times::ZERO; count];
        Self {
            jobs: room(shop.jobs.len()),
            machines: room(shop.machines.len()),
            vehicles: room(shop.fleet().unwrap_or(0)),
        }
    }
}
