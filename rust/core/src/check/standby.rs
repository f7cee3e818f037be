//! When a machine draws its idle power.

use super::floor::Floor;
use crate::instance::Standby;
use crate::shop::MachineId;
use crate::{HIGH, LOW};

/// For each machine, the spans in which it stands by in one scenario.
pub(super) fn spans(floor: &Floor, side: usize) -> impl Iterator<Item = Vec<[f64; 2]>> {
    let makespan = floor.makespan(HIGH);
    let last_unclamp = floor.visits.iter().map(|visit| visit.freed(HIGH)).fold(0.0, f64::max);
    floor.queues.iter().enumerate().map(move |(machine, queue)| {
        let on = queue.first().map(|&first| floor.visits[first].taken(LOW));
        let off = queue.last().map(|&last| floor.visits[last].freed(HIGH));
        match floor.shop.instance.standby {
            Standby::FirstToLast => {
                gaps(floor, machine, side, [on.unwrap_or(0.0), off.unwrap_or(0.0)])
            }
            Standby::ZeroToLast => gaps(floor, machine, side, [0.0, off.unwrap_or(last_unclamp)]),
            Standby::Always => gaps(floor, machine, side, [0.0, makespan]),
            Standby::SetupAndTransport => {
                let setups = queue.iter().map(|&operation| &floor.visits[operation]);
                let trips = queue.iter().filter_map(|&operation| *floor.trips.get(operation)?);
                let setups =
                    setups.map(|visit| [visit.taken(side) - visit.setup, visit.taken(side)]);
                setups
                    .chain(trips.map(|trip| [trip.start.pair()[side], trip.end.pair()[side]]))
                    .collect()
            }
        }
    })
}

/// What is left of the time from `on` to `off` without the machine's processing and downtime.
fn gaps(floor: &Floor, machine: MachineId, side: usize, [mut on, off]: [f64; 2]) -> Vec<[f64; 2]> {
    let mut busy = floor.shop.instance.machines[machine].downtime.clone();
    let visits = floor.queues[machine].iter().map(|&operation| &floor.visits[operation]);
    busy.extend(visits.map(|visit| [visit.start[side], visit.end[side]]));
    busy.push([off, off]);
    busy.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut gaps = Vec::new();
    for [from, to] in busy {
        if on < from.min(off) {
            gaps.push([on, from.min(off)]);
        }
        on = on.max(to);
    }
    gaps
}
