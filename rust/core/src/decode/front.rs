//! The state of the shop part-way through decoding, and the rules that advance it.

use std::ops::{Add, Sub};

use crate::shop::{FamilyId, Machine, PlaceId, Transport};
use crate::ticks::Times;
use crate::{Carrier, Shop, Ticks};

/// When and where each job, machine and vehicle is next available.
#[derive(Default)]
pub(super) struct Front<const S: usize> {
    pub jobs: Vec<Times<S>>,
    pub machines: Vec<Times<S>>,
    /// What each machine is set up for; empty in a shop without setups.
    pub families: Vec<FamilyId>,
    /// Empty without a fleet.
    pub vehicles: Vec<Vehicle<S>>,
}

#[derive(Clone, Copy)]
pub(super) struct Vehicle<const S: usize> {
    pub free: Times<S>,
    pub place: PlaceId,
}

/// The parts of a machine's block that are not processing.
#[derive(Clone, Copy, Default)]
pub(super) struct Overhead {
    pub setup: Ticks,
    pub clamp: Ticks,
    pub unclamp: Ticks,
}

/// A trip that is made.
#[derive(Clone, Copy)]
pub(super) struct Ride {
    /// Meaningless without a fleet.
    pub vehicle: usize,
    pub empty_run: Ticks,
    pub length: Ticks,
}

impl<const S: usize> Front<S> {
    /// The shop at time 0.
    pub fn new(shop: &Shop) -> Self {
        let set_up = shop.machines.iter().filter(|_| shop.features.setups);
        let vehicles = shop.transport.as_ref().map_or_else(Vec::new, |transport| {
            vec![
                Vehicle { free: Times::ZERO, place: transport.origin };
                transport.vehicles.unwrap_or(0)
            ]
        });
        Self {
            jobs: shop.jobs.iter().map(|job| Times::all(job.release)).collect(),
            machines: vec![Times::ZERO; shop.machines.len()],
            families: set_up.map(|machine| machine.setups.initial).collect(),
            vehicles,
        }
    }

    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        self.jobs.clone_from(&other.jobs);
        self.machines.clone_from(&other.machines);
        self.families.clone_from(&other.families);
        self.vehicles.clone_from(&other.vehicles);
    }
}

impl Overhead {
    /// When processing can start at the earliest, given when the machine is `free` and the job is `ready`.
    #[inline(always)]
    pub fn earliest_start<const S: usize>(
        self,
        machine: &Machine,
        free: Times<S>,
        ready: Times<S>,
        duration: Times<S>,
    ) -> Times<S> {
        let mut begin = free.max(ready - self.setup);
        if !machine.downtime.windows().is_empty() {
            begin = begin.zip(duration, |begin, duration| {
                machine.downtime.earliest(begin, self.block(duration))
            });
        }
        begin + self.setup + self.clamp
    }

    /// The length of the whole block around `duration` of processing.
    #[inline(always)]
    pub fn block(self, duration: Ticks) -> Ticks {
        self.setup + self.clamp + duration + self.unclamp
    }
}

impl Ride {
    /// The trip of a job that is `ready` at `from`, and when it leaves.
    #[inline(always)]
    pub fn earliest<const S: usize>(
        transport: &Transport,
        vehicles: &[Vehicle<S>],
        carrier: Carrier,
        [from, to]: [PlaceId; 2],
        ready: Times<S>,
    ) -> (Self, Times<S>) {
        let length = transport.loaded(from, to);
        if vehicles.is_empty() {
            return (Self { vehicle: 0, empty_run: 0, length }, ready);
        }
        let there = |vehicle: &Vehicle<S>| vehicle.free + transport.empty(vehicle.place, from);
        let vehicle = match carrier {
            Carrier::Fixed(vehicle) => vehicle as usize,
            Carrier::FirstThere => first_least(vehicles, |vehicle| there(vehicle).sum()),
            Carrier::BestFit => first_least(vehicles, |vehicle| {
                let (there, run) =
                    (there(vehicle), S as Ticks * transport.empty(vehicle.place, from));
                best_fit(there.max(ready).sum(), run, there.sum())
            }),
        };
        let empty_run = transport.empty(vehicles[vehicle].place, from);
        (Self { vehicle, empty_run, length }, ready.max(vehicles[vehicle].free + empty_run))
    }

    /// Makes the trip, and returns when it arrives.
    #[inline(always)]
    pub fn take<const S: usize>(
        self,
        vehicles: &mut [Vehicle<S>],
        departure: Times<S>,
        to: PlaceId,
    ) -> Times<S> {
        let arrival = departure + self.length;
        if let Some(vehicle) = vehicles.get_mut(self.vehicle) {
            *vehicle = Vehicle { free: arrival, place: to };
        }
        arrival
    }
}

#[inline(always)]
fn first_least<T, K: Ord + Copy>(items: &[T], key: impl Fn(&T) -> K) -> usize {
    let mut least = (0, key(&items[0]));
    for (index, item) in items.iter().enumerate().skip(1) {
        let key = key(item);
        least = std::hint::select_unpredictable(key < least.1, (index, key), least);
    }
    least.0
}

/// What [`Carrier::BestFit`] minimizes, from when the job would leave, the empty run, and when the
/// vehicle would be there. Counting the run keeps a vehicle on its chain of trips when times shift
/// a little, so a small change to a plan stays small.
#[inline(always)]
pub(crate) fn best_fit<T: Copy + Add<Output = T> + Sub<Output = T>>(
    leaves: T,
    run: T,
    there: T,
) -> T {
    let double = |time: T| time + time;
    double(double(double(leaves + run))) - there
}
