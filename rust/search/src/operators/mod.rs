//! Genetic operators on the two halves of a genome.
//!
//! In a `sequence`, the k-th appearance of a job's number stands for its k-th operation. A `choice`
//! holds each operation's option number, in job order. Every operator turns valid genes into valid
//! genes, and may panic on others: check foreign genomes with a [`gfjsp_core::GenomeDecoder`].

mod crossover;
mod mutation;
#[cfg(test)]
mod tests;

pub use crossover::{JobSet, uniform_crossover};
pub use mutation::{reassign_one, shift_gene, swap_genes};

use gfjsp_core::Shop;
use rand::Rng;

use crate::Random;

/// Fills `sequence` with one of the shop's job orders, all being equally likely.
pub fn random_sequence(shop: &Shop, sequence: &mut [i32], random: &mut Random) {
    for (position, operation) in shop.operations.iter().enumerate() {
        sequence[position] = operation.job as i32;
        sequence.swap(position, below(position + 1, random));
    }
}

/// Gives every operation one of its options, all being equally likely.
pub fn random_choice(shop: &Shop, choice: &mut [i32], random: &mut Random) {
    for (gene, operation) in choice.iter_mut().zip(&shop.operations) {
        *gene = below(operation.options.len(), random) as i32;
    }
}

/// A number from 0 up to `count`, which is excluded. The bias is under `count` in 2^64.
#[inline]
pub(crate) fn below(count: usize, random: &mut Random) -> usize {
    ((u128::from(random.next_u64()) * count as u128) >> 64) as usize
}

/// A number below `count` other than `avoided`, if there is one.
#[inline]
pub(crate) fn other_than(avoided: usize, count: usize, random: &mut Random) -> usize {
    (avoided + 1 + below(count - 1, random)) % count
}
