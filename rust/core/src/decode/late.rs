//! Switching machines on late: a backward pass that finds how long each first operation can wait.

use super::timetable::{Deadlines, Timetable};
use crate::shop::{Job, OperationId, StepId};
use crate::ticks::Times;
use crate::{Carrier, Objective, Objectives, Plan, Step, Ticks};

impl<const S: usize> Timetable<'_, S> {
    /// Fills in when each used machine is switched on.
    pub fn switch_on(&mut self, plan: &Plan) {
        let Some(mut deadlines) = self.deadlines.take() else {
            return self.switch_on_as_decoded(plan);
        };
        self.set_final_deadlines(&mut deadlines);
        let shop = self.shop;
        if shop.transport.is_none() && !shop.features.has_overheads() {
            self.retreat_plainly(&mut deadlines, &plan.steps);
        } else {
            let unlisted = shop.transport.is_some() && !plan.lists_trips();
            for &step in plan.steps.iter().rev() {
                if unlisted && shop.is_last(step) {
                    self.retreat(&mut deadlines, shop.id_of(Step::Delivery(shop.job_of(step))));
                }
                self.retreat(&mut deadlines, step);
                if unlisted {
                    self.retreat(&mut deadlines, shop.id_of(Step::TripTo(step)));
                }
            }
        }
        self.deadlines = Some(deadlines);
        if let Some(past) = &shop.past {
            self.switch_on_as_started(past);
        }
    }

    fn switch_on_as_decoded(&mut self, plan: &Plan) {
        let mut seen = std::mem::take(&mut self.neighbours);
        let mut switched_on = std::mem::take(&mut self.switched_on);
        for (machine, first) in self.first_operations(plan, &mut seen) {
            switched_on[machine] = self.starts[first].low() - self.overhead(first).clamp;
        }
        (self.neighbours, self.switched_on) = (seen, switched_on);
    }

    /// Each used machine with its first operation.
    fn first_operations(
        &self,
        plan: &Plan,
        seen: &mut [OperationId],
    ) -> impl Iterator<Item = (usize, OperationId)> {
        seen.fill(0);
        let used = self.workload.machines.iter().filter(|&&(_, count)| count > 0).count();
        let operations = plan
            .steps
            .iter()
            .filter_map(|&step| Some((self.slots.get(step)?.machine as usize, step)));
        operations.filter(|&(machine, _)| std::mem::replace(&mut seen[machine], 1) == 0).take(used)
    }

    /// No machine is switched off later, and no job ends later in a way that an objective would see.
    fn set_final_deadlines(&self, deadlines: &mut Deadlines<S>) {
        let makespan =
            self.front.jobs.iter().fold(Times::ZERO, |latest, &completion| latest.max(completion));
        let (flow, lateness) =
            (self.objectives.has(Objective::FlowTime), self.objectives.meets(Objectives::LATENESS));
        for ((deadline, &completion), job) in
            deadlines.jobs.iter_mut().zip(&self.front.jobs).zip(&self.shop.jobs)
        {
            let free_until = if flow {
                0
            } else if lateness {
                job.due
            } else {
                Job::NEVER_DUE
            };
            *deadline = completion.max(makespan.min(Times::all(free_until)));
        }
        for (deadline, off) in deadlines.machines.iter_mut().zip(&self.front.machines) {
            *deadline = Times::all(off.high());
        }
        deadlines.vehicles.fill(Times::all(Job::NEVER_DUE));
    }

    fn retreat_plainly(&mut self, deadlines: &mut Deadlines<S>, steps: &[StepId]) {
        let (jobs, machines, slots) =
            (&mut deadlines.jobs[..], &mut deadlines.machines[..], &self.slots[..]);
        for &operation in steps.iter().rev() {
            let slot = &slots[operation];
            let (job, machine) =
                (&mut jobs[slot.job as usize], &mut machines[slot.machine as usize]);
            let start = low_first(job.min(*machine) - slot.duration);
            (*job, *machine) = (start, start);
        }
        for (on, start) in self.switched_on.iter_mut().zip(machines) {
            *on = start.low();
        }
    }

    #[inline]
    fn retreat(&mut self, deadlines: &mut Deadlines<S>, step: StepId) {
        let job = &mut deadlines.jobs[self.shop.job_of(step)];
        if let Some(slot) = self.slots.get(step) {
            let (overhead, machine) = (self.overhead(step), slot.machine as usize);
            let downtime = &self.shop.machines[machine].downtime;
            let begin = job.min(deadlines.machines[machine]).zip(slot.duration, |end, duration| {
                downtime.latest(end - overhead.block(duration), overhead.block(duration))
            });
            deadlines.machines[machine] = low_first(begin);
            *job = low_first(begin) + overhead.setup;
            self.switched_on[machine] = job.low();
        } else if let Some(ride) = self.ride(step) {
            let vehicle = deadlines.vehicles.get_mut(ride.vehicle);
            *job = low_first(
                vehicle.as_ref().map_or(*job, |vehicle| job.min(**vehicle)) - ride.length,
            );
            if let Some(vehicle) = vehicle {
                *vehicle = *job - ride.empty_run;
            }
        }
    }

    /// Writes the vehicles that were chosen, and any late switching on, into the plan.
    pub fn settle(&self, plan: &mut Plan) {
        if self.shop.fleet().is_some() {
            let carriers = self.rides.iter().map(|ride| {
                ride.map_or(Carrier::BestFit, |ride| Carrier::Fixed(ride.vehicle as u32))
            });
            plan.carriers = carriers.collect();
        }
        if self.deadlines.is_some() {
            let firsts: Vec<_> =
                self.first_operations(plan, &mut vec![0; self.shop.machines.len()]).collect();
            plan.holds.resize(self.shop.step_count(), [0; 2]);
            for (machine, first) in firsts
                .into_iter()
                .filter(|&(machine, _)| self.shop.machines[machine].standby_draw > 0.0)
            {
                let start = self.switched_on[machine] + self.overhead(first).clamp;
                plan.holds[first] = plan.holds[first].map(|hold: Ticks| hold.max(start));
            }
        }
    }
}

/// Nothing may start later in the low scenario than in the high one.
#[inline(always)]
fn low_first<const S: usize>(mut start: Times<S>) -> Times<S> {
    start.0[0] = start.low().min(start.high());
    start
}
