//! What may not be undone yet.

use gfjsp_core::Shop;
use gfjsp_core::shop::{OperationId, OptionId};
use rand::RngExt;

use super::graph::{Choice, Graph, Move};
use crate::Random;

/// Orders share this many cells. A clash forbids a move for a few steps, which does no harm.
const ORDER_CELLS: usize = 1 << 13;

/// The step until which each option, and each order of two operations, is tabu.
pub(super) struct Memory {
    step: u32,
    options: Vec<u32>,
    orders: Box<[u32; ORDER_CELLS]>,
    /// How much tenures vary in this episode.
    spread: u32,
}

impl Memory {
    pub fn new(shop: &Shop, random: &mut Random) -> Self {
        Self {
            step: 0,
            options: vec![0; shop.options.len()],
            orders: vec![0; ORDER_CELLS].try_into().expect("the length is right"),
            spread: random.random_range(if shop.features.setups { 3..7 } else { 6..14 }),
        }
    }

    /// How many steps the episode has taken.
    pub fn step(&self) -> usize {
        self.step as usize
    }

    pub fn age(&mut self) {
        self.step += 1;
    }

    #[inline(always)]
    fn cell(first: u32, second: u32) -> usize {
        (first.wrapping_mul(0x9E37_79B1).wrapping_add(second.wrapping_mul(0x85EB_CA77))
            >> (32 - ORDER_CELLS.ilog2())) as usize
    }

    /// Whether a move would bring back an option or an order that was just given up.
    #[inline]
    pub fn forbids<const LAGS: bool>(
        &self,
        graph: &Graph<LAGS>,
        candidate: Move,
        own_place: usize,
    ) -> bool {
        if candidate.option != graph.options[candidate.operation] {
            return self.forbids_option(candidate.option);
        }
        new_orders(graph, candidate.operation, own_place, candidate.place)
            .any(|(first, second)| self.orders[Self::cell(first, second)] > self.step)
    }

    #[inline(always)]
    pub fn forbids_option(&self, option: OptionId) -> bool {
        self.options[option] > self.step
    }

    /// Forbids the way back from a move that is about to be made on a `path` of so many operations.
    pub fn forbid_return<const LAGS: bool>(
        &mut self,
        graph: &Graph<LAGS>,
        choice: Choice,
        path: usize,
        random: &mut Random,
    ) {
        self.age();
        // A long critical path offers many moves that change nothing, and so needs a long memory.
        let tenure = 3 + path as u32 / 40 + random.random_range(0..self.spread + path as u32 / 16);
        let until = self.step + tenure;
        for &Move { operation, option, place } in choice.moves() {
            let left = graph.options[operation];
            if option == left {
                for (first, second) in
                    new_orders(graph, operation, graph.place_of(operation), place)
                {
                    self.orders[Self::cell(second, first)] = until;
                }
            } else {
                self.options[left] = until;
            }
        }
    }
}

/// The pairs whose order a move along one machine turns round, as they will be afterwards.
#[inline]
fn new_orders<const LAGS: bool>(
    graph: &Graph<LAGS>,
    operation: OperationId,
    from: usize,
    to: usize,
) -> impl Iterator<Item = (u32, u32)> {
    let (queue, own) = (&graph.queues[graph.nodes[operation].machine as usize], operation as u32);
    let passed = if from < to { &queue[from + 1..=to] } else { &queue[to..from] };
    passed.iter().map(move |&other| if from < to { (other, own) } else { (own, other) })
}
