//! From plans and schedules back to genes.

use std::collections::VecDeque;

use crate::shop::{OperationId, PlaceId, Transport};
use crate::{
    Decoder, HIGH, LOW, Objectives, Plan, Schedule, ScheduleError, Shop, Step, Ticks, Timing,
    plan_of,
};

impl Plan {
    /// This plan's `sequence` and `choice`. Its vehicles and waits have no genes.
    pub fn genome(&self, shop: &Shop) -> (Vec<i32>, Vec<i32>) {
        let (mut sequence, mut choice) = (vec![0; self.options.len()], vec![0; self.options.len()]);
        self.write_genome(shop, &mut sequence, &mut choice);
        (sequence, choice)
    }

    /// The same as [`Plan::genome`], without allocating.
    pub fn write_genome(&self, shop: &Shop, sequence: &mut [i32], choice: &mut [i32]) {
        let operations = self.steps.iter().filter_map(|&step| shop.operations.get(step));
        for (gene, operation) in sequence.iter_mut().zip(operations) {
            *gene = operation.job as i32;
        }
        for ((gene, option), operation) in
            choice.iter_mut().zip(&self.options).zip(&shop.operations)
        {
            *gene = (option - operation.options.start) as i32;
        }
    }
}

impl Schedule {
    /// The `sequence` and `choice` that keep this schedule's options and its machines' orders.
    ///
    /// With a fleet, the sequence also keeps each vehicle's trips wherever the rule "first there"
    /// can be led to them.
    pub fn genome(&self, shop: &Shop) -> Result<(Vec<i32>, Vec<i32>), ScheduleError> {
        let mut plan = plan_of(shop, self)?;
        let mut times = Decoder::new(shop, Objectives::default(), Timing::Earliest);
        times.evaluate(&plan);
        // The steps are in a feasible order, which a stable sort keeps among equal starts.
        plan.steps.sort_by_key(|&step| times.start(step)[HIGH]);
        if let (Some(transport), Some(size)) = (&shop.transport, shop.fleet()) {
            plan.steps = Fleet::new(shop, transport, size, &plan, &times).lead();
        }
        Ok(plan.genome(shop))
    }
}

/// A fleet part-way through the trips of a timed plan.
struct Fleet<'a> {
    shop: &'a Shop,
    transport: &'a Transport,
    plan: &'a Plan,
    times: &'a Decoder<'a>,
    /// By vehicle: the trips that it has yet to make.
    routes: Vec<VecDeque<usize>>,
    /// By vehicle: when it is free, summed over the scenarios, and where.
    vehicles: Vec<(Ticks, PlaceId)>,
}

impl<'a> Fleet<'a> {
    fn new(
        shop: &'a Shop,
        transport: &'a Transport,
        size: usize,
        plan: &'a Plan,
        times: &'a Decoder<'a>,
    ) -> Self {
        let mut routes = vec![VecDeque::new(); size];
        for &trip in plan.steps.iter().filter(|&&step| step >= shop.operations.len()) {
            if let Some(vehicle) = times.vehicle(trip) {
                routes[vehicle].push_back(trip);
            }
        }
        Self { shop, transport, plan, times, routes, vehicles: vec![(0, transport.origin); size] }
    }

    /// Orders the operations. Of those that job and machine allow next, it takes the earliest
    /// whose trips would get their own vehicles, or failing that the earliest.
    fn lead(mut self) -> Vec<OperationId> {
        let shop = self.shop;
        let mut queues = vec![VecDeque::new(); shop.machines.len()];
        let operations = self.plan.steps.iter().filter(|&&step| step < shop.operations.len());
        for (rank, &operation) in operations.enumerate() {
            queues[self.machine(operation)].push_back((rank, operation));
        }
        let mut next: Vec<_> = shop.jobs.iter().map(|job| job.operations.start).collect();
        let (mut order, mut ready) = (Vec::new(), Vec::new());
        loop {
            let heads = queues.iter().filter_map(|queue| queue.front().copied());
            ready.clear();
            ready.extend(heads.filter(|&(_, head)| next[shop.operations[head].job] == head));
            ready.sort_unstable();
            let led = ready.iter().find(|&&(_, operation)| self.gets_its_vehicles(operation));
            let Some(&(_, operation)) = led.or(ready.first()) else { return order };
            for (trip, vehicle, [_, to]) in self.trips(operation) {
                self.vehicles[vehicle] = (self.arrival(trip), to);
                let route = &mut self.routes[vehicle];
                route.iter().position(|&other| other == trip).and_then(|at| route.remove(at));
            }
            queues[self.machine(operation)].pop_front();
            next[shop.operations[operation].job] += 1;
            order.push(operation);
        }
    }

    fn gets_its_vehicles(&self, operation: OperationId) -> bool {
        let (mut vehicles, mut driven) = (self.vehicles.clone(), None);
        self.trips(operation).into_iter().all(|(trip, vehicle, [from, to])| {
            let there = |&other: &usize| {
                let (free, place) = vehicles[other];
                free + 2 * self.transport.empty(place, from)
            };
            let is_first = (0..vehicles.len()).min_by_key(there) == Some(vehicle);
            let turn = usize::from(driven.replace(vehicle) == Some(vehicle));
            vehicles[vehicle] = (self.arrival(trip), to);
            is_first && self.routes[vehicle].get(turn) == Some(&trip)
        })
    }

    /// The trips that an operation's gene stands for, with their vehicles and their ends.
    fn trips(&self, operation: OperationId) -> Vec<(usize, usize, [PlaceId; 2])> {
        let (shop, here) = (self.shop, self.machine(operation));
        let from = if shop.is_first(operation) {
            self.transport.origin
        } else {
            self.machine(operation - 1)
        };
        let delivery = Step::Delivery(shop.operations[operation].job);
        let onward =
            shop.is_last(operation).then_some((delivery, [here, self.transport.destination]));
        std::iter::once((Step::TripTo(operation), [from, here]))
            .chain(onward)
            .filter_map(|(step, ends)| {
                let trip = shop.id_of(step);
                Some((trip, self.times.vehicle(trip)?, ends))
            })
            .collect()
    }

    fn machine(&self, operation: OperationId) -> PlaceId {
        self.shop.options[self.plan.options[operation]].machine
    }

    fn arrival(&self, trip: usize) -> Ticks {
        let end = self.times.end(trip);
        end[LOW] + end[HIGH]
    }
}
