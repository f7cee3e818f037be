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
    sorted: Vec<(Ticks, StepId)>,
    /// By operation, in a plain shop: its job, its machine and its duration.
    demands: Vec<(u32, u32, Times<S>)>,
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
            sorted: Vec::new(),
            demands: Vec::new(),
        }
    }

    /// Takes a plan that lists no trips. With a fleet it comes back with its trips listed and
    /// their vehicles fixed.
    pub fn reorder(&mut self, plan: &mut Plan) {
        self.reset(plan);
        if self.shop.transport.is_none() && !self.shop.features.has_overheads() {
            self.insert_plainly(plan);
        } else {
            for position in 0..plan.steps.len() {
                self.insert(plan, plan.steps[position]);
            }
        }
        sort_by_start(&mut self.placed, &mut self.sorted);
        plan.steps.clear();
        plan.steps.extend(self.placed.iter().map(|&(_, step)| step));
    }

    /// Whether a gap fits is hard to predict, and after each wrong guess the processor waits for
    /// the next operation's data. Gathering that beforehand makes it one load away.
    #[inline(never)]
    fn insert_plainly(&mut self, plan: &Plan) {
        let shop = self.shop;
        self.demands.clear();
        self.demands.extend(shop.operations.iter().zip(&plan.options).map(
            |(operation, &option)| {
                let option = &shop.options[option];
                (operation.job as u32, option.machine as u32, Times::from_pair(option.duration))
            },
        ));
        let (demands, jobs, queues) =
            (&self.demands[..], &mut self.front.jobs[..], &mut self.queues[..]);
        self.placed.extend(plan.steps.iter().map(|&operation| {
            let (job, machine, duration) = demands[operation];
            let (ready, queue) = (&mut jobs[job as usize], &mut queues[machine as usize]);
            let vacancy = queue.vacancy(*ready, duration, None);
            queue.book(vacancy);
            *ready = vacancy.booking.freed;
            (vacancy.booking.taken.high(), operation)
        }));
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
        self.queues[option.machine].vacancy(ready, Times::from_pair(option.duration), Some(option))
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
}

/// A stable radix sort. Starts have few digits, so it takes two or three passes without a branch.
fn sort_by_start(steps: &mut Vec<(Ticks, StepId)>, room: &mut Vec<(Ticks, StepId)>) {
    const DIGIT_BITS: usize = 7;
    let used = Ticks::BITS - steps.iter().fold(0, |bits, &(start, _)| bits | start).leading_zeros();
    room.resize(steps.len(), (0, 0));
    for shift in (0..used).step_by(DIGIT_BITS) {
        let digit = |start: Ticks| (start >> shift) as usize % (1 << DIGIT_BITS);
        let mut places = [0_u32; 1 << DIGIT_BITS];
        for &(start, _) in &*steps {
            places[digit(start)] += 1;
        }
        places.iter_mut().fold(0, |before, place| before + std::mem::replace(place, before));
        for &step in &*steps {
            let place = &mut places[digit(step.0)];
            room[*place as usize] = step;
            *place += 1;
        }
        std::mem::swap(steps, room);
    }
}
