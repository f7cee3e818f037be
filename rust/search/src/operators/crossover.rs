//! Making children from two parents.

use gfjsp_core::Shop;
use rand::Rng;

use super::{below, other_than};
use crate::Random;

/// A split of the jobs into members and others, by which two parents are crossed.
#[derive(Debug, Clone, Default)]
pub struct JobSet {
    members: Vec<bool>,
    /// Room for the genes that a child takes from its second parent.
    filling: Vec<i32>,
}

impl JobSet {
    /// The set that holds job `j` if `members[j]`.
    #[cfg(test)]
    pub(super) fn new(members: Vec<bool>) -> Self {
        Self { members, filling: Vec::new() }
    }

    /// Splits `jobs` jobs anew, by a coin each. With two or more, neither side is empty.
    pub fn draw(&mut self, jobs: usize, random: &mut Random) {
        self.members.resize(jobs, false);
        for members in self.members.chunks_mut(64) {
            let coins = random.next_u64();
            for (bit, member) in members.iter_mut().enumerate() {
                *member = coins >> bit & 1 == 1;
            }
        }
        let inside = below(jobs, random);
        self.members[other_than(inside, jobs, random)] = false;
        self.members[inside] = true;
    }

    /// Turns members into others, and others into members.
    pub fn invert(&mut self) {
        for member in &mut self.members {
            *member = !*member;
        }
    }

    /// The precedence-preserving order crossover (POX), also called job-order crossover.
    ///
    /// The members keep their places in `sequence`. The other jobs fill the remaining places in
    /// the order that they have in `donor`.
    pub fn cross_sequence(&mut self, sequence: &mut [i32], donor: &[i32]) {
        // Membership is a coin toss, so both loops write always and advance by the toss.
        self.filling.resize(donor.len() + 1, 0);
        let (members, filling) = (&self.members[..], &mut self.filling[..]);
        let mut next = 0;
        for &job in donor {
            filling[next] = job;
            next += usize::from(!members[job as usize]);
        }
        next = 0;
        for gene in sequence {
            let stays = members[*gene as usize];
            *gene = std::hint::select_unpredictable(stays, *gene, filling[next]);
            next += usize::from(!stays);
        }
    }

    /// Gives the jobs that are not members the options that they have in `donor`.
    pub fn cross_choice(&self, shop: &Shop, choice: &mut [i32], donor: &[i32]) {
        for (job, _) in shop.jobs.iter().zip(&self.members).filter(|&(_, &member)| !member) {
            choice[job.operations.clone()].copy_from_slice(&donor[job.operations.clone()]);
        }
    }
}

/// The uniform crossover (UX): two choices exchange each gene with probability one half.
pub fn uniform_crossover(first: &mut [i32], second: &mut [i32], random: &mut Random) {
    for (first, second) in first.chunks_mut(64).zip(second.chunks_mut(64)) {
        let coins = random.next_u64();
        for (bit, (first, second)) in first.iter_mut().zip(second).enumerate() {
            let difference = (*first ^ *second) * (coins >> bit & 1) as i32;
            *first ^= difference;
            *second ^= difference;
        }
    }
}
