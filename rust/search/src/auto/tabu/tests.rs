//! The graph that tabu search mends step by step, against the decoder and a graph built anew.

use gfjsp_core::{Decoder, Objective, Plan, Shop, Timing};
use rand::SeedableRng;

use super::graph::{Graph, duration_of, has_lags};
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
        graph.write(&mut plan);
        assert_keeps_jobs_in_order(shop, &plan);
        let anew = Graph::<LAGS>::new(shop, &plan, false);
        assert_eq!((&graph.queues, &graph.ends), (&anew.queues, &anew.ends));
        assert_eq!((&graph.tails, graph.length), (&anew.tails, anew.length));
        let work: i64 = plan.options.iter().map(|&option| duration_of(shop, option)).sum();
        assert_eq!(graph.work, work);
        if shop.fleet().is_none() && !shop.features.downtime && !shop.features.clamping {
            let makespan = decoder.evaluate(&plan)[Objective::Makespan];
            assert!((shop.clock.time(graph.length) - makespan).abs() < 1e-9);
        }
    }
    trades
}

fn assert_keeps_jobs_in_order(shop: &Shop, plan: &Plan) {
    for job in &shop.jobs {
        let steps = plan.steps.iter().copied().filter(|step| job.operations.contains(step));
        assert!(steps.eq(job.operations.clone()));
    }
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
