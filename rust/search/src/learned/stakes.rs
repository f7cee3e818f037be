//! Any goal in the two terms that a policy knows: what an option costs, and what lateness costs.

use gfjsp_core::shop::{Job, JobId, MachineOption, OperationId};
use gfjsp_core::{Decoder, Meter, Objective, Shop, Timing, Values, lower_bounds};

use crate::{Goal, quick_plan};

/// What a level of a lexicographic goal counts, beside the level before it.
const NEXT_LEVEL: f64 = 0.1;

/// What decisions cost, in the goal's units. Times are in ticks.
///
/// This is exact for tardiness or flow time together with objectives that options add up to, and an
/// estimate for the rest.
pub(super) struct Stakes {
    /// By option.
    pub prices: Vec<f64>,
    /// The price of each tick of setup.
    pub setup: f64,
    /// By job.
    pub deadlines: Vec<Deadline>,
    /// By operation.
    pub least: Vec<Least>,
    /// The length of a typical operation. Features count time in these.
    pub time_unit: f64,
    /// The price of a typical operation.
    pub mean_price: f64,
    /// The mean of the deadlines' rates.
    pub mean_rate: f64,
}

/// When a job starts to cost, and how much for each tick.
#[derive(Debug, Clone, Copy)]
pub(super) struct Deadline {
    pub due: f64,
    pub rate: f64,
}

/// The least that an operation takes on any option, and the least time for the rest of its job.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Least {
    pub duration: f64,
    pub price: f64,
    pub later_work: f64,
}

impl Deadline {
    #[inline]
    pub fn penalty(self, completion: f64) -> f64 {
        self.rate * (completion - self.due).max(0.0)
    }

    /// One deadline in place of several. It costs what they do once all have passed.
    fn merged(parts: &[Self]) -> Self {
        let rate: f64 = parts.iter().map(|part| part.rate).sum();
        let due = || parts.iter().map(|part| part.rate / rate * part.due).sum();
        Self { due: if rate > 0.0 { due() } else { Job::NEVER_DUE as f64 }, rate }
    }
}

impl Stakes {
    pub fn new(shop: &Shop, goal: &Goal) -> Self {
        let weights = weights_of(shop, goal);
        let prices = prices(shop, &weights);
        let mut least = vec![Least::default(); shop.operations.len()];
        for operation in (0..least.len()).rev() {
            let next =
                if shop.is_last(operation) { Least::default() } else { least[operation + 1] };
            let options = shop.operations[operation].options.clone();
            least[operation] = Least {
                duration: shortest(shop, operation),
                price: prices[options].iter().copied().fold(f64::MAX, f64::min),
                later_work: next.duration + next.later_work,
            };
        }
        let time_unit = mean(least.iter().map(|each| each.duration)).max(1.0);
        let deadlines = deadlines(shop, &weights, time_unit);
        Self {
            setup: weights[Objective::SetupTime] * shop.clock.time(1),
            time_unit,
            mean_price: mean(least.iter().map(|each| each.price.abs())),
            mean_rate: mean(deadlines.iter().map(|deadline| deadline.rate)),
            prices,
            deadlines,
            least,
        }
    }

    /// What a typical operation costs while it keeps this many late jobs waiting; never 0.
    pub fn cost_unit(&self, waiting: f64) -> f64 {
        let cost = self.mean_price + waiting * self.mean_rate * self.time_unit;
        if cost.is_normal() { cost } else { 1.0 }
    }
}

/// What one unit of each objective counts.
fn weights_of(shop: &Shop, goal: &Goal) -> Values {
    let mut weights = Values::default();
    if let Goal::Weighted(terms) = goal {
        for term in terms {
            weights[term.objective] += term.weight;
        }
        return weights;
    }
    let usual = Decoder::new(shop, goal.objectives(), Timing::Earliest).evaluate(&quick_plan(shop));
    for (level, objective) in (0..).zip(goal.listed()) {
        let scale = if usual[objective].is_normal() { usual[objective].abs() } else { 1.0 };
        weights[objective] = NEXT_LEVEL.powi(level) / scale;
    }
    weights
}

fn prices(shop: &Shop, weights: &Values) -> Vec<f64> {
    let midpoint = |[low, high]: [f64; 2]| f64::midpoint(low, high);
    let load = weights[Objective::TotalLoad] * shop.clock.time(1);
    let mut prices: Vec<_> = shop.options.iter().map(|each| load * each.mean_duration()).collect();
    for meter in Meter::ALL.into_iter().filter(|meter| weights[meter.objective()] > 0.0) {
        // The charges leave out processing at a rate that varies.
        let varying: Vec<_> = (0..shop.machines.len())
            .map(|machine| shop.machine_rate(meter, machine))
            .map(|rate| {
                rate.constant().map_or_else(|| rate.mean(0.0, shop.horizon as f64), |_| 0.0)
            })
            .collect();
        for (option, price) in prices.iter_mut().enumerate() {
            let energy = midpoint(shop.charges(Meter::Energy)[option]);
            let charge = midpoint(shop.charges(meter)[option]);
            *price += weights[meter.objective()]
                * (charge + energy * varying[shop.options[option].machine]);
        }
    }
    prices
}

fn deadlines(shop: &Shop, weights: &Values, time_unit: f64) -> Vec<Deadline> {
    let tick = shop.clock.time(1);
    // Only the last job sets a maximum, and about one job on each machine could be that one.
    let contenders = shop.machines.len().min(shop.jobs.len()) as f64;
    let draw = shop.instance.auxiliary_power * shop.hours_per_tick()
        + shop.machines.iter().map(|machine| machine.standby_draw).sum::<f64>();
    let running: f64 = Meter::ALL
        .into_iter()
        .map(|meter| weights[meter.objective()] * shop.rate(meter).mean(0.0, shop.horizon as f64))
        .sum();
    let closing = Deadline {
        due: shop.clock.scale(lower_bounds(shop)[Objective::Makespan]),
        rate: ((weights[Objective::Makespan] + weights[Objective::MaxLoad]) * tick
            + draw * running.max(0.0))
            / contenders,
    };
    let deadline = |number: JobId| {
        let job = &shop.jobs[number];
        let flow = Deadline { due: job.release as f64, rate: weights[Objective::FlowTime] * tick };
        if job.due == Job::NEVER_DUE {
            return Deadline::merged(&[closing, flow]);
        }
        let rate = weights[Objective::Tardiness] * job.weight * tick
            + weights[Objective::MaxTardiness] * tick / contenders
            + weights[Objective::TardyJobs] / (time_unit * job.operations.len() as f64);
        Deadline::merged(&[closing, flow, Deadline { due: job.due as f64, rate }])
    };
    (0..shop.jobs.len()).map(deadline).collect()
}

fn shortest(shop: &Shop, operation: OperationId) -> f64 {
    shop.options_of(operation).iter().map(MachineOption::mean_duration).fold(f64::MAX, f64::min)
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len().max(1);
    values.sum::<f64>() / count as f64
}
