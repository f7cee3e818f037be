//! From an instance to a shop.

use std::collections::HashMap;

use super::{Downtime, Features, Job, Machine, MachineOption, Operation, Setups, Shop, Transport};
use super::{horizon::horizon, validate::validate};
use crate::instance::{Amounts, Curve, Table};
use crate::{Clock, Figure, InputError, Instance, Meter, Signal};

impl Shop {
    /// Validates and compiles an instance.
    pub fn new(instance: Instance) -> Result<Self, InputError> {
        Self::holding(instance, &[])
    }

    /// The same, with a clock and a horizon that also hold some `moments`.
    pub(crate) fn holding(instance: Instance, moments: &[f64]) -> Result<Self, InputError> {
        validate(&instance)?;
        let clock = Clock::holding(times(&instance).chain(moments.iter().copied()));
        let signal = |curve: &Curve| Signal::new(curve, |time| clock.ceil(time) as f64);
        let mut signals = Vec::from(
            [&Curve::Constant(1.0), &instance.emission_factor, &instance.energy_price].map(signal),
        );

        let mut machines = Vec::new();
        let mut by_name = HashMap::new();
        for (number, machine) in instance.machines.iter().enumerate() {
            let (setups, families) = Setups::new(machine, clock);
            by_name.insert(machine.name.as_str(), (number, families));
            let carbon_signal =
                machine.emission_factor.as_ref().map_or(Meter::Carbon as usize, |own| {
                    signals.push(signal(own));
                    signals.len() - 1
                });
            machines.push(Machine {
                standby_draw: machine.idle_power * clock.time(1) * instance.time_unit.hours(),
                setups,
                downtime: Downtime::new(&machine.downtime, clock),
                carbon_signal,
            });
        }

        let (mut jobs, mut operations, mut options) = (Vec::new(), Vec::new(), Vec::new());
        for job in &instance.jobs {
            for operation in &job.operations {
                operations.push(Operation {
                    job: jobs.len(),
                    options: options.len()..options.len() + operation.options.len(),
                });
                options.extend(operation.options.iter().map(|option| {
                    let (machine, families) = &by_name[option.machine.as_str()];
                    MachineOption {
                        machine: *machine,
                        duration: option.duration.pair().map(|time| clock.ceil(time)),
                        clamp: clock.ceil(option.clamp),
                        unclamp: clock.ceil(option.unclamp),
                        family: families.get(job.family_of(operation)).copied().unwrap_or(0),
                    }
                }));
            }
            jobs.push(Job {
                operations: operations.len() - job.operations.len()..operations.len(),
                release: clock.ceil(job.release),
                due: job.due.map_or(Job::NEVER_DUE, |due| clock.ceil(due).min(Job::NEVER_DUE)),
                weight: job.weight(),
            });
        }

        let features = Features {
            intervals: instance
                .options()
                .any(|option| matches!(option.duration, Figure::Interval(_))),
            setups: machines.iter().any(|machine| machine.setups.longest() > 0),
            clamping: options.iter().any(|option| option.clamp > 0 || option.unclamp > 0),
            downtime: machines.iter().any(|machine| !machine.downtime.windows().is_empty()),
            standby: machines.iter().any(|machine| machine.standby_draw > 0.0),
        };
        let charges = Default::default();
        let mut shop = Self {
            instance,
            clock,
            jobs,
            operations,
            options,
            machines,
            transport: None,
            features,
            horizon: 0,
            past: None,
            signals,
            charges,
        };
        shop.charges = Meter::ALL.map(|meter| charges_of(&shop, meter));
        shop.transport = shop
            .instance
            .transport
            .as_ref()
            .map(|given| Transport::new(given, &shop))
            .transpose()?;
        shop.horizon = horizon(&shop, moments.iter().copied().fold(0.0, f64::max))?;
        Ok(shop)
    }
}

/// Every time in the instance.
fn times(instance: &Instance) -> impl Iterator<Item = f64> {
    fn cells(table: &Table) -> impl Iterator<Item = f64> {
        table.values().flat_map(|row| row.values().copied())
    }
    let of_options = instance.options().flat_map(|option| {
        let [low, high] = option.duration.pair();
        [low, high, option.clamp, option.unclamp]
    });
    let of_jobs = instance.jobs.iter().flat_map(|job| [job.release, job.due.unwrap_or(0.0)]);
    let machines = instance.machines.iter();
    let of_machines = machines
        .clone()
        .flat_map(|machine| cells(&machine.setups).chain(machine.downtime.concat()));
    let of_travel = instance
        .transport
        .iter()
        .flat_map(|transport| cells(&transport.times).chain(cells(transport.empty_table())));
    let own_curves = machines.filter_map(|machine| machine.emission_factor.as_ref());
    let of_curves =
        own_curves.chain([&instance.emission_factor, &instance.energy_price]).flat_map(|curve| {
            match curve {
                Curve::Constant(_) => Vec::new(),
                Curve::Steps { times, period, .. } => times.iter().chain(period).copied().collect(),
            }
        });
    of_options.chain(of_jobs).chain(of_machines).chain(of_travel).chain(of_curves)
}

fn charges_of(shop: &Shop, meter: Meter) -> Vec<[f64; 2]> {
    let instance = &shop.instance;
    let carbon = |amounts: &Amounts| {
        amounts.iter().map(|(name, amount)| amount * instance.materials[name]).sum::<f64>()
    };
    let operations = instance.jobs.iter().flat_map(|job| &job.operations);
    let given = operations
        .flat_map(|operation| operation.options.iter().map(move |option| (operation, option)));
    let charge = given.zip(&shop.options).map(|((operation, option), compiled)| {
        let machine = &instance.machines[compiled.machine];
        let rate = shop.machine_rate(meter, compiled.machine).constant().unwrap_or(0.0);
        let (once, hourly) = match meter {
            Meter::Energy => (0.0, 0.0),
            Meter::Carbon => (
                carbon(&operation.materials) + carbon(&option.materials),
                carbon(&machine.materials_per_hour),
            ),
            Meter::Cost => (0.0, machine.cost_per_hour),
        };
        option.duration.pair().map(|duration| {
            let drawn = instance.processing_energy(machine, option, duration);
            rate * drawn + once + hourly * duration * instance.time_unit.hours()
        })
    });
    charge.collect()
}
