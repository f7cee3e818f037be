//! Moves on the graph: which close no cycle, and how to make them and keep the topological order.

use gfjsp_core::shop::OperationId;

use super::{Choice, Graph, Move, Node, NodeId};

impl<const LAGS: bool> Graph<'_, LAGS> {
    /// Whether an operation can go between two nodes, surely closing no cycle and sparing the past.
    #[inline]
    pub fn may_put(&self, operation: OperationId, [previous, next]: [NodeId; 2]) -> bool {
        let node = &self.nodes[operation];
        !(self.may_reach(node.job_next as NodeId, previous)
            || self.may_reach(next, node.job_previous as NodeId)
            || self.has_started(next))
    }

    /// The same for two operations on different machines that take each other's places.
    #[inline]
    pub fn may_trade(&self, first: OperationId, second: OperationId) -> bool {
        let (own, theirs) = (&self.nodes[first], &self.nodes[second]);
        own.job_next as NodeId != second
            && self.may_put(first, [theirs.machine_previous as NodeId, second])
            && self.may_put(second, self.beside(first))
            // A cycle could also pass through both.
            && !(self.may_reach(own.job_next as NodeId, theirs.job_previous as NodeId)
                && self.may_reach(own.machine_next as NodeId, theirs.machine_previous as NodeId))
    }

    /// False only if there is surely no path from one node to the other.
    #[inline]
    fn may_reach(&self, from: NodeId, to: NodeId) -> bool {
        let (source, target) = (&self.nodes[from], &self.nodes[to]);
        self.is_operation(from)
            && self.is_operation(to)
            && (from == to
                || (source.rank < target.rank
                    && self.ends[from] <= self.ends[to] - target.duration
                    && self.tails[from] - source.duration >= self.tails[to]))
    }

    /// Makes moves that close no cycle.
    pub fn apply(&mut self, choice: Choice) {
        let (mut first, mut last) = (usize::MAX, 0);
        for &chosen in choice.moves() {
            let changed = self.relink(chosen);
            (first, last) = (first.min(changed.0), last.max(changed.1));
        }
        // Downtime makes every tail depend on the length.
        if LAGS && self.shop.features.downtime {
            self.update_paths(0, self.order.len() - 1);
        } else {
            self.update_paths(first, last);
        }
    }

    /// Changes the arcs and the order for one move. Returns the first and last rank that changed.
    fn relink(&mut self, chosen: Move) -> (usize, usize) {
        let (operation, old) = (chosen.operation, self.nodes[chosen.operation]);
        let place = self.place_of(operation);
        self.queues[old.machine as usize].remove(place);
        self.link(old.machine_previous, old.machine_next);
        self.enqueue(chosen);
        if LAGS {
            let new = self.nodes[operation];
            for node in [
                operation as u32,
                old.machine_previous,
                old.machine_next,
                new.machine_previous,
                new.machine_next,
                new.job_previous,
                new.job_next,
            ] {
                if self.is_operation(node as NodeId) {
                    self.measure_lags(node as NodeId);
                }
            }
        }
        self.mend_order(operation)
    }

    /// Carries an operation past its new neighbour in the order, with all that depends on it in
    /// between. Returns the first and last rank that changed.
    fn mend_order(&mut self, operation: OperationId) -> (usize, usize) {
        let node = self.nodes[operation];
        let rank_of = |other: u32| {
            self.is_operation(other as NodeId).then(|| self.nodes[other as usize].rank as usize)
        };
        let own = node.rank as usize;
        if let Some(last) = rank_of(node.machine_previous).filter(|&rank| rank > own) {
            self.carry(own..=last, |node| [node.job_previous, node.machine_previous]);
            (own, last)
        } else if let Some(first) = rank_of(node.machine_next).filter(|&rank| rank < own) {
            self.carry((first..=own).rev(), |node| [node.job_next, node.machine_next]);
            (first, own)
        } else {
            (own, own)
        }
    }

    #[inline]
    fn carry(
        &mut self,
        ranks: impl Iterator<Item = usize> + Clone,
        ties: impl Fn(&Node) -> [u32; 2],
    ) {
        let mut free_ranks = ranks.clone();
        self.carried.clear();
        for rank in ranks {
            let node = self.order[rank];
            if self.carried.is_empty()
                || ties(&self.nodes[node as usize])
                    .iter()
                    .any(|&other| self.is_carried[other as usize])
            {
                self.is_carried[node as usize] = true;
                self.carried.push(node);
            } else if let Some(free) = free_ranks.next() {
                (self.order[free], self.nodes[node as usize].rank) = (node, free as u32);
            }
        }
        for (free, &node) in free_ranks.zip(&self.carried) {
            (self.order[free], self.nodes[node as usize].rank) = (node, free as u32);
            self.is_carried[node as usize] = false;
        }
    }
}
