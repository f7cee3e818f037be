//! Building a plan one operation at a time, for rules that choose the next by how it would turn out.

use super::front::{Front, Overhead, Ride};
use crate::shop::{JobId, MachineId, OperationId, OptionId, PlaceId};
use crate::ticks::Times;
use crate::{Carrier, Plan, Shop, Ticks};

/// A plan in the making. Its times are the decoder's, except that it leaves room for every
/// unclamp, not knowing yet whether the job will stay.
pub struct Dispatcher<'a> {
    shop: &'a Shop,
    front: Front<2>,
    next: Vec<OperationId>,
    /// The operation that each machine ran last.
    last: Vec<Option<OperationId>>,
    plan: Plan,
}

/// How a job's next operation would run, were it appended now. Pairs hold both scenarios.
#[derive(Debug, Clone, Copy)]
pub struct Preview {
    /// When its processing would start.
    pub start: [Ticks; 2],
    /// When it would be unclamped.
    pub end: [Ticks; 2],
    /// The setup before it.
    pub setup: Ticks,
    /// The time that vehicles would drive for it, empty and loaded.
    pub driving: Ticks,
}

impl<'a> Dispatcher<'a> {
    /// An empty plan.
    pub fn new(shop: &'a Shop) -> Self {
        Self {
            shop,
            front: Front::new(shop),
            next: shop.jobs.iter().map(|job| job.operations.start).collect(),
            last: vec![None; shop.machines.len()],
            plan: Plan {
                options: shop.operations.iter().map(|operation| operation.options.start).collect(),
                ..Plan::default()
            },
        }
    }

    /// The operation that a job needs next, unless it is finished.
    #[inline]
    pub fn next_operation(&self, job: JobId) -> Option<OperationId> {
        Some(self.next[job]).filter(|&next| next < self.shop.jobs[job].operations.end)
    }

    /// When a job can go on; once it is finished, its completion.
    #[inline]
    pub fn job_ready(&self, job: JobId) -> [Ticks; 2] {
        self.front.jobs[job].pair()
    }

    /// When a machine finishes what it has been given.
    #[inline]
    pub fn machine_free(&self, machine: MachineId) -> [Ticks; 2] {
        self.front.machines[machine].pair()
    }

    /// Whether a machine has been given anything.
    #[inline]
    pub fn is_used(&self, machine: MachineId) -> bool {
        self.last[machine].is_some()
    }

    /// The trip that would take `job` to `to`, if it needs one, and when it would leave.
    #[inline]
    fn trip(&self, job: JobId, to: PlaceId) -> Option<(Ride, Times<2>)> {
        let transport = self.shop.transport.as_ref()?;
        let fresh = self.next[job] == self.shop.jobs[job].operations.start;
        let from = if fresh {
            transport.origin
        } else {
            self.shop.options[self.plan.options[self.next[job] - 1]].machine
        };
        let ride = || {
            Ride::earliest(
                transport,
                &self.front.vehicles,
                Carrier::FirstThere,
                [from, to],
                self.front.jobs[job],
            )
        };
        transport.moves(from, to).then(ride)
    }

    /// How the next operation of `job` would run on one of its options.
    #[inline]
    pub fn preview(&self, job: JobId, option: OptionId) -> Preview {
        let (shop, option, operation) = (self.shop, &self.shop.options[option], self.next[job]);
        let machine = &shop.machines[option.machine];
        let trip = self.trip(job, option.machine);
        let mut ready =
            trip.map_or(self.front.jobs[job], |(ride, departure)| departure + ride.length);
        let mut free = self.front.machines[option.machine];
        let setup = self
            .front
            .families
            .get(option.machine)
            .map_or(0, |&family| machine.setups.between(family, option.family));
        let mut overhead = Overhead { setup, clamp: option.clamp, unclamp: option.unclamp };
        if shop.features.clamping
            && !shop.is_first(operation)
            && self.last[option.machine] == Some(operation - 1)
        {
            free = free - shop.options[self.plan.options[operation - 1]].unclamp;
            (ready, overhead.clamp) = (free, 0);
        }
        let duration = Times(option.duration);
        let start = overhead.earliest_start(machine, free, ready, duration);
        let driving = trip.map_or(0, |(ride, _)| ride.empty_run + ride.length);
        Preview { start: start.0, end: (start + duration + option.unclamp).0, setup, driving }
    }

    /// Appends the next operation of `job` on one of its options.
    pub fn append(&mut self, job: JobId, option: OptionId) -> Preview {
        let (preview, operation, chosen) =
            (self.preview(job, option), self.next[job], &self.shop.options[option]);
        self.drive(job, chosen.machine);
        (self.front.jobs[job], self.front.machines[chosen.machine]) =
            (Times(preview.end), Times(preview.end));
        if let Some(family) = self.front.families.get_mut(chosen.machine) {
            *family = chosen.family;
        }
        self.last[chosen.machine] = Some(operation);
        self.plan.steps.push(operation);
        self.plan.options[operation] = option;
        self.next[job] += 1;
        if let (Some(transport), None) = (&self.shop.transport, self.next_operation(job)) {
            self.drive(job, transport.destination);
        }
        preview
    }

    fn drive(&mut self, job: JobId, to: PlaceId) {
        if let Some((ride, departure)) = self.trip(job, to) {
            self.front.jobs[job] = ride.take(&mut self.front.vehicles, departure, to);
        }
    }

    /// The plan so far, which can be decoded once every job is finished.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }
}
