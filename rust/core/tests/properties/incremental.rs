//! Decoding only what a move changed.

use gfjsp_core::{Decoder, Plan, Shop, Timing};

use crate::assert_same;
use crate::random::{Dice, for_seeds};

/// Makes a random move, and returns the first position of the plan that it touches.
fn change(dice: &mut Dice, shop: &Shop, plan: &mut Plan) -> usize {
    let position = dice.below(plan.steps.len());
    let (step, operations) = (plan.steps[position], shop.operations.len());
    let same_job = |&other: &usize| shop.job_of(other) == shop.job_of(step);
    let previous = plan.steps[..position].iter().rposition(same_job);
    match dice.below(4) {
        0 if step < operations => {
            plan.options[step] = dice.option_of(shop, step);
            // The trip to the operation changes with it.
            return previous.filter(|_| plan.lists_trips()).unwrap_or(position);
        }
        1 if step >= operations && !plan.carriers.is_empty() => {
            plan.carriers[step - operations] = dice.carrier(shop);
        }
        2 if !plan.holds.is_empty() => plan.holds[step] = dice.hold(shop),
        _ => {
            let earliest = previous.map_or(0, |previous| previous + 1);
            let target = earliest + dice.below(position + 1 - earliest);
            plan.steps[target..=position].rotate_right(1);
            return target;
        }
    }
    position
}

fn reassign(decoder: &mut Decoder, old: &Plan, new: &Plan) {
    for (operation, (&old, &new)) in old.options.iter().zip(&new.options).enumerate() {
        if old != new {
            decoder.reassign(operation, old, new);
        }
    }
}

#[test]
fn a_walk_of_kept_and_undone_moves_has_the_values_of_full_decoding() {
    for_seeds(150, |dice| {
        // Large enough for the decoder to save several states along a plan.
        let (shop, objectives) = (dice.shop(24), dice.objectives());
        let timing = if dice.flip() { Timing::Earliest } else { Timing::LateSwitchOn };
        let mut plan = dice.plan(&shop);
        let mut decoder = Decoder::new(&shop, objectives, timing);
        decoder.evaluate(&plan);
        for _ in 0..40 {
            let mut moved = plan.clone();
            let from = change(dice, &shop, &mut moved);
            reassign(&mut decoder, &plan, &moved);
            let mut fresh = Decoder::new(&shop, objectives, timing);
            assert_same(objectives, &decoder.reevaluate(&moved, from), &fresh.evaluate(&moved));
            assert!(moved.steps.iter().all(|&step| decoder.start(step) == fresh.start(step)));
            if dice.flip() {
                plan = moved;
            } else {
                reassign(&mut decoder, &moved, &plan);
                decoder.forget(from);
            }
        }
    });
}
