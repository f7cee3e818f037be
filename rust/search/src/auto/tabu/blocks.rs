//! The moves within one block: a run of critical operations on one machine.

use gfjsp_core::Ticks;
use gfjsp_core::shop::Setups;

use super::graph::{Graph, Move, NodeId};
use super::selection::Selection;
use super::stretch::Stretch;

/// With setups, any two operations of a block up to this far apart may pass each other.
const SETUP_REACH: usize = 10;
/// Those moves are many, so each step tries them from one place in so many, in turn.
const SETUP_TURNS: usize = 4;

/// Offers the moves in the block from place `first` to place `last` of a machine's queue: each
/// operation to the front and to the back, and the first and the last to each place inside.
#[inline(never)]
pub(super) fn reorder<const LAGS: bool>(
    selection: &mut Selection<LAGS>,
    machine: usize,
    [first, last]: [usize; 2],
    step: usize,
) {
    let graph = selection.graph;
    let (queue, setups) = (&graph.queues[machine][..], &graph.shop.machines[machine].setups);
    // Without lags, a block that opens the path gains only from a new last operation, and one that
    // closes it only from a new first one.
    let is_alone = |paths: &[Ticks], place: usize| {
        !LAGS && paths[queue[place] as usize] == graph.nodes[queue[place] as usize].duration
    };
    let (opens, closes) = (is_alone(&graph.ends, first), is_alone(&graph.tails, last));
    if !closes {
        View::<LAGS, false> { graph, queue, setups, anchor: last }
            .offer(selection, last - first - usize::from(!opens));
    }
    if opens {
        return;
    }
    View::<LAGS, true> { graph, queue, setups, anchor: first }.offer(selection, last - first);
    if LAGS && graph.shop.features.setups {
        for anchor in (first + 1 + step % SETUP_TURNS..last).step_by(SETUP_TURNS) {
            View::<LAGS, true> { graph, queue, setups, anchor }
                .offer(selection, (last - anchor).min(SETUP_REACH));
        }
    }
}

/// A queue as seen from the place `anchor`, towards its end if `FORWARD` and otherwise its start.
struct View<'a, const LAGS: bool, const FORWARD: bool> {
    graph: &'a Graph<'a, LAGS>,
    queue: &'a [u32],
    setups: &'a Setups,
    anchor: usize,
}

/// The distance of the node at the anchor's back.
const BEHIND: usize = usize::MAX;

