//! A first timing for rates that vary: the best pauses to put into a schedule.
//!
//! Delaying each operation at least as much as every one that starts before it keeps a schedule
//! valid. The best such delays, on a grid, follow from one pass of dynamic programming.

use gfjsp_core::shop::{OperationId, Shop};
use gfjsp_core::{Decoder, HIGH, LOW, Meter, Objective, Objectives, Plan, Ticks, Timing};

use crate::Term;

/// The most delays to choose from, and the most pairs of an operation and a delay.
const DELAYS: usize = 512;
const CELLS: usize = 1 << 19;

/// `plan`'s orders with the pauses that make `terms` least, and a makespan of at most `deadline`.
pub(super) fn with_pauses(
    shop: &Shop,
    plan: &Plan,
    terms: &[Term],
    deadline: Ticks,
) -> Option<Plan> {
    let mut plan = Plan { holds: Vec::new(), ..plan.clone() };
    let mut decoder = Decoder::new(shop, Objectives::default(), Timing::Earliest);
    let makespan = shop.clock.ceil(decoder.settle(&mut plan)[Objective::Makespan]);
    let is_open =
        |&step: &usize| shop.past.as_ref().is_none_or(|past| past.started(step).is_none());
    let mut order: Vec<_> = plan
        .steps
        .iter()
        .copied()
        .filter(|&step| step < plan.options.len())
        .filter(is_open)
        .collect();
    order.sort_by_key(|&operation| decoder.start(operation)[HIGH]);
    let room = useful_delay(shop, makespan).min(deadline - makespan);
    let count = (CELLS / order.len().max(1)).min(DELAYS).min(usize::try_from(room).ok()?);
    if count == 0 {
        return None;
    }
    let delay = |number: usize| (i128::from(room) * number as i128 / count as i128) as Ticks;

    let stakes = Stakes::new(shop, &plan, terms, &order);
    // By delay: the least cost so far with at most that delay. Each row notes which one that was.
    let (mut least, mut chosen) =
        (vec![0.0; count + 1], Vec::with_capacity(order.len() * (count + 1)));
    for &operation in &order {
        let (times, mut best) =
            ([decoder.start(operation)[LOW], decoder.end(operation)[HIGH]], (f64::MAX, 0));
        for (number, least) in least.iter_mut().enumerate() {
            let cost =
                *least + stakes.cost(operation, times.map(|time| (time + delay(number)) as f64));
            if cost < best.0 - 1e-12 * cost.abs() {
                best = (cost, number as u16);
            }
            *least = best.0;
            chosen.push(best.1);
        }
    }
    plan.holds = vec![[0; 2]; shop.step_count()];
    let mut number = count;
    for (&operation, row) in order.iter().zip(chosen.chunks(count + 1)).rev() {
        number = row[number].into();
        plan.holds[operation] = decoder.start(operation).map(|start| start + delay(number));
    }
    Some(plan)
}

/// Beyond this delay, every rate has only repeated itself or stayed the same.
fn useful_delay(shop: &Shop, makespan: Ticks) -> Ticks {
    let rates = Meter::ALL.into_iter().flat_map(|meter| shop.rates(meter));
    let reach = rates.filter_map(|rate| {
        rate.period().map(|period| period + 3.0 * makespan as f64).or(rate.edges().last())
    });
    (reach.fold(0.0, f64::max) as Ticks).min(shop.horizon - makespan)
}

/// What each operation's times mean for a sum, leaving out trips, setups and downtime.
struct Stakes<'a> {
    shop: &'a Shop,
    plan: &'a Plan,
    terms: &'a [Term],
    /// By machine: its first and its last operation.
    ends: Vec<Option<[OperationId; 2]>>,
    last: Option<OperationId>,
}

impl<'a> Stakes<'a> {
    fn new(shop: &'a Shop, plan: &'a Plan, terms: &'a [Term], order: &[OperationId]) -> Self {
        let mut ends = vec![None; shop.machines.len()];
        for &operation in order {
            ends[shop.options[plan.options[operation]].machine].get_or_insert([operation; 2])[1] =
                operation;
        }
        Self { shop, plan, terms, ends, last: order.last().copied() }
    }

    fn cost(&self, operation: OperationId, [start, end]: [f64; 2]) -> f64 {
        let (shop, job) = (self.shop, &self.shop.jobs[self.shop.operations[operation].job]);
        let (completes, late) =
            (shop.is_last(operation), shop.clock.unscale((end - job.due as f64).max(0.0)));
        let part = |objective: Objective| match objective {
            Objective::Makespan if Some(operation) == self.last => shop.clock.unscale(end),
            Objective::FlowTime if completes => shop.clock.unscale(end),
            Objective::Tardiness if completes => job.weight * late,
            Objective::MaxTardiness if completes => late,
            Objective::TardyJobs if completes => f64::from(late > 0.0),
            _ => {
                objective.meter().map_or(0.0, |meter| self.reading(meter, operation, [start, end]))
            }
        };
        self.terms.iter().map(|term| term.weight * part(term.objective)).sum()
    }

    fn reading(&self, meter: Meter, operation: OperationId, [start, end]: [f64; 2]) -> f64 {
        let (shop, option) = (self.shop, self.plan.options[operation]);
        let (machine, [low, high]) =
            (shop.options[option].machine, shop.charges(Meter::Energy)[option]);
        let (rate, standby) =
            (shop.machine_rate(meter, machine), shop.machines[machine].standby_draw);
        let [first, last] = self.ends[machine].unwrap_or_default();
        let mut total = (f64::midpoint(low, high) - standby * shop.options[option].mean_duration())
            * rate.mean(start, end);
        if operation == first && shop.has_late_switch_on(Objectives::ALL) {
            total -= standby * rate.area(0.0, start);
        }
        if operation == last {
            total += standby * rate.area(0.0, end);
        }
        if Some(operation) == self.last {
            total += shop.instance.auxiliary_power
                * shop.hours_per_tick()
                * shop.rate(meter).area(0.0, end);
        }
        total
    }
}
