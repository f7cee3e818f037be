//! Switching machines on late.

use std::cell::Cell;

use gfjsp_core::{Decoder, Meter, Objective, Objectives, Timing};

use crate::random::{Feature, for_seeds};
use crate::{assert_same, at_most, checked_values};

#[test]
fn late_switching_on_has_the_values_of_the_settled_plan_and_harms_no_objective() {
    let savings = Cell::new(0);
    for_seeds(1500, |dice| {
        let shop = dice.without(Feature::Signals).shop(5);
        let meter = Meter::ALL[dice.below(3)].objective();
        let objectives: Objectives = dice.objectives().iter().chain([meter]).collect();
        let mut plan = dice.plan(&shop);
        let early = Decoder::new(&shop, objectives, Timing::Earliest).evaluate(&plan);
        let late = Decoder::new(&shop, objectives, Timing::LateSwitchOn).settle(&mut plan);
        assert_same(objectives, &late, &checked_values(&shop, &plan));
        for objective in objectives.iter().chain([Objective::Makespan]) {
            assert!(at_most(late[objective], early[objective]), "{objective:?} got worse");
        }
        savings.set(savings.get() + usize::from(!at_most(early[meter], late[meter])));
    });
    assert!(savings.get() > 50, "waiting paid in only {} plans", savings.get());
}

#[test]
fn settling_keeps_its_promise_under_signals_too() {
    for_seeds(400, |dice| {
        let (shop, objectives) = (dice.shop(5), dice.objectives());
        let mut plan = dice.plan(&shop);
        let promised = Decoder::new(&shop, objectives, Timing::LateSwitchOn).settle(&mut plan);
        assert_same(objectives, &promised, &checked_values(&shop, &plan));
    });
}
