//! Plans with operations taken out, and putting those back greedily.

use std::collections::BTreeMap;
use std::ops::Range;

use gfjsp_core::shop::{OperationId, OptionId};
use gfjsp_core::{Decoder, Plan, Timing, Values};

use crate::Run;
use crate::construct::midpoint;

/// A plan that may lack some steps.
///
/// The decoder gives a missing operation no time, but still charges for its last option. That is
/// the same for all the places that are compared, and only whole plans have their values reported.
pub(super) struct Partial<'a> {
    run: &'a Run<'a>,
    decoder: Decoder<'a>,
    plan: Plan,
}

/// A way to put an operation back.
struct Place {
    option: OptionId,
    position: usize,
    values: Values,
    /// Breaks ties, which are common where the goal sees only the last job.
    delay: f64,
}

impl<'a> Partial<'a> {
    pub fn new(run: &'a Run) -> Self {
        let decoder = Decoder::new(run.shop, run.goal.objectives(), Timing::Earliest);
        Self { run, decoder, plan: Plan::default() }
    }

    pub fn evaluate(&mut self, plan: &Plan) -> Values {
        self.decoder.evaluate(plan)
    }

    /// Evaluates a whole plan, and lists its steps by their start where that changes no time.
    pub fn finish(&mut self, mut plan: Plan) -> (Values, Plan) {
        let values = self.decoder.evaluate(&plan);
        if self.run.shop.fleet().is_none() {
            plan.steps.sort_by_key(|&step| self.decoder.start(step)[1]);
        }
        (values, plan)
    }

    /// The operation at each of `positions`, with the values of the plan that lacks only it.
    pub fn without_each(
        &mut self,
        plan: &Plan,
        positions: Range<usize>,
    ) -> Vec<(OperationId, Values)> {
        self.load(plan);
        let without = |position| {
            let operation = self.plan.steps.remove(position);
            let values = self.decoder.reevaluate(&self.plan, position);
            self.plan.steps.insert(position, operation);
            self.decoder.forget(position);
            (operation, values)
        };
        positions.rev().map(without).collect()
    }

    /// Takes the `removed` operations out of `plan` and puts each back where the goal suffers
    /// least (Equation 34). Gives up if the run ends.
    pub fn rebuild(&mut self, plan: &Plan, removed: &[OperationId]) -> Option<(Values, Plan)> {
        let shop = self.run.shop;
        let mut by_job = BTreeMap::<_, Vec<_>>::new();
        let mut missing = removed.to_vec();
        missing.sort_unstable();
        for &operation in missing.iter().rev() {
            by_job.entry(shop.operations[operation].job).or_default().push(operation);
        }
        self.load(plan);
        self.plan.steps.retain(|step| missing.binary_search(step).is_err());
        self.decoder.forget(0);
        // They return in the order drawn, except that within a job the earliest goes first.
        for &drawn in removed {
            let operation = by_job.get_mut(&shop.operations[drawn].job)?.pop()?;
            let place = self.best_place(operation)?;
            self.assign(operation, place.option);
            self.plan.steps.insert(place.position, operation);
            self.decoder.forget(place.position);
        }
        Some(self.finish(self.plan.clone()))
    }

    fn load(&mut self, plan: &Plan) {
        self.plan.clone_from(plan);
        self.decoder.evaluate(plan);
    }

    fn assign(&mut self, operation: OperationId, option: OptionId) {
        let old = std::mem::replace(&mut self.plan.options[operation], option);
        self.decoder.reassign(operation, old, option);
    }

    fn best_place(&mut self, operation: OperationId) -> Option<Place> {
        let (shop, goal, window) = (self.run.shop, self.run.goal, self.window(operation));
        let mut best: Option<Place> = None;
        for option in shop.operations[operation].options.clone() {
            self.assign(operation, option);
            for position in window.clone() {
                // Passing a step changes nothing unless the two share a machine, or may a vehicle.
                let machine_of = |step: usize| shop.options[self.plan.options[step]].machine;
                if position > window.start
                    && shop.fleet().is_none()
                    && machine_of(self.plan.steps[position - 1]) != machine_of(operation)
                {
                    continue;
                }
                if self.run.is_over() {
                    return None;
                }
                let place = self.try_place(operation, position);
                let beats = |best: &Place| {
                    let by_delay = place.delay.total_cmp(&best.delay);
                    goal.compare(&place.values, &best.values).then(by_delay).is_lt()
                };
                if best.as_ref().is_none_or(beats) {
                    best = Some(place);
                }
            }
        }
        best
    }

    /// The positions between the steps of its job that must come before and after `operation`.
    fn window(&self, operation: OperationId) -> Range<usize> {
        let (shop, steps) = (self.run.shop, &self.plan.steps);
        let job = &shop.jobs[shop.operations[operation].job].operations;
        let before = steps.iter().rposition(|step| (job.start..operation).contains(step));
        let after = steps.iter().position(|step| (operation..job.end).contains(step));
        before.map_or(0, |before| before + 1)..after.unwrap_or(steps.len()) + 1
    }

    fn try_place(&mut self, operation: OperationId, position: usize) -> Place {
        self.plan.steps.insert(position, operation);
        let values = self.decoder.reevaluate(&self.plan, position);
        self.plan.steps.remove(position);
        self.decoder.forget(position);
        let completions = (0..self.run.shop.jobs.len()).map(|job| self.decoder.completion(job));
        let delay = completions.chain([self.decoder.end(operation)]).map(midpoint).sum();
        Place { option: self.plan.options[operation], position, values, delay }
    }
}
