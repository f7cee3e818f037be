//! Working through a generation on all threads, with an outcome that does not depend on their number.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use crate::{Random, Run};

/// The threads of one run, each with its own tools `W`.
///
/// A task's generator follows from the seed, the batch and the task's place in it, never from the
/// thread that happens to take it.
pub(super) struct Crew<'a, W> {
    pub run: &'a Run<'a>,
    equip: &'a (dyn Fn() -> W + Sync),
    /// By thread. Each makes its own on first use, so that no two share a cache line.
    tools: Vec<Mutex<Option<Box<W>>>>,
    batches: AtomicU64,
}

impl<W: Send> Crew<'_, W> {
    /// Calls `lead` with a crew for batches of up to `tasks` tasks.
    ///
    /// The threads end with the call, which leaves nothing to hang in a forked child.
    pub fn assemble<T: Send>(
        run: &Run,
        tasks: usize,
        equip: impl Fn() -> W + Sync,
        lead: impl FnOnce(&Crew<W>) -> T + Send,
    ) -> T {
        let threads = run.threads.min(tasks).max(1);
        let tools = (0..threads).map(|_| Mutex::new(None)).collect();
        let crew = Crew { run, equip: &equip, tools, batches: AtomicU64::new(0) };
        ThreadPoolBuilder::new()
            .num_threads(threads)
            .build_scoped(rayon::ThreadBuilder::run, |pool| pool.install(|| lead(&crew)))
            .expect("the system can start threads")
    }

    /// A generator for choices that are made between batches.
    pub fn random(&self) -> Random {
        self.run.random(self.next_batch())
    }

    /// Makes `count` things from their numbers. If the run ends meanwhile it makes fewer, but
    /// always the first.
    pub fn create<T: Send>(
        &self,
        count: usize,
        make: impl Fn(usize, &mut W, &mut Random) -> T + Sync,
    ) -> Vec<T> {
        let batch = self.next_batch();
        let task = |index| {
            (index == 0 || !self.run.is_over())
                .then(|| self.work(batch, index, |tools, random| make(index, tools, random)))
        };
        (0..count).into_par_iter().filter_map(task).collect()
    }

    /// Changes each item. Returns `false`, having left some as they were, if the run ended.
    pub fn update<T: Send>(
        &self,
        items: impl IntoParallelIterator<Item = T, Iter: IndexedParallelIterator>,
        change: impl Fn(usize, T, &mut W, &mut Random) + Sync,
    ) -> bool {
        let batch = self.next_batch();
        let task = |(index, item)| {
            (!self.run.is_over()).then(|| {
                self.work(batch, index, |tools, random| change(index, item, tools, random));
            })
        };
        items.into_par_iter().enumerate().try_for_each(task).is_some()
    }

    fn next_batch(&self) -> u64 {
        const TASK_BITS: u32 = 24;
        (self.batches.fetch_add(1, Relaxed) + 1) << TASK_BITS
    }

    fn work<T>(&self, batch: u64, index: usize, task: impl FnOnce(&mut W, &mut Random) -> T) -> T {
        let thread = rayon::current_thread_index().expect("tasks run in the crew's pool");
        let mut tools = self.tools[thread].lock().expect("no earlier task panicked");
        let tools = tools.get_or_insert_with(|| Box::new((self.equip)()));
        task(tools, &mut self.run.random(batch + index as u64))
    }
}
