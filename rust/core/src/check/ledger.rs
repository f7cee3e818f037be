//! The objectives of a valid schedule in one scenario, and where energy, carbon and cost come from.

use super::floor::Floor;
use super::{SLACK, standby};
use crate::instance::{Amounts, Curve};
use crate::schedule::Parts;
use crate::shop::{JobId, MachineId};
use crate::{Breakdown, Figure, Meter, Objective, Shop, Signal, Values};

/// The sources that every shop has. Its materials follow them.
const SOURCES: [&str; 4] = ["processing", "standby", "transport", "auxiliary"];
const PROCESSING: usize = 0;
const STANDBY: usize = 1;
const TRANSPORT: usize = 2;
const AUXILIARY: usize = 3;

/// An amount for each meter.
type Reading = [f64; 3];

/// Whom an amount is booked to.
#[derive(Clone, Copy)]
struct Account {
    source: usize,
    machine: Option<MachineId>,
    job: Option<JobId>,
}

pub(super) struct Ledger {
    pub values: Values,
    by_source: Vec<Reading>,
    /// The last row is shared, here and in `by_job`.
    by_machine: Vec<Reading>,
    by_job: Vec<Reading>,
}

/// The emission factor and the price that a draw meets, in the instance's time unit.
#[derive(Clone, Copy)]
struct Rates<'a> {
    carbon: &'a Signal,
    price: &'a Signal,
    hours: f64,
}

impl Rates<'_> {
    fn energy(self, kwh: f64, [from, to]: [f64; 2]) -> Reading {
        [kwh, kwh * self.carbon.mean(from, to), kwh * self.price.mean(from, to)]
    }

    fn power(self, kw: f64, span: [f64; 2]) -> Reading {
        self.energy(kw * (span[1] - span[0]) * self.hours, span)
    }
}

fn signal(curve: &Curve) -> Signal {
    Signal::new(curve, |time| time)
}

impl Ledger {
    pub fn new(floor: &Floor, side: usize) -> Self {
        let instance = &floor.shop.instance;
        let mut ledger = Self {
            values: Values::default(),
            by_source: vec![[0.0; 3]; SOURCES.len() + instance.materials.len()],
            by_machine: vec![[0.0; 3]; instance.machines.len() + 1],
            by_job: vec![[0.0; 3]; instance.jobs.len() + 1],
        };
        let (carbon, price) = (signal(&instance.emission_factor), signal(&instance.energy_price));
        let rates = Rates { carbon: &carbon, price: &price, hours: instance.time_unit.hours() };
        ledger.jobs(floor, side);
        for (machine, standby) in standby::spans(floor, side).enumerate() {
            let own = instance.machines[machine].emission_factor.as_ref().map(signal);
            ledger.machine(
                floor,
                machine,
                side,
                &standby,
                Rates { carbon: own.as_ref().unwrap_or(&carbon), ..rates },
            );
        }
        ledger.transport(floor, side, rates);
        let auxiliary = rates.power(instance.auxiliary_power, [0.0, floor.makespan(side)]);
        ledger.book(Account { source: AUXILIARY, machine: None, job: None }, auxiliary);
        ledger
    }

    fn book(&mut self, account: Account, reading: Reading) {
        let machine = account.machine.unwrap_or(self.by_machine.len() - 1);
        let job = account.job.unwrap_or(self.by_job.len() - 1);
        for (meter, amount) in Meter::ALL.into_iter().zip(reading) {
            self.values[meter.objective()] += amount;
            self.by_source[account.source][meter as usize] += amount;
            self.by_machine[machine][meter as usize] += amount;
            self.by_job[job][meter as usize] += amount;
        }
    }

    fn jobs(&mut self, floor: &Floor, side: usize) {
        let values = &mut self.values;
        values[Objective::Makespan] = floor.makespan(side);
        for (number, job) in floor.shop.instance.jobs.iter().enumerate() {
            let completion = floor.completion(number, side);
            values[Objective::FlowTime] += completion - job.release;
            // Less than the slack is rounding, as in 0.1 + 0.2 against a due date of 0.3.
            let lateness = job.due.map_or(0.0, |due| completion - due);
            if lateness > SLACK * 1e-3 {
                values[Objective::Tardiness] += job.weight() * lateness;
                values[Objective::MaxTardiness] = values[Objective::MaxTardiness].max(lateness);
                values[Objective::TardyJobs] += f64::from(lateness > SLACK);
            }
        }
    }

