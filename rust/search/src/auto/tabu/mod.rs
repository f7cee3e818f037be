//! Tabu search on heads and tails, for the makespan and the largest lateness.

mod blocks;
mod graph;
mod lags;
mod memory;
mod neighbours;
mod places;
mod selection;
mod stretch;

use gfjsp_core::{Decoder, Objective, Plan, Shop};
use rand::RngExt;

use super::aim::Aim;
use super::pace::Shift;
use crate::{Random, Run};
use graph::Graph;
use memory::Memory;
use neighbours::Neighbours;

/// The annealing moves that one step counts as.
const STEP_EFFORT: u64 = 10;

/// How well tabu search suits a shop and an aim.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    /// Its graph has no place for vehicles, sums, caps or charges for change.
    No,
    /// It takes midpoints for intervals, and downtime, clamps and a past blur its estimates.
    Rough,
    /// Its graph is the shop.
    Good,
}

impl Fit {
    pub fn of(shop: &Shop, aim: &Aim) -> Self {
        let longest_path =
            matches!(aim.focus().only(), Some(Objective::Makespan | Objective::MaxTardiness));
        if !longest_path
            || !aim.settled().is_empty()
            || shop.fleet().is_some()
            || shop.minds_change()
        {
            Self::No
        } else if shop.features.intervals
            || shop.features.downtime
            || shop.features.clamping
            || shop.past.is_some()
        {
            Self::Rough
        } else {
            Self::Good
        }
    }
}

/// The best plan of one episode, which ends when it stalls or the progress reaches `until`.
pub(super) fn improve(
    run: &Run,
    aim: &Aim,
    plan: &Plan,
    until: f64,
    decoder: &mut Decoder,
    shift: &mut Shift,
    random: &mut Random,
) -> Plan {
    let lateness = aim.focus().only() == Some(Objective::MaxTardiness);
    let target = aim.target(&run.bounds);
    // Told of the best plan now and then; answers whether it is good enough.
    let show = |best: &mut Plan| {
        run.shop.impose_past(best);
        let values = decoder.evaluate(best);
        run.report(&values);
        aim.reaches(&values, target)
    };
    if run.shop.features.has_overheads() || run.shop.transport.is_some() || run.shop.past.is_some()
    {
        walk(Graph::<true>::new(run.shop, plan, lateness), until, show, shift, random)
    } else {
        walk(Graph::<false>::new(run.shop, plan, lateness), until, show, shift, random)
    }
}

fn walk<const LAGS: bool>(
    mut graph: Graph<LAGS>,
    until: f64,
    mut show: impl FnMut(&mut Plan) -> bool,
    shift: &mut Shift,
    random: &mut Random,
) -> Plan {
    let mut memory = Memory::new(graph.shop, random);
    let mut neighbours = Neighbours::new(graph.shop, random.random_range(0.0..2.0));
    let (mut best, mut shortest, mut stalled) = (Plan::default(), graph.length, 0);
    graph.write(&mut best);
    // The steps without gain that end the episode.
    let patience = (14 * graph.options.len() as u64).clamp(1_000, 3_000);
    let steps = shift.batch() / STEP_EFFORT;
    loop {
        let before = shortest;
        for _ in 0..steps {
            let Some(chosen) = neighbours.choose(&graph, &memory, shortest, random) else {
                memory.age();
                continue;
            };
            memory.forbid_return(&graph, chosen, neighbours.path_length(), random);
            graph.apply(chosen);
            if graph.length < shortest {
                shortest = graph.length;
                graph.write(&mut best);
            }
        }
        stalled = if shortest < before { 0 } else { stalled + steps };
        if shift.spend(steps * STEP_EFFORT) >= until
            || stalled >= patience
            || (shortest < before && show(&mut best))
        {
            return best;
        }
    }
}
