//! Spreading a batch of rows over threads.

use std::sync::Mutex;
use std::thread;

/// The decoding, in operations, that pays for starting one more thread.
const WORK_PER_THREAD: usize = 60_000;

/// Calls `work(state, first_row, outputs)` on chunks of `output`, which has `width` numbers a row.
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
    let threads = threads.min(rows * operations / WORK_PER_THREAD).min(rows);
    if threads <= 1 {
        return work(&mut state(), 0, output);
    }
    let chunk_rows = (rows / (16 * threads)).max(1);
    let chunks = Mutex::new(output.chunks_mut(chunk_rows * width).enumerate());
    let next = || chunks.lock().expect("taking a chunk does not panic").next();
    let worker = || {
        let mut state = state();
        std::iter::from_fn(next).find_map(|(index, chunk)| {
            work(&mut state, index * chunk_rows, chunk).err().map(|error| (index, error))
        })
    };
    let first_error = thread::scope(|scope| {
        let others: Vec<_> = (1..threads).map(|_| scope.spawn(worker)).collect();
        let own = worker();
        let joined = others.into_iter().filter_map(|other| {
            other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        });
        joined.chain(own).min_by_key(|&(index, _)| index)
    });
    first_error.map_or(Ok(()), |(_, error)| Err(error))
}
