//! What a partial schedule will cost in the end, found by letting simple rules finish it.
//!
//! The rules see only jobs and machines: no setups, trips or downtime. A forecast only moves reward
//! between the steps of an episode, so its errors cannot change which schedule earns most.

use gfjsp_core::shop::{JobId, MachineId, OperationId};

use super::floor::Floor;
use crate::construct::midpoint;

/// How far a tick of slack puts a job back, in each rule. One rule alone is too erratic.
const PATIENCE: [f64; 3] = [0.04, 0.1, 0.2];

/// A job's next operation, on the option that suits it best.
#[derive(Clone, Copy)]
struct Bid {
    job: JobId,
    operation: OperationId,
    ready: f64,
    machine: MachineId,
    end: f64,
    price: f64,
    /// The lowest goes first.
    rank: f64,
}

pub(super) fn forecast(floor: &Floor) -> f64 {
    let rest: f64 = PATIENCE.into_iter().map(|patience| finish(floor, patience)).sum();
    floor.paid + rest / PATIENCE.len() as f64
}

fn finish(floor: &Floor, patience: f64) -> f64 {
    let (shop, dispatcher) = (floor.shop, &floor.dispatcher);
    let mut free: Vec<_> =
        (0..shop.machines.len()).map(|each| midpoint(dispatcher.machine_free(each))).collect();
    let first_bid = |job| {
        let ready = midpoint(dispatcher.job_ready(job));
        Some(bid(floor, &free, dispatcher.next_operation(job)?, ready, patience))
    };
    let mut bids: Vec<_> = (0..shop.jobs.len()).filter_map(first_bid).collect();
    let mut cost = 0.0;
    while let Some(at) = (0..bids.len()).min_by(|&a, &b| bids[a].rank.total_cmp(&bids[b].rank)) {
        let won = bids[at];
        cost += won.price;
        free[won.machine] = won.end;
        if shop.is_last(won.operation) {
            cost += floor.stakes.deadlines[won.job].penalty(won.end);
            bids.swap_remove(at);
        } else {
            (bids[at].operation, bids[at].ready) = (won.operation + 1, won.end);
        }
        // That includes the winner's. No other machine has changed, so the other bids stand.
        for outbid in bids.iter_mut().filter(|each| each.machine == won.machine) {
            *outbid = bid(floor, &free, outbid.operation, outbid.ready, patience);
        }
    }
    cost
}

fn bid(floor: &Floor, free: &[f64], operation: OperationId, ready: f64, patience: f64) -> Bid {
    let (shop, stakes) = (floor.shop, &floor.stakes);
    let job = shop.operations[operation].job;
    let (later_work, due) = (stakes.least[operation].later_work, stakes.deadlines[job].due);
    // A machine's time also counts for the jobs that queue for it.
    let queue = 0.5 * shop.jobs.len() as f64 / shop.machines.len() as f64;
    let offers = shop.operations[operation].options.clone().map(|number| {
        let (option, price) = (&shop.options[number], stakes.prices[number]);
        let length = option.mean_duration();
        let end = ready.max(free[option.machine]) + length;
        let slack = (due - end).min(shop.horizon as f64);
        let rank = end - 0.5 * length + patience * later_work.max(slack);
        let bid = Bid { job, operation, ready, machine: option.machine, end, price, rank };
        (price + stakes.mean_rate * (end + queue * length), bid)
    });
    offers.min_by(|a, b| a.0.total_cmp(&b.0)).expect("every operation has an option").1
}
