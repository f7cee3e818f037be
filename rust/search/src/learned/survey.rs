//! The state as a policy sees it: every candidate, described by features that have no unit.

use std::ops::Range;

use gfjsp_core::shop::{JobId, OperationId};

use super::floor::{Candidate, Floor};
use crate::construct::midpoint;

/// The features of a candidate, in order; `docs/algorithms.md` defines each. A policy's weights fit
/// only these, so any change to them needs a new version of the policy file.
pub const FEATURES: [&str; 20] = [
    "machine_ready",
    "start",
    "completion",
    "delay",
    "idle",
    "length",
    "extra_length",
    "extra_price",
    "extra_penalty",
    "hold_up",
    "regret",
    "remaining_work",
    "slack",
    "backlog",
    "overload",
    "urgency",
    "price_weight",
    "late_share",
    "crowding",
    "operations_left",
];

/// A candidate's features, each between -1 and 1.
pub type Features = [f32; FEATURES.len()];

/// The value at which each feature reads one half, in typical operations' times or costs.
const HALVES: Features = [
    2.0, 2.0, 3.0, 1.5, 1.0, 1.5, 0.7, 0.3, 0.5, 1.0, 0.5, 3.0, 4.0, 8.0, 3.0, 1.0, 1.0, 1.0, 2.0,
    25.0,
];

/// The candidates of one step, and the yardsticks that they are measured by.
#[derive(Default)]
pub(super) struct Survey {
    /// By job, then by option.
    pub candidates: Vec<Candidate>,
    choices: Vec<Choice>,
    /// The earliest start of any job on the option that suits it best.
    now: f64,
    /// The share of the unfinished jobs that will be late, or nearly.
    late_share: f64,
    /// What one tick taken from a machine costs the jobs in each tick of its backlog.
    queue_rate: f64,
}

/// The candidates of one ready operation, and the best that any of them does in each respect.
struct Choice {
    job: JobId,
    operation: OperationId,
    candidates: Range<usize>,
    end: f64,
    length: f64,
    price: f64,
    cost: f64,
    /// When its machines will be through their backlogs, on average.
    cleared: f64,
}

impl Survey {
    /// Looks at the floor anew.
    pub fn take(&mut self, floor: &Floor) {
        self.candidates.clear();
        self.choices.clear();
        let expected_wait = 0.5 * floor.backlog.iter().copied().fold(0.0, f64::max);
        let mut late = 0;
        for job in 0..floor.shop.jobs.len() {
            let Some(operation) = floor.dispatcher.next_operation(job) else { continue };
            let choice = self.add(floor, job, operation);
            let completion = choice.end + floor.stakes.least[operation].later_work + expected_wait;
            late += usize::from(completion > floor.stakes.deadlines[job].due);
            self.choices.push(choice);
        }
        self.late_share = late as f64 / self.choices.len().max(1) as f64;
        // Each job waits at a machine once, however many of its operations are in the backlog.
        let jobs_per_operation = self.choices.len() as f64 / floor.operations_left().max(1) as f64;
        self.queue_rate =
            floor.stakes.mean_rate * self.late_share * jobs_per_operation / floor.stakes.time_unit;
        self.now = f64::MAX;
        for index in 0..self.choices.len() {
            let best = self.candidates[self.choices[index].candidates.clone()]
                .iter()
                .map(|candidate| (self.cost(floor, candidate), candidate.start))
                .fold((f64::MAX, 0.0), |best, next| if next.0 < best.0 { next } else { best });
            self.choices[index].cost = best.0;
            self.now = lesser(self.now, best.1);
        }
    }

    fn add(&mut self, floor: &Floor, job: JobId, operation: OperationId) -> Choice {
        let first = self.candidates.len();
        self.candidates.extend(floor.candidates(job, operation));
        let candidates = first..self.candidates.len();
        let [mut end, mut length, mut price] = [f64::MAX; 3];
        let mut cleared = 0.0;
        for candidate in &self.candidates[first..] {
            end = lesser(end, candidate.end);
            length = lesser(length, candidate.length);
            price = lesser(price, candidate.price);
            cleared += machine_free(floor, candidate) + backlog(floor, candidate);
        }
        cleared /= candidates.len() as f64;
        Choice { job, operation, candidates, end, length, price, cost: 0.0, cleared }
    }

    /// A first guess at what a candidate costs: its price, its job's time and the queue's.
    #[inline]
    fn cost(&self, floor: &Floor, candidate: &Candidate) -> f64 {
        candidate.price
            + floor.stakes.mean_rate * candidate.end
            + self.queue_rate * backlog(floor, candidate) * candidate.length
    }

    /// Hands `visit` the number and the features of each candidate, in order.
    #[inline]
    pub fn describe(&self, floor: &Floor, mut visit: impl FnMut(usize, &Features)) {
        let stakes = &floor.stakes;
        let (time, cost) = (stakes.time_unit.recip(), stakes.cost_unit(1.0).recip());
        let crowding = self.choices.len() as f64 / floor.shop.machines.len() as f64;
        for choice in &self.choices {
            let deadline = stakes.deadlines[choice.job];
            let later_work = stakes.least[choice.operation].later_work;
            let least_penalty = deadline.penalty(choice.end + later_work);
            for number in choice.candidates.clone() {
                let candidate = &self.candidates[number];
                let (free, backlog) = (machine_free(floor, candidate), backlog(floor, candidate));
                let extra_length = candidate.length - choice.length;
                let raw = [
                    time * (free - self.now),
                    time * (candidate.start - self.now),
                    time * (candidate.end - self.now),
                    time * (candidate.end - choice.end),
                    time * (candidate.start - free),
                    time * candidate.length,
                    time * extra_length,
                    cost * (candidate.price - choice.price),
                    cost * (deadline.penalty(candidate.end + later_work) - least_penalty),
                    cost * self.queue_rate * backlog * extra_length,
                    cost * (self.cost(floor, candidate) - choice.cost),
                    time * later_work,
                    time * (deadline.due - candidate.end - later_work),
                    time * backlog,
                    time * (free + backlog - choice.cleared),
                    cost * deadline.rate * stakes.time_unit,
                    cost * stakes.mean_price,
                    self.late_share,
                    crowding,
                    floor.operations_left() as f64,
                ];
                visit(number, &std::array::from_fn(|at| squash(raw[at] as f32, HALVES[at])));
            }
        }
    }
}

/// Keeps the order and the detail near 0, and leaves no shop far outside what training has seen.
#[inline]
fn squash(value: f32, half: f32) -> f32 {
    const FINITE: f32 = 1e30;
    let value = value.clamp(-FINITE, FINITE);
    value / (half + value.abs())
}

/// `f64::min` without its care for NaN, which costs time in these loops.
#[inline]
fn lesser(first: f64, second: f64) -> f64 {
    if second < first { second } else { first }
}

#[inline]
fn machine_free(floor: &Floor, candidate: &Candidate) -> f64 {
    midpoint(floor.dispatcher.machine_free(floor.shop.options[candidate.option].machine))
}

#[inline]
fn backlog(floor: &Floor, candidate: &Candidate) -> f64 {
    floor.backlog[floor.shop.options[candidate.option].machine]
}
