//! Counting iterations, and deciding when a method ends.

use gfjsp_core::Values;

use crate::Run;

/// How far a method has come.
pub(super) struct Pace<'a> {
    run: &'a Run<'a>,
    planned: u64,
    done: u64,
    /// The iterations without a better schedule that end the method; 0 for no such limit.
    stall: u64,
    improved_at: u64,
    best: Option<Values>,
}

impl<'a> Pace<'a> {
    /// The run's `max_iterations`, if it has any, replaces the method's own `iterations`.
    pub fn new(run: &'a Run, iterations: u64, stall: u64) -> Self {
        let planned = run.budget.max_iterations.unwrap_or(iterations);
        Self { run, planned, done: 0, stall, improved_at: 0, best: None }
    }

    /// The iterations done.
    pub fn done(&self) -> u64 {
        self.done
    }

    /// Whether another iteration is due.
    pub fn goes_on(&self) -> bool {
        let stalled = self.stall > 0 && self.done - self.improved_at >= self.stall;
        self.done < self.planned && !stalled && !self.run.is_over()
    }

    /// Counts an iteration.
    pub fn count(&mut self) {
        self.done += 1;
        self.run.count(1);
    }

    /// Reports a schedule, and returns whether it is the best so far.
    pub fn improves(&mut self, values: &Values) -> bool {
        let improves = self.best.is_none_or(|best| self.run.goal.prefer(values, &best).is_lt());
        if improves {
            (self.best, self.improved_at) = (Some(*values), self.done);
            self.run.report(values);
        }
        improves
    }

    /// The share of the budget that is spent, for rates that change in the course of a run.
    ///
    /// The clock takes over where the time limit will come before the last iteration. It counts
    /// only after a period of grace, so that it leaves a run that ends well in time repeatable.
    pub fn share(&self) -> f64 {
        const GRACE: f64 = 0.1;
        let of_time = self.run.budget.time_limit.map_or(0.0, |limit| self.run.seconds() / limit);
        (self.done as f64 / self.planned as f64).max((of_time - GRACE) / (1.0 - GRACE)).min(1.0)
    }
}
