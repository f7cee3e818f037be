//! A partial schedule, with what it has cost and the work that each machine can still expect.

use gfjsp_core::shop::{JobId, OperationId, OptionId};
use gfjsp_core::{Dispatcher, Shop};

use super::stakes::Stakes;
use crate::Goal;
use crate::construct::midpoint;

/// The shop floor part-way through dispatching. Times are in ticks, halfway between the scenarios.
pub(super) struct Floor<'a> {
    pub shop: &'a Shop,
    pub stakes: Stakes,
    pub dispatcher: Dispatcher<'a>,
    /// For each machine, the expected length of the operations that it has yet to be given.
    pub backlog: Vec<f64>,
    /// The prices of the options chosen, and the penalties of the finished jobs.
    pub paid: f64,
    /// For each option, its length times the chance that its operation takes it.
    expected: Vec<f64>,
}

/// A way to go on: the next operation of a job, on one of its options.
#[derive(Debug, Clone, Copy)]
pub(super) struct Candidate {
    pub job: JobId,
    pub option: OptionId,
    pub start: f64,
    pub end: f64,
    /// The time that it takes from its machine: setup and processing.
    pub length: f64,
    pub price: f64,
}

impl<'a> Floor<'a> {
    pub fn new(shop: &'a Shop, goal: &Goal) -> Self {
        let stakes = Stakes::new(shop, goal);
        let expected: Vec<_> = (0..shop.operations.len())
            .flat_map(|operation| expected_work(shop, &stakes, operation))
            .collect();
        let mut backlog = vec![0.0; shop.machines.len()];
        for (option, work) in shop.options.iter().zip(&expected) {
            backlog[option.machine] += work;
        }
        Self { shop, stakes, dispatcher: Dispatcher::new(shop), backlog, paid: 0.0, expected }
    }

    pub fn operations_left(&self) -> usize {
        self.shop.operations.len() - self.dispatcher.plan().steps.len()
    }

    /// The candidates of a job whose next operation is `operation`.
    #[inline]
    pub fn candidates(
        &self,
        job: JobId,
        operation: OperationId,
    ) -> impl Iterator<Item = Candidate> {
        self.shop.operations[operation].options.clone().map(move |option| {
            let preview = self.dispatcher.preview(job, option);
            Candidate {
                job,
                option,
                start: midpoint(preview.start),
                end: midpoint(preview.end),
                length: self.shop.options[option].mean_duration() + preview.setup as f64,
                price: self.stakes.prices[option] + self.stakes.setup * preview.setup as f64,
            }
        })
    }

    pub fn dispatch(&mut self, candidate: &Candidate) {
        let Candidate { job, option, price, .. } = *candidate;
        let operation =
            self.dispatcher.next_operation(job).expect("a candidate's job is unfinished");
        for each in self.shop.operations[operation].options.clone() {
            self.backlog[self.shop.options[each].machine] -= self.expected[each];
        }
        self.dispatcher.append(job, option);
        self.paid += price;
        if self.shop.is_last(operation) {
            self.paid +=
                self.stakes.deadlines[job].penalty(midpoint(self.dispatcher.job_ready(job)));
        }
    }

    /// Completes the plan in one pass: the jobs take turns, each on the option that ends first.
    pub fn hurry(&mut self) {
        let mut waiting: Vec<_> = (0..self.shop.jobs.len()).collect();
        while !waiting.is_empty() {
            waiting.retain(|&job| {
                let first = self.dispatcher.next_operation(job).and_then(|operation| {
                    self.candidates(job, operation).min_by(|a, b| a.end.total_cmp(&b.end))
                });
                first.inspect(|candidate| self.dispatch(candidate)).is_some()
            });
        }
    }
}

/// Shares an operation out among its options, the cheap and short ones getting nearly all of it.
fn expected_work(
    shop: &Shop,
    stakes: &Stakes,
    operation: OperationId,
) -> impl Iterator<Item = f64> {
    /// An option that costs a fifth of an operation more is taken about a quarter as often.
    const PICKINESS: i32 = 8;
    let options = shop.operations[operation].options.clone();
    let length = |option: OptionId| shop.options[option].mean_duration();
    let cost = move |option: OptionId| stakes.prices[option] + stakes.mean_rate * length(option);
    let (least, unit) = (options.clone().map(cost).fold(f64::MAX, f64::min), stakes.cost_unit(1.0));
    let appeal = move |option| (1.0 + (cost(option) - least) / unit).powi(-PICKINESS);
    let total: f64 = options.clone().map(appeal).sum();
    options.map(move |option| length(option) * appeal(option) / total)
}
