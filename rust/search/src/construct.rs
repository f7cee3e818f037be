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
    pub batches: Option<Batches>,
    /// Without this, a job's priority counts from when it is ready. With it, from when its machine
    /// would take it, so that queues are served by priority; it is the weight of the duration there.
    pub queueing: Option<f64>,
}

/// A way to save setups: the jobs are cut by priority into rounds, and each runs family by family.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Batches {
    pub rounds: f64,
    /// How long the next batch is held back, in units of this one's work for each machine.
    pub spacing: f64,
}

impl Batches {
    /// For each job, what its batch adds to its priority.
    fn offsets(self, shop: &Shop, work: &[f64], priority: impl Fn(JobId) -> f64) -> Vec<f64> {
        let mut line: Vec<_> = (0..shop.jobs.len()).collect();
        line.sort_by(|&a, &b| priority(a).total_cmp(&priority(b)));
        let size = (line.len() as f64 / self.rounds).ceil() as usize;
        let (mut offsets, mut before) = (vec![0.0; line.len()], 0.0);
        for round in line.chunks_mut(size) {
            round.sort_by_cached_key(|&job| first_family(shop, job));
            for batch in round.chunk_by(|&a, &b| first_family(shop, a) == first_family(shop, b)) {
                let offset = self.spacing * before / shop.machines.len() as f64;
                for &job in batch {
                    offsets[job] = offset;
                    before += work[job];
                }
            }
        }
        offsets
    }
}

/// A plan by a rule that looks at time alone. Its values are the default scales of a weighted goal.
pub fn quick_plan(shop: &Shop) -> Plan {
    Rule::BALANCED.build(shop, |_| 0.0, |_| 0.0)
}

impl Rule {
    pub const BALANCED: Self = Self {
        remaining_work: -0.5,
        due_date: 0.0,
        thrift: 2.0,
        price: 0.0,
        batches: None,
        queueing: None,
    };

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
        let mut offsets: Vec<_> = shop.jobs.iter().enumerate().map(offset).collect();
        if let Some(batches) = self.batches {
            let priority = |job: JobId| self.remaining_work * remaining[job] + offsets[job];
            offsets = batches.offsets(shop, &remaining, priority);
        }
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

/// The setup family of a job's first operation.
pub(crate) fn first_family(shop: &Shop, job: JobId) -> &str {
    let job = &shop.instance.jobs[job];
    job.family_of(&job.operations[0])
}

#[inline]
pub(crate) fn midpoint([low, high]: [Ticks; 2]) -> f64 {
    0.5 * (low + high) as f64
}
