//! Whole plans, genomes and dispatching.

use std::collections::BTreeMap;

use gfjsp_core::{
    Decoder, Dispatcher, GenomeDecoder, HIGH, LOW, Objective, Objectives, Placement, Timing,
    lower_bounds, plan_of,
};

use crate::random::{Feature, for_seeds};
use crate::{assert_same, at_most, checked_values};

#[test]
fn the_decoder_gives_any_plan_the_values_that_the_check_finds() {
    for_seeds(400, |dice| {
        let (shop, some) = (dice.shop(5), dice.objectives());
        let mut decoders = [Objectives::ALL, some]
            .map(|objectives| (objectives, Decoder::new(&shop, objectives, Timing::Earliest)));
        for _ in 0..3 {
            let plan = dice.plan(&shop);
            let expected = checked_values(&shop, &plan);
            for (objectives, decoder) in &mut decoders {
                assert_same(*objectives, &decoder.evaluate(&plan), &expected);
            }
        }
    });
}

#[test]
fn a_genome_has_the_values_of_its_plan_under_either_placement() {
    for_seeds(400, |dice| {
        let (shop, objectives) = (dice.shop(5), dice.objectives());
        for placement in [Placement::Append, Placement::Insert] {
            let mut decoder = GenomeDecoder::new(&shop, objectives, placement);
            for _ in 0..2 {
                let given = dice.bare_plan(&shop);
                let (sequence, choice) = given.genome(&shop);
                let values = decoder.evaluate(&sequence, &choice).unwrap();
                let (_, plan, _) = decoder.decode(&sequence, &choice).unwrap();
                assert_same(objectives, &values, &checked_values(&shop, plan));
                assert!(placement == Placement::Insert || *plan == given);
            }
        }
    });
}

#[test]
fn the_plan_of_a_schedule_decodes_to_that_schedule() {
    for_seeds(400, |dice| {
        let shop = dice.shop(5);
        let given = dice.plan(&shop);
        let found = plan_of(&shop, &given.schedule(&shop)).unwrap();
        let [before, after] = [&given, &found].map(|plan| {
            let mut decoder = Decoder::new(&shop, Objectives::ALL, Timing::Earliest);
            let values = decoder.evaluate(plan);
            let trips = plan.schedule(&shop).trips;
            let departures: BTreeMap<_, _> =
                trips.into_iter().map(|trip| ((trip.job, trip.operation), trip.start)).collect();
            (
                values,
                departures,
                (0..shop.operations.len()).map(|step| decoder.start(step)).collect::<Vec<_>>(),
            )
        });
        assert_eq!((after.1, after.2), (before.1, before.2));
        assert_same(Objectives::ALL, &after.0, &before.0);
    });
}

#[test]
fn listing_the_trips_of_a_plan_changes_nothing() {
    for_seeds(300, |dice| {
        let shop = dice.shop(5);
        let mut plan = dice.plan(&shop);
        let before = plan.schedule(&shop);
        plan.list_trips(&shop);
        assert_eq!(plan.schedule(&shop), before);
    });
}

#[test]
fn the_dispatcher_previews_the_times_of_the_decoder_where_nothing_is_clamped() {
    for_seeds(400, |dice| {
        let shop = dice.without(Feature::Clamps).shop(5);
        let plan = dice.bare_plan(&shop);
        let mut decoder = Decoder::new(&shop, Objectives::default(), Timing::Earliest);
        decoder.evaluate(&plan);
        let mut dispatcher = Dispatcher::new(&shop);
        for &operation in &plan.steps {
            let job = shop.job_of(operation);
            assert_eq!(dispatcher.next_operation(job), Some(operation));
            let preview = dispatcher.append(job, plan.options[operation]);
            assert_eq!(preview.start, decoder.start(operation));
            assert_eq!(preview.end, decoder.end(operation));
        }
        for job in 0..shop.jobs.len() {
            assert_eq!(dispatcher.job_ready(job), decoder.completion(job));
        }
        assert_eq!(dispatcher.plan(), &plan);
    });
}

/// Small shops bring random plans close to the bounds.
#[test]
fn no_plan_within_the_horizon_beats_a_lower_bound() {
    for_seeds(600, |dice| {
        let shop = dice.shop(2);
        let bounds = lower_bounds(&shop);
        let mut decoder = Decoder::new(&shop, Objectives::ALL, Timing::Earliest);
        for _ in 0..20 {
            let values = decoder.evaluate(&dice.plan(&shop));
            if decoder.scenarios()[HIGH][Objective::Makespan] <= shop.clock.time(shop.horizon) {
                for objective in Objective::ALL {
                    assert!(at_most(bounds[objective], values[objective]), "{objective:?}");
                }
            }
        }
    });
}

#[test]
fn a_plan_that_never_waits_ends_within_the_horizon_and_no_later_in_the_low_scenario() {
    for_seeds(400, |dice| {
        let shop = dice.shop(5);
        let mut decoder = Decoder::new(&shop, Objectives::default(), Timing::Earliest);
        decoder.evaluate(&dice.bare_plan(&shop));
        for completion in (0..shop.jobs.len()).map(|job| decoder.completion(job)) {
            assert!(completion[LOW] <= completion[HIGH] && completion[HIGH] <= shop.horizon);
        }
    });
}
