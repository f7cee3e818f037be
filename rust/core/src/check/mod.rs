//! The plain path: is a schedule valid, and what is it worth?
//!
//! Everything here works in the instance's own numbers, so a schedule need not lie on the tick grid.

mod floor;
mod ledger;
mod orders;
mod rules;
mod standby;

use std::collections::BTreeMap;

use crate::error::require;
use crate::schedule::Parts;
use crate::{
    Breakdown, Carrier, Figure, HIGH, LOW, Meter, Objective, Plan, Schedule, ScheduleError, Shop,
    Ticks,
};
pub(crate) use floor::Floor;
use ledger::Ledger;
pub(crate) use orders::sorted_steps;

/// How far apart two times may be and still count as equal.
pub(crate) const SLACK: f64 = 1e-6;

/// A schedule may wait beyond its shop's horizon, but not so long that ticks stop being exact.
const LATEST_HOLD: Ticks = 1 << 51;

/// Whether `earlier` is no later than `later`, allowing for the slack and for rounding.
fn in_order(earlier: f64, later: f64) -> bool {
    earlier <= later + SLACK + 4.0 * f64::EPSILON * later.abs()
}

/// Checks every rule and every reported value, and fills in all objectives and breakdowns.
pub fn check(shop: &Shop, schedule: &mut Schedule) -> Result<(), ScheduleError> {
    let floor = Floor::new(shop, schedule)?;
    rules::check(&floor)?;
    sorted_steps(&floor)?;
    let intervals = shop.features.intervals;
    let low = Ledger::new(&floor, LOW);
    let high = (intervals || floor.has_two_timings()).then(|| Ledger::new(&floor, HIGH));
    let (two, high) = (high.is_some(), high.as_ref().unwrap_or(&low));

    let objectives = BTreeMap::from(Objective::ALL.map(|objective| {
        let (first, second) = (low.values[objective], high.values[objective]);
        (objective, Figure::new([first.min(second), first.max(second)], two))
    }));
    let breakdown = BTreeMap::from(
        Meter::ALL
            .map(|meter| (meter.objective(), ledger::breakdown(shop, [&low, high], meter, two))),
    );
    for (objective, reported) in &schedule.objectives {
        agree(objective.name(), *reported, objectives[objective])?;
    }
    for (objective, reported) in &schedule.breakdown {
        require!(breakdown.contains_key(objective), "{} has no breakdown", objective.name());
        agree_in_parts(objective.name(), reported, &breakdown[objective])?;
    }
    (schedule.objectives, schedule.breakdown) = (objectives, breakdown);
    Ok(())
}

/// The plan of a valid schedule. It decodes to the same times, if those lie on the tick grid.
pub fn plan_of(shop: &Shop, schedule: &Schedule) -> Result<Plan, ScheduleError> {
    let floor = Floor::new(shop, schedule)?;
    rules::check(&floor)?;
    let mut steps = sorted_steps(&floor)?;
    let mut carriers = Vec::new();
    if shop.fleet().is_some() {
        carriers.resize(shop.trip_count(), Carrier::BestFit);
        for (vehicle, route) in floor.routes.values().enumerate() {
            for &trip in route {
                carriers[trip] = Carrier::Fixed(vehicle as u32);
            }
        }
    } else {
        steps.retain(|&step| step < shop.operations.len());
    }
    let departures =
        floor.trips.iter().map(|trip| trip.as_ref().map_or([0.0; 2], |trip| trip.start.pair()));
    let starts = floor.visits.iter().map(|visit| visit.start).chain(departures);
    let holds = starts
        .map(|pair| pair.map(|time| shop.clock.floor(time + SLACK / 4.0).clamp(0, LATEST_HOLD)));
    Ok(Plan {
        steps,
        options: floor.visits.iter().map(|visit| visit.option).collect(),
        carriers,
        holds: holds.collect(),
    })
}

fn agree(what: &str, reported: Figure, actual: Figure) -> Result<(), ScheduleError> {
    let close = |(a, b): (f64, f64)| (a - b).abs() <= 1e-6 * b.abs().max(1.0);
    require!(
        reported.pair().into_iter().zip(actual.pair()).all(close),
        "{what} is reported as {reported} but is {actual}"
    );
    Ok(())
}

fn agree_in_parts(
    total: &str,
    reported: &Breakdown,
    actual: &Breakdown,
) -> Result<(), ScheduleError> {
    let compare = |way: &str, reported: &Parts, actual: &Parts| {
        let mut left: BTreeMap<_, _> =
            reported.0.iter().map(|(name, part)| (name, *part)).collect();
        for (name, part) in &actual.0 {
            agree(
                &format!("the {total} of {way} \"{name}\""),
                left.remove(name).unwrap_or_default(),
                *part,
            )?;
        }
        left.keys().next().map_or(Ok(()), |name| {
            Err(ScheduleError(format!("the {total} breakdown has an unknown {way} \"{name}\"")))
        })
    };
    compare("source", &reported.by_source, &actual.by_source)?;
    compare("machine", &reported.by_machine, &actual.by_machine)?;
    compare("job", &reported.by_job, &actual.by_job)
}
