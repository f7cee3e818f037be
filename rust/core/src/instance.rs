//! A shop as its owner describes it: names, and numbers in the instance's own units.
//!
//! The fields are those of the instance file; `docs/model.md` gives their meaning.
#![allow(missing_docs)]

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::Figure;

/// `{material: amount}`.
pub type Amounts = BTreeMap<String, f64>;
/// `{from: {to: time}}`.
pub type Table = BTreeMap<String, BTreeMap<String, f64>>;

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub struct Instance {
    pub machines: Vec<Machine>,
    pub jobs: Vec<Job>,
    pub time_unit: TimeUnit,
    pub emission_factor: Curve,
    pub energy_price: Curve,
    pub auxiliary_power: f64,
    pub materials: Amounts,
    pub standby: Standby,
    pub transport: Option<Transport>,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub struct Machine {
    pub name: String,
    pub power: f64,
    pub idle_power: f64,
    pub emission_factor: Option<Curve>,
    pub cost_per_hour: f64,
    pub materials_per_hour: Amounts,
    pub setups: Table,
    pub initial_family: Option<String>,
    pub downtime: Vec<[f64; 2]>,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub struct Job {
    pub name: String,
    pub operations: Vec<Operation>,
    pub release: f64,
    pub due: Option<f64>,
    pub weight: Option<f64>,
    pub family: Option<String>,
    pub mass: f64,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub struct Operation {
    pub options: Vec<MachineOption>,
    pub family: Option<String>,
    pub materials: Amounts,
    pub mass_loss: f64,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub struct MachineOption {
    pub machine: String,
    pub duration: Figure,
    pub power: Option<f64>,
    pub energy: Option<f64>,
    pub clamp: f64,
    pub unclamp: f64,
    pub materials: Amounts,
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub struct Transport {
    pub times: Table,
    pub empty_times: Option<Table>,
    pub vehicles: Option<i64>,
    pub origin: Option<String>,
    pub destination: Option<String>,
    pub loaded_power: f64,
    pub empty_power: f64,
    pub vehicle_mass: Option<f64>,
    pub efficiency: Option<f64>,
}

/// A signal as it is written: a number or a step function.
#[derive(Debug, Clone, Deserialize)]
#[serde(untagged)]
pub enum Curve {
    Constant(f64),
    Steps { times: Vec<f64>, values: Vec<f64>, period: Option<f64> },
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
pub enum TimeUnit {
    #[serde(rename = "s")]
    Seconds,
    #[default]
    #[serde(rename = "min")]
    Minutes,
    #[serde(rename = "h")]
    Hours,
}

/// When machines draw their idle power.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Standby {
    #[default]
    FirstToLast,
    ZeroToLast,
    Always,
    SetupAndTransport,
}

impl Default for Curve {
    fn default() -> Self {
        Self::Constant(0.0)
    }
}

impl TimeUnit {
    /// The length of one unit in hours.
    pub fn hours(self) -> f64 {
        match self {
            Self::Seconds => 1.0 / 3600.0,
            Self::Minutes => 1.0 / 60.0,
            Self::Hours => 1.0,
        }
    }
}

impl Instance {
    /// Every option of every operation, in job order.
    pub fn options(&self) -> impl Iterator<Item = &MachineOption> {
        self.jobs.iter().flat_map(|job| &job.operations).flat_map(|operation| &operation.options)
    }

    /// The kWh that an option draws when it runs for `duration` on `machine`.
    pub fn processing_energy(
        &self,
        machine: &Machine,
        option: &MachineOption,
        duration: f64,
    ) -> f64 {
        let power = option.power.unwrap_or(machine.power);
        option.energy.unwrap_or(power * duration * self.time_unit.hours())
    }
}

impl Job {
    /// The penalty for each time unit late.
    pub fn weight(&self) -> f64 {
        self.weight.unwrap_or(1.0)
    }

    /// The setup family of one of this job's operations.
    pub fn family_of<'a>(&'a self, operation: &'a Operation) -> &'a str {
        operation.family.as_ref().or(self.family.as_ref()).unwrap_or(&self.name)
    }

    /// The mass before each operation, and then after the last.
    pub fn masses(&self) -> impl Iterator<Item = f64> {
        let after = self.operations.iter().scan(self.mass, |mass, operation| {
            *mass -= operation.mass_loss;
            Some(*mass)
        });
        std::iter::once(self.mass).chain(after)
    }
}

impl Transport {
    /// The table that empty runs follow.
    pub fn empty_table(&self) -> &Table {
        self.empty_times.as_ref().filter(|table| !table.is_empty()).unwrap_or(&self.times)
    }

    /// The draw of a vehicle that carries `mass`.
    pub fn power_carrying(&self, mass: f64) -> f64 {
        self.vehicle_mass.map_or(self.loaded_power, |own| {
            self.empty_power * (own + mass) / (self.efficiency.unwrap_or(1.0) * own)
        })
    }
}

/// One cell of a table, if it is there.
pub fn lookup(table: &Table, from: &str, to: &str) -> Option<f64> {
    table.get(from)?.get(to).copied()
}
