//! The plans that a search begins with.

use gfjsp_core::{Decoder, Plan, Shop, Timing};
use rand::RngExt;

use super::aim::Aim;
use super::population::Member;
use super::scales::{Scales, price};
use crate::construct::Rule;
use crate::{Random, Run, Term};

/// The user's start plans, and a plan from each of several rules, as far as the time allows.
/// `share` is the part of the run's budget that this aim has.
pub(super) fn first_members(run: &Run, aim: &Aim, share: f64) -> Vec<Member> {
    const TIME_SHARE: f64 = 0.1;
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
    let prices = prices_in_ticks(run.shop, &Scales::new(run.shop), &aim.focus().terms);
    for rule in rules(prices.iter().any(|&price| price != 0.0)) {
        members.push(member(rule.build(run.shop, |option| prices[option], |_| 0.0)));
        if run.is_over() || deadline.is_some_and(|deadline| run.seconds() > deadline) {
            break;
        }
    }
    members
}

/// The most generally useful first.
fn rules(priced: bool) -> impl Iterator<Item = Rule> {
    const PRIORITIES: [(f64, f64); 5] =
        [(-0.5, 0.0), (20.0, 0.0), (0.0, 10.0), (10.0, 10.0), (-2.0, 0.0)];
    let prices: &[f64] = if priced { &[3.0, 1e6, 0.5] } else { &[0.0] };
    [2.0, 8.0, 30.0, 0.5].into_iter().flat_map(move |thrift| {
        PRIORITIES.into_iter().flat_map(move |(remaining_work, due_date)| {
            prices.iter().map(move |&price| Rule { remaining_work, due_date, thrift, price })
        })
    })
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
    let rule = Rule {
        remaining_work: random.random_range(-1.0..0.0),
        due_date: 0.0,
        thrift: random.random_range(0.5..6.0),
        price: 1.0,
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
