//! A quick bound on the best place for an operation on another machine.

use gfjsp_core::Ticks;

use super::graph::Graph;

const WIDTH: usize = 8;
/// In longer queues, a binary search finds the few places that matter sooner.
const LONGEST_QUEUE: usize = 95;

/// For each place in each machine's queue, the end before it and the tail after it, laid out so
/// that vector instructions try many places at once.
#[derive(Default)]
pub(super) struct Places {
    machines: Vec<Vec<Chunk>>,
}

#[derive(Clone, Copy)]
struct Chunk {
    ends: [f32; WIDTH],
    tails: [f32; WIDTH],
}

impl Places {
    pub fn update<const LAGS: bool>(&mut self, graph: &Graph<LAGS>) {
        self.machines.resize(graph.queues.len(), Vec::new());
        for (chunks, queue) in self.machines.iter_mut().zip(&graph.queues) {
            // A place of zeros bounds nothing; past the end of a queue, no place is any good.
            let queue = if queue.len() > LONGEST_QUEUE { &[] } else { &queue[..] };
            chunks.clear();
            chunks.resize(queue.len() / WIDTH + 1, Chunk { ends: [1e30; WIDTH], tails: [0.0; WIDTH] });
            let mut end = 0.0;
            for (place, &operation) in queue.iter().enumerate() {
                let chunk = &mut chunks[place / WIDTH];
                (chunk.ends[place % WIDTH], chunk.tails[place % WIDTH]) = (end, graph.tails[operation as usize] as f32);
                end = graph.ends[operation as usize] as f32;
            }
            chunks[queue.len() / WIDTH].ends[queue.len() % WIDTH] = end;
        }
    }

    /// Whether, at some place on `machine`, an operation with this `head` and `tail` in its job
    /// could have at most `room` before and after it. It errs only towards yes.
    #[inline(always)]
    pub fn has_room(&self, machine: usize, head: f32, tail: f32, room: Ticks) -> bool {
        let (larger, room) = (|a: f32, b: f32| if a > b { a } else { b }, room as f32 * (1.0 + 1e-6));
        let mut found = [0_u32; WIDTH];
        for chunk in &self.machines[machine] {
            for (lane, found) in found.iter_mut().enumerate() {
                *found |= u32::from(larger(chunk.ends[lane], head) + larger(chunk.tails[lane], tail) <= room);
            }
        }
        found != [0; WIDTH]
    }
}
