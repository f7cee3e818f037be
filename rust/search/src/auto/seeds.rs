//! The plans that a search begins with.

use std::collections::HashSet;

use gfjsp_core::{Decoder, Objective, Plan, Shop, Timing, Values};
use rand::RngExt;

use super::aim::Aim;
use super::population::Member;
use super::scales::{Scales, price};
use crate::construct::{Batches, Rule, first_family};
use crate::{Random, Run, Term};

/// The user's start plans, and plans from rules, whose weights are tuned as far as the time allows.
/// `share` is the part of the run's budget that this aim has.
pub(super) fn first_members(run: &Run, aim: &Aim, share: f64) -> Vec<Member> {
    const TIME_SHARE: f64 = 0.1;
    const TUNINGS: usize = 60;
    let deadline = run.budget.time_limit.map(|limit| run.seconds() + TIME_SHARE * share * limit);
    let mut decoder = Decoder::new(run.shop, run.goal.objectives(), Timing::LateSwitchOn);
    let mut member = |plan| {
        let member = Member::new(run.shop, &mut decoder, plan);
        run.report(&member.values);
        member
    };
    let without_waits = run.starts.iter().map(|start| Plan { holds: Vec::new(), ..start.clone() });
    let mut members: Vec<_> =
        run.starts.iter().cloned().chain(without_waits).map(&mut member).collect();
    let terms = &aim.focus().terms;
    let prices = prices_in_ticks(run.shop, &Scales::new(run.shop), terms);
    let (rules, mut random) =
        (rules(run.shop, terms, prices.iter().any(|&price| price != 0.0)), run.random(u64::MAX));
    let tunings = TUNINGS.min(run.budget.max_iterations.unwrap_or(u64::MAX) as usize / 10);
    // The best rule without batches, and the best with them. The worse gets a third of the tunings.
    let mut bests: [Option<(Rule, Values)>; 2] = [None; 2];
    for number in 0..rules.len() + tunings {
        let order = |a: &(Rule, Values), b: &(Rule, Values)| aim.compare(&a.1, &b.1);
        let known = bests.into_iter().flatten();
        let parent = if number % 3 == 2 { known.max_by(order) } else { known.min_by(order) };
        let rule = match parent {
            Some((rule, _)) if number >= rules.len() => nearby(rule, &mut random),
            _ => rules[number],
        };
        let best = &mut bests[usize::from(rule.batches.is_some())];
        let built = member(rule.build(run.shop, |option| prices[option], |_| 0.0));
        let improves = best.is_none_or(|(_, values)| aim.compare(&built.values, &values).is_lt());
        if improves {
            *best = Some((rule, built.values));
        }
        if improves || number < rules.len() {
            members.push(built);
        }
        if run.is_over() || deadline.is_some_and(|deadline| run.seconds() > deadline) {
            break;
        }
    }
    members
}

/// The most promising for a sum first.
fn rules(shop: &Shop, terms: &[Term], priced: bool) -> Vec<Rule> {
    let has =
        |objectives: &[Objective]| terms.iter().any(|term| objectives.contains(&term.objective));
    let rule = |remaining_work, due_date, queueing| Rule {
        remaining_work,
        due_date,
        thrift: 2.0,
        price: 1.0,
        batches: None,
        queueing,
    };
    let (long_first, short_first) = (rule(-0.5, 0.0, None), rule(0.2, 0.0, Some(0.2)));
    let mut rules = if has(&[Objective::Tardiness, Objective::MaxTardiness, Objective::TardyJobs]) {
        vec![
            rule(0.2, 0.02, Some(0.2)),
            rule(0.01, 0.1, Some(0.2)),
            rule(0.1, 10.0, None),
            short_first,
        ]
    } else if has(&[Objective::FlowTime]) {
        vec![short_first, rule(0.03, 0.0, Some(0.5)), long_first]
    } else {
        vec![long_first, rule(-0.1, 0.0, Some(0.1)), rule(0.1, 0.0, None)]
    };
    if priced {
        // A sum of prices alone is least with every operation on its cheapest option.
        rules.insert(1, Rule { price: 1e6, ..rules[0] });
    }
    rules.extend([8.0, 30.0, 0.5].map(|thrift| Rule { thrift, price: 0.5 * thrift, ..rules[0] }));
    if let Some(size) = family_size(shop) {
        // Local search would need many moves to gather the jobs of a family.
        let plain = rules[0];
        let batching = |rounds, queueing| Rule {
            batches: Some(Batches { rounds, spacing: 1.5 }),
            queueing,
            ..plain
        };
        let (few, many) = (0.3 * size.sqrt(), size.sqrt());
        rules.insert(0, batching(if plain.due_date > 0.0 { many } else { 1.0 }, None));
        rules.splice(2..2, [1.0, few, many].map(|rounds| batching(rounds, Some(0.2))));
    }
    rules
}

/// The mean number of jobs in a family, if that is enough for batches to save setups.
fn family_size(shop: &Shop) -> Option<f64> {
    if !shop.features.setups {
        return None;
    }
    let jobs = shop.jobs.len();
    let families: HashSet<_> = (0..jobs).map(|job| first_family(shop, job)).collect();
    Some(jobs as f64 / families.len() as f64).filter(|&size| size >= 2.0)
}

/// A rule with some of its weights up to three times larger or smaller.
fn nearby(rule: Rule, random: &mut Random) -> Rule {
    let mut vary = |weight: f64| {
        weight * if random.random() { random.random_range(-1.1..1.1_f64).exp() } else { 1.0 }
    };
    Rule {
        remaining_work: vary(rule.remaining_work),
        due_date: vary(rule.due_date),
        thrift: vary(rule.thrift),
        price: vary(rule.price),
        batches: rule
            .batches
            .map(|old| Batches { rounds: vary(old.rounds), spacing: vary(old.spacing) }),
        queueing: rule.queueing.map(vary),
    }
}

/// Each option's price, as the ticks of waiting that would cost the same.
fn prices_in_ticks(shop: &Shop, scales: &Scales, terms: &[Term]) -> Vec<f64> {
    let per_tick =
        scales.per_tick(terms).max(0.1 * scales.temperatures(terms)[1] / scales.duration);
    (0..shop.options.len()).map(|option| price(shop, terms, option) / per_tick).collect()
}

/// A fair plan that is different each time.
pub(super) fn random_plan(
    shop: &Shop,
    scales: &Scales,
    terms: &[Term],
    random: &mut Random,
) -> Plan {
    let batches = family_size(shop)
        .filter(|_| random.random())
        .map(|_| Batches { rounds: 1.0, spacing: random.random_range(0.5..3.0) });
    let rule = Rule {
        remaining_work: random.random_range(-1.0..0.0),
        due_date: 0.0,
        thrift: random.random_range(0.5..6.0),
        price: 1.0,
        batches,
        queueing: None,
    };
    let mut prices = prices_in_ticks(shop, scales, terms);
    for price in &mut prices {
        *price += scales.duration * random.random::<f64>();
    }
    let spread = scales.duration
        * random.random_range(0.0..0.6)
        * (shop.operations.len() / shop.machines.len()).max(4) as f64;
    rule.build(shop, |option| prices[option], |_| spread * random.random::<f64>())
}
