//! A plain shop's options, packed for the shortest decoding loop.

use crate::{LOW, Objective, Objectives, Shop, Values};

/// What one option takes.
pub(super) struct Work {
    /// What it adds to the carried meter, in quanta.
    pub charge: i64,
    pub duration: u32,
    pub machine: u8,
}

impl Work {
    pub const NONE: Self = Self { charge: 0, duration: 0, machine: 0 };
}

/// Every option of every operation.
pub(super) struct Menu {
    pub work: Vec<Work>,
    /// By operation: where its options begin, and how many there are.
    firsts: Vec<u32>,
    counts: Vec<u32>,
    /// The meter that is summed on the way through a sequence, and what one quantum of it is.
    carried: Option<(Objective, f64)>,
    /// The other meters, with each option's charge.
    others: Vec<(Objective, Vec<f64>)>,
}

impl Menu {
    pub fn new(shop: &Shop, objectives: Objectives) -> Self {
        let mut work: Vec<_> = (shop.options.iter())
            .map(|option| Work {
                charge: 0,
                duration: option.duration[LOW] as u32,
                machine: option.machine as u8,
            })
            .collect();
        let (mut carried, mut others) = (None, Vec::new());
        for meter in objectives.meters() {
            let charges: Vec<_> = shop.charges(meter).iter().map(|pair| pair[LOW]).collect();
            if let Some(quantum) = carried.is_none().then(|| quantum(shop, &charges)).flatten() {
                for (work, charge) in work.iter_mut().zip(charges) {
                    work.charge = (charge / quantum).round() as i64;
                }
                carried = Some((meter.objective(), quantum));
            } else {
                others.push((meter.objective(), charges));
            }
        }
        let options = || shop.operations.iter().map(|operation| &operation.options);
        let firsts = options().map(|options| options.start as u32).collect();
        let counts = options().map(|options| options.len() as u32).collect();
        Self { work, firsts, counts, carried, others }
    }

    /// Looks up each operation's option, unless one does not exist. No branch keeps it from vectors.
    #[inline]
    pub fn choose(&self, choice: &[i32], chosen: &mut [u32]) -> Option<()> {
        let mut faulty = 0;
        let ranges = self.firsts.iter().zip(&self.counts);
        for ((option, &gene), (first, count)) in chosen.iter_mut().zip(choice).zip(ranges) {
            // The sign bit is set by a gene below 0, or above the last option.
            faulty |= gene | (*count as i32 - 1).wrapping_sub(gene);
            *option = first.wrapping_add(gene as u32);
        }
        (faulty >= 0).then_some(())
    }

    /// Sets the meters, given the sum of the `chosen` options' [`Work::charge`].
    #[inline]
    pub fn set_meters(&self, values: &mut Values, charge: i64, chosen: &[u32]) {
        if let Some((objective, quantum)) = self.carried {
            values[objective] = charge as f64 * quantum;
        }
        for (objective, charges) in &self.others {
            values[*objective] = chosen.iter().map(|&option| charges[option as usize]).sum();
        }
    }
}

/// A power of two in which any schedule's charges add up as integers, if one keeps twelve digits
/// of the smallest.
///
/// Floats summed in the order of a sequence would give the same options different last digits, and
/// a Pareto search would take those for trade-offs.
fn quantum(shop: &Shop, charges: &[f64]) -> Option<f64> {
    let largest = |charges: &[f64]| charges.iter().fold(0.0, |most, charge| charge.abs().max(most));
    let bound: f64 =
        shop.operations.iter().map(|operation| largest(&charges[operation.options.clone()])).sum();
    let quantum = 2_f64.powi(bound.log2().ceil().max(-900.0) as i32 - 62);
    let is_kept = |&charge: &f64| charge == 0.0 || charge.abs() >= quantum * 1e12;
    (bound.is_finite() && charges.iter().all(is_kept)).then_some(quantum)
}
