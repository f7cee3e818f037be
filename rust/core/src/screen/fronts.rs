//! The state of the shop in every lane, and how one operation advances it.

use std::array;
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use super::lanes::{GROUPS, Group, LANES, Lanes, Mask, WIDTH};
use crate::decode::best_fit;
use crate::shop::{JobId, MachineId, OperationId, OptionId, PlaceId, Transport};
use crate::{Carrier, Plan, Shop, Step};

/// The lane that holds the plan as it is.
pub(super) const BASE: usize = LANES - 1;
/// The most places for which empty runs are tabulated. A power of two spares the bounds check.
pub(super) const PLACES: usize = 128;

pub(super) struct Fronts<'a> {
    shop: &'a Shop,
    pub jobs: Vec<Lanes>,
    pub machines: Vec<Lanes>,
    /// The sum of setups, and the kWh of trips and empty runs.
    pub setups: Lanes,
    pub driven: Lanes,
    families: Vec<Lanes>,
    places: Vec<Lanes>,
    vehicles: Vec<(Lanes, Lanes)>,
    /// By the place driven to, and then the place left.
    empty_runs: Vec<[f32; PLACES]>,
}

/// An operation on one of its options, in one scenario.
#[derive(Clone, Copy)]
pub(super) struct Task {
    pub operation: OperationId,
    pub option: OptionId,
    job: JobId,
    machine: MachineId,
    duration: f32,
}

impl Task {
    #[inline(always)]
    pub fn new(shop: &Shop, operation: OperationId, option: OptionId, side: usize) -> Self {
        let (job, chosen) = (shop.operations[operation].job, &shop.options[option]);
        Self {
            operation,
            option,
            job,
            machine: chosen.machine,
            duration: chosen.duration[side & 1] as f32,
        }
    }
}

/// Lanes that agree on where the job is and what the machine is set up for, as lane `model` has it.
#[derive(Clone)]
struct Party {
    /// `None` for all lanes.
    mask: Option<Mask>,
    model: usize,
    groups: Range<usize>,
}

