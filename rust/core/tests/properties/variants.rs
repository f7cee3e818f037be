//! Valuing variants of a plan without decoding them whole.

use gfjsp_core::{Decoder, Objective, Plan, Relocation, Screen, Shop, Splicer, Timing};

use crate::random::{Dice, Feature, for_seeds};

/// One operation on any option and anywhere between its job's neighbours, and the plan that gives.
fn variant(dice: &mut Dice, shop: &Shop, plan: &Plan) -> (Vec<Relocation>, Plan) {
    let from = dice.below(plan.steps.len());
    let operation = plan.steps[from];
    let same_job = |&other: &usize| shop.job_of(other) == shop.job_of(operation);
    let first = plan.steps[..from].iter().rposition(same_job).map_or(0, |previous| previous + 1);
    let room = plan.steps[from + 1..].iter().take_while(|other| !same_job(other)).count();
    let (to, option) =
        (first + dice.below(from + room + 2 - first), dice.option_of(shop, operation));
    let mut changed = plan.clone();
    changed.options[operation] = option;
    changed.steps.insert(to, operation);
    changed.steps.remove(from + usize::from(to <= from));
    (vec![Relocation { from, to, option }], changed)
}

#[test]
fn the_screen_estimates_what_decoding_gives() {
    use Objective::{FlowTime, Makespan, MaxTardiness, SetupTime, Tardiness, TardyJobs, TotalLoad};
    for_seeds(200, |dice| {
        let shop =
            dice.without(Feature::Clamps).without(Feature::Downtime).without(Feature::Signals);
        let shop = shop.without(Feature::NegativePrices).without(Feature::IdlePower).shop(8);
        if shop.fleet().is_some() && shop.features.intervals {
            return;
        }
        // The screen leaves out a fleet's last runs home.
        let meters =
            [Objective::Energy, Objective::Carbon].into_iter().filter(|_| shop.fleet().is_none());
        let times = [Makespan, FlowTime, Tardiness, MaxTardiness, TardyJobs, TotalLoad, SetupTime];
        let objectives = times.into_iter().chain(meters).collect();
        let plan = dice.bare_plan(&shop);
        let mut decoder = Decoder::new(&shop, objectives, Timing::Earliest);
        let values = decoder.evaluate(&plan);
        let (variants, plans): (Vec<_>, Vec<_>) =
            (0..Screen::VARIANTS).map(|_| variant(dice, &shop, &plan)).unzip();
        let mut estimates = vec![values; Screen::VARIANTS];
        let mut screen = Screen::new(&shop, objectives).expect("nothing is beyond the screen");
        screen.estimate(&plan, &values, &variants, &mut estimates);
        for (estimate, changed) in estimates.iter().zip(&plans) {
            let exact = decoder.evaluate(changed);
            for each in objectives.iter() {
                let (estimate, exact) = (estimate[each], exact[each]);
                assert!(
                    (estimate - exact).abs() <= 1e-4 * exact.max(1.0),
                    "{each:?}: {estimate} for {exact}"
                );
            }
        }
    });
}

#[test]
fn a_spliced_variant_has_the_makespan_of_full_decoding() {
    let tried = std::cell::Cell::new(0);
    for_seeds(400, |dice| {
        let shop =
            dice.without(Feature::Clamps).without(Feature::Downtime).without(Feature::Setups);
        let shop = shop.without(Feature::Intervals).shop(10);
        if !Splicer::suits(&shop) {
            return;
        }
        let (mut splicer, mut kept) =
            (Splicer::new(&shop, &dice.bare_plan(&shop)), Plan::default());
        for _ in 0..40 {
            let steps = splicer.plan().steps.clone();
            let position_of = |operation| steps.iter().position(|&step| step == operation).unwrap();
            let (moved, changed) = variant(dice, &shop, splicer.plan());
            let recalled = moved[0].from..moved[0].from + dice.below(steps.len() - moved[0].from);
            let [makespan, _] = splicer.try_out(&moved, recalled, position_of);
            if dice.flip() {
                splicer.keep();
                splicer.write(&mut kept);
                assert_eq!((&kept.steps, &kept.options), (&changed.steps, &changed.options));
                let checked = crate::checked_values(&shop, &kept)[Objective::Makespan];
                assert!((checked - shop.clock.time(makespan)).abs() < 1e-9);
                tried.set(tried.get() + 1);
            }
        }
    });
    assert!(tried.get() > 500);
}
