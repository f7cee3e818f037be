//! What an algorithm is given, and how it reports back.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use gfjsp_core::{Objective, Plan, Shop, Values, lower_bounds};
use rand::SeedableRng;
use serde::{Deserialize, Serialize};

use crate::Goal;

/// The generator behind every random choice.
pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// When to stop: at whichever limit comes first.
#[derive(Debug, Clone, Copy, Default, Deserialize)]
pub struct Budget {
    /// In seconds.
    pub time_limit: Option<f64>,
    /// In each algorithm's own iterations.
    pub max_iterations: Option<u64>,
}

/// A moment at which the search got better.
#[derive(Debug, Clone, Serialize)]
pub struct Improvement {
    /// Since the search began.
    pub seconds: f64,
    /// The iterations done by then.
    pub iteration: u64,
    /// The goal's objectives in the best schedule; for a front, the best of each.
    pub values: Vec<f64>,
}

/// How a search stands now: the same fields, with no values until it has a schedule.
pub type Progress = Improvement;

/// One search of one shop, shared by its threads.
pub struct Run<'a> {
    /// The shop to schedule.
    pub shop: &'a Shop,
    /// What to minimize.
    pub goal: &'a Goal,
    /// When to stop.
    pub budget: Budget,
    /// How many threads to use; at least 1.
    pub threads: usize,
    /// Plans that the user wants the search to start from.
    pub starts: Vec<Plan>,
    /// A lower bound on each objective.
    pub bounds: Values,
    seed: u64,
    began: Instant,
    stopped: AtomicBool,
    iterations: AtomicU64,
    record: Mutex<Record>,
}

#[derive(Default)]
struct Record {
    best: Option<Values>,
    history: Vec<Improvement>,
}

impl<'a> Run<'a> {
    /// Starts the clock.
    pub fn new(shop: &'a Shop, goal: &'a Goal, budget: Budget, threads: usize, seed: u64) -> Self {
        Self {
            began: Instant::now(),
            shop,
            goal,
            budget,
            threads: threads.max(1),
            starts: Vec::new(),
            bounds: lower_bounds(shop),
            seed,
            stopped: AtomicBool::new(false),
            iterations: AtomicU64::new(0),
            record: Mutex::default(),
        }
    }

    /// A generator that depends only on the run's seed and on `stream`.
    pub fn random(&self, stream: u64) -> Random {
        Random::seed_from_u64(
            self.seed ^ stream.wrapping_add(1).wrapping_mul(0xD1B5_4A32_D192_ED03),
        )
    }

    /// The time since the run began.
    pub fn seconds(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    /// Adds to the iterations done.
    pub fn count(&self, iterations: u64) {
        self.iterations.fetch_add(iterations, Relaxed);
    }

    /// The iterations done so far, on all threads.
    pub fn iterations(&self) -> u64 {
        self.iterations.load(Relaxed)
    }

    /// Tells every thread to finish.
    pub fn stop(&self) {
        self.stopped.store(true, Relaxed);
    }

    /// Whether the run was stopped or its time is up. Iterations are the algorithm's to count.
    pub fn is_over(&self) -> bool {
        self.stopped.load(Relaxed)
            || self.budget.time_limit.is_some_and(|limit| self.seconds() >= limit)
    }

    /// Whether `values` reach the lower bounds, so that no schedule is better.
    pub fn is_optimal(&self, values: &Values) -> bool {
        match self.goal {
            Goal::Pareto(objectives) => objectives
                .iter()
                .all(|&each| crate::goal::compare(values[each], self.bounds[each]).is_le()),
            goal => goal.compare(values, &self.bounds).is_le(),
        }
    }

    /// Offers the values of a schedule to the history, which keeps them if they improve on it.
    pub fn report(&self, values: &Values) {
        /// Improvements that follow within this share of the time so far make one entry.
        const RESOLUTION: f64 = 0.01;
        let mut record = self.record.lock().expect("no thread panics while it holds the record");
        let mut best = *values;
        if let Some(known) = &record.best {
            if let Goal::Pareto(_) = self.goal {
                for objective in Objective::ALL {
                    best[objective] = best[objective].min(known[objective]);
                }
            }
            if self.goal.compare(&best, known).is_ge() {
                return;
            }
        }
        record.best = Some(best);
        let entry = self.entry(Some(&best));
        match &mut record.history[..] {
            [.., before, last] if entry.seconds - before.seconds < RESOLUTION * entry.seconds => {
                *last = entry;
            }
            _ => record.history.push(entry),
        }
    }

    fn entry(&self, best: Option<&Values>) -> Improvement {
        let values = best
            .map(|best| self.goal.listed().into_iter().map(|objective| best[objective]).collect());
        Improvement {
            seconds: self.seconds(),
            iteration: self.iterations(),
            values: values.unwrap_or_default(),
        }
    }

    pub(crate) fn progress(&self) -> Progress {
        self.entry(
            self.record.lock().expect("no thread panics while it holds the record").best.as_ref(),
        )
    }

    pub(crate) fn into_history(self) -> Vec<Improvement> {
        self.record.into_inner().expect("no thread panics while it holds the record").history
    }
}
