//! A schedule's rows, matched to the shop's operations, machines and vehicles.

use std::collections::{BTreeMap, HashMap};

use super::in_order;
use crate::error::require;
use crate::instance::{self, lookup};
use crate::shop::{JobId, OperationId, OptionId};
use crate::{Figure, HIGH, LOW, OperationRow, Schedule, ScheduleError, Shop, Step, TripRow};

/// One operation as scheduled.
pub(crate) struct Visit<'a> {
    pub job: JobId,
    pub operation: &'a instance::Operation,
    pub option: OptionId,
    pub given: &'a instance::MachineOption,
    pub start: [f64; 2],
    pub end: [f64; 2],
    pub setup: f64,
    pub clamp: f64,
    pub unclamp: f64,
}

pub(crate) struct Floor<'a> {
    pub shop: &'a Shop,
    /// By operation.
    pub visits: Vec<Visit<'a>>,
    /// Each machine's operations, in the order listed.
    pub queues: Vec<Vec<OperationId>>,
    /// By trip number.
    pub trips: Vec<Option<&'a TripRow>>,
    /// Each working vehicle's trip numbers, in the order listed.
    pub routes: BTreeMap<i64, Vec<usize>>,
}

impl Visit<'_> {
    /// When the clamp begins, and so when the job must be there.
    pub fn taken(&self, side: usize) -> f64 {
        self.start[side] - self.clamp
    }

    /// When the unclamp ends.
    pub fn freed(&self, side: usize) -> f64 {
        self.end[side] + self.unclamp
    }
}

impl<'a> Floor<'a> {
    pub fn new(shop: &'a Shop, schedule: &'a Schedule) -> Result<Self, ScheduleError> {
        let jobs: HashMap<_, _> = shop
            .instance
            .jobs
            .iter()
            .enumerate()
            .map(|(number, job)| (job.name.as_str(), number))
            .collect();
        let job_named = |name: &str| {
            jobs.get(name)
                .copied()
                .ok_or_else(|| ScheduleError(format!("the shop has no job \"{name}\"")))
        };
        let mut floor = Self {
            shop,
            visits: Vec::new(),
            queues: vec![Vec::new(); shop.machines.len()],
            trips: vec![None; shop.trip_count()],
            routes: BTreeMap::new(),
        };
        let mut visits: Vec<_> = shop.operations.iter().map(|_| None).collect();
        for row in &schedule.operations {
            let (operation, visit) = floor.visit(job_named(&row.job)?, row)?;
            floor.queues[shop.options[visit.option].machine].push(operation);
            require!(
                visits[operation].replace(visit).is_none(),
                "{} is listed twice",
                floor.label(operation)
            );
        }
        for (operation, visit) in visits.into_iter().enumerate() {
            let visit = visit.ok_or_else(|| {
                ScheduleError(format!("{} is not scheduled", floor.label(operation)))
            })?;
            floor.visits.push(visit);
        }
        for row in &schedule.trips {
            floor.admit_trip(job_named(&row.job)?, row)?;
        }
        floor.fit_neighbours();
        Ok(floor)
    }

    fn visit(
        &self,
        job: JobId,
        row: &OperationRow,
    ) -> Result<(OperationId, Visit<'a>), ScheduleError> {
        let operations = &self.shop.instance.jobs[job].operations;
        require!(
            (0..operations.len() as i64).contains(&row.operation),
            "job \"{}\" has no operation {}",
            row.job,
            row.operation
        );
        let operation = &operations[row.operation as usize];
        let id = self.shop.jobs[job].operations.start + row.operation as usize;
        require!(
            (0..operation.options.len() as i64).contains(&row.option),
            "{} has no option {}",
            self.label(id),
            row.option
        );
        let given = &operation.options[row.option as usize];
        require!(
            row.machine == given.machine,
            "{} is on \"{}\", but its option {} runs on \"{}\"",
            self.label(id),
            row.machine,
            row.option,
            given.machine
        );
        sound_times(row.start, row.end, || self.label(id))?;
        let option = self.shop.operations[id].options.start + row.option as usize;
        let (start, end) = (row.start.pair(), row.end.pair());
        Ok((
            id,
            Visit {
                job,
                operation,
                option,
                given,
                start,
                end,
                setup: 0.0,
                clamp: given.clamp,
                unclamp: given.unclamp,
            },
        ))
    }

