//! Energy, carbon and cost in a plain shop, where they follow from the options alone.

use crate::{LOW, Objective, Objectives, Shop, Values};

pub(super) struct Meters {
    /// The meter that is summed on the way through a sequence, and what one quantum of it is.
    carried: Option<(Objective, f64)>,
    /// The other meters, with each option's charge.
    others: Vec<(Objective, Vec<f64>)>,
}

impl Meters {
    /// The meters among `objectives`, and each option's charge to the carried one, in quanta.
    pub fn new(shop: &Shop, objectives: Objectives) -> (Self, Vec<i64>) {
        let (mut carried, mut others, mut quanta) = (None, Vec::new(), Vec::new());
        for meter in objectives.meters() {
            let charges: Vec<_> = shop.charges(meter).iter().map(|pair| pair[LOW]).collect();
            if let Some(quantum) = carried.is_none().then(|| quantum(shop, &charges)).flatten() {
                quanta.extend(charges.iter().map(|charge| (charge / quantum).round() as i64));
                carried = Some((meter.objective(), quantum));
            } else {
                others.push((meter.objective(), charges));
            }
        }
        (Self { carried, others }, quanta)
    }

    /// Sets the meters, given the `chosen` options and the sum of their `quanta`.
    #[inline]
    pub fn set(&self, values: &mut Values, quanta: i64, chosen: &[i32]) {
        if let Some((objective, quantum)) = self.carried {
            values[objective] = quanta as f64 * quantum;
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
