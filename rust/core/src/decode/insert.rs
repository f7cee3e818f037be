//! Filling earlier gaps: reorders a plan so that appending its steps gives the inserted schedule.

mod queue;

use super::front::{Front, Ride};
use crate::shop::{JobId, MachineOption, OperationId, PlaceId, StepId};
use crate::ticks::Times;
use crate::{Carrier, Plan, Shop, Step, Ticks};
use queue::{Queue, Vacancy};

/// Places operations one by one in the first gap that holds them in all `S` scenarios.
///
/// It leaves room for every clamp and unclamp, since a later operation may still come between two.
/// Decoding the reordered plan takes up that room again.
pub(crate) struct Inserter<'a, const S: usize> {
    shop: &'a Shop,
    empty: Front<S>,
    front: Front<S>,
    queues: Vec<Queue<'a, S>>,
    /// The steps with their starts, in the order of placing, which breaks ties between starts.
    placed: Vec<(Ticks, StepId)>,
    /// Room for sorting `placed`.
    keys: Vec<u64>,
}

impl Plan {
    /// Picks the options of a plan that lists no trips, while inserting its steps in their order.
    ///
    /// `choose` is told when each option of an operation would end in each scenario, and answers
    /// with an option's number. [`crate::Placement::Insert`] places the result in the same way.
    pub fn assign_by_insertion(
        &mut self,
        shop: &Shop,
        choose: impl FnMut(OperationId, &[[Ticks; 2]]) -> usize,
    ) {
        Inserter::<2>::new(shop).assign(self, choose);
    }
}

impl<'a, const S: usize> Inserter<'a, S> {
    pub fn new(shop: &'a Shop) -> Self {
        Self {
            shop,
            empty: Front::new(shop),
            front: Front::new(shop),
            queues: Queue::for_each_machine(shop),
            placed: Vec::new(),
            keys: Vec::new(),
        }
    }

    /// Takes a plan that lists no trips. With a fleet it comes back with its trips listed and
    /// their vehicles fixed.
    pub fn reorder(&mut self, plan: &mut Plan) {
        self.reset(plan);
        for position in 0..plan.steps.len() {
            self.insert(plan, plan.steps[position]);
        }
        self.list_by_start(&mut plan.steps);
    }

    fn assign(
        &mut self,
        plan: &mut Plan,
        mut choose: impl FnMut(OperationId, &[[Ticks; 2]]) -> usize,
    ) {
        let (shop, mut ends) = (self.shop, Vec::new());
        plan.options.resize(shop.operations.len(), 0);
        self.reset(plan);
        for position in 0..plan.steps.len() {
            let operation = plan.steps[position];
            let (job, from) = (shop.operations[operation].job, self.place_before(plan, operation));
            ends.clear();
            ends.extend(shop.options_of(operation).iter().map(|option| {
                let arrival = self
                    .trip(job, [from, option.machine])
                    .map_or(self.front.jobs[job], |(ride, departure)| departure + ride.length);
                self.vacancy(option, arrival).booking.freed.pair()
            }));
            plan.options[operation] =
                shop.operations[operation].options.start + choose(operation, &ends);
            self.insert(plan, operation);
        }
        plan.carriers.clear();
    }

    fn reset(&mut self, plan: &mut Plan) {
        self.front.copy_from(&self.empty);
        self.queues.iter_mut().for_each(Queue::clear);
        self.placed.clear();
        plan.carriers.clear();
        let trips = self.shop.fleet().map_or(0, |_| self.shop.trip_count());
        plan.carriers.resize(trips, Carrier::FirstThere);
    }

    #[inline(always)]
    fn insert(&mut self, plan: &mut Plan, operation: OperationId) {
        let shop = self.shop;
        let (job, option) =
            (shop.operations[operation].job, &shop.options[plan.options[operation]]);
        if shop.transport.is_some() {
            let ends = [self.place_before(plan, operation), option.machine];
            self.drive(&mut plan.carriers, Step::TripTo(operation), job, ends);
        }
        let vacancy = self.vacancy(option, self.front.jobs[job]);
        self.queues[option.machine].book(vacancy);
        self.front.jobs[job] = vacancy.booking.freed;
        self.placed.push((vacancy.booking.taken.high(), operation));
        if let Some(transport) = shop.transport.as_ref().filter(|_| shop.is_last(operation)) {
            let ends = [option.machine, transport.destination];
            self.drive(&mut plan.carriers, Step::Delivery(job), job, ends);
        }
    }

    #[inline(always)]
    fn vacancy(&self, option: &MachineOption, ready: Times<S>) -> Vacancy<S> {
        let queue = &self.queues[option.machine];
        if self.shop.features.has_overheads() {
            queue.vacancy::<true>(option, ready)
        } else {
            queue.vacancy::<false>(option, ready)
        }
    }

    /// Where the job is before `operation`. Meaningless without transport.
    fn place_before(&self, plan: &Plan, operation: OperationId) -> PlaceId {
        if self.shop.is_first(operation) {
            self.shop.transport.as_ref().map_or(0, |transport| transport.origin)
        } else {
            self.shop.options[plan.options[operation - 1]].machine
        }
    }

    /// The trip between two places, if the job needs one, and when it would leave.
    fn trip(&self, job: JobId, ends: [PlaceId; 2]) -> Option<(Ride, Times<S>)> {
        let (transport, front) = (self.shop.transport.as_ref()?, &self.front);
        transport.moves(ends[0], ends[1]).then(|| {
            Ride::earliest(transport, &front.vehicles, Carrier::FirstThere, ends, front.jobs[job])
        })
    }

    fn drive(&mut self, carriers: &mut [Carrier], step: Step, job: JobId, ends: [PlaceId; 2]) {
        let (step, trip) = (self.shop.id_of(step), self.trip(job, ends));
        if let Some(carrier) = carriers.get_mut(step - self.shop.operations.len()) {
            let departure = trip.map_or(self.front.jobs[job], |(_, departure)| departure);
            self.placed.push((departure.high(), step));
            if let Some((ride, _)) = trip {
                *carrier = Carrier::Fixed(ride.vehicle as u32);
            }
        }
        if let Some((ride, departure)) = trip {
            self.front.jobs[job] = ride.take(&mut self.front.vehicles, departure, ends[1]);
        }
    }

    fn list_by_start(&mut self, steps: &mut Vec<StepId>) {
        let turn_bits = usize::BITS - self.placed.len().leading_zeros();
        let start_bits = self.placed.iter().fold(0, |bits, &(start, _)| bits | start);
        steps.clear();
        if start_bits.leading_zeros() < turn_bits {
            self.placed.sort_by_key(|&(start, _)| start);
            steps.extend(self.placed.iter().map(|&(_, step)| step));
            return;
        }
        // Single words sort much faster than pairs, and a start and a turn nearly always fit in one.
        self.keys.clear();
        let turns = self.placed.iter().zip(0..);
        self.keys.extend(turns.map(|(&(start, _), turn)| (start as u64) << turn_bits | turn));
        self.keys.sort_unstable();
        let turn = |key: u64| key as usize & ((1 << turn_bits) - 1);
        steps.extend(self.keys.iter().map(|&key| self.placed[turn(key)].1));
    }
}
