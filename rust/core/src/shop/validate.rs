//! What an instance must satisfy before it is compiled.

use std::collections::HashSet;

use crate::error::suggestion;
use crate::instance::{Amounts, Curve, Job, Machine, MachineOption, Operation, Table, Transport};
use crate::{InputError, Instance};

/// The most operations a shop may have.
pub const MAX_OPERATIONS: usize = 1_000_000;
/// The most machines a shop may have.
pub const MAX_MACHINES: usize = 10_000;
/// Keeps every product and sum of an instance's numbers finite.
const MAX_NUMBER: f64 = 1e18;

type Checked = Result<(), InputError>;

fn ensure(holds: bool, message: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(InputError(message())) }
}

pub(super) fn validate(instance: &Instance) -> Checked {
    let operations: usize = instance.jobs.iter().map(|job| job.operations.len()).sum();
    for (what, count, limit) in [
        ("machines", instance.machines.len(), MAX_MACHINES),
        ("operations", operations, MAX_OPERATIONS),
    ] {
        ensure(count <= limit, || format!("the shop has {count} {what}; the limit is {limit}"))?;
    }
    let machines = names("machine", instance.machines.iter().map(|machine| &machine.name))?;
    names("job", instance.jobs.iter().map(|job| &job.name))?;
    curve("emission_factor", &instance.emission_factor, amount)?;
    curve("energy_price", &instance.energy_price, finite)?;
    amount("auxiliary_power", instance.auxiliary_power)?;
    for (name, &factor) in &instance.materials {
        amount(&format!("\"{name}\""), factor).map_err(|error| error.within("materials"))?;
    }
    let scope = Scope { instance, machines };
    for machine in &instance.machines {
        scope
            .machine(machine)
            .map_err(|error| error.within(format!("machine \"{}\"", machine.name)))?;
    }
    for job in &instance.jobs {
        scope.job(job).map_err(|error| error.within(format!("job \"{}\"", job.name)))?;
    }
    instance.transport.iter().try_for_each(transport).map_err(|error| error.within("transport"))
}

/// The names that the parts of an instance may refer to.
struct Scope<'a> {
    instance: &'a Instance,
    machines: HashSet<&'a str>,
}

impl Scope<'_> {
    fn machine(&self, machine: &Machine) -> Checked {
        amount("power", machine.power)?;
        amount("idle_power", machine.idle_power)?;
        amount("cost_per_hour", machine.cost_per_hour)?;
        machine.emission_factor.iter().try_for_each(|own| curve("emission_factor", own, amount))?;
        self.materials("materials_per_hour", &machine.materials_per_hour)?;
        table("setups", &machine.setups)?;
        machine.downtime.iter().try_for_each(|&window| interval("downtime", window))
    }

    fn job(&self, job: &Job) -> Checked {
        ensure(!job.operations.is_empty(), || {
            "operations: there are none; a job needs at least one".into()
        })?;
        amount("release", job.release)?;
        amount("due", job.due.unwrap_or(0.0))?;
        amount("weight", job.weight())?;
        amount("mass", job.mass)?;
        for (number, operation) in job.operations.iter().enumerate() {
            self.operation(operation)
                .map_err(|error| error.within(format!("operation {number}")))?;
        }
        let weighed = self
            .instance
            .transport
            .as_ref()
            .is_some_and(|transport| transport.vehicle_mass.is_some());
        let left = job.masses().last().unwrap_or(0.0);
        ensure(!weighed || left >= -1e-9 * job.mass, || {
            format!(
                "mass: {} is less than the {} that its operations' mass_loss removes",
                job.mass,
                job.mass - left
            )
        })
    }

    fn operation(&self, operation: &Operation) -> Checked {
        ensure(!operation.options.is_empty(), || {
            "options: there are none; an operation needs at least one".into()
        })?;
        amount("mass_loss", operation.mass_loss)?;
        self.materials("materials", &operation.materials)?;
        for (number, option) in operation.options.iter().enumerate() {
            self.option(option).map_err(|error| error.within(format!("option {number}")))?;
        }
        Ok(())
    }

    fn option(&self, option: &MachineOption) -> Checked {
        ensure(self.machines.contains(option.machine.as_str()), || {
            let hint = suggestion(
                &option.machine,
                self.instance.machines.iter().map(|machine| machine.name.as_str()),
            );
            format!("machine: \"{}\" is not listed under machines.{hint}", option.machine)
        })?;
        interval("duration", option.duration.pair())?;
        ensure(option.power.is_none() || option.energy.is_none(), || {
            "power and energy: give only one of them".into()
        })?;
        amount("power", option.power.unwrap_or(0.0))?;
        amount("energy", option.energy.unwrap_or(0.0))?;
        amount("clamp", option.clamp)?;
        amount("unclamp", option.unclamp)?;
        self.materials("materials", &option.materials)
    }

    fn materials(&self, field: &str, amounts: &Amounts) -> Checked {
        let known = &self.instance.materials;
        amounts.iter().try_for_each(|(name, &used)| {
            ensure(known.contains_key(name), || {
                let hint = suggestion(name, known.keys().map(String::as_str));
                format!("{field}: \"{name}\" is not listed under the shop's materials.{hint}")
            })?;
            amount(&format!("{field}, \"{name}\""), used)
        })
    }
}

