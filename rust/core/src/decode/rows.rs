//! A timetable in the names and units of its instance.

use super::timetable::Timetable;
use crate::ticks::Times;
use crate::{Figure, OperationRow, Plan, Schedule, Step, TripRow};

impl<const S: usize> Timetable<'_, S> {
    /// The rows in order of start. Steps that start together keep the plan's order.
    pub fn rows(&self, plan: &Plan) -> Schedule {
        let shop = self.shop;
        let mut listed = plan.clone();
        if shop.transport.is_some() {
            listed.list_trips(shop);
        }
        listed.steps.sort_by_key(|&step| self.starts[step].high());
        let figure =
            |times: Times<S>| Figure::new(times.pair().map(|ticks| shop.clock.time(ticks)), S > 1);
        let mut schedule = Schedule::default();
        for step in listed.steps {
            let number = shop.job_of(step);
            let (job, operations) =
                (shop.instance.jobs[number].name.clone(), &shop.jobs[number].operations);
            let (start, end) = (figure(self.starts[step]), figure(self.end(step)));
            let operation = match shop.step(step) {
                Step::Operation(operation) | Step::TripTo(operation) => {
                    operation - operations.start
                }
                Step::Delivery(_) => operations.len(),
            } as i64;
            if let Some(slot) = self.slots.get(step) {
                let option = (plan.options[step] - shop.operations[step].options.start) as i64;
                let machine = shop.instance.machines[slot.machine as usize].name.clone();
                schedule.operations.push(OperationRow {
                    job,
                    operation,
                    option,
                    machine,
                    start,
                    end,
                });
            } else if let (Some(transport), Some(_)) = (&shop.transport, self.ride(step)) {
                let [from, to] =
                    self.route(transport, step).1.map(|place| transport.name(place).to_owned());
                let vehicle = self.vehicle(step).map(|vehicle| vehicle as i64);
                schedule.trips.push(TripRow { job, operation, from, to, vehicle, start, end });
            }
        }
        schedule
    }
}
