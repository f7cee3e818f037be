//! Running an algorithm from request to checked schedules.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use gfjsp_core::{Decoder, Plan, Schedule, ScheduleError, Shop, Timing, check, plan_of};
use serde::{Deserialize, Serialize};

use crate::archive::Archive;
use crate::{Budget, Goal, Improvement, Progress, Run, auto, learned, papers};

/// How often a running search is shown to its watcher.
const WATCH_INTERVAL: Duration = Duration::from_millis(50);

/// An algorithm and its parameters.
#[derive(Debug, Clone, Deserialize)]
#[serde(tag = "name", rename_all = "kebab-case")]
pub enum Algorithm {
    /// The default search.
    Auto,
    /// The particle swarm of Fekih and Hajji.
    Pso(papers::Pso),
    /// Plain NSGA-II.
    Nsga2(papers::Nsga2),
    /// The improved NSGA-II of Zhou et al.
    Insga2(papers::Insga2),
    /// The dung beetle optimizer of Liao and Qian.
    Indbo(papers::Indbo),
    /// The genetic algorithm of Afşar et al.
    Ga(papers::Ga),
    /// The large neighbourhood search of Singh and Gupta.
    Lns(papers::Lns),
    /// The same, from the schedule of their learned policy.
    ProLns(learned::ProLns),
}

/// Everything that defines a search.
#[derive(Debug, Clone, Deserialize)]
pub struct Request {
    /// What to minimize.
    pub goal: Goal,
    /// How to search.
    pub algorithm: Algorithm,
    /// When to stop.
    pub budget: Budget,
    /// How many threads to use.
    pub threads: usize,
    /// The seed of all random choices.
    pub seed: u64,
    /// Schedules to start from. The outcome is never worse than they are.
    pub starts: Vec<Schedule>,
}

/// What is known of the best schedule.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    /// It reaches the lower bound.
    Optimal,
    /// It is valid.
    Feasible,
    /// It exceeds a lexicographic goal.
    GoalMissed,
    /// The watcher stopped the search.
    Interrupted,
}

/// What a search found.
#[derive(Debug, Serialize)]
pub struct Outcome {
    /// Checked schedules, best first: one, or a front.
    pub schedules: Vec<Schedule>,
    /// What is known of them.
    pub status: Status,
    /// The iterations done.
    pub iterations: u64,
    /// When the search got better.
    pub history: Vec<Improvement>,
}

/// Why a search has no outcome.
#[derive(Debug)]
pub enum SolveError {
    /// A start schedule is not valid for the shop.
    Start(ScheduleError),
    /// The search made a schedule that failed the check, which is a fault of this package.
    Unsound(ScheduleError),
}

impl Algorithm {
    fn search(&self, run: &Run) -> Vec<Plan> {
        match self {
            Self::Auto => auto::search(run),
            Self::Pso(pso) => pso.search(run),
            Self::Nsga2(nsga2) => nsga2.search(run),
            Self::Insga2(insga2) => insga2.search(run),
            Self::Indbo(indbo) => indbo.search(run),
            Self::Ga(ga) => ga.search(run),
            Self::Lns(lns) => lns.search(run),
            Self::ProLns(pro_lns) => pro_lns.search(run),
        }
    }
}

/// Searches on other threads, while this one calls `watch` until that returns `false`.
pub fn solve(
    shop: &Shop,
    request: &Request,
    mut watch: impl FnMut(Progress) -> bool,
) -> Result<Outcome, SolveError> {
    let mut run = Run::new(shop, &request.goal, request.budget, request.threads, request.seed);
    run.starts = request
        .starts
        .iter()
        .map(|start| plan_of(shop, start))
        .collect::<Result<_, _>>()
        .map_err(SolveError::Start)?;
    run.starts.extend(shop.past.as_ref().map(|past| past.repaired.clone()));
    let mut interrupted = false;
    let found = thread::scope(|scope| {
        let (alive, ended) = mpsc::channel::<()>();
        let search = scope.spawn(|| {
            let _alive = alive;
            request.algorithm.search(&run)
        });
        while ended.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if !interrupted && !watch(run.progress()) {
                interrupted = true;
                run.stop();
            }
        }
        search.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });

    let mut decoder = Decoder::new(shop, run.goal.objectives(), Timing::Earliest);
    let mut ranked: Vec<_> =
        found.iter().chain(&run.starts).map(|plan| (decoder.evaluate(plan), plan)).collect();
    if let Goal::Pareto(objectives) = run.goal {
        let mut front = Archive::new(objectives, ranked.len());
        for (values, plan) in ranked {
            front.offer(&values, || plan);
        }
        ranked = front.into_members();
    }
    ranked.sort_by(|a, b| run.goal.prefer(&a.0, &b.0));
    if !matches!(run.goal, Goal::Pareto(_)) {
        ranked.truncate(1);
    }
    let mut schedules = Vec::new();
    for (values, plan) in &ranked {
        run.report(values);
        let mut schedule = plan.schedule(shop);
        check(shop, &mut schedule).map_err(SolveError::Unsound)?;
        schedules.push(schedule);
    }
    let status = match &ranked[0].0 {
        _ if interrupted => Status::Interrupted,
        best if run.goal.is_missed(best) => Status::GoalMissed,
        best if run.is_optimal(best) => Status::Optimal,
        _ => Status::Feasible,
    };
    Ok(Outcome { schedules, status, iterations: run.iterations(), history: run.into_history() })
}