impl<'a> Fronts<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let runs_to = |transport: &Transport, to| {
            array::from_fn(|from| transport.empty(from.min(transport.nowhere()), to) as f32)
        };
        let fleet = shop.transport.iter().filter(|transport| transport.vehicles.is_some());
        Self {
            shop,
            jobs: Vec::new(),
            machines: Vec::new(),
            setups: Lanes::all(0.0),
            driven: Lanes::all(0.0),
            families: Vec::new(),
            places: Vec::new(),
            vehicles: Vec::new(),
            empty_runs: fleet
                .flat_map(|transport| {
                    (0..=transport.nowhere()).map(move |to| runs_to(transport, to))
                })
                .collect(),
        }
    }

    /// Goes back to time 0.
    #[inline(always)]
    pub fn reset(&mut self) {
        fn refill<T>(list: &mut Vec<T>, items: impl Iterator<Item = T>) {
            list.clear();
            list.extend(items);
        }
        let shop = self.shop;
        refill(&mut self.jobs, shop.jobs.iter().map(|job| Lanes::all(job.release as f32)));
        refill(&mut self.machines, shop.machines.iter().map(|_| Lanes::all(0.0)));
        (self.setups, self.driven) = (Lanes::all(0.0), Lanes::all(0.0));
        if shop.features.setups {
            refill(
                &mut self.families,
                shop.machines.iter().map(|machine| Lanes::all(machine.setups.initial as f32)),
            );
        }
        if let Some(transport) = &shop.transport {
            let origin = Lanes::all(transport.origin as f32);
            refill(&mut self.places, shop.jobs.iter().map(|_| origin));
            refill(
                &mut self.vehicles,
                (0..transport.vehicles.unwrap_or(0)).map(|_| (Lanes::all(0.0), origin)),
            );
        }
    }

    /// Runs a task in all lanes but those `skipped`.
    /// `PLAIN` says that the shop has neither setups nor transport.
    #[inline(always)]
    pub fn run_in_most<S: Simd, const PLAIN: bool>(
        &mut self,
        simd: S,
        plan: &Plan,
        task: Task,
        skipped: Mask,
    ) {
        let mut odd = 0;
        if let Some(places) = self.places.get(task.job).filter(|_| !PLAIN) {
            odd |= places.differing(simd, BASE) & !skipped;
        }
        if let Some(families) = self.families.get(task.machine).filter(|_| !PLAIN) {
            odd |= families.differing(simd, BASE) & !skipped;
        }
        if PLAIN && skipped == 0 {
            return self.run::<S, PLAIN>(
                simd,
                plan,
                task,
                &Party { mask: None, model: BASE, groups: 0..GROUPS },
            );
        }
        self.run::<S, PLAIN>(
            simd,
            plan,
            task,
            &Party { mask: Some(!(skipped | odd)), model: BASE, groups: 0..GROUPS },
        );
        while odd != 0 {
            self.run_in_one::<S, PLAIN>(simd, plan, task, odd.trailing_zeros() as usize);
            odd &= odd - 1;
        }
    }

    #[inline(always)]
    pub fn run_in_one<S: Simd, const PLAIN: bool>(
        &mut self,
        simd: S,
        plan: &Plan,
        task: Task,
        lane: usize,
    ) {
        let (lane, group) = (lane % LANES, lane % LANES / WIDTH);
        self.run::<S, PLAIN>(
            simd,
            plan,
            task,
            &Party { mask: Some(1 << lane), model: lane, groups: group..group + 1 },
        );
    }

    #[inline(always)]
    fn run<S: Simd, const PLAIN: bool>(&mut self, simd: S, plan: &Plan, task: Task, party: &Party) {
        let shop = self.shop;
        let mut setup = 0.0;
        if !PLAIN {
            self.drive(simd, plan, Step::TripTo(task.operation), task.job, task.machine, party);
            if let Some(families) = self.families.get_mut(task.machine) {
                let family = shop.options[task.option].family;
                setup = shop.machines[task.machine]
                    .setups
                    .between(families.get(party.model) as u32, family)
                    as f32;
                for index in party.groups.clone() {
                    let group = Group::new(simd, index, party.mask);
                    let sums = group.read(&self.setups) + setup;
                    group.write(families, group.all(family as f32));
                    group.write(&mut self.setups, sums);
                }
            }
        }
        let (job, machine) = (&mut self.jobs[task.job], &mut self.machines[task.machine]);
        for index in party.groups.clone() {
            let group = Group::new(simd, index, party.mask);
            let free = if PLAIN { group.read(machine) } else { group.read(machine) + setup };
            let end = group.read(job).max(free) + task.duration;
            group.write(job, end);
            group.write(machine, end);
        }
        if let Some(transport) = &shop.transport
            && !PLAIN
            && transport.destination != transport.nowhere()
            && shop.is_last(task.operation)
        {
            self.drive(
                simd,
                plan,
                Step::Delivery(task.job),
                task.job,
                transport.destination,
                party,
            );
        }
    }

    #[inline(always)]
    fn drive<S: Simd>(
        &mut self,
        simd: S,
        plan: &Plan,
        step: Step,
        job: JobId,
        to: PlaceId,
        party: &Party,
    ) {
        let Some(transport) = &self.shop.transport else { return };
        let (places, ready) = (&mut self.places[job], &mut self.jobs[job]);
        let (from, trip) = (
            places.get(party.model) as u32 as PlaceId,
            self.shop.id_of(step) - self.shop.operations.len(),
        );
        if from == to {
            return;
        }
        let (length, target) =
            (transport.loaded(from, to) as f32, f32x8::splat(simd, to as u32 as f32));
        let (loaded, carrier) =
            (transport.loaded_draw[trip] as f32 * length, plan.carriers.get(trip).copied());
        let vehicles = if transport.moves(from, to) { &mut self.vehicles[..] } else { &mut [] };
        let runs = self.empty_runs.get(from).unwrap_or(&[0.0; PLACES]);
        for index in party.groups.clone() {
            let group = Group::new(simd, index, party.mask);
            let call = call_vehicle(
                group,
                vehicles,
                runs,
                carrier.unwrap_or(Carrier::FirstThere),
                group.read(ready),
            );
            let (arrival, driven) = (
                call.departure + length,
                group.read(&self.driven) + loaded + call.empty_run * transport.empty_draw as f32,
            );
            group.write(places, target);
            group.write(ready, arrival);
            group.write(&mut self.driven, driven);
            for (number, (free, place)) in (0_u16..).zip(&mut *vehicles) {
                let picked = call.vehicle.simd_eq(f32::from(number));
                let takers =
                    Group { chosen: Some(picked & group.chosen.unwrap_or(picked)), ..group };
                takers.write(free, arrival);
                takers.write(place, target);
            }
        }
    }
}

/// In each lane: the vehicle that makes a trip, its empty run, and when the trip leaves.
struct Call<S: Simd> {
    vehicle: f32x8<S>,
    empty_run: f32x8<S>,
    departure: f32x8<S>,
}

/// `runs` holds the empty run to the pick-up from each place.
#[inline(always)]
fn call_vehicle<S: Simd>(
    group: Group<S>,
    vehicles: &[(Lanes, Lanes)],
    runs: &[f32; PLACES],
    carrier: Carrier,
    ready: f32x8<S>,
) -> Call<S> {
    let mut call = Call { vehicle: group.all(0.0), empty_run: group.all(0.0), departure: ready };
    let mut least = group.all(f32::MAX);
    for (number, (free, place)) in (0_u16..).zip(vehicles) {
        let places = group.read(place).to_int::<i32x8<S>>().to_array();
        let run = f32x8::from_fn(
            group.simd,
            #[inline(always)]
            |lane| runs[places[lane] as usize % PLACES],
        );
        let there = group.read(free) + run;
        let leaves = there.max(ready);
        let key = match carrier {
            Carrier::BestFit => best_fit(leaves, run, there),
            Carrier::FirstThere => there,
            Carrier::Fixed(fixed) => group.all(f32::from(fixed != u32::from(number))),
        };
        let better = key.simd_lt(least);
        least = key.min(least);
        call = Call {
            vehicle: better.select(group.all(f32::from(number)), call.vehicle),
            empty_run: better.select(run, call.empty_run),
            departure: better.select(leaves, call.departure),
        };
    }
    call
}
