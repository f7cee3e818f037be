//! Objective values from a timetable, computing only those asked for.

use super::timetable::{Priced, Timetable};
use crate::instance::Standby;
use crate::shop::MachineId;
use crate::{Meter, Objective, Objectives, Plan, Signal, Ticks, Values};

const LOADS: Objectives = Objectives::of(&[Objective::TotalLoad, Objective::MaxLoad]);

impl<const S: usize> Timetable<'_, S> {
    /// Updates each scenario's values, and returns their midpoints.
    pub fn account(&mut self, plan: &Plan) -> Values {
        for side in 0..S {
            self.account_times(side);
        }
        if self.objectives.meters().next().is_some() {
            if self.shop.features.standby && self.shop.instance.standby == Standby::FirstToLast {
                self.switch_on(plan);
            }
            for meter in self.objectives.meters() {
                for side in 0..S {
                    self.values[side][meter.objective()] = self.reading(plan, meter, side);
                }
            }
        }
        let mut values = if S == 1 { self.values[0] } else { Values::midpoint(&self.scenarios()) };
        if let Some(past) = &self.shop.past {
            self.charge(past, plan, &mut values);
        }
        values
    }

    fn makespan(&self, side: usize) -> Ticks {
        self.front.jobs.iter().map(|completion| completion.0[side]).fold(0, Ticks::max)
    }

    #[inline]
    fn account_times(&mut self, side: usize) {
        let (shop, wanted, values) = (self.shop, self.objectives, &mut self.values[side]);
        values.set_from_completions(
            shop,
            wanted,
            &self.front.jobs.iter().map(|completion| completion.0[side]),
        );
        if wanted.meets(LOADS) {
            let loads = || self.workload.machines.iter().map(|(load, _)| load.0[side]);
            values[Objective::TotalLoad] = shop.clock.time(loads().sum());
            values[Objective::MaxLoad] = shop.clock.time(loads().fold(0, Ticks::max));
        }
        if wanted.has(Objective::SetupTime) {
            values[Objective::SetupTime] =
                shop.clock.time(self.overheads.iter().map(|overhead| overhead.setup).sum());
        }
    }

    #[inline]
    fn reading(&mut self, plan: &Plan, meter: Meter, side: usize) -> f64 {
        let shop = self.shop;
        let mut total = self.workload.charges[meter as usize][side];
        if shop.rates(meter).any(|rate| rate.constant().is_none()) {
            total += self.processing_at_varying_rates(plan, meter, side);
        }
        if shop.features.standby {
            total += match shop.instance.standby {
                Standby::SetupAndTransport => self.standby_in_setups_and_trips(meter, side),
                _ => self.standby_while_on(meter, side),
            };
        }
        if shop.instance.auxiliary_power > 0.0 {
            total += shop.instance.auxiliary_power
                * shop.hours_per_tick()
                * area(shop.rate(meter), 0, self.makespan(side));
        }
        total + self.driving(shop.rate(meter), side)
    }

    /// Processing on the machines whose rate varies, less the standby that it displaces.
    fn processing_at_varying_rates(&mut self, plan: &Plan, meter: Meter, side: usize) -> f64 {
        let (shop, energies) = (self.shop, self.shop.charges(Meter::Energy));
        let displaces = f64::from(shop.instance.standby != Standby::SetupAndTransport);
        let known = &mut self.priced[meter as usize][side];
        known.resize(plan.options.len(), Priced { start: -1, option: 0, value: 0.0 });
        let mut total = 0.0;
        for ((known, start), &option) in known.iter_mut().zip(&self.starts).zip(&plan.options) {
            let start = start.0[side];
            if (known.start, known.option) != (start, option) {
                let (machine, duration) =
                    (shop.options[option].machine, shop.options[option].duration[side]);
                let rate = shop.machine_rate(meter, machine);
                let standby = displaces * shop.machines[machine].standby_draw * duration as f64;
                let mean = rate
                    .constant()
                    .map_or_else(|| rate.mean(start as f64, (start + duration) as f64), |_| 0.0);
                *known = Priced { start, option, value: (energies[option][side] - standby) * mean };
            }
            total += known.value;
        }
        total
    }

    /// The whole time that machines are on, less downtime, and less processing at constant rates.
    fn standby_while_on(&self, meter: Meter, side: usize) -> f64 {
        let shop = self.shop;
        let shop_off = match shop.instance.standby {
            Standby::Always => self.makespan(S - 1),
            Standby::ZeroToLast => {
                self.front.machines.iter().map(|free| free.high()).fold(0, Ticks::max)
            }
            _ => 0,
        };
        let standby = |number: MachineId| {
            let (machine, (load, count)) = (&shop.machines[number], self.workload.machines[number]);
            let (on, off) = match shop.instance.standby {
                Standby::FirstToLast if count > 0 => {
                    (self.switched_on[number], self.front.machines[number].high())
                }
                Standby::ZeroToLast if count > 0 => (0, self.front.machines[number].high()),
                _ => (0, shop_off),
            };
            let rate = shop.machine_rate(meter, number);
            let mut on_area = rate.constant().map_or_else(
                || area(rate, on, off),
                |value| value * (off - on - load.0[side]) as f64,
            );
            if shop.features.downtime {
                on_area -= machine
                    .downtime
                    .within(on, off)
                    .map(|[from, to]| area(rate, from, to))
                    .sum::<f64>();
            }
            machine.standby_draw * on_area
        };
        (0..shop.machines.len()).map(standby).sum()
    }

    fn standby_in_setups_and_trips(&self, meter: Meter, side: usize) -> f64 {
        let standby = |operation: usize| {
            let machine = self.slots[operation].machine as usize;
            let (rate, overhead) =
                (self.shop.machine_rate(meter, machine), self.overhead(operation));
            let taken = self.starts[operation].0[side] - overhead.clamp;
            let trip = self.rides.get(operation).copied().flatten().map_or(0.0, |ride| {
                let departure = self.starts[self.slots.len() + operation].0[side];
                area(rate, departure, departure + ride.length)
            });
            self.shop.machines[machine].standby_draw
                * (area(rate, taken - overhead.setup, taken) + trip)
        };
        (0..self.slots.len()).map(standby).sum()
    }

    #[inline]
    fn driving(&self, rate: &Signal, side: usize) -> f64 {
        let Some(transport) = &self.shop.transport else { return 0.0 };
        let mut total = 0.0;
        for ((ride, departure), loaded_draw) in
            self.rides.iter().zip(&self.starts[self.slots.len()..]).zip(&transport.loaded_draw)
        {
            if let Some(ride) = ride {
                let departure = departure.0[side];
                total += transport.empty_draw * area(rate, departure - ride.empty_run, departure)
                    + loaded_draw * area(rate, departure, departure + ride.length);
            }
        }
        for vehicle in &self.front.vehicles {
            let free = vehicle.free.0[side];
            total += transport.empty_draw
                * area(rate, free, free + transport.empty(vehicle.place, transport.origin));
        }
        total
    }
}

#[inline(always)]
fn area(rate: &Signal, from: Ticks, to: Ticks) -> f64 {
    rate.area(from as f64, to as f64)
}
