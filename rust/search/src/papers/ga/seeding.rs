//! The heuristics H1 and H2 (section 3.1), which pick options for a given order of operations.

use gfjsp_core::shop::OptionId;
use gfjsp_core::{Meter, Plan, Shop, Ticks};

use crate::construct::midpoint;
use crate::goal::compare;
use crate::papers::individual::{Individual, operations_of};

#[derive(Debug, Clone, Copy)]
pub(super) enum Heuristic {
    /// H1, Equation 11: the option that ends first.
    Makespan,
    /// H2, Equations 12-15: the least active energy among the options that do not prolong the
    /// schedule so far, or among all if each does.
    ActiveEnergy,
}

impl Heuristic {
    /// The individual with this job `sequence`. Ties go to the earlier end.
    pub fn seed(self, shop: &Shop, sequence: &[i32]) -> Individual {
        let mut plan = Plan { steps: operations_of(shop, sequence).collect(), ..Plan::default() };
        let mut makespan: [Ticks; 2] = [0; 2];
        plan.assign_by_insertion(shop, |operation, ends| {
            let rank = |number: usize| match self {
                Self::Makespan => (false, 0.0),
                Self::ActiveEnergy => (
                    midpoint(ends[number]) > midpoint(makespan),
                    active_energy(shop, shop.operations[operation].options.start + number),
                ),
            };
            let best = (0..ends.len()).min_by(|&a, &b| {
                let ((a_prolongs, a_energy), (b_prolongs, b_energy)) = (rank(a), rank(b));
                let by_end = midpoint(ends[a]).total_cmp(&midpoint(ends[b]));
                a_prolongs.cmp(&b_prolongs).then(compare(a_energy, b_energy)).then(by_end)
            });
            let best = best.expect("every operation has an option");
            makespan = [0, 1].map(|side| makespan[side].max(ends[best][side]));
            best
        });
        Individual::of_plan(shop, &plan)
    }
}

/// What an option draws on top of its machine's standby, halfway between the scenarios.
fn active_energy(shop: &Shop, option: OptionId) -> f64 {
    let ([low, high], option) = (shop.charges(Meter::Energy)[option], &shop.options[option]);
    f64::midpoint(low, high) - shop.machines[option.machine].standby_draw * option.mean_duration()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    /// Machine A has an active power of 3 and B of 1, though B draws more in all.
    fn choice(heuristic: Heuristic) -> Vec<i32> {
        let on = |machine, low, high| json!({"machine": machine, "duration": [low, high]});
        let instance = json!({
            "time_unit": "h",
            "machines": [
                {"name": "A", "power": 3, "idle_power": 0},
                {"name": "B", "power": 6, "idle_power": 5},
            ],
            "jobs": [
                {"name": "0", "operations": [
                    {"options": [on("A", 3, 5), on("B", 5, 7)]},
                    {"options": [on("A", 2, 2)]},
                ]},
                {"name": "1", "operations": [{"options": [on("A", 2, 4), on("B", 3, 5)]}]},
                {"name": "2", "operations": [{"options": [on("A", 1, 1), on("B", 1, 3)]}]},
            ],
        });
        let shop = Shop::new(serde_json::from_value(instance).unwrap()).unwrap();
        heuristic.seed(&shop, &[0, 0, 1, 2]).choice
    }

    #[test]
    fn h1_takes_the_earliest_end() {
        // Job 0 ends at 4 on A, not 6, and stays there until 6. Job 1 ends at 4 on B, not 9.
        // Job 2 ends at 6 on B, not 7.
        assert_eq!(choice(Heuristic::Makespan), [0, 0, 1, 1]);
    }

    #[test]
    fn h2_takes_the_least_active_energy_that_does_not_prolong() {
        // Both options of job 0 prolong: B takes 6 kWh, not 12. Then A runs from 6 to 8.
        // Job 1 would save on B but end at 10, so it fills the gap on A.
        // Job 2 ends by 8 on both, and takes 2 kWh on B, not 3.
        assert_eq!(choice(Heuristic::ActiveEnergy), [1, 0, 0, 1]);
    }
}
