//! The setups that no order avoids.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::shop::{FamilyId, Setups};
use crate::{Shop, Ticks};

/// The shortest setup into a family, for each thing that a machine can have done before.
#[derive(Clone, Copy)]
struct Entry {
    after_nothing: Ticks,
    after_another_family: Ticks,
    after_its_own: Ticks,
}

impl Entry {
    fn new(setups: &Setups, family: FamilyId, families: &BTreeSet<FamilyId>) -> Self {
        let after_nothing = setups.between(setups.initial, family);
        // Stopping at a zero keeps the work in proportion to the table's entries.
        let mut others = families.iter().filter(|&&other| other != family);
        let shortest = others.try_fold(Ticks::MAX, |least, &other| {
            Some(least.min(setups.between(other, family))).filter(|&time| time > 0)
        });
        Self {
            after_nothing,
            after_another_family: match families.len() {
                1 => after_nothing,
                _ => shortest.unwrap_or(0),
            },
            after_its_own: setups.between(family, family),
        }
    }

    fn min(self, other: Self) -> Self {
        Self {
            after_nothing: self.after_nothing.min(other.after_nothing),
            after_another_family: self.after_another_family.min(other.after_another_family),
            after_its_own: self.after_its_own.min(other.after_its_own),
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
        let later = entry.after_its_own.min(entry.after_another_family);
        for setup in std::iter::repeat_n(later, operations - 1).chain([entry.after_another_family])
        {
            total += setup;
            savings.push((setup - entry.after_nothing).max(0));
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