impl<const LAGS: bool, const FORWARD: bool> View<'_, LAGS, FORWARD> {
    /// Each of the two kinds of move first tries a bound from a single path, which rules most out.
    #[inline(always)]
    fn offer(&self, selection: &mut Selection<LAGS>, reach: usize) {
        if reach > 0 {
            self.send_anchor_away(selection, reach);
            self.bring_others_before_anchor(selection, reach);
        }
    }

    #[inline(always)]
    fn send_anchor_away(&self, selection: &mut Selection<LAGS>, reach: usize) {
        let (graph, behind, anchor) = (self.graph, self.at(BEHIND), self.at(0));
        let (mut passed, mut joined) = (graph.stretch(self.at(1)), 1);
        let job = if FORWARD { graph.job_tail(anchor) } else { graph.job_head(anchor) };
        let mut so_far =
            self.up_to(behind) + self.lag(behind, self.at(1)) + graph.nodes[anchor].duration;
        for away in 1..=reach {
            let (other, beyond) = (self.at(away), self.at(away + 1));
            so_far += graph.nodes[other].duration;
            if !selection.could_take(so_far + job) {
                return;
            }
            let along = || {
                so_far + self.lag(other, anchor) + self.lag(anchor, beyond) + self.on_from(beyond)
            };
            if !LAGS || selection.could_take(along()) {
                passed = self.extend(passed, joined + 1..away + 1);
                joined = away;
                let order = self.join(passed, graph.stretch(anchor));
                self.consider(selection, order, [0, away], beyond, [other, beyond]);
            }
            so_far += self.lag_after(other);
        }
    }

    #[inline(always)]
    fn bring_others_before_anchor(&self, selection: &mut Selection<LAGS>, reach: usize) {
        let (graph, behind, anchor) = (self.graph, self.at(BEHIND), self.at(0));
        let (mut passed, mut joined) = (graph.stretch(anchor), 1);
        let mut length = graph.nodes[anchor].duration;
        for away in 2..=reach {
            let (last, other, beyond) = (self.at(away - 1), self.at(away), self.at(away + 1));
            length += self.lag_after(self.at(away - 2)) + graph.nodes[last].duration;
            let job = if FORWARD { graph.job_head(other) } else { graph.job_tail(other) };
            let rest = graph.nodes[other].duration + length + self.on_from(beyond);
            let along = || {
                let head = job.max(self.up_to(behind) + self.lag(behind, other));
                head + self.lag(other, anchor) + self.lag(last, beyond) + rest
            };
            if selection.could_take(job + rest) && (!LAGS || selection.could_take(along())) {
                passed = self.extend(passed, joined..away);
                joined = away;
                let order = self.join(graph.stretch(other), passed);
                self.consider(selection, order, [away, 0], beyond, [behind, anchor]);
            }
        }
    }

    /// Offers the move that gives this `order` up to `beyond`, and puts an operation `between` two.
    #[inline(always)]
    fn consider(
        &self,
        selection: &mut Selection<LAGS>,
        order: Stretch,
        [from, to]: [usize; 2],
        beyond: NodeId,
        between: [NodeId; 2],
    ) {
        let ([previous, next], operation) =
            (Self::in_time([self.at(BEHIND), beyond]), self.at(from));
        let shift =
            Move { operation, option: self.graph.options[operation], place: self.place(to) };
        let estimate = self.graph.longest_through(self.setups, previous, order, next);
        let toll = selection.tolls.on_moving(operation);
        selection.consider(estimate, toll, shift, self.place(from), Self::in_time(between));
    }

    #[inline(always)]
    fn place(&self, away: usize) -> usize {
        if FORWARD { self.anchor.wrapping_add(away) } else { self.anchor.wrapping_sub(away) }
    }

    #[inline(always)]
    fn at(&self, away: usize) -> NodeId {
        self.queue.get(self.place(away)).map_or(self.graph.nobody, |&node| node as NodeId)
    }

    /// A nearer and a farther thing, in the order in which they run.
    #[inline(always)]
    fn in_time<T>([near, far]: [T; 2]) -> [T; 2] {
        if FORWARD { [near, far] } else { [far, near] }
    }

    #[inline(always)]
    fn join(&self, near: Stretch, far: Stretch) -> Stretch {
        let [front, back] = Self::in_time([near, far]);
        self.graph.join(self.setups, front, back)
    }

    #[inline(always)]
    fn extend(&self, near: Stretch, further: std::ops::Range<usize>) -> Stretch {
        further.fold(near, |near, away| self.join(near, self.graph.stretch(self.at(away))))
    }

    /// The length that an arc would have between a nearer and a farther node.
    #[inline(always)]
    fn lag(&self, near: NodeId, far: NodeId) -> Ticks {
        let [previous, next] = Self::in_time([near, far]);
        self.graph.machine_lag(self.setups, previous, next)
    }

    /// The length of the arc on the far side of an operation.
    #[inline(always)]
    fn lag_after(&self, near: NodeId) -> Ticks {
        if FORWARD { self.graph.lags(near).machine_out } else { self.graph.lags(near).machine_in }
    }

    /// The longest path on the near side of a node, and on its far side. Both include the node.
    #[inline(always)]
    fn up_to(&self, node: NodeId) -> Ticks {
        if FORWARD { self.graph.ends[node] } else { self.graph.tails[node] }
    }

    #[inline(always)]
    fn on_from(&self, node: NodeId) -> Ticks {
        if FORWARD { self.graph.tails[node] } else { self.graph.ends[node] }
    }
}
