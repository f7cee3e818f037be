//! The graph that tabu search mends step by step, against the decoder and a graph built anew.

use gfjsp_core::{Decoder, Objective, Plan, Shop, Timing};
use rand::SeedableRng;

use super::graph::{Choice, Graph, Move, duration_of, has_lags};
use super::selection::Lengths;
use super::tolls::Tolls;
use super::walker::Walker;
use crate::Random;
use crate::auto::scales::Scales;
use crate::random_shops::{Dice, Feature, for_seeds};

/// Checks the graph after each of many steps, and returns how many of them were trades.
fn walk<const LAGS: bool>(shop: &Shop, dice: &mut Dice) -> usize {
    let mut random = Random::seed_from_u64(dice.below(1_000) as u64);
    let mut plan = dice.bare_plan(shop);
    let tolls = Tolls::on_work(shop, &Scales::new(shop), &mut random);
    let mut walker = Walker::new(Graph::<LAGS>::new(shop, &plan, false), tolls, &mut random);
    let mut decoder =
        Decoder::new(shop, [Objective::Makespan].into_iter().collect(), Timing::Earliest);
    let (first_length, mut trades) = (walker.graph.length, 0);
    for _ in 0..100 {
        let enough = if dice.flip() { 0 } else { first_length };
        walker.step(Lengths { record: first_length, enough }, &mut random);
        let graph = &walker.graph;
        let changed = plan.options.iter().zip(&graph.options).filter(|(old, new)| old != new);
        trades += usize::from(changed.count() == 2);
        plan = checked_plan(graph);
        let work: i64 = plan.options.iter().map(|&option| duration_of(shop, option)).sum();
        assert_eq!(graph.work, work);
        if shop.fleet().is_none() && !shop.features.downtime && !shop.features.clamping {
            let makespan = decoder.evaluate(&plan)[Objective::Makespan];
            assert!((shop.clock.time(graph.length) - makespan).abs() < 1e-9);
        }
    }
    trades
}

/// The graph's plan, which must keep each job in order and give the same graph again.
fn checked_plan<const LAGS: bool>(graph: &Graph<LAGS>) -> Plan {
    let mut plan = Plan::default();
    graph.write(&mut plan);
    for job in &graph.shop.jobs {
        let steps = plan.steps.iter().copied().filter(|step| job.operations.contains(step));
        assert!(steps.eq(job.operations.clone()));
    }
    let anew = Graph::<LAGS>::new(graph.shop, &plan, false);
    assert_eq!((&graph.queues, &graph.ends), (&anew.queues, &anew.ends));
    assert_eq!((&graph.tails, graph.length), (&anew.tails, anew.length));
    plan
}

#[test]
fn steps_close_no_cycle_and_keep_every_path_right() {
    let trades = std::cell::Cell::new(0);
    for_seeds(300, |dice| {
        let shop = dice.without(Feature::Intervals).shop(8);
        let made =
            if has_lags(&shop) { walk::<true>(&shop, dice) } else { walk::<false>(&shop, dice) };
        trades.set(trades.get() + made);
    });
    assert!(trades.get() > 300, "only {} trades were tried", trades.get());
}

#[test]
fn no_trade_that_is_allowed_closes_a_cycle() {
    for_seeds(300, |dice| {
        let shop = dice.shop(8);
        let plan = dice.bare_plan(&shop);
        let graph = Graph::<true>::new(&shop, &plan, false);
        let into_place_of = |operation: usize, other: usize| {
            let machine = shop.options[plan.options[other]].machine;
            let mut options = shop.operations[operation].options.clone();
            let option = options.find(|&option| shop.options[option].machine == machine)?;
            Some(Move { operation, option, place: graph.place_of(other) })
        };
        let count = shop.operations.len();
        for (first, second) in (0..count * count).map(|pair| (pair / count, pair % count)) {
            if graph.nodes[first].machine != graph.nodes[second].machine
                && let Some(there) = into_place_of(first, second)
                && let Some(back) = into_place_of(second, first)
                && graph.may_trade(first, second)
            {
                let mut traded = Graph::<true>::new(&shop, &plan, false);
                traded.apply(Choice::Trade([there, back]));
                checked_plan(&traded);
            }
        }
    });
}