    fn machine(
        &mut self,
        floor: &Floor,
        number: MachineId,
        side: usize,
        standby: &[[f64; 2]],
        rates: Rates,
    ) {
        let instance = &floor.shop.instance;
        let machine = &instance.machines[number];
        let mut load = 0.0;
        for visit in floor.queues[number].iter().map(|&operation| &floor.visits[operation]) {
            let duration = visit.given.duration.pair()[side];
            let account =
                Account { source: PROCESSING, machine: Some(number), job: Some(visit.job) };
            let kwh = instance.processing_energy(machine, visit.given, duration);
            self.book(account, rates.energy(kwh, [visit.start[side], visit.end[side]]));
            self.book(account, [0.0, 0.0, machine.cost_per_hour * duration * rates.hours]);
            self.materials(
                &instance.materials,
                account,
                &machine.materials_per_hour,
                duration * rates.hours,
            );
            self.materials(&instance.materials, account, &visit.operation.materials, 1.0);
            self.materials(&instance.materials, account, &visit.given.materials, 1.0);
            self.values[Objective::SetupTime] += visit.setup;
            load += duration;
        }
        self.values[Objective::TotalLoad] += load;
        self.values[Objective::MaxLoad] = self.values[Objective::MaxLoad].max(load);
        for &span in standby {
            self.book(
                Account { source: STANDBY, machine: Some(number), job: None },
                rates.power(machine.idle_power, span),
            );
        }
    }

    fn materials(&mut self, factors: &Amounts, account: Account, used: &Amounts, times: f64) {
        for (name, amount) in used {
            let source = SOURCES.len() + factors.keys().take_while(|&known| known != name).count();
            self.book(Account { source, ..account }, [0.0, amount * times * factors[name], 0.0]);
        }
    }

    fn transport(&mut self, floor: &Floor, side: usize, rates: Rates) {
        let Some(transport) = &floor.shop.instance.transport else { return };
        let account = Account { source: TRANSPORT, machine: None, job: None };
        for (number, job) in floor.shop.instance.jobs.iter().enumerate() {
            for (trip, mass) in job
                .masses()
                .enumerate()
                .filter_map(|(index, mass)| Some((floor.trip(number, index)?, mass)))
            {
                let span = [trip.start.pair()[side], trip.end.pair()[side]];
                self.book(
                    Account { job: Some(number), ..account },
                    rates.power(transport.power_carrying(mass), span),
                );
            }
        }
        for trips in floor.routes.values() {
            let (mut place, mut free) = (None, 0.0);
            for (empty_run, trip) in floor.route(trips) {
                let start = trip.start.pair()[side];
                self.book(account, rates.power(transport.empty_power, [start - empty_run, start]));
                (place, free) = (Some(trip.to.as_str()), trip.end.pair()[side]);
            }
            self.book(
                account,
                rates.power(
                    transport.empty_power,
                    [free, free + floor.empty_run(place, floor.origin())],
                ),
            );
        }
    }
}

/// One meter's parts in both scenarios, under their names.
pub(super) fn breakdown(
    shop: &Shop,
    ledgers: [&Ledger; 2],
    meter: Meter,
    intervals: bool,
) -> Breakdown {
    let instance = &shop.instance;
    let parts = |names: Vec<String>, rows: fn(&Ledger) -> &[Reading]| {
        let figure = |row: usize| {
            Figure::new(ledgers.map(|ledger| rows(ledger)[row][meter as usize]), intervals)
        };
        Parts(names.into_iter().enumerate().map(|(row, name)| (name, figure(row))).collect())
    };
    let materials =
        instance.materials.keys().filter(|_| meter == Meter::Carbon).map(String::as_str);
    let machines = instance.machines.iter().map(|machine| machine.name.clone());
    let jobs = instance.jobs.iter().map(|job| job.name.clone());
    Breakdown {
        by_source: parts(materials.fold(SOURCES.map(String::from).into(), with_row), |ledger| {
            &ledger.by_source
        }),
        by_machine: parts(with_row(machines.collect(), "shared"), |ledger| &ledger.by_machine),
        by_job: parts(with_row(jobs.collect(), "shared"), |ledger| &ledger.by_job),
    }
}

/// Adds a row, with asterisks after its name for as long as that name is taken.
fn with_row(mut names: Vec<String>, name: &str) -> Vec<String> {
    let mut name = name.to_owned();
    while names.contains(&name) {
        name.push('*');
    }
    names.push(name);
    names
}
