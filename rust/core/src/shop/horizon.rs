//! How far ahead solvers look.

use super::Shop;
use crate::signal::common_divisor;
use crate::{HIGH, InputError, Signal, Ticks};

/// Times up to twice this are exact as floats, and sums of a few are far from overflow.
const MAX_HORIZON: f64 = 1e15;

/// A time by which some best schedule ends, whatever the goal, unless waiting pays without end.
///
/// After `now` and the last release, downtime and step of a signal that does not repeat, only
/// repeating signals change. From then on the steps can run one at a time, and none gains by waiting
/// longer than the signals' common period. With intervals, each scenario may do so in its turn.
pub(super) fn horizon(shop: &Shop, now: f64) -> Result<Ticks, InputError> {
    let varying = || shop.signals.iter().filter(|signal| signal.constant().is_none());
    let last_edges = varying()
        .filter(|signal| signal.period().is_none())
        .filter_map(|signal| signal.edges().last());
    let window_ends = shop
        .machines
        .iter()
        .filter_map(|machine| machine.downtime.windows().last())
        .map(|window| window[1]);
    let releases = shop.jobs.iter().map(|job| job.release);
    let settled = releases
        .chain(window_ends)
        .map(|time| time as f64)
        .chain(last_edges)
        .fold(shop.clock.scale(now), f64::max);

    let longest_block = |operation| {
        let blocks = shop.options_of(operation).iter().map(|option| {
            let setup = shop.machines[option.machine].setups.longest();
            [setup, option.clamp, option.duration[HIGH], option.unclamp]
                .map(|part| part as f64)
                .iter()
                .sum()
        });
        blocks.fold(0.0, f64::max)
    };
    let work: f64 = (0..shop.operations.len()).map(longest_block).sum();
    let travel = shop
        .transport
        .as_ref()
        .map_or(0.0, |transport| transport.longest_trip() * shop.trip_count() as f64);
    let needed = settled + work + travel;
    if needed > MAX_HORIZON {
        return Err(InputError(format!(
            "the shop's times add up to a horizon of {:e}, and with times given to the nearest {} the limit is {:e}. \
             Round the times, or use a larger time unit.",
            shop.clock.unscale(needed),
            shop.clock.time(1),
            shop.clock.unscale(MAX_HORIZON),
        )));
    }
    let cycle = varying().filter_map(Signal::period).reduce(common_multiple).unwrap_or(0.0);
    let turns = if shop.features.intervals && cycle > 0.0 { 2.0 } else { 1.0 };
    let turn = work + travel + cycle * shop.step_count() as f64;
    Ok((settled + turns * turn).min(MAX_HORIZON).ceil() as Ticks)
}

fn common_multiple(first: f64, second: f64) -> f64 {
    (first / common_divisor(first, second) * second).min(MAX_HORIZON)
}
