//! The three mutations of section 3.4.

use gfjsp_core::Shop;
use gfjsp_core::shop::MachineId;

use crate::Random;
use crate::operators::below;
use crate::papers::individual::{Individual, operations_of};

/// A rearrangement of a sequence, at points in ascending order.
#[derive(Debug, Clone, Copy)]
enum Mutation {
    /// The first point trades with the third, and the second with the fourth.
    Spots([usize; 4]),
    /// The stretch from the first point to the second trades with that from the third to the fourth.
    Segments([usize; 4]),
    /// The stretch between the points is reversed.
    Reversal([usize; 2]),
}

/// Rearranges the sequence in one of the three ways.
///
/// The paper's machine genes stand under the sequence's and do not move with them. So an operation
/// that comes to a new place takes that place's machine, if it can run there.
pub(super) fn mutate(shop: &Shop, child: &mut Individual, random: &mut Random) {
    let Some(mutation) = Mutation::draw(child.sequence.len(), random) else { return };
    let machine =
        |operation: usize| shop.options_of(operation)[child.choice[operation] as usize].machine;
    let before: Vec<_> =
        operations_of(shop, &child.sequence).map(|old| (old, machine(old))).collect();
    mutation.apply(&mut child.sequence);
    for (operation, (old, machine)) in operations_of(shop, &child.sequence).zip(before) {
        if operation != old {
            rectify(shop, operation, machine, &mut child.choice[operation], random);
        }
    }
}

/// Sets `gene` to one of the operation's options on `machine`, if it has any.
///
/// Nearly always there is one or none, which the first loop settles without a branch.
fn rectify(shop: &Shop, operation: usize, machine: MachineId, gene: &mut i32, random: &mut Random) {
    let (mut count, mut last) = (0, *gene);
    for (option, number) in shop.options_of(operation).iter().zip(0..) {
        let is_there = option.machine == machine;
        count += usize::from(is_there);
        last = std::hint::select_unpredictable(is_there, number, last);
    }
    *gene = last;
    if count > 1 {
        let there = shop
            .options_of(operation)
            .iter()
            .zip(0..)
            .filter(|(option, _)| option.machine == machine);
        *gene = there.map(|(_, number)| number).nth(below(count, random)).unwrap_or(last);
    }
}

impl Mutation {
    /// Any of those that a sequence of this `length` has enough points for.
    fn draw(length: usize, random: &mut Random) -> Option<Self> {
        match (length, below(3, random)) {
            (..2, _) => None,
            (..4, _) | (_, 0) => Some(Self::Reversal(points(length, random))),
            (_, 1) => Some(Self::Spots(points(length, random))),
            _ => Some(Self::Segments(points(length, random))),
        }
    }

    fn apply(self, sequence: &mut [i32]) {
        match self {
            Self::Spots([a, b, c, d]) => {
                sequence.swap(a, c);
                sequence.swap(b, d);
            }
            Self::Segments([a, b, c, d]) => {
                for stretch in [a..=b, b + 1..=c - 1, c..=d, a..=d] {
                    sequence[stretch].reverse();
                }
            }
            Self::Reversal([a, b]) => sequence[a..=b].reverse(),
        }
    }
}

/// Different places below `length`, in ascending order.
fn points<const COUNT: usize>(length: usize, random: &mut Random) -> [usize; COUNT] {
    let mut points = rand::seq::index::sample_array(random, length).expect("there are enough");
    points.sort_unstable();
    points
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::SeedableRng;
    use serde_json::json;

    use super::*;

    fn mutated(mutation: Mutation) -> [i32; 9] {
        let mut sequence = [0, 1, 2, 3, 4, 5, 6, 7, 8];
        mutation.apply(&mut sequence);
        sequence
    }

    #[test]
    fn the_three_mutations_rearrange_as_described() {
        assert_eq!(mutated(Mutation::Spots([1, 2, 5, 7])), [0, 5, 7, 3, 4, 1, 6, 2, 8]);
        assert_eq!(mutated(Mutation::Segments([1, 2, 5, 7])), [0, 5, 6, 7, 3, 4, 1, 2, 8]);
        assert_eq!(mutated(Mutation::Segments([0, 3, 4, 5])), [4, 5, 0, 1, 2, 3, 6, 7, 8]);
        assert_eq!(mutated(Mutation::Reversal([2, 5])), [0, 1, 5, 4, 3, 2, 6, 7, 8]);
    }

    #[test]
    fn an_operation_takes_the_machine_of_its_new_place_if_it_can() {
        let job = |name, machines: [&str; 2]| {
            let options = machines.map(|machine| json!({"machine": machine, "duration": 1}));
            json!({"name": name, "operations": [{"options": options}]})
        };
        let machines = ["A", "B", "C"].map(|name| json!({"name": name}));
        let jobs = [job("0", ["A", "B"]), job("1", ["B", "C"])];
        let instance = serde_json::from_value(json!({"machines": machines, "jobs": jobs}));
        let shop = Shop::new(instance.unwrap()).unwrap();
        let outcome = |seed| {
            let mut child =
                Individual { sequence: vec![0, 1], choice: vec![0, 0], ..Individual::default() };
            mutate(&shop, &mut child, &mut Random::seed_from_u64(seed));
            (child.sequence, child.choice)
        };
        // Job 0 moves to B. Job 1 cannot run on A.
        assert_eq!(
            (0..20).map(outcome).collect::<BTreeSet<_>>(),
            [(vec![1, 0], vec![1, 0])].into()
        );
    }
}
