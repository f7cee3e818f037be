//! How much each lane's objectives differ from the plan's own.

use super::fronts::{BASE, Fronts};
use super::lanes::{Lanes, larger};
use crate::instance::Standby;
use crate::shop::{MachineId, MachineOption};
use crate::{HIGH, LOW, Meter, Objective, Objectives, Shop};

/// By objective, in the instance's units.
pub(super) type Changes = [Lanes; Objective::COUNT];

/// Adds what one scenario's times contribute; `share` is that scenario's part in a midpoint.
#[inline(always)]
pub(super) fn add_times(
    changes: &mut Changes,
    shop: &Shop,
    objectives: Objectives,
    fronts: &Fronts,
    [side, last_side]: [usize; 2],
) {
    let (share, tick) = (if last_side == LOW { 1.0 } else { 0.5 }, shop.clock.time(1));
    let mut add = |objective: Objective, factor: f64, lanes: &Lanes| {
        let (base, factor) = (lanes.get(BASE), factor as f32);
        changes[objective as usize].update(lanes, |change, value| change + factor * (value - base));
    };
    let mut makespan = Lanes::all(0.0);
    fronts.jobs.iter().for_each(|completions| makespan.update(completions, larger));
    add(Objective::Makespan, share * tick, &makespan);
    add(Objective::SetupTime, share * tick, &fronts.setups);

    for objective in
        [Objective::FlowTime, Objective::Tardiness, Objective::MaxTardiness, Objective::TardyJobs]
    {
        if objectives.has(objective) {
            let unit = if objective == Objective::TardyJobs { 1.0 } else { tick };
            add(objective, share * unit, &over_jobs(shop, objective, &fronts.jobs));
        }
    }
    for meter in objectives.meters() {
        let rate = shop.rate(meter).range()[0];
        add(
            meter.objective(),
            share * rate * shop.instance.auxiliary_power * shop.hours_per_tick(),
            &makespan,
        );
        add(meter.objective(), share * rate, &fronts.driven);
        // In both scenarios, machines are on until their time in the high one.
        for (machine, off) in fronts
            .machines
            .iter()
            .enumerate()
            .filter(|_| shop.features.standby && side == last_side)
        {
            let off = if shop.instance.standby == Standby::Always { &makespan } else { off };
            add(meter.objective(), standby_per_tick(shop, meter, machine), off);
        }
    }
}

/// An objective of completions, in ticks. A sum is taken relative to the plan's, which keeps it precise.
#[inline(always)]
fn over_jobs(shop: &Shop, objective: Objective, completions: &[Lanes]) -> Lanes {
    let mut total = Lanes::all(0.0);
    for (job, lanes) in shop.jobs.iter().zip(completions) {
        let (due, weight, base) = (job.due as f32, job.weight as f32, lanes.get(BASE));
        match objective {
            Objective::FlowTime => total.update(lanes, |sum, end| sum + (end - base)),
            Objective::Tardiness => total
                .update(lanes, |sum, end| sum + weight * (larger(end, due) - larger(base, due))),
            Objective::MaxTardiness => total.update(lanes, |most, end| larger(most, end - due)),
            _ => total.update(lanes, |count, end| count + f32::from(end > due)),
        }
    }
    total
}

/// For each objective that depends on options directly, what each option adds whenever it runs.
pub(super) fn option_parts(shop: &Shop, objectives: Objectives) -> Vec<(Objective, Vec<f64>)> {
    let load = |option: &MachineOption| shop.clock.unscale(option.mean_duration());
    let loads = objectives
        .has(Objective::TotalLoad)
        .then(|| (Objective::TotalLoad, shop.options.iter().map(load).collect()));
    let charges = objectives.meters().map(|meter| {
        let net = |(option, charges): (&MachineOption, &[f64; 2])| {
            f64::midpoint(charges[LOW], charges[HIGH])
                - standby_per_tick(shop, meter, option.machine) * option.mean_duration()
        };
        (meter.objective(), shop.options.iter().zip(shop.charges(meter)).map(net).collect())
    });
    charges.chain(loads).collect()
}

#[inline(always)]
fn standby_per_tick(shop: &Shop, meter: Meter, machine: MachineId) -> f64 {
    shop.machines[machine].standby_draw * shop.machine_rate(meter, machine).range()[0]
}
