//! Good first plans, built in one pass by dispatching rules.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gfjsp_core::shop::{Job, JobId, MachineOption, OptionId};
use gfjsp_core::{Dispatcher, Plan, Shop, Ticks};

/// A dispatching rule: the job with the lowest priority number goes next, on its best option.
///
/// All weights are in ticks of the operation's end.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Rule {
    /// The weight of a job's remaining work on its priority: above 0 favours short jobs.
    pub remaining_work: f64,
    /// The weight of a job's due date on its priority.
    pub due_date: f64,
    /// The weight of the time that an option takes from machines and vehicles.
    pub thrift: f64,
    /// The weight of an option's price.
    pub price: f64,
}

/// A plan by a rule that looks at time alone. Its values are the default scales of a weighted goal.
pub fn quick_plan(shop: &Shop) -> Plan {
    Rule::BALANCED.build(shop, |_| 0.0, |_| 0.0)
}

impl Rule {
    pub const BALANCED: Self =
        Self { remaining_work: -0.5, due_date: 0.0, thrift: 2.0, price: 0.0 };

    /// Builds a plan, given each option's `price` and a `shift` of each job's priority, in ticks.
    pub fn build(
        self,
        shop: &Shop,
        price: impl Fn(OptionId) -> f64,
        mut shift: impl FnMut(JobId) -> f64,
    ) -> Plan {
        let shortest = |operation| {
            shop.options_of(operation)
                .iter()
                .map(MachineOption::mean_duration)
                .fold(f64::MAX, f64::min)
        };
        let mut remaining: Vec<f64> =
            shop.jobs.iter().map(|job| job.operations.clone().map(shortest).sum()).collect();
        let last_due = shop
            .jobs
            .iter()
            .map(|job| job.due)
            .filter(|&due| due < Job::NEVER_DUE)
            .max()
            .unwrap_or(0);
        let offset = |(number, job): (JobId, &Job)| {
            self.due_date * job.due.min(2 * last_due) as f64 + shift(number)
        };
        let offsets: Vec<_> = shop.jobs.iter().enumerate().map(offset).collect();
        let mut dispatcher = Dispatcher::new(shop);
        let entry = |dispatcher: &Dispatcher, job: JobId, remaining: f64| {
            let priority = midpoint(dispatcher.job_ready(job))
                + self.remaining_work * remaining
                + offsets[job];
            Reverse(((16.0 * priority) as i64, job))
        };
        let mut waiting: BinaryHeap<_> = remaining
            .iter()
            .enumerate()
            .map(|(job, &work)| entry(&dispatcher, job, work))
            .collect();
        while let Some(Reverse((_, job))) = waiting.pop() {
            let Some(operation) = dispatcher.next_operation(job) else { continue };
            let score = |option: OptionId| {
                let preview = dispatcher.preview(job, option);
                let taken =
                    shop.options[option].mean_duration() + (preview.setup + preview.driving) as f64;
                (midpoint(preview.end) + self.thrift * taken + self.price * price(option), option)
            };
            let best = shop.operations[operation]
                .options
                .clone()
                .map(score)
                .min_by(|a, b| a.0.total_cmp(&b.0));
            dispatcher.append(job, best.expect("every operation has an option").1);
            remaining[job] -= shortest(operation);
            waiting.push(entry(&dispatcher, job, remaining[job]));
        }
        dispatcher.plan().clone()
    }
}

#[inline]
pub(crate) fn midpoint([low, high]: [Ticks; 2]) -> f64 {
    0.5 * (low + high) as f64
}
