//! Small random changes to one genome.

use gfjsp_core::Shop;

use super::{below, other_than};
use crate::Random;

/// Exchanges the genes at two places of a sequence.
pub fn swap_genes(sequence: &mut [i32], random: &mut Random) {
    let (first, second) = two_places(sequence.len(), random);
    sequence.swap(first, second);
}

/// Takes a gene out of a sequence and puts it back at another place.
pub fn shift_gene(sequence: &mut [i32], random: &mut Random) {
    let (from, to) = two_places(sequence.len(), random);
    if from < to {
        sequence[from..=to].rotate_left(1);
    } else {
        sequence[to..=from].rotate_right(1);
    }
}

/// Moves one operation to another option. Nothing changes only if no operation has a second.
pub fn reassign_one(shop: &Shop, choice: &mut [i32], random: &mut Random) {
    if shop.options.len() == shop.operations.len() {
        return;
    }
    loop {
        let operation = below(choice.len(), random);
        let options = shop.operations[operation].options.len();
        if options > 1 {
            choice[operation] = other_than(choice[operation] as usize, options, random) as i32;
            return;
        }
    }
}

fn two_places(length: usize, random: &mut Random) -> (usize, usize) {
    let first = below(length, random);
    (first, other_than(first, length, random))
}
