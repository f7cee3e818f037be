//! Running episodes on all threads around one shared state.

use std::ops::ControlFlow;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use super::pace::{Pace, Shift};
use crate::{Random, Run};

/// The threads of a search: each one's budget and random numbers.
pub(super) struct Crew<'a> {
    workers: Vec<(Pace<'a>, Random)>,
    /// Without a time limit, threads take turns at the shared state, which makes a run repeatable.
    in_turns: bool,
}

/// Work that comes in episodes. Only `run` happens on several threads at once.
pub(super) trait Episodes: Sync {
    type Shared: Send;
    type Brief;
    type Found;

    /// What to do next, if anything.
    fn brief(
        &self,
        shared: &mut Self::Shared,
        progress: f64,
        random: &mut Random,
    ) -> Option<Self::Brief>;
    fn run(&self, brief: Self::Brief, shift: &mut Shift, random: &mut Random) -> Self::Found;
    /// Takes in what an episode found, and says whether to go on.
    fn absorb(
        &self,
        shared: &mut Self::Shared,
        found: Self::Found,
        progress: f64,
    ) -> ControlFlow<()>;
}

struct Table<S> {
    shared: S,
    turn: usize,
    present: Vec<bool>,
}

/// A thread's place at the table. Leaving it, by a panic too, passes the turn on.
struct Seat<'a, S> {
    number: usize,
    table: &'a Mutex<Table<S>>,
    changed: &'a Condvar,
}

impl<'a> Crew<'a> {
    pub fn new(run: &'a Run<'a>) -> Self {
        let workers = (0..run.threads)
            .map(|thread| (Pace::new(run, thread), run.random(thread as u64)))
            .collect();
        Self { workers, in_turns: run.budget.time_limit.is_none() }
    }

    /// Lets so many equal parts of the crew each do a `job` of their own, all at once.
    pub fn in_parts<T: Send>(
        &mut self,
        parts: usize,
        job: impl Fn(usize, &mut Self) -> T + Sync,
    ) -> Vec<T> {
        let mut crews: Vec<_> = (0..parts).map(|_| Self { workers: Vec::new(), ..*self }).collect();
        for (number, worker) in self.workers.drain(..).enumerate() {
            crews[number % parts].workers.push(worker);
        }
        let job = &job;
        let done = thread::scope(|scope| {
            let started = crews
                .iter_mut()
                .enumerate()
                .map(|(part, crew)| scope.spawn(move || job(part, crew)));
            let threads: Vec<_> = started.collect();
            threads
                .into_iter()
                .map(|thread| thread.join().unwrap_or_else(|panic| resume_unwind(panic)))
                .collect()
        });
        self.workers.extend(crews.into_iter().flat_map(|crew| crew.workers));
        done
    }

    pub fn threads(&self) -> usize {
        self.workers.len()
    }

    /// The progress of the thread that is least far.
    pub fn progress(&self) -> f64 {
        self.workers.iter().map(|(pace, _)| pace.progress()).fold(1.0, f64::min)
    }

    /// Runs episodes until every thread is out of briefs, or one's result calls the rest off.
    pub fn work<E: Episodes>(&mut self, episodes: &E, shared: E::Shared) -> E::Shared {
        let table = Mutex::new(Table { shared, turn: 0, present: vec![true; self.workers.len()] });
        let (changed, called_off, never) =
            (Condvar::new(), AtomicBool::new(false), AtomicBool::new(false));
        let in_turns = self.in_turns;
        thread::scope(|scope| {
            for (number, (pace, random)) in self.workers.iter_mut().enumerate() {
                let seat = Seat { number, table: &table, changed: &changed };
                // Cutting an episode short would make its effort depend on timing.
                let (called_off, mut shift) = (
                    &called_off,
                    Shift { pace, called_off: if in_turns { &never } else { &called_off } },
                );
                scope.spawn(move || {
                    // A copy of its own keeps each thread's generator off the others' cache lines.
                    let (mut own, mut found) = (random.clone(), None);
                    loop {
                        let mut table = seat.take(in_turns);
                        let progress = shift.progress();
                        if found.take().is_some_and(|found| {
                            episodes.absorb(&mut table.shared, found, progress).is_break()
                        }) {
                            called_off.store(true, Relaxed);
                        }
                        let goes_on = progress < 1.0 && !called_off.load(Relaxed);
                        let brief = goes_on
                            .then(|| episodes.brief(&mut table.shared, progress, &mut own))
                            .flatten();
                        seat.pass(table, brief.is_some());
                        let Some(brief) = brief else { break };
                        found = Some(episodes.run(brief, &mut shift, &mut own));
                    }
                    *random = own;
                });
            }
        });
        table.into_inner().unwrap_or_else(PoisonError::into_inner).shared
    }
}

impl<S> Seat<'_, S> {
    fn take(&self, in_turn: bool) -> MutexGuard<'_, Table<S>> {
        let table = self.table.lock().unwrap_or_else(PoisonError::into_inner);
        self.changed
            .wait_while(table, |table| in_turn && table.turn != self.number)
            .unwrap_or_else(PoisonError::into_inner)
    }

    fn pass(&self, mut table: MutexGuard<'_, Table<S>>, stays: bool) {
        table.present[self.number] = stays;
        if table.turn == self.number {
            let seats = table.present.len();
            let mut following = (1..=seats).map(|step| (self.number + step) % seats);
            table.turn = following.find(|&seat| table.present[seat]).unwrap_or(self.number);
            self.changed.notify_all();
        }
    }
}

impl<S> Drop for Seat<'_, S> {
    fn drop(&mut self) {
        self.pass(self.take(false), false);
    }
}
