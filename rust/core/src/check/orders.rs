//! The rule that the orders of jobs, machines and vehicles form no cycle.

use super::floor::Floor;
use crate::shop::StepId;
use crate::{ScheduleError, Step};

/// All steps, in an order that agrees with every job, machine and vehicle.
pub(crate) fn sorted_steps(floor: &Floor) -> Result<Vec<StepId>, ScheduleError> {
    let shop = floor.shop;
    // A step has at most two successors: one in its job, and one on its machine or vehicle.
    let mut successors = vec![[None; 2]; shop.step_count()];
    let mut waiting = vec![0_u8; shop.step_count()];
    let mut link = |kind: usize, chain: &[StepId]| {
        for pair in chain.windows(2) {
            successors[pair[0]][kind] = Some(pair[1]);
            waiting[pair[1]] += 1;
        }
    };
    for (number, job) in shop.jobs.iter().enumerate() {
        let steps = job
            .operations
            .clone()
            .flat_map(|operation| [Step::TripTo(operation), Step::Operation(operation)]);
        let ids = steps.chain([Step::Delivery(number)]).map(|step| shop.id_of(step));
        link(0, &ids.filter(|&id| id < shop.step_count()).collect::<Vec<_>>());
    }
    for queue in &floor.queues {
        link(1, queue);
    }
    for route in floor.routes.values() {
        link(1, &route.iter().map(|trip| shop.operations.len() + trip).collect::<Vec<_>>());
    }

    let mut sorted: Vec<_> = (0..waiting.len()).filter(|&step| waiting[step] == 0).collect();
    let mut done = 0;
    while let Some(&step) = sorted.get(done) {
        for next in successors[step].into_iter().flatten() {
            waiting[next] -= 1;
            if waiting[next] == 0 {
                sorted.push(next);
            }
        }
        done += 1;
    }
    match waiting.iter().position(|&count| count > 0) {
        None => Ok(sorted),
        Some(step) => Err(ScheduleError(format!(
            "the orders of jobs, machines and vehicles form a cycle, which holds up job \"{}\"",
            shop.instance.jobs[shop.job_of(step)].name
        ))),
    }
}
