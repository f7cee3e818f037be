//! Filling earlier gaps: reorders a plan so that appending its steps gives the inserted schedule.

use super::front::{Front, Overhead, Ride};
use crate::shop::{FamilyId, JobId, Machine, MachineOption, PlaceId, StepId};
use crate::ticks::Times;
use crate::{Carrier, Plan, Shop, Step, Ticks};

/// Places operations one by one in the first gap that holds them in all `S` scenarios.
///
/// It leaves room for every clamp and unclamp, since a later operation may still come between two.
/// Decoding the reordered plan takes up that room again.
pub(crate) struct Inserter<'a, const S: usize> {
    shop: &'a Shop,
    empty: Front<S>,
    front: Front<S>,
    queues: Vec<Vec<Booking<S>>>,
    /// Each step's start, and then its turn, which orders steps that start together.
    placed: Vec<(Ticks, u32, u32)>,
}

/// An operation's time on its machine, from its clamp to its unclamp.
#[derive(Clone, Copy)]
struct Booking<const S: usize> {
    taken: Times<S>,
    freed: Times<S>,
    family: FamilyId,
}

impl<'a, const S: usize> Inserter<'a, S> {
    pub fn new(shop: &'a Shop) -> Self {
        let queues = vec![Vec::new(); shop.machines.len()];
        Self { shop, empty: Front::new(shop), front: Front::new(shop), queues, placed: Vec::new() }
    }

    /// Takes a plan that lists no trips. With a fleet it comes back with its trips listed and
    /// their vehicles fixed.
    pub fn reorder(&mut self, plan: &mut Plan) {
        let shop = self.shop;
        self.front.copy_from(&self.empty);
        self.queues.iter_mut().for_each(Vec::clear);
        self.placed.clear();
        plan.carriers.clear();
        plan.carriers.resize(shop.fleet().map_or(0, |_| shop.trip_count()), Carrier::FirstThere);
        for &operation in &plan.steps {
            let (job, option) =
                (shop.operations[operation].job, &shop.options[plan.options[operation]]);
            if let Some(transport) = &shop.transport {
                let from = if shop.is_first(operation) {
                    transport.origin
                } else {
                    shop.options[plan.options[operation - 1]].machine
                };
                self.drive(
                    &mut plan.carriers,
                    Step::TripTo(operation),
                    job,
                    [from, option.machine],
                );
            }
            let booking = self.book(job, option);
            self.front.jobs[job] = booking.freed;
            self.place(operation, booking.taken);
            if let Some(transport) = shop.transport.as_ref().filter(|_| shop.is_last(operation)) {
                self.drive(
                    &mut plan.carriers,
                    Step::Delivery(job),
                    job,
                    [option.machine, transport.destination],
                );
            }
        }
        self.placed
            .sort_unstable_by_key(|&(start, turn, _)| (i128::from(start) << 32) | i128::from(turn));
        plan.steps.clear();
        plan.steps.extend(self.placed.iter().map(|&(_, _, step)| step as StepId));
    }

    fn place(&mut self, step: StepId, start: Times<S>) {
        self.placed.push((start.high(), self.placed.len() as u32, step as u32));
    }

    fn drive(&mut self, carriers: &mut [Carrier], step: Step, job: JobId, ends: [PlaceId; 2]) {
        let Some(transport) = &self.shop.transport else { return };
        let (step, mut departure) = (self.shop.id_of(step), self.front.jobs[job]);
        let carrier = carriers.get_mut(step - self.shop.operations.len());
        let listed = carrier.is_some();
        if transport.moves(ends[0], ends[1]) {
            let ride;
            (ride, departure) = Ride::earliest(
                transport,
                &self.front.vehicles,
                Carrier::FirstThere,
                ends,
                departure,
            );
            self.front.jobs[job] = ride.take(&mut self.front.vehicles, departure, ends[1]);
            if let Some(carrier) = carrier {
                *carrier = Carrier::Fixed(ride.vehicle as u32);
            }
        }
        if listed {
            self.place(step, departure);
        }
    }

    #[inline]
    fn book(&mut self, job: JobId, option: &MachineOption) -> Booking<S> {
        let (machine, queue) =
            (&self.shop.machines[option.machine], &mut self.queues[option.machine]);
        let (ready, duration) = (self.front.jobs[job], Times::from_pair(option.duration));
        let after = |previous: Option<&Booking<S>>| {
            let (free, family) = previous
                .map_or((Times::ZERO, machine.setups.initial), |previous| {
                    (previous.freed, previous.family)
                });
            let overhead = Overhead {
                setup: machine.setups.between(family, option.family),
                clamp: option.clamp,
                unclamp: option.unclamp,
            };
            let start = overhead.earliest_start(machine, free, ready, duration);
            Booking {
                taken: start - option.clamp,
                freed: start + duration + option.unclamp,
                family: option.family,
            }
        };
        // No gap that closes before the operation could end is worth a look.
        let mut gap = queue.len()
            - queue
                .iter()
                .rev()
                .take_while(|next| next.taken.high() >= (ready + duration).high())
                .count();
        loop {
            let booking = after(queue[..gap].last());
            if queue.get(gap).is_none_or(|next| booking.fits_before(next, machine)) {
                queue.insert(gap, booking);
                return booking;
            }
            gap += 1;
        }
    }
}

impl<const S: usize> Booking<S> {
    /// Whether `next` keeps its time behind this booking, with the setup that it then needs.
    #[inline]
    fn fits_before(&self, next: &Self, machine: &Machine) -> bool {
        let begin = next.taken - machine.setups.between(self.family, next.family);
        let clear = |side: usize| {
            let begin = begin.0[side];
            self.freed.0[side] <= begin
                && machine.downtime.earliest(begin, next.freed.0[side] - begin) == begin
        };
        // Strictly earlier, so that sorting by start keeps the machine's order.
        self.taken.high() < next.taken.high() && (0..S).all(clear)
    }
}
