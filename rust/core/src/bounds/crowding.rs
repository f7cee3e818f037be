//! What jobs must lose by sharing the machines.

use super::Routes;
use crate::shop::Job;
use crate::{Objective, Shop, Ticks, Values};

/// Raises the bounds on the objectives that add up or compare the jobs' completions.
///
/// The best that can happen is that the k-th job to complete has the k-th earliest due date.
pub(super) fn raise(values: &mut Values, shop: &Shop, routes: &Routes) {
    let completions = completions_in_turn(shop, routes);
    let dues = sorted(shop.jobs.iter().map(|job| job.due));
    let releases = sorted(shop.jobs.iter().map(|job| job.release));
    let flow = completions.iter().zip(&releases).map(|(done, release)| (done - release) as f64);
    let lateness = || completions.iter().zip(&dues).map(|(done, due)| (done - due).max(0) as f64);
    let with_dues = shop.jobs.iter().filter(|job| job.due < Job::NEVER_DUE);
    let lightest = with_dues.map(|job| job.weight).reduce(f64::min).unwrap_or(0.0);
    let on_time = dues.iter().fold(0, |count, &due| count + usize::from(completions[count] <= due));
    for (objective, bound) in [
        (Objective::FlowTime, shop.clock.unscale(flow.sum())),
        (Objective::Tardiness, lightest * shop.clock.unscale(lateness().sum())),
        (Objective::MaxTardiness, shop.clock.unscale(lateness().fold(0.0, f64::max))),
        (Objective::TardyJobs, (shop.jobs.len() - on_time) as f64),
    ] {
        values[objective] = values[objective].max(bound);
    }
}

/// For each k, a time before which fewer than k jobs are complete: even the k smallest jobs,
/// spread evenly over all machines, take until then.
fn completions_in_turn(shop: &Shop, routes: &Routes) -> Vec<Ticks> {
    let works = shop.jobs.iter().map(|job| routes.shortest[job.operations.clone()].iter().sum());
    let head = routes.heads.iter().copied().min().unwrap_or(0);
    let mut completions = sorted(routes.completions.iter().copied());
    let mut done = 0;
    for (completion, work) in completions.iter_mut().zip(sorted(works)) {
        done += work as u64;
        *completion = (*completion).max(head + done.div_ceil(shop.machines.len() as u64) as Ticks);
    }
    completions
}

fn sorted(times: impl Iterator<Item = Ticks>) -> Vec<Ticks> {
    let mut times: Vec<_> = times.collect();
    times.sort_unstable();
    times
}
