//! The best of the moves that one step has seen.

use gfjsp_core::Ticks;
use gfjsp_core::shop::{OperationId, OptionId};
use rand::RngExt;

use super::graph::{Graph, Move, NodeId};
use super::memory::Memory;
use crate::Random;

/// Scores count this many to a tick, which leaves room for a fractional weight on work.
pub(super) const FINE: Ticks = 64;

pub(super) struct Selection<'a, const LAGS: bool> {
    pub graph: &'a Graph<'a, LAGS>,
    memory: &'a Memory,
    random: &'a mut Random,
    /// A tabu move is allowed if it promises less than this.
    record: Ticks,
    best: Option<Move>,
    score: Ticks,
    ties: u32,
    /// A tabu move, for when there is no other.
    fallback: Option<Move>,
}

impl<'a, const LAGS: bool> Selection<'a, LAGS> {
    pub fn new(
        graph: &'a Graph<LAGS>,
        memory: &'a Memory,
        random: &'a mut Random,
        record: Ticks,
    ) -> Self {
        let score = Ticks::MAX / 4;
        Self { graph, memory, random, record, best: None, score, ties: 0, fallback: None }
    }

    pub fn chosen(self) -> Option<Move> {
        self.best.or(self.fallback)
    }

    /// Whether a move with this estimate and no added work would be as good as the best.
    #[inline(always)]
    pub fn could_take(&self, estimate: Ticks) -> bool {
        estimate * FINE <= self.score
    }

    /// The longest estimate with which a move that adds `extra` to its score is as good as the best.
    #[inline(always)]
    pub fn longest_worth(&self, extra: Ticks) -> Ticks {
        (self.score - extra) >> FINE.ilog2()
    }

    /// The longest estimate with which a move to another option gets past the memory.
    #[inline(always)]
    pub fn longest_allowed(&self, option: OptionId) -> Ticks {
        if self.memory.forbids_option(option) && self.best.is_some() {
            self.record - 1
        } else {
            Ticks::MAX
        }
    }

    /// Considers a move of the operation at `own_place` that would put it between two nodes.
    #[inline(always)]
    pub fn consider(
        &mut self,
        estimate: Ticks,
        extra: Ticks,
        candidate: Move,
        own_place: usize,
        between: [NodeId; 2],
    ) {
        let estimate = estimate + self.slack(candidate.operation);
        if estimate * FINE + extra <= self.score {
            self.admit(estimate, estimate * FINE + extra, candidate, own_place, between);
        }
    }

    /// Before downtime, a critical operation has time to spare. Its moves gain that much less.
    #[inline(always)]
    fn slack(&self, operation: OperationId) -> Ticks {
        let graph = self.graph;
        let through =
            graph.ends[operation] - graph.nodes[operation].duration + graph.tails[operation];
        if LAGS && graph.shop.features.downtime { graph.length - through } else { 0 }
    }

    fn admit(
        &mut self,
        estimate: Ticks,
        score: Ticks,
        candidate: Move,
        own_place: usize,
        [previous, next]: [NodeId; 2],
    ) {
        let (graph, node) = (self.graph, &self.graph.nodes[candidate.operation]);
        if graph.may_reach(node.job_next as NodeId, previous)
            || graph.may_reach(next, node.job_previous as NodeId)
            || graph.has_started(next)
            || (LAGS && !graph.shop.allows(candidate.operation, candidate.option))
        {
            return;
        }
        if estimate >= self.record && self.memory.forbids(graph, candidate, own_place) {
            if self.best.is_none() && (self.fallback.is_none() || self.random.random()) {
                self.fallback = Some(candidate);
            }
            return;
        }
        self.ties = if score < self.score { 1 } else { self.ties + 1 };
        if self.ties == 1 || self.random.random_range(0..self.ties) == 0 {
            (self.best, self.score) = (Some(candidate), score);
        }
    }
}