    fn admit_trip(&mut self, job: JobId, row: &'a TripRow) -> Result<(), ScheduleError> {
        let shop = self.shop;
        let Some(transport) = &shop.instance.transport else {
            return Err(ScheduleError(format!(
                "{} is listed, but the shop has no transport",
                trip_label(row)
            )));
        };
        let count = shop.jobs[job].operations.len() as i64;
        require!(
            (0..=count).contains(&row.operation),
            "{} names operation {}, which the job does not have",
            trip_label(row),
            row.operation
        );
        sound_times(row.start, row.end, || trip_label(row))?;
        let trip = self.trip_number(job, row.operation as usize);
        require!(self.trips[trip].replace(row).is_none(), "{} is listed twice", trip_label(row));
        match (transport.vehicles, row.vehicle) {
            (None, None) => Ok(()),
            (Some(fleet), Some(vehicle)) if (0..fleet).contains(&vehicle) => {
                self.routes.entry(vehicle).or_default().push(trip);
                Ok(())
            }
            (Some(fleet), _) => Err(ScheduleError(format!(
                "{} needs a vehicle from 0 to {}",
                trip_label(row),
                fleet - 1
            ))),
            (None, Some(_)) => Err(ScheduleError(format!(
                "{} names a vehicle, but the shop has no fleet",
                trip_label(row)
            ))),
        }
    }

    /// Sets the setups, and drops the clamps, that follow from each machine's order.
    fn fit_neighbours(&mut self) {
        let instance = &self.shop.instance;
        for (machine, queue) in instance.machines.iter().zip(&self.queues) {
            let mut family = machine.initial_family.as_deref();
            for &operation in queue {
                let visit = &mut self.visits[operation];
                let next = instance.jobs[visit.job].family_of(visit.operation);
                visit.setup =
                    family.and_then(|family| lookup(&machine.setups, family, next)).unwrap_or(0.0);
                family = Some(next);
            }
            for pair in queue
                .windows(2)
                .filter(|pair| pair[0] + 1 == pair[1] && !self.shop.is_last(pair[0]))
            {
                self.visits[pair[0]].unclamp = 0.0;
                self.visits[pair[1]].clamp = 0.0;
            }
        }
    }

    /// The number of the trip to a job's operation `index`, or of its delivery after the last.
    pub fn trip_number(&self, job: JobId, index: usize) -> usize {
        let operation = self.shop.jobs[job].operations.clone().nth(index);
        self.shop.id_of(operation.map_or(Step::Delivery(job), Step::TripTo))
            - self.shop.operations.len()
    }

    /// The trip to a job's operation `index`, or its delivery after the last, if one is listed.
    pub fn trip(&self, job: JobId, index: usize) -> Option<&'a TripRow> {
        *self.trips.get(self.trip_number(job, index))?
    }

    /// One vehicle's trips, each with the length of the empty run before it.
    pub fn route(&self, trips: &[usize]) -> impl Iterator<Item = (f64, &'a TripRow)> {
        let mut place = self.origin();
        trips
            .iter()
            .filter_map(|&trip| self.trips[trip])
            .map(move |row| (self.empty_run(place.replace(&row.to), Some(&row.from)), row))
    }

    pub fn origin(&self) -> Option<&'a str> {
        self.shop.instance.transport.as_ref()?.origin.as_deref()
    }

    /// The length of an empty run, which is 0 to or from an origin that the shop does not have.
    pub fn empty_run(&self, from: Option<&str>, to: Option<&str>) -> f64 {
        let ends = from.zip(to).filter(|(from, to)| from != to);
        let time = ends
            .zip(self.shop.instance.transport.as_ref())
            .and_then(|((from, to), transport)| lookup(transport.empty_table(), from, to));
        time.unwrap_or(0.0)
    }

    /// When a job is complete.
    pub fn completion(&self, job: JobId, side: usize) -> f64 {
        let operations = &self.shop.jobs[job].operations;
        self.trip(job, operations.len())
            .map_or(self.visits[operations.end - 1].freed(side), |delivery| {
                delivery.end.pair()[side]
            })
    }

    pub fn makespan(&self, side: usize) -> f64 {
        (0..self.shop.jobs.len()).map(|job| self.completion(job, side)).fold(0.0, f64::max)
    }

    /// Whether anything starts at different times in the two scenarios.
    pub fn has_two_timings(&self) -> bool {
        let departures = self.trips.iter().flatten().map(|trip| trip.start.pair());
        self.visits
            .iter()
            .map(|visit| visit.start)
            .chain(departures)
            .any(|start| start[LOW] < start[HIGH])
    }

    pub fn label(&self, operation: OperationId) -> String {
        let job = self.shop.operations[operation].job;
        let index = operation - self.shop.jobs[job].operations.start;
        format!("operation {index} of job \"{}\"", self.shop.instance.jobs[job].name)
    }
}

pub(super) fn trip_label(row: &TripRow) -> String {
    format!("the trip of job \"{}\" to \"{}\"", row.job, row.to)
}

fn sound_times(
    start: Figure,
    end: Figure,
    label: impl Fn() -> String,
) -> Result<(), ScheduleError> {
    require!(
        start.pair().iter().chain(&end.pair()).all(|time| time.is_finite()),
        "{} has a time that is not finite",
        label()
    );
    require!(
        in_order(start.pair()[LOW], start.pair()[HIGH]),
        "{} starts later in the low scenario than in the high one: {start}",
        label()
    );
    Ok(())
}
