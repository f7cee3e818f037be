//! The rules about time, for machines, jobs and vehicles.

use super::floor::{Floor, trip_label};
use super::in_order;
use crate::error::require;
use crate::instance::lookup;
use crate::shop::JobId;
use crate::{HIGH, LOW, ScheduleError};

type Checked = Result<(), ScheduleError>;

pub(super) fn check(floor: &Floor) -> Checked {
    let two = floor.shop.features.intervals;
    for (side, name) in [(LOW, "low"), (HIGH, "high")] {
        machines(floor, side)
            .and_then(|()| {
                (0..floor.shop.jobs.len()).try_for_each(|job| route_of_job(floor, job, side))
            })
            .and_then(|()| vehicles(floor, side))
            .map_err(|error| {
                if two { ScheduleError(format!("in the {name} scenario, {error}")) } else { error }
            })?;
    }
    Ok(())
}

fn lasts(start: f64, end: f64, length: f64) -> bool {
    in_order(start + length, end) && in_order(end, start + length)
}

fn machines(floor: &Floor, side: usize) -> Checked {
    for (machine, queue) in floor.shop.instance.machines.iter().zip(&floor.queues) {
        let mut windows = machine.downtime.clone();
        windows.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mut windows = windows.into_iter().peekable();
        let mut free = 0.0;
        for &operation in queue {
            let (visit, label) = (&floor.visits[operation], || floor.label(operation));
            let (start, end, duration) =
                (visit.start[side], visit.end[side], visit.given.duration.pair()[side]);
            require!(
                lasts(start, end, duration),
                "{} runs from {start} to {end}, but its duration is {duration}",
                label()
            );
            let begin = visit.taken(side) - visit.setup;
            require!(
                in_order(free, begin),
                "{} needs machine \"{}\" from {begin}, with a setup of {} and a clamp of {}, but it is not free until {free}",
                label(),
                machine.name,
                visit.setup,
                visit.clamp
            );
            free = visit.freed(side);
            while windows.next_if(|window| in_order(window[1], begin)).is_some() {}
            if let Some(&[from, to]) = windows.peek() {
                require!(
                    in_order(free, from),
                    "{} holds machine \"{}\" from {begin} to {free}, which meets its downtime from {from} to {to}",
                    label(),
                    machine.name
                );
            }
        }
    }
    Ok(())
}

fn route_of_job(floor: &Floor, job: JobId, side: usize) -> Checked {
    let (given, transport) =
        (&floor.shop.instance.jobs[job], floor.shop.instance.transport.as_ref());
    let (mut ready, mut place, mut event) = (given.release, floor.origin(), "is released");
    let stops = floor.shop.jobs[job].operations.clone().map(Some).chain([None]);
    for (index, operation) in stops.enumerate() {
        let target = match operation {
            Some(operation) => Some(floor.visits[operation].given.machine.as_str()),
            None => transport.and_then(|transport| transport.destination.as_deref()),
        };
        match (
            transport.zip(place.zip(target)).filter(|(_, (from, to))| from != to),
            floor.trip(job, index),
        ) {
            (None, None) => {}
            (None, Some(row)) => {
                return Err(ScheduleError(format!(
                    "{} is listed, but the job does not change place",
                    trip_label(row)
                )));
            }
            (Some((_, (from, to))), None) => {
                return Err(ScheduleError(format!(
                    "the trip of job \"{}\" from \"{from}\" to \"{to}\" is missing",
                    given.name
                )));
            }
            (Some((transport, (from, to))), Some(row)) => {
                let (start, end) = (row.start.pair()[side], row.end.pair()[side]);
                let length = lookup(&transport.times, from, to).unwrap_or(0.0);
                require!(
                    row.from == from && row.to == to,
                    "{} must go from \"{from}\" to \"{to}\"",
                    trip_label(row)
                );
                require!(
                    in_order(ready, start),
                    "{} leaves at {start}, before the job {event} at {ready}",
                    trip_label(row)
                );
                require!(
                    lasts(start, end, length),
                    "{} runs from {start} to {end}, but the travel time is {length}",
                    trip_label(row)
                );
                (ready, event) = (end, "arrives");
            }
        }
        if let Some(operation) = operation {
            let visit = &floor.visits[operation];
            let taken = visit.taken(side);
            require!(
                in_order(ready, taken),
                "{} needs its job at {taken}, before the job {event} at {ready}",
                floor.label(operation)
            );
            (ready, place, event) = (visit.freed(side), target, "leaves its previous operation");
        }
    }
    Ok(())
}

fn vehicles(floor: &Floor, side: usize) -> Checked {
    for (vehicle, trips) in &floor.routes {
        let mut free = 0.0;
        for (empty_run, row) in floor.route(trips) {
            let (start, there) = (row.start.pair()[side], free + empty_run);
            require!(
                in_order(there, start),
                "{} leaves at {start}, but vehicle {vehicle} cannot be there until {there}",
                trip_label(row)
            );
            free = row.end.pair()[side];
        }
    }
    Ok(())
}
