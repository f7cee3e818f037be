//! Making a goal mind how far a new plan departs from the old one.

use gfjsp_core::{Decoder, Objective, Shop, Timing};

use crate::{Goal, Term};

/// Makes changing every open operation cost `weight` times the repaired plan's value of the goal.
///
/// The charge goes on objectives that the goal minimizes outright, so every search sees it, and
/// on the makespan where that only breaks ties.
pub fn charge_for_change(shop: &mut Shop, goal: &Goal, weight: f64) {
    let Some(past) = shop.past.as_ref().filter(|_| weight > 0.0) else { return };
    let values = Decoder::new(shop, goal.objectives(), Timing::Earliest).evaluate(&past.repaired);
    let own = |objective: Objective| (objective, weight * values[objective].abs());
    let mut charges: Vec<_> = match goal {
        Goal::Weighted(terms) => {
            terms.iter().map(|&Term { objective, .. }| own(objective)).collect()
        }
        Goal::Lexicographic(levels) => {
            let open = levels.iter().filter(|level| level.goal.is_none());
            open.map(|level| own(level.objective)).collect()
        }
        Goal::Pareto(objectives) => objectives.iter().copied().map(own).collect(),
    };
    if !goal.objectives().has(Objective::Makespan) {
        charges.push(own(Objective::Makespan));
    }
    if let Some(past) = &mut shop.past {
        past.charges = charges;
    }
}
