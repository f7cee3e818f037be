//! Good first plans, built in one pass by dispatching rules.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use gfjsp_core::shop::{Job, JobId, MachineOption, OperationId, OptionId};
use gfjsp_core::{Dispatcher, Plan, Shop, Ticks};

/// The most times that jobs are put back to wait, on average for each operation.
const PUT_BACKS: usize = 64;
/// Fewer are allowed where they would take more looks at an option than this.
const PREVIEWS: usize = 10_000_000;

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
    /// Without this, a job's priority counts from when it is ready. With it, from when its machine
    /// would take it, so that queues are served by priority; it is the weight of the duration there.
    pub queueing: Option<f64>,
}

/// A plan by a rule that looks at time alone. Its values are the default scales of a weighted goal.
pub fn quick_plan(shop: &Shop) -> Plan {
    Rule::BALANCED.build(shop, |_| 0.0, |_| 0.0)
}

impl Rule {
    pub const BALANCED: Self =
        Self { remaining_work: -0.5, due_date: 0.0, thrift: 2.0, price: 0.0, queueing: None };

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
        let entry = |time: f64, job: JobId, remaining: f64| {
            let priority = time + self.remaining_work * remaining + offsets[job];
            Reverse(((16.0 * priority) as i64, job))
        };
        let first = |(job, &work)| entry(midpoint(dispatcher.job_ready(job)), job, work);
        let mut waiting: BinaryHeap<_> = remaining.iter().enumerate().map(first).collect();
        // Every job in a queue is put back each time its machine takes another, so that is rationed.
        let (ration, mut put_backs) = (PUT_BACKS.min(PREVIEWS / shop.options.len()), 0);
        while let Some(Reverse((_, job))) = waiting.pop() {
            let Some(operation) = dispatcher.next_operation(job) else { continue };
            let (option, end) = self.best_option(shop, &dispatcher, job, operation, &price);
            if let Some(weight) = self.queueing.filter(|_| put_backs < 4 * ration) {
                let time = end + (weight - 1.0) * shop.options[option].mean_duration();
                let again = entry(time, job, remaining[job]);
                if waiting.peek().is_some_and(|next| *next > again) {
                    waiting.push(again);
                    put_backs += 1;
                    continue;
                }
            }
            put_backs = put_backs.saturating_sub(ration);
            dispatcher.append(job, option);
            remaining[job] -= shortest(operation);
            waiting.push(entry(midpoint(dispatcher.job_ready(job)), job, remaining[job]));
        }
        dispatcher.plan().clone()
    }

    /// The best option for a job's next operation, and when it would end.
    fn best_option(
        self,
        shop: &Shop,
        dispatcher: &Dispatcher,
        job: JobId,
        operation: OperationId,
        price: impl Fn(OptionId) -> f64,
    ) -> (OptionId, f64) {
        let scored = shop.operations[operation].options.clone().map(|option| {
            let preview = dispatcher.preview(job, option);
            let taken =
                shop.options[option].mean_duration() + (preview.setup + preview.driving) as f64;
            let end = midpoint(preview.end);
            (end + self.thrift * taken + self.price * price(option), (option, end))
        });
        scored.min_by(|a, b| a.0.total_cmp(&b.0)).expect("every operation has an option").1
    }
}

#[inline]
pub(crate) fn midpoint([low, high]: [Ticks; 2]) -> f64 {
    0.5 * (low + high) as f64
}
