//! The best of the moves that one step has seen.

use gfjsp_core::Ticks;
use gfjsp_core::shop::{OperationId, OptionId};
use rand::RngExt;

use super::graph::{Choice, Graph, Move, NodeId};
use super::memory::Memory;
use super::tolls::{FINE, Tolls};
use crate::Random;

/// The lengths that a move's promise is held against.
#[derive(Clone, Copy)]
pub(super) struct Lengths {
    /// A tabu move is allowed if it promises less than this.
    pub record: Ticks,
    /// To promise less than this counts for nothing more.
    pub enough: Ticks,
}

/// A move's score is the length it promises, in [`FINE`] units, and its toll.
pub(super) struct Selection<'a, const LAGS: bool> {
    pub graph: &'a Graph<'a, LAGS>,
    memory: &'a Memory,
    pub tolls: &'a Tolls,
    pub lengths: Lengths,
    random: &'a mut Random,
    best: Option<Choice>,
    score: Ticks,
    ties: u32,
    /// A tabu move, for when there is no other.
    fallback: Option<Move>,
}

impl<'a, const LAGS: bool> Selection<'a, LAGS> {
    pub fn new(
        graph: &'a Graph<LAGS>,
        memory: &'a Memory,
        tolls: &'a Tolls,
        lengths: Lengths,
        random: &'a mut Random,
    ) -> Self {
        let score = Ticks::MAX / 4;
        Self { graph, memory, tolls, lengths, random, best: None, score, ties: 0, fallback: None }
    }

    pub fn chosen(self) -> Option<Choice> {
        self.best.or(self.fallback.map(Choice::Single))
    }

    /// The toll on a move that gives an operation another option.
    #[inline(always)]
    pub fn toll(&self, operation: OperationId, option: OptionId) -> Ticks {
        self.tolls.on_moving(operation)
            + self.tolls.on_changing(self.graph.options[operation], option)
    }

    /// Whether a move with this estimate and no toll would be as good as the best.
    #[inline(always)]
    pub fn could_take(&self, estimate: Ticks) -> bool {
        estimate * FINE <= self.score
    }

    /// The longest estimate with which a move under this toll is as good as the best.
    #[inline(always)]
    pub fn longest_worth(&self, toll: Ticks) -> Ticks {
        (self.score - toll) >> FINE.ilog2()
    }

    /// The longest estimate with which a move to another option gets past the memory.
    #[inline(always)]
    pub fn longest_allowed(&self, option: OptionId) -> Ticks {
        if self.memory.forbids_option(option) && self.best.is_some() {
            self.lengths.record - 1
        } else {
            Ticks::MAX
        }
    }

    /// Considers a move of the operation at `own_place` that would put it between two nodes.
    #[inline(always)]
    pub fn consider(
        &mut self,
        estimate: Ticks,
        toll: Ticks,
        candidate: Move,
        own_place: usize,
        between: [NodeId; 2],
    ) {
        let estimate = (estimate + self.slack(candidate.operation)).max(self.lengths.enough);
        if estimate * FINE + toll <= self.score {
            self.admit(estimate, estimate * FINE + toll, candidate, own_place, between);
        }
    }

    /// Considers a move into the place of an `other` operation, which goes `back` to the one left.
    pub fn consider_trade(
        &mut self,
        estimate: Ticks,
        toll: Ticks,
        candidate: Move,
        other: OperationId,
        back: OptionId,
    ) {
        let (graph, Move { operation, option, .. }) = (self.graph, candidate);
        let estimate = (estimate + self.slack(operation)).max(self.lengths.enough);
        let is_tabu = self.memory.forbids_option(option) || self.memory.forbids_option(back);
        if estimate * FINE + toll <= self.score
            && (estimate < self.lengths.record || !is_tabu)
            && graph.may_trade(operation, other)
            && (!LAGS || (graph.shop.allows(operation, option) && graph.shop.allows(other, back)))
            && self.wins(estimate * FINE + toll)
        {
            let reply = Move { operation: other, option: back, place: graph.place_of(operation) };
            self.best = Some(Choice::Trade([candidate, reply]));
        }
    }

    /// Before downtime, a critical operation has time to spare. Its moves gain that much less.
    #[inline(always)]
    fn slack(&self, operation: OperationId) -> Ticks {
        let graph = self.graph;
        let through =
            graph.ends[operation] - graph.nodes[operation].duration + graph.tails[operation];
        let on_path = graph.length > self.lengths.enough;
        if LAGS && graph.shop.features.downtime && on_path { graph.length - through } else { 0 }
    }

    fn admit(
        &mut self,
        estimate: Ticks,
        score: Ticks,
        candidate: Move,
        own_place: usize,
        between: [NodeId; 2],
    ) {
        let graph = self.graph;
        if !graph.may_put(candidate.operation, between)
            || (LAGS && !graph.shop.allows(candidate.operation, candidate.option))
        {
            return;
        }
        if estimate >= self.lengths.record && self.memory.forbids(graph, candidate, own_place) {
            if self.best.is_none() && (self.fallback.is_none() || self.random.random()) {
                self.fallback = Some(candidate);
            }
        } else if self.wins(score) {
            self.best = Some(Choice::Single(candidate));
        }
    }

    /// Takes a score that is no worse than the best, and says whether its move is now the choice.
    #[inline(always)]
    fn wins(&mut self, score: Ticks) -> bool {
        self.ties = if score < self.score { 1 } else { self.ties + 1 };
        self.score = score;
        self.ties == 1 || self.random.random_range(0..self.ties) == 0
    }
}