fn names<'a>(
    kind: &str,
    names: impl Iterator<Item = &'a String>,
) -> Result<HashSet<&'a str>, InputError> {
    let mut seen = HashSet::new();
    for (number, name) in names.enumerate() {
        ensure(!name.is_empty(), || format!("{kind}s[{number}], name: it is empty"))?;
        ensure(seen.insert(name.as_str()), || {
            format!(
                "{kind}s[{number}], name: \"{name}\" is a duplicate; {kind} names must be unique"
            )
        })?;
    }
    ensure(!seen.is_empty(), || format!("{kind}s: there are none; a shop needs at least one"))?;
    Ok(seen)
}

fn transport(transport: &Transport) -> Checked {
    table("times", &transport.times)?;
    transport.empty_times.iter().try_for_each(|times| table("empty_times", times))?;
    let vehicles = transport.vehicles.unwrap_or(1);
    ensure(vehicles >= 1, || {
        format!("vehicles: {vehicles} is too few; leave it out for an unlimited fleet")
    })?;
    amount("loaded_power", transport.loaded_power)?;
    amount("empty_power", transport.empty_power)?;
    positive("vehicle_mass", transport.vehicle_mass.unwrap_or(1.0))?;
    positive("efficiency", transport.efficiency.unwrap_or(1.0))
}

fn curve(field: &str, curve: &Curve, value: fn(&str, f64) -> Checked) -> Checked {
    let (times, values, period) = match curve {
        Curve::Constant(constant) => return value(field, *constant),
        Curve::Steps { times, values, period } => (times, values, period),
    };
    ensure(times.len() == values.len(), || {
        format!("{field}: it has {} times but {} values", times.len(), values.len())
    })?;
    ensure(times.first() == Some(&0.0), || format!("{field}, times: the first must be 0"))?;
    let mut last = -1.0;
    for (step, (&time, &level)) in times.iter().zip(values).enumerate() {
        amount(&format!("{field}, times[{step}]"), time)?;
        ensure(time > last, || {
            format!("{field}, times[{step}]: {time} does not come after {last}")
        })?;
        value(&format!("{field}, values[{step}]"), level)?;
        last = time;
    }
    period.iter().try_for_each(|&period| {
        amount(&format!("{field}, period"), period)?;
        ensure(period > last, || {
            format!("{field}, period: {period} must exceed the last time, {last}")
        })
    })
}

fn table(field: &str, table: &Table) -> Checked {
    let mut cells =
        table.iter().flat_map(|(from, row)| row.iter().map(move |(to, &time)| (from, to, time)));
    match cells.find(|&(_, _, time)| amount(field, time).is_err()) {
        Some((from, to, time)) => amount(&format!("{field}, from \"{from}\" to \"{to}\""), time),
        None => Ok(()),
    }
}

fn interval(field: &str, [low, high]: [f64; 2]) -> Checked {
    amount(field, low)?;
    amount(field, high)?;
    ensure(low <= high, || format!("{field}: the interval [{low}, {high}] is reversed"))
}

fn positive(field: &str, value: f64) -> Checked {
    finite(field, value)?;
    ensure(value >= 1.0 / MAX_NUMBER, || format!("{field}: {value} must be above 0"))
}

fn amount(field: &str, value: f64) -> Checked {
    finite(field, value)?;
    ensure(value >= 0.0, || format!("{field}: {value} is negative"))
}

fn finite(field: &str, value: f64) -> Checked {
    ensure(value.is_finite(), || format!("{field}: {value} is not a finite number"))?;
    ensure(value.abs() <= MAX_NUMBER, || {
        format!("{field}: {value:e} is beyond the limit of {MAX_NUMBER:e}")
    })
}
