//! Each fast path against a plainer one, on seeded random shops and plans.

mod decoding;
mod incremental;
mod random;
mod timing;
mod variants;

use gfjsp_core::{Objective, Objectives, Plan, Shop, Values, check};

/// A plan's values in the eyes of the check, which must accept its schedule.
fn checked_values(shop: &Shop, plan: &Plan) -> Values {
    let mut schedule = plan.schedule(shop);
    check(shop, &mut schedule).expect("every plan decodes to a valid schedule");
    Values(Objective::ALL.map(|objective| schedule.objectives[&objective].midpoint()))
}

fn at_most(first: f64, second: f64) -> bool {
    first <= second + 1e-9 * second.abs().max(1.0)
}

/// Compares the `objectives`, and the makespan, which every decoder gives.
#[track_caller]
fn assert_same(objectives: Objectives, actual: &Values, expected: &Values) {
    for objective in objectives.iter().chain([Objective::Makespan]) {
        let (actual, expected) = (actual[objective], expected[objective]);
        assert!(
            at_most(actual, expected) && at_most(expected, actual),
            "{objective:?} is {actual}, not {expected}"
        );
    }
}
