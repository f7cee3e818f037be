//! The compiled shop: numbers in place of names, and ticks in place of times.

mod compile;
mod downtime;
mod horizon;
mod setups;
mod transport;
mod validate;

use std::ops::Range;

pub use downtime::Downtime;
pub use setups::{FamilyId, Setups};
pub use transport::Transport;
pub use validate::{MAX_MACHINES, MAX_OPERATIONS};

use crate::instance::Standby;
use crate::{Clock, Instance, Meter, Objectives, Past, Signal, Step, Ticks};

/// An index into [`Shop::jobs`].
pub type JobId = usize;
/// An index into [`Shop::operations`]. A job's operations are consecutive.
pub type OperationId = usize;
/// An index into [`Shop::options`]. An operation's options are consecutive.
pub type OptionId = usize;
/// An index into [`Shop::machines`].
pub type MachineId = usize;
/// A machine's own number, or a higher one for the origin or destination.
pub type PlaceId = usize;
/// An operation's own number, or a higher one for a trip. See [`Shop::step`].
pub type StepId = usize;

/// A validated instance, laid out for decoding.
#[derive(Debug)]
pub struct Shop {
    /// What it was compiled from.
    pub instance: Instance,
    /// The length of a tick.
    pub clock: Clock,
    /// The jobs, in the instance's order.
    pub jobs: Vec<Job>,
    /// The operations of all jobs.
    pub operations: Vec<Operation>,
    /// The options of all operations.
    pub options: Vec<MachineOption>,
    /// The machines, in the instance's order.
    pub machines: Vec<Machine>,
    /// Travel between machines, if it takes time.
    pub transport: Option<Transport>,
    /// Which parts of the model the shop uses.
    pub features: Features,
    /// The latest completion that solvers consider.
    pub horizon: Ticks,
    /// What has already happened, in a shop that is being replanned.
    pub past: Option<Past>,
    /// The rate of each meter, and then the machines' own emission factors.
    signals: Vec<Signal>,
    /// By meter, option and scenario: see [`Shop::charges`].
    charges: [Vec<[f64; 2]>; 3],
}

/// A compiled job.
#[derive(Debug)]
pub struct Job {
    /// Its operations, in order.
    pub operations: Range<OperationId>,
    /// Its earliest start.
    pub release: Ticks,
    /// Its due date, or [`Job::NEVER_DUE`].
    pub due: Ticks,
    /// The penalty for each time unit late.
    pub weight: f64,
}

/// A compiled operation.
#[derive(Debug)]
pub struct Operation {
    /// The job it belongs to.
    pub job: JobId,
    /// The ways to run it.
    pub options: Range<OptionId>,
}

/// A compiled way to run an operation.
#[derive(Debug)]
pub struct MachineOption {
    /// Where it runs.
    pub machine: MachineId,
    /// The processing time in each scenario.
    pub duration: [Ticks; 2],
    /// The time to clamp the job.
    pub clamp: Ticks,
    /// The time to unclamp it.
    pub unclamp: Ticks,
    /// The operation's family in this machine's setup table.
    pub family: FamilyId,
}

/// A compiled machine.
#[derive(Debug)]
pub struct Machine {
    /// The kWh it draws in each tick of standby.
    pub standby_draw: f64,
    /// Its changeover times.
    pub setups: Setups,
    /// When it cannot work.
    pub downtime: Downtime,
    /// Its emission factor, as an index into the shop's signals.
    carbon_signal: usize,
}

/// The parts of the model that cost time to decode.
#[allow(clippy::struct_excessive_bools)]
#[derive(Debug, Clone, Copy)]
pub struct Features {
    /// Some duration is an interval.
    pub intervals: bool,
    /// Some setup takes time.
    pub setups: bool,
    /// Some clamp or unclamp takes time.
    pub clamping: bool,
    /// Some machine has downtime.
    pub downtime: bool,
    /// Some machine draws idle power.
    pub standby: bool,
}

impl Job {
    /// The due date of a job that has none: beyond any horizon, and far from overflow.
    pub const NEVER_DUE: Ticks = Ticks::MAX / 4;
}

impl Features {
    /// Whether anything but processing takes a machine's time.
    #[inline]
    pub fn has_overheads(self) -> bool {
        self.setups || self.clamping || self.downtime
    }
}

