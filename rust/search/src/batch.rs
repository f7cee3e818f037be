//! Spreading a batch of rows over threads.

use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

/// The work that pays, several times over, for starting and waiting for one more thread.
const TIME_PER_THREAD: Duration = Duration::from_micros(300);
/// So many operations take at least that long, however they are decoded.
const OPERATIONS_PER_THREAD: usize = 150_000;
/// So few operations never do.
const TRIFLE: usize = 2_000;

/// Calls `work(state, first_row, outputs)` on chunks of `output`, which has `width` numbers a row.
///
/// A row costs about as much as decoding `operations` operations. Since that varies tenfold with
/// the shop, the first rows of a middling batch are timed to see how many threads the rest is worth.
///
/// Each thread makes its own `state`. The threads last only as long as the call, which leaves
/// nothing to hang in a forked child. Of several errors, that of the earliest chunk is returned.
pub fn for_each_chunk<T: Send, S, E: Send>(
    output: &mut [T],
    width: usize,
    operations: usize,
    threads: usize,
    state: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, usize, &mut [T]) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let rows = output.len() / width;
    let (mut threads, size) = (threads.min(rows), rows.saturating_mul(operations));
    let mut own = state();
    if threads <= 1 || size <= TRIFLE {
        return work(&mut own, 0, output);
    }
    let surely_paid = size / OPERATIONS_PER_THREAD;
    let sampled = if surely_paid < threads { rows.div_ceil(16) } else { 0 };
    let (sample, output) = output.split_at_mut(sampled * width);
    if sampled > 0 {
        let began = Instant::now();
        work(&mut own, 0, sample)?;
        let left = began.elapsed().mul_f64((rows - sampled) as f64 / sampled as f64);
        let paid = surely_paid.max(left.div_duration_f64(TIME_PER_THREAD) as usize);
        threads = threads.min(paid).min(rows - sampled);
        if threads <= 1 {
            return work(&mut own, sampled, output);
        }
    }

    let chunk_rows = (rows / (32 * threads)).max(1);
    let firsts = (sampled..).step_by(chunk_rows);
    let chunks = Mutex::new(firsts.zip(output.chunks_mut(chunk_rows * width)));
    let next = || chunks.lock().expect("taking a chunk does not panic").next();
    let worker = |state: &mut S| {
        std::iter::from_fn(next)
            .find_map(|(first, chunk)| work(state, first, chunk).err().map(|error| (first, error)))
    };
    let first_error = thread::scope(|scope| {
        // Where the system refuses a thread, the others do its share.
        let start = |_| thread::Builder::new().spawn_scoped(scope, || worker(&mut state())).ok();
        let others: Vec<_> = (1..threads).map_while(start).collect();
        let own = worker(&mut own);
        let joined = others.into_iter().filter_map(|other| {
            other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        joined.chain(own).min_by_key(|&(first, _)| first)
    });
    first_error.map_or(Ok(()), |(_, error)| Err(error))
}
