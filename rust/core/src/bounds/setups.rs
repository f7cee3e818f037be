//! The setups that no order avoids.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::shop::{FamilyId, Setups};
use crate::{Shop, Ticks};

/// The shortest setup into a family, for each thing that a machine can have done before.
#[derive(Clone, Copy)]
struct Entry {
    first: Ticks,
    across_families: Ticks,
    within_family: Ticks,
}

impl Entry {
    fn new(setups: &Setups, family: FamilyId, families: &BTreeSet<FamilyId>) -> Self {
        let first = setups.between(setups.initial, family);
        // Stopping at a zero keeps the work in proportion to the table's entries.
        let mut others = families.iter().filter(|&&other| other != family);
        let shortest = others.try_fold(Ticks::MAX, |least, &other| {
            Some(least.min(setups.between(other, family))).filter(|&time| time > 0)
        });
        Self {
            first,
            across_families: match families.len() {
                1 => first,
                _ => shortest.unwrap_or(0),
            },
            within_family: setups.between(family, family),
        }
    }

    fn min(self, other: Self) -> Self {
        Self {
            first: self.first.min(other.first),
            across_families: self.across_families.min(other.across_families),
            within_family: self.within_family.min(other.within_family),
        }
    }
}

/// One operation of each family cannot follow its own kind, and only one on each machine is first.
pub(super) fn least_total(shop: &Shop) -> Ticks {
    if !shop.features.setups {
        return 0;
    }
    let (mut total, mut savings) = (0, Vec::new());
    for (entry, operations) in families(shop).into_values() {
        let later = entry.within_family.min(entry.across_families);
        for setup in std::iter::repeat_n(later, operations - 1).chain([entry.across_families]) {
            total += setup;
            savings.push((setup - entry.first).max(0));
        }
    }
    savings.sort_unstable();
    total - savings.iter().rev().take(shop.machines.len()).sum::<Ticks>()
}

/// By family: its best entry on any of its machines, and how many operations it has.
fn families(shop: &Shop) -> HashMap<&str, (Entry, usize)> {
    let mut present = vec![BTreeSet::new(); shop.machines.len()];
    for option in &shop.options {
        present[option.machine].insert(option.family);
    }
    let on_machines: Vec<BTreeMap<_, _>> = (shop.machines.iter().zip(&present))
        .map(|(machine, all)| {
            all.iter().map(|&f| (f, Entry::new(&machine.setups, f, all))).collect()
        })
        .collect();
    let jobs = shop.instance.jobs.iter();
    let names = jobs.flat_map(|job| job.operations.iter().map(|each| job.family_of(each)));
    let mut families = HashMap::new();
    for (operation, name) in names.enumerate() {
        let options = shop.options_of(operation).iter();
        let entries = options.map(|option| on_machines[option.machine][&option.family]);
        let own = entries.reduce(Entry::min).expect("every operation has an option");
        let (entry, count) = families.entry(name).or_insert((own, 0));
        (*entry, *count) = (entry.min(own), *count + 1);
    }
    families
}