impl MachineOption {
    /// The processing time halfway between the scenarios, in ticks.
    #[inline]
    pub fn mean_duration(&self) -> f64 {
        0.5 * (self.duration[0] + self.duration[1]) as f64
    }
}

impl Shop {
    /// Whether `operation` is the first of its job.
    #[inline]
    pub fn is_first(&self, operation: OperationId) -> bool {
        self.jobs[self.operations[operation].job].operations.start == operation
    }

    /// Whether `operation` is the last of its job.
    #[inline]
    pub fn is_last(&self, operation: OperationId) -> bool {
        self.jobs[self.operations[operation].job].operations.end == operation + 1
    }

    /// The options of one operation.
    #[inline]
    pub fn options_of(&self, operation: OperationId) -> &[MachineOption] {
        &self.options[self.operations[operation].options.clone()]
    }

    /// The number of vehicles, if it is limited.
    #[inline]
    pub fn fleet(&self) -> Option<usize> {
        self.transport.as_ref()?.vehicles
    }

    /// How many trips there could be: one to each operation, and a delivery for each job.
    /// The trip with step number `s` is trip number `s - operations`.
    #[inline]
    pub fn trip_count(&self) -> usize {
        if self.transport.is_some() { self.operations.len() + self.jobs.len() } else { 0 }
    }

    /// How many operations and possible trips there are.
    #[inline]
    pub fn step_count(&self) -> usize {
        self.operations.len() + self.trip_count()
    }

    /// What a step number stands for.
    #[inline]
    pub fn step(&self, id: StepId) -> Step {
        let count = self.operations.len();
        match id {
            _ if id < count => Step::Operation(id),
            _ if id < 2 * count => Step::TripTo(id - count),
            _ => Step::Delivery(id - 2 * count),
        }
    }

    /// The number of a step.
    #[inline]
    pub fn id_of(&self, step: Step) -> StepId {
        match step {
            Step::Operation(operation) => operation,
            Step::TripTo(operation) => self.operations.len() + operation,
            Step::Delivery(job) => 2 * self.operations.len() + job,
        }
    }

    /// The job that a step serves.
    #[inline]
    pub fn job_of(&self, id: StepId) -> JobId {
        match self.step(id) {
            Step::Operation(operation) | Step::TripTo(operation) => self.operations[operation].job,
            Step::Delivery(job) => job,
        }
    }

    /// The hours in one tick.
    #[inline]
    pub fn hours_per_tick(&self) -> f64 {
        self.clock.time(1) * self.instance.time_unit.hours()
    }

    /// What a meter counts for each kWh that vehicles and auxiliaries draw, over ticks.
    #[inline]
    pub fn rate(&self, meter: Meter) -> &Signal {
        &self.signals[meter as usize]
    }

    /// What a meter counts for each kWh that `machine` draws, over ticks.
    #[inline]
    pub fn machine_rate(&self, meter: Meter, machine: MachineId) -> &Signal {
        match meter {
            Meter::Carbon => &self.signals[self.machines[machine].carbon_signal],
            _ => self.rate(meter),
        }
    }

    /// Every rate that a meter follows.
    pub fn rates(&self, meter: Meter) -> impl Iterator<Item = &Signal> {
        let own = if meter == Meter::Carbon { &self.signals[Meter::ALL.len()..] } else { &[] };
        std::iter::once(self.rate(meter)).chain(own)
    }

    /// For each option and scenario, what it adds to a meter whenever it runs. That includes its
    /// processing energy if its machine's rate is constant.
    #[inline]
    pub fn charges(&self, meter: Meter) -> &[[f64; 2]] {
        &self.charges[meter as usize]
    }

    /// Whether an objective in the set follows a rate that varies or is negative.
    pub fn has_cheap_hours(&self, objectives: Objectives) -> bool {
        let mut rates = objectives.meters().flat_map(|meter| self.rates(meter));
        rates.any(|rate| rate.constant().is_none_or(|value| value < 0.0))
    }

    /// Whether an objective in the set gains when machines are switched on late.
    pub fn has_late_switch_on(&self, objectives: Objectives) -> bool {
        self.instance.standby == Standby::FirstToLast
            && objectives.meters().next().is_some()
            && self.features.standby
    }
}
