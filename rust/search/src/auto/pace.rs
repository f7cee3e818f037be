//! One thread's share of the budget.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::Run;

/// The annealing moves that count as one iteration.
const MOVES_PER_ITERATION: u64 = 100;

/// Counts a thread's effort, in annealing moves, and says how much of the budget is gone.
pub(super) struct Pace<'a> {
    run: &'a Run<'a>,
    effort: u64,
    quota: Option<u64>,
}

/// A pace, for as long as the thread's crew has not been called off.
pub(super) struct Shift<'a, 'b> {
    pub pace: &'b mut Pace<'a>,
    pub called_off: &'b AtomicBool,
}

impl<'a> Pace<'a> {
    pub fn new(run: &'a Run<'a>, thread: usize) -> Self {
        let threads = run.threads as u64;
        let share = |total: u64| total / threads + u64::from((thread as u64) < total % threads);
        Self {
            run,
            effort: 0,
            quota: run
                .budget
                .max_iterations
                .map(|total| share(total).saturating_mul(MOVES_PER_ITERATION)),
        }
    }

    /// From 0 at the start to 1 when the search must end.
    pub fn progress(&self) -> f64 {
        let by_effort = self.quota.map_or(0.0, |quota| {
            if self.effort < quota { self.effort as f64 / quota as f64 } else { 1.0 }
        });
        let by_time = self.run.budget.time_limit.map_or(0.0, |limit| self.run.seconds() / limit);
        if self.run.is_over() { 1.0 } else { by_effort.max(by_time).min(1.0) }
    }
}

impl Shift<'_, '_> {
    /// The moves to make between looks at the clock: some tens of microseconds' worth.
    pub fn batch(&self) -> u64 {
        match self.pace.run.shop.operations.len() {
            ..2_000 => MOVES_PER_ITERATION,
            _ => MOVES_PER_ITERATION / 10,
        }
    }

    /// Counts `moves`, and returns the progress.
    pub fn spend(&mut self, moves: u64) -> f64 {
        let before = self.pace.effort / MOVES_PER_ITERATION;
        self.pace.effort += moves;
        self.pace.run.count(self.pace.effort / MOVES_PER_ITERATION - before);
        self.progress()
    }

    pub fn progress(&self) -> f64 {
        if self.called_off.load(Relaxed) { 1.0 } else { self.pace.progress() }
    }
}
