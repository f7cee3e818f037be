//! Starting every step as early as its plan allows.

use super::front::{Front, Overhead, Ride};
use super::timetable::Timetable;
use crate::shop::{OperationId, PlaceId, StepId, Transport};
use crate::ticks::Times;
use crate::{Carrier, HIGH, LOW, Past, Plan, Step, Ticks};

impl<const S: usize> Timetable<'_, S> {
    /// Brings the times up to date for a plan that changed at position `from`.
    pub fn decode(&mut self, plan: &Plan, from: usize) {
        self.forget(from);
        if self.shop.features.clamping {
            self.find_stays(plan);
        }
        let stride = self.checkpoints.stride;
        let mut saved = self.checkpoints.valid.min(self.checkpoints.decoded / stride + 1);
        self.front.copy_from(&self.checkpoints.fronts[saved - 1]);
        // States behind the change are not saved: most changes are taken back.
        while saved * stride <= from {
            self.advance(plan, &plan.steps[(saved - 1) * stride..saved * stride]);
            if saved == self.checkpoints.fronts.len() {
                self.checkpoints.fronts.push(Front::default());
            }
            self.checkpoints.fronts[saved].copy_from(&self.front);
            saved += 1;
        }
        self.advance(plan, &plan.steps[(saved - 1) * stride..]);
        (self.checkpoints.valid, self.checkpoints.decoded) = (saved, plan.steps.len());
    }

    /// Marks the operations whose job stays clamped, which depends on steps that come after them.
    fn find_stays(&mut self, plan: &Plan) {
        self.neighbours.fill(usize::MAX);
        let count = self.slots.len();
        for (position, &operation) in
            plan.steps.iter().enumerate().rev().filter(|&(_, &step)| step < count)
        {
            let next = std::mem::replace(
                &mut self.neighbours[self.slots[operation].machine as usize],
                operation,
            );
            let stays = next == operation + 1 && !self.slots[next].is_first;
            if stays != self.slots[operation].stays_clamped {
                self.slots[operation].stays_clamped = stays;
                self.forget(position);
            }
        }
    }

    #[inline]
    fn advance(&mut self, plan: &Plan, steps: &[StepId]) {
        let shop = self.shop;
        let plain = !shop.features.has_overheads() && shop.past.is_none();
        match (&shop.transport, !plain || !plan.holds.is_empty()) {
            (None, false) => self.advance_plainly(steps, |_, start| start),
            (None, true) if plain => {
                self.advance_plainly(steps, |step, start| start.max(binding(plan.holds[step])));
            }
            (None, true) => steps.iter().for_each(|&operation| self.run::<true>(plan, operation)),
            (Some(transport), false) => self.advance_with_trips::<false>(transport, plan, steps),
            (Some(transport), true) => self.advance_with_trips::<true>(transport, plan, steps),
        }
    }

    /// The innermost loop of most searches. Plain slices stay in registers, where fields would not.
    fn advance_plainly(&mut self, steps: &[StepId], held: impl Fn(StepId, Times<S>) -> Times<S>) {
        let (jobs, machines, slots) =
            (&mut self.front.jobs[..], &mut self.front.machines[..], &self.slots[..]);
        let starts = &mut self.starts[..slots.len()];
        for &operation in steps {
            let slot = &slots[operation];
            let (job, machine) =
                (&mut jobs[slot.job as usize], &mut machines[slot.machine as usize]);
            let start = held(operation, job.max(*machine));
            let end = start + slot.duration;
            (starts[operation], *job, *machine) = (start, end, end);
        }
    }

    /// `DELAYS` says whether there may be overheads, holds or a past.
    fn advance_with_trips<const DELAYS: bool>(
        &mut self,
        transport: &Transport,
        plan: &Plan,
        steps: &[StepId],
    ) {
        let count = self.slots.len();
        if plan.lists_trips() {
            for &step in steps {
                if step < count {
                    self.run::<DELAYS>(plan, step);
                } else {
                    self.drive::<DELAYS>(transport, plan, step, self.route(transport, step));
                }
            }
            return;
        }
        let delivers = transport.destination != transport.nowhere();
        for &operation in steps {
            self.drive::<DELAYS>(
                transport,
                plan,
                count + operation,
                self.route_to(transport, operation),
            );
            self.run::<DELAYS>(plan, operation);
            if delivers && self.shop.is_last(operation) {
                let delivery = self.shop.id_of(Step::Delivery(self.slots[operation].job as usize));
                self.drive::<DELAYS>(transport, plan, delivery, self.route(transport, delivery));
            }
        }
    }

    #[inline(always)]
    fn run<const DELAYS: bool>(&mut self, plan: &Plan, operation: OperationId) {
        let slot = self.slots[operation];
        let (job, machine) = (slot.job as usize, slot.machine as usize);
        let (ready, free) = (self.front.jobs[job], self.front.machines[machine]);
        let (mut start, mut unclamp) = (ready.max(free), 0);
        if DELAYS {
            let overhead = self.take_overhead(plan, operation);
            let held = self.hold(plan, operation, |past| {
                let lead = overhead.setup + overhead.clamp;
                past.earliest_start(self.shop, operation, plan.options[operation], lead)
            });
            let ready = ready.max(held - overhead.clamp);
            start =
                overhead.earliest_start(&self.shop.machines[machine], free, ready, slot.duration);
            unclamp = overhead.unclamp;
        }
        let freed = start + slot.duration + unclamp;
        (self.starts[operation], self.front.jobs[job], self.front.machines[machine]) =
            (start, freed, freed);
    }

    /// Sets the machine up for an operation, and records what that and the clamps take.
    #[inline(always)]
    fn take_overhead(&mut self, plan: &Plan, operation: OperationId) -> Overhead {
        let Some(recorded) = self.overheads.get_mut(operation) else { return Overhead::default() };
        let (slot, option) = (&self.slots[operation], &self.shop.options[plan.options[operation]]);
        let setup = self.front.families.get_mut(option.machine).map_or(0, |family| {
            self.shop.machines[option.machine]
                .setups
                .between(std::mem::replace(family, option.family), option.family)
        });
        let still_clamped = !slot.is_first && self.slots[operation - 1].stays_clamped;
        *recorded = Overhead {
            setup,
            clamp: if still_clamped { 0 } else { option.clamp },
            unclamp: if slot.stays_clamped { 0 } else { option.unclamp },
        };
        *recorded
    }

    #[inline(always)]
    fn drive<const DELAYS: bool>(
        &mut self,
        transport: &Transport,
        plan: &Plan,
        step: StepId,
        (job, ends): (usize, [PlaceId; 2]),
    ) {
        let trip = step - self.slots.len();
        let mut ready = self.front.jobs[job];
        if !transport.moves(ends[0], ends[1]) {
            (self.starts[step], self.rides[trip]) = (ready, None);
            return;
        }
        if DELAYS {
            ready = ready.max(self.hold(plan, step, |past| past.now));
        }
        let carrier = plan.carriers.get(trip).copied().unwrap_or(Carrier::FirstThere);
        let (ride, mut departure) =
            Ride::earliest(transport, &self.front.vehicles, carrier, ends, ready);
        if DELAYS {
            let on_ride = |past: &Past| past.earliest_departure(step, ride.vehicle, ride.empty_run);
            departure = departure.max(self.hold(plan, step, on_ride));
        }
        self.front.jobs[job] = ride.take(&mut self.front.vehicles, departure, ends[1]);
        (self.starts[step], self.rides[trip]) = (departure, Some(ride));
    }

    /// The time before which a step does not start. In a shop with a past, that is where it did
    /// start, or else no sooner than `open` says.
    #[inline(always)]
    fn hold(&self, plan: &Plan, step: StepId, open: impl Fn(&Past) -> Ticks) -> Times<S> {
        let mut hold = plan.holds.get(step).copied().unwrap_or_default();
        if let Some(past) = &self.shop.past {
            hold = past.started(step).unwrap_or_else(|| [hold[LOW].max(open(past)), hold[HIGH]]);
        }
        binding(hold)
    }
}

/// A hold in the low scenario binds the high one too, so nothing starts later in the low one.
#[inline(always)]
fn binding<const S: usize>(hold: [Ticks; 2]) -> Times<S> {
    Times::from_pair([hold[LOW], hold[LOW].max(hold[HIGH])])
}
