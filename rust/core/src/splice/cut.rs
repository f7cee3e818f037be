//! What crosses one position of a plan's list, seen from the start or from the end.

use crate::decode::best_fit;
use crate::shop::{PlaceId, Transport};
use crate::{Shop, Ticks};

/// Stands for a vehicle in a call that leaves the choice to [`crate::Carrier::BestFit`].
pub(super) const ANY: u8 = u8::MAX;
/// The tail of a vehicle that has no more trips.
const RETIRED: Ticks = Ticks::MIN / 4;

/// An operation on its option, with the trip to it and any delivery after it.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub duration: Ticks,
    /// The job's number among a cut's times.
    pub job: u32,
    /// Where the job comes from, where the operation runs, and where the job is delivered to.
    /// Two that are the same need no trip.
    pub places: [u16; 3],
    /// The vehicles of the two trips.
    pub calls: [u8; 2],
}

/// Seen from the start, the times are when each job, machine and vehicle is free. Seen from the
/// end, they are the time that the rest takes from then on, and a vehicle's place is its next pick-up.
#[derive(Clone, Default)]
pub(super) struct Cut {
    /// The machines', and then the jobs'.
    times: Vec<Ticks>,
    vehicles: Vec<(Ticks, PlaceId)>,
    driving: Ticks,
}

impl Cut {
    /// The cuts before the first step and after the last.
    pub fn ends(shop: &Shop, transport: &Transport) -> [Self; 2] {
        let (machines, fleet) = (shop.machines.iter().map(|_| 0), transport.vehicles.unwrap_or(0));
        let times: Vec<_> = machines.chain(shop.jobs.iter().map(|job| job.release)).collect();
        let vehicles = vec![(RETIRED, transport.nowhere()); fleet];
        let last = Self { times: vec![0; times.len()], vehicles, driving: 0 };
        [Self { times, vehicles: vec![(0, transport.origin); fleet], driving: 0 }, last]
    }

    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        self.times.copy_from_slice(&other.times);
        self.vehicles.copy_from_slice(&other.vehicles);
        self.driving = other.driving;
    }

    /// Gives each vehicle `v` the number `names[v]`.
    pub fn rename(&mut self, names: &[u8]) {
        let mut old = [(0, 0); super::MOST_VEHICLES];
        old[..names.len()].copy_from_slice(&self.vehicles);
        for (&name, vehicle) in names.iter().zip(old) {
            self.vehicles[usize::from(name)] = vehicle;
        }
    }

    /// Moves a cut that is seen from the start past a visit, and names the vehicles that were open.
    #[inline(always)]
    pub fn advance(&mut self, transport: &Transport, visit: &mut Visit) {
        let [from, machine, to] = visit.places.map(usize::from);
        let job = visit.job as usize;
        let ready = self.drive(transport, [from, machine], self.times[job], &mut visit.calls[0]);
        self.times[machine] = ready.max(self.times[machine]) + visit.duration;
        self.times[job] =
            self.drive(transport, [machine, to], self.times[machine], &mut visit.calls[1]);
    }

    #[inline(always)]
    fn drive(
        &mut self,
        transport: &Transport,
        [from, to]: [PlaceId; 2],
        ready: Ticks,
        call: &mut u8,
    ) -> Ticks {
        if from == to {
            return ready;
        }
        if *call == ANY {
            let mut least = Ticks::MAX;
            for (number, &(free, place)) in (0..).zip(&self.vehicles) {
                let run = transport.empty(place, from);
                let key = best_fit(ready.max(free + run), run, free + run);
                (least, *call) =
                    std::hint::select_unpredictable(key < least, (key, number), (least, *call));
            }
        }
        let vehicle = &mut self.vehicles[usize::from(*call)];
        let (run, length) = (transport.empty(vehicle.1, from), transport.loaded(from, to));
        *vehicle = (ready.max(vehicle.0 + run) + length, to);
        self.driving += run + length;
        vehicle.0
    }

    /// Moves a cut that is seen from the end to before a visit.
    #[inline(always)]
    pub fn retreat(&mut self, transport: &Transport, visit: &Visit) {
        let [from, machine, to] = visit.places.map(usize::from);
        let job = visit.job as usize;
        let rest = self.drive_back(transport, [machine, to], self.times[job], visit.calls[1]);
        self.times[machine] = rest.max(self.times[machine]) + visit.duration;
        self.times[job] =
            self.drive_back(transport, [from, machine], self.times[machine], visit.calls[0]);
    }

    #[inline(always)]
    fn drive_back(
        &mut self,
        transport: &Transport,
        [from, to]: [PlaceId; 2],
        rest: Ticks,
        call: u8,
    ) -> Ticks {
        if from == to {
            return rest;
        }
        let vehicle = &mut self.vehicles[usize::from(call)];
        let (run, length) = (transport.empty(to, vehicle.1), transport.loaded(from, to));
        *vehicle = (rest.max(vehicle.0 + run) + length, from);
        self.driving += run + length;
        vehicle.0
    }

    /// The makespan and the driving of this cut joined to the `rest`. Vehicle `v` goes on with the
    /// trips that the rest gives to `heirs[v]`, which are chosen here.
    #[inline(always)]
    pub fn join(&self, transport: &Transport, rest: &Self, heirs: &mut [u8]) -> [Ticks; 2] {
        let link = |vehicle: usize, heir: u8| {
            let ((free, place), (tail, pick_up)) =
                (self.vehicles[vehicle], rest.vehicles[usize::from(heir)]);
            let run = transport.empty(place, pick_up);
            (free + run + tail, run)
        };
        let both = |first: (Ticks, Ticks), second: (Ticks, Ticks)| {
            (first.0.max(second.0), first.1 + second.1)
        };
        for vehicle in 0..heirs.len() {
            heirs[vehicle] = vehicle as u8;
            for other in 0..vehicle {
                let (own, theirs) = (heirs[vehicle], heirs[other]);
                if both(link(vehicle, theirs), link(other, own))
                    < both(link(vehicle, own), link(other, theirs))
                {
                    heirs.swap(vehicle, other);
                }
            }
        }
        let longest =
            self.times.iter().zip(&rest.times).map(|(free, tail)| free + tail).fold(0, Ticks::max);
        let links = heirs.iter().enumerate().map(|(vehicle, &heir)| link(vehicle, heir));
        links.fold((longest, self.driving + rest.driving), both).into()
    }
}
