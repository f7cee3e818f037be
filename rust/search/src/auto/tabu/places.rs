//! A quick way to the few places on another machine that could suit an operation.

use fearless_simd::i16x16;
use fearless_simd::prelude::*;
use gfjsp_core::Ticks;

use super::graph::Graph;

const WIDTH: usize = 16;
/// Times are coarsened until they lie below this, so that a sum of two fits a lane.
const BEYOND: i16 = i16::MAX / 2;
/// In queues of more chunks, a binary search finds the stretch that matters sooner.
const FEW_CHUNKS: usize = 8;

/// For each place in each machine's queue, the end before it and the tail after it, laid out so
/// that vector instructions try many places at once.
#[derive(Default)]
pub(super) struct Places {
    /// Empty for a machine that has not been asked about since the graph changed.
    machines: Vec<Vec<Chunk>>,
    /// Coarse times lack this many bits.
    shift: u32,
}

#[derive(Clone, Copy)]
#[repr(align(32))]
struct Chunk {
    ends: [i16; WIDTH],
    tails: [i16; WIDTH],
    /// The tail after the place, were the operation there gone.
    later_tails: [i16; WIDTH],
}

const NO_PLACES: Chunk =
    Chunk { ends: [BEYOND; WIDTH], tails: [BEYOND; WIDTH], later_tails: [BEYOND; WIDTH] };

impl Places {
    /// Notes that the graph has changed.
    pub fn forget<const LAGS: bool>(&mut self, graph: &Graph<LAGS>) {
        self.shift = (graph.length | 1).ilog2().saturating_sub(BEYOND.ilog2() - 1);
        self.machines.resize(graph.queues.len(), Vec::new());
        self.machines.iter_mut().for_each(Vec::clear);
    }

    #[inline(never)]
    fn lay_out<const LAGS: bool>(&mut self, graph: &Graph<LAGS>, machine: usize) {
        let (chunks, queue, shift) =
            (&mut self.machines[machine], &graph.queues[machine], self.shift);
        let (ends, tails) = (&graph.ends[..], &graph.tails[..graph.ends.len()]);
        chunks.resize(queue.len() / WIDTH + 1, NO_PLACES);
        let mut end = 0;
        for (chunk, operations) in chunks.iter_mut().zip(queue.chunks(WIDTH)) {
            for (lane, &operation) in operations.iter().enumerate().take(WIDTH) {
                chunk.ends[lane] = end;
                end = (ends[operation as usize] >> shift) as i16;
                chunk.tails[lane] = (tails[operation as usize] >> shift) as i16;
            }
        }
        let (last, lane) = (&mut chunks[queue.len() / WIDTH], queue.len() % WIDTH);
        (last.ends[lane], last.tails[lane]) = (end, 0);
        let mut following = 0;
        for chunk in chunks.iter_mut().rev() {
            chunk.later_tails[..WIDTH - 1].copy_from_slice(&chunk.tails[1..]);
            chunk.later_tails[WIDTH - 1] = std::mem::replace(&mut following, chunk.tails[0]);
        }
        chunks[queue.len() / WIDTH].later_tails[lane] = 0;
    }

    /// Visits the places on `machine` at which an operation with this `head` and `tail` in its job
    /// could have at most `room` before and after it, were the operation there gone, and perhaps a
    /// few more. `visit` is told whether that could also hold with the other operation staying.
    #[inline(always)]
    pub fn visit<S: Simd, const LAGS: bool>(
        &mut self,
        simd: S,
        graph: &Graph<LAGS>,
        machine: usize,
        [head, tail, room]: [Ticks; 3],
        mut visit: impl FnMut(usize, bool),
    ) {
        if self.machines[machine].is_empty() {
            self.lay_out(graph, machine);
        }
        let [head, tail] = [head, tail].map(|time| (time >> self.shift) as i16);
        let room = (room >> self.shift).min(Ticks::from(2 * BEYOND - 1)) as i16;
        let (mut first, mut chunks) = (0, &self.machines[machine][..]);
        if chunks.len() > FEW_CHUNKS {
            // Earlier places gain no head, and later ones no tail.
            first = chunks.partition_point(|chunk| chunk.ends[0] <= head).saturating_sub(1);
            let count = chunks[first..].partition_point(|chunk| chunk.tails[0] > tail);
            chunks = &chunks[first..(first + count + 1).min(chunks.len())];
        }
        let [head, tail] = [i16x16::splat(simd, head), i16x16::splat(simd, tail)];
        let mut least = i16x16::splat(simd, i16::MAX);
        for chunk in chunks {
            least = least.min(chunk.around(simd, head, tail)[1]);
        }
        if !least.simd_le(room).any_true() {
            return;
        }
        for (number, chunk) in (first..).zip(chunks) {
            let [before, instead] = chunk.around(simd, head, tail);
            let (fits, mut found) =
                (before.simd_le(room).to_bitmask(), instead.simd_le(room).to_bitmask());
            while found != 0 {
                let lane = found.trailing_zeros() as usize;
                visit(number * WIDTH + lane, fits >> lane & 1 == 1);
                found &= found - 1;
            }
        }
    }
}

impl Chunk {
    /// For each place, the head and tail of an operation that goes before the one there, and of
    /// one that goes instead of it.
    #[inline(always)]
    fn around<S: Simd>(&self, simd: S, head: i16x16<S>, tail: i16x16<S>) -> [i16x16<S>; 2] {
        let head = i16x16::load_array_ref(simd, &self.ends).max(head);
        [
            head + i16x16::load_array_ref(simd, &self.tails).max(tail),
            head + i16x16::load_array_ref(simd, &self.later_tails).max(tail),
        ]
    }
}
