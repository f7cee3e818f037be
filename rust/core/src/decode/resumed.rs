//! Decoding in a shop that has a past.

use super::front::Overhead;
use super::timetable::Timetable;
use crate::shop::StepId;
use crate::{Objective, Past, Plan, Values};

/// The value of a plan that rewrites the past.
const IMPOSSIBLE: f64 = 1e100;

impl<const S: usize> Timetable<'_, S> {
    /// The first started step that the last plan does not put where it was.
    pub fn first_displaced(&self) -> Option<StepId> {
        let past = self.shop.past.as_ref()?;
        let made = |&step: &StepId| step < self.slots.len() || self.ride(step).is_some();
        let mut steps = past.steps.iter().copied().filter(made);
        steps.find(|&step| !past.is_in_place(self.shop, step, self.starts[step].pair()))
    }

    /// Adds the charges for change to the last plan's values.
    pub fn charge(&self, past: &Past, plan: &Plan, values: &mut Values) {
        if !past.charges.is_empty() {
            let change = past.change(&plan.options, |step| self.starts[step].pair());
            for &(objective, charge) in &past.charges {
                values[objective] += charge * change;
            }
        }
        // Whether a started operation was unclamped depends on what follows it.
        if self.shop.features.clamping && self.first_displaced().is_some() {
            *values = Values([IMPOSSIBLE; Objective::COUNT]);
        }
    }

    /// A machine that has worked was switched on then, however long its work could have waited.
    pub fn switch_on_as_started(&mut self, past: &Past) {
        for &step in past.steps.iter().rev() {
            if let Some(slot) = self.slots.get(step) {
                let Overhead { clamp, .. } = self.overhead(step);
                self.switched_on[slot.machine as usize] = self.starts[step].low() - clamp;
            }
        }
    }
}
