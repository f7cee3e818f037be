//! Which operations to take out.

use gfjsp_core::shop::{OperationId, OptionId};
use gfjsp_core::{Objective, Plan, Values};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::partial::Partial;
use crate::papers::crew::Crew;
use crate::papers::ranking::ordinal;
use crate::{Goal, Random, Run, Term};

/// The operations by their marginal impact (Equation 29), greatest first and equals at random.
///
/// The impact is what the goal would gain if the operation held up no other and had its cheapest
/// option. Ranking what is left of the values, not a sum of gains, serves lexicographic goals too.
pub(super) fn rank(crew: &Crew<Partial>, plan: &Plan, random: &mut Random) -> Vec<OperationId> {
    /// The operations that share one decoding of the whole plan.
    const STRETCH: usize = 32;
    let (run, count) = (crew.run, plan.steps.len());
    let stretches = crew.create(count.div_ceil(STRETCH), |number, partial, _| {
        partial.without_each(plan, number * STRETCH..count.min((number + 1) * STRETCH))
    });
    let mut rests = stretches.concat();
    for (operation, rest) in &mut rests {
        discount(run, plan, *operation, rest);
    }
    rests.shuffle(random);
    rests.sort_by_cached_key(|(_, rest)| sort_key(run.goal, rest));
    rests.into_iter().map(|(operation, _)| operation).collect()
}

/// Orders values as the goal does. Its own comparison forgives rounding, and so is not transitive.
fn sort_key(goal: &Goal, values: &Values) -> Vec<i64> {
    match goal {
        Goal::Weighted(terms) => vec![ordinal(Term::sum(terms, values))],
        Goal::Lexicographic(levels) => {
            levels.iter().map(|level| ordinal(level.rank(values))).collect()
        }
        Goal::Pareto(objectives) => objectives.iter().map(|&each| ordinal(values[each])).collect(),
    }
}

/// Takes off what an operation's option adds to the sums beyond the least that any would.
fn discount(run: &Run, plan: &Plan, operation: OperationId, values: &mut Values) {
    let shop = run.shop;
    let excess = |amount: &dyn Fn(OptionId) -> f64| {
        let options = shop.operations[operation].options.clone();
        amount(plan.options[operation]) - options.map(amount).fold(f64::MAX, f64::min)
    };
    for meter in run.goal.objectives().meters() {
        let charges = shop.charges(meter);
        values[meter.objective()] -=
            excess(&|option| f64::midpoint(charges[option][0], charges[option][1]));
    }
    values[Objective::TotalLoad] -=
        shop.clock.unscale(excess(&|option| shop.options[option].mean_duration()));
}

/// Draws `count` operations from a ranking: its top without `noise`, and any alike with 1.
pub(super) fn pick(
    ranking: &[OperationId],
    count: usize,
    noise: f64,
    random: &mut Random,
) -> Vec<OperationId> {
    let mut left = ranking.to_vec();
    let draw = |_| {
        let depth = random.random::<f64>().powf(noise.recip());
        left.remove((depth * left.len() as f64) as usize)
    };
    (0..count.min(ranking.len())).map(draw).collect()
}

#[cfg(test)]
mod tests {
    use gfjsp_core::Shop;
    use rand::SeedableRng;
    use serde_json::json;

    use super::*;
    use crate::Budget;

    #[test]
    fn operations_rank_by_the_lateness_and_the_needless_energy_that_they_cause() {
        let job = |name, duration, energies: &[f64]| {
            let option = |energy| json!({"machine": "M", "duration": duration, "energy": energy});
            let options: Vec<_> = energies.iter().map(option).collect();
            json!({"name": name, "due": 5, "operations": [{"options": options}]})
        };
        // They end at 1, 5 and 7, so leaving each out saves 1, 2 and 2 of lateness.
        // Their second options would save 3, 0 and 0.5 of energy.
        let jobs = [job("a", 1, &[4.0, 1.0]), job("b", 4, &[9.0]), job("c", 2, &[1.0, 0.5])];
        let instance = json!({"machines": [{"name": "M"}], "jobs": jobs});
        let shop = Shop::new(serde_json::from_value(instance).unwrap()).unwrap();
        let terms = [Objective::Tardiness, Objective::Energy];
        let goal = Goal::Weighted(terms.map(|objective| Term { objective, weight: 1.0 }).into());
        let run = Run::new(&shop, &goal, Budget::default(), 1, 0);
        let plan = Plan { steps: vec![0, 1, 2], options: vec![0, 2, 3], ..Plan::default() };
        let ranking = Crew::assemble(
            &run,
            1,
            || Partial::new(&run),
            |crew| rank(crew, &plan, &mut run.random(0)),
        );
        assert_eq!(ranking, [0, 2, 1]);
    }

    #[test]
    fn noise_blurs_the_ranking() {
        let (ranking, mut random) = ((0..100).collect::<Vec<_>>(), Random::seed_from_u64(1));
        assert_eq!(pick(&ranking, 3, 0.0, &mut random), [0, 1, 2]);
        // A uniform number squared is below a quarter half of the time.
        let high = (0..1000).filter(|_| pick(&ranking, 1, 0.5, &mut random)[0] < 25).count();
        assert!((450..550).contains(&high));
    }
}
