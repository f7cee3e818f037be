//! A few good plans that differ from each other, and their children.

use std::sync::Arc;

use gfjsp_core::shop::OptionId;
use gfjsp_core::{Decoder, Plan, Shop, Values};
use rand::RngExt;

use super::aim::Aim;
use crate::Random;
use crate::archive::Archive;

/// Plans of which none beats another.
pub(super) type Front = Archive<Arc<Plan>>;

/// A plan with what is needed to rank, compare and cross it.
pub(super) struct Member {
    pub plan: Plan,
    pub values: Values,
    /// By operation: the sum of its starts in the two scenarios.
    starts: Vec<i64>,
    /// By operation: the one before it on its machine.
    previous: Vec<usize>,
}

/// Members, best first.
#[derive(Clone)]
pub(super) struct Population(Vec<Arc<Member>>);

impl Member {
    pub fn new(shop: &Shop, decoder: &mut Decoder, mut plan: Plan) -> Self {
        shop.impose_past(&mut plan);
        let values = decoder.evaluate(&plan);
        let count = shop.operations.len();
        let starts = (0..count).map(|operation| decoder.start(operation).iter().sum()).collect();
        let (mut last, mut previous) = (vec![count; shop.machines.len()], vec![count; count]);
        for &operation in plan.steps.iter().filter(|&&step| step < count) {
            previous[operation] = std::mem::replace(
                &mut last[shop.options[plan.options[operation]].machine],
                operation,
            );
        }
        Self { plan, values, starts, previous }
    }

    /// The share of operations that differ in their option or in what precedes them.
    fn distance(&self, other: &Self) -> f64 {
        let differs = |&operation: &usize| {
            self.plan.options[operation] != other.plan.options[operation]
                || self.previous[operation] != other.previous[operation]
        };
        (0..self.starts.len()).filter(differs).count() as f64 / self.starts.len() as f64
    }

    /// A plan that orders operations by a blend of both parents' starts, and takes each option from
    /// either parent, but a few at random. One blend for all of a job keeps the job in order.
    pub fn cross(&self, other: &Self, shop: &Shop, random: &mut Random) -> Plan {
        const WHOLE: i64 = 16;
        let shares: Vec<_> = match random.random_range(0..3) {
            0 => vec![WHOLE / 2; shop.jobs.len()],
            1 => vec![random.random_range(2..=WHOLE / 2); shop.jobs.len()],
            _ => shop.jobs.iter().map(|_| if random.random() { WHOLE } else { 0 }).collect(),
        };
        let mut steps: Vec<_> = (0..self.starts.len()).collect();
        steps.sort_by_cached_key(|&operation| {
            let share = shares[shop.operations[operation].job];
            share * self.starts[operation] + (WHOLE - share) * other.starts[operation]
        });
        // Where jobs travel, an option is only good beside those of the job's other operations.
        let by_job = shop.transport.is_some();
        let mut parent = self;
        let options = (0..steps.len()).map(|operation| {
            if !by_job || shop.is_first(operation) {
                parent = if random.random() { self } else { other };
            }
            parent.plan.options[operation]
        });
        let mut options: Vec<_> = options.collect();
        mutate(shop, &mut options, random);
        Plan { options, steps, ..Plan::default() }
    }
}

/// Local search seldom moves work onto a full machine, so an option that all members lack would
/// otherwise stay lost.
fn mutate(shop: &Shop, options: &mut [OptionId], random: &mut Random) {
    let flexible: Vec<_> = (0..options.len())
        .filter(|&operation| shop.operations[operation].options.len() > 1)
        .collect();
    for _ in 0..random.random_range(1..=6).min(flexible.len()) {
        let operation = flexible[random.random_range(0..flexible.len())];
        options[operation] = random.random_range(shop.operations[operation].options.clone());
    }
}

impl Population {
    /// A population of the best of `members` alone.
    pub fn new(members: impl IntoIterator<Item = Member>, aim: &Aim) -> Self {
        Self(
            members
                .into_iter()
                .min_by(|a, b| aim.compare(&a.values, &b.values))
                .map(Arc::new)
                .into_iter()
                .collect(),
        )
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn best(&self) -> &Arc<Member> {
        &self.0[0]
    }

    pub fn into_best(self) -> Plan {
        self.best().plan.clone()
    }

    /// Two different members, if there are two.
    pub fn parents(&self, random: &mut Random) -> Option<[Arc<Member>; 2]> {
        let count = self.len();
        let first = random.random_range(0..count);
        (count > 1).then(|| {
            [first, (first + random.random_range(1..count)) % count]
                .map(|index| Arc::clone(&self.0[index]))
        })
    }

    /// Adds a member. Of two within `alike` of each other the worse goes, and beyond `capacity` the worst.
    pub fn admit(&mut self, newcomer: Arc<Member>, aim: &Aim, alike: f64, capacity: usize) {
        let place =
            self.0.partition_point(|member| aim.compare(&member.values, &newcomer.values).is_lt());
        if self.0[..place].iter().any(|better| better.distance(&newcomer) <= alike) {
            return;
        }
        let mut worse = self.0.split_off(place);
        worse.retain(|member| member.distance(&newcomer) > alike);
        self.0.push(newcomer);
        self.0.append(&mut worse);
        self.0.truncate(capacity);
    }
}
