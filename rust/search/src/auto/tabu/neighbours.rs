//! Choosing the next move among those that could shorten one critical path.

use gfjsp_core::shop::{OperationId, OptionId};
use gfjsp_core::{Shop, Ticks};
use rand::RngExt;

use super::graph::{Graph, Move, NodeId, duration_of};
use super::memory::Memory;
use super::places::Places;
use crate::Random;

/// Scores count this many to a tick, which leaves room for a fractional weight on work.
const FINE: Ticks = 64;
/// With setups, any two operations of a block up to this far apart may pass each other.
const SETUP_REACH: usize = 8;

pub(super) struct Neighbours {
    /// Each operation's options in its own range, the shortest first.
    ways: Vec<Way>,
    /// What a tick of added work counts in a score.
    work_weight: Ticks,
    path: Vec<OperationId>,
    places: Places,
}

#[derive(Clone, Copy)]
struct Way {
    duration: Ticks,
    option: u32,
    machine: u32,
}

/// The best move seen so far in one step.
struct Selection<'a, const LAGS: bool> {
    graph: &'a Graph<'a, LAGS>,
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

impl Neighbours {
    pub fn new(shop: &Shop, work_weight: f64) -> Self {
        let way = |option: OptionId| Way {
            duration: duration_of(shop, option),
            option: option as u32,
            machine: shop.options[option].machine as u32,
        };
        let mut ways: Vec<_> = (0..shop.options.len()).map(way).collect();
        for operation in &shop.operations {
            ways[operation.options.clone()].sort_by_key(|way| way.duration);
        }
        Self { ways, work_weight: (work_weight * FINE as f64) as Ticks, path: Vec::new(), places: Places::default() }
    }

    /// The move with the best estimate that is not tabu, or that promises less than `record`.
    pub fn choose<const LAGS: bool>(
        &mut self,
        graph: &Graph<LAGS>,
        memory: &Memory,
        record: Ticks,
        random: &mut Random,
    ) -> Option<Move> {
        self.trace_critical_path(graph, random);
        let mut selection = Selection {
            graph,
            memory,
            random,
            record,
            best: None,
            score: Ticks::MAX / 2,
            ties: 0,
            fallback: None,
        };
        for block in self
            .path
            .chunk_by(|&later, &earlier| graph.nodes[later].machine_previous as NodeId == earlier)
        {
            if let [_, .., first] = *block {
                let place = graph.place_of(first);
                selection.reorder_block(
                    &graph.queues[graph.nodes[first].machine as usize],
                    place,
                    place + block.len() - 1,
                );
            }
        }
        self.places.update(graph);
        for &operation in &self.path {
            selection.reassign(
                operation,
                &self.ways[graph.shop.operations[operation].options.clone()],
                self.work_weight, &self.places);
        }
        selection.best.or(selection.fallback)
    }

    /// Finds one longest path at random, from its end to its beginning.
    fn trace_critical_path<const LAGS: bool>(&mut self, graph: &Graph<LAGS>, random: &mut Random) {
        let (mut node, mut ties) = (graph.nobody, 0);
        for last in graph.shop.jobs.iter().map(|job| job.operations.end - 1) {
            if graph.ends[last] + graph.job_tail(last) == graph.length {
                ties += 1;
                node = if ties == 1 || random.random_range(0..ties) == 0 { last } else { node };
            }
        }
        self.path.clear();
        let mut coins: u64 = random.random();
        while graph.is_operation(node) {
            self.path.push(node);
            let own = &graph.nodes[node];
            let by_machine =
                graph.ends[own.machine_previous as usize] + graph.lags(node).machine_in;
            coins = coins.rotate_left(1);
            let along_machine = by_machine + (coins & 1) as Ticks > graph.job_head(node);
            node = std::hint::select_unpredictable(
                along_machine,
                own.machine_previous,
                own.job_previous,
            ) as NodeId;
        }
    }
}

impl<const LAGS: bool> Selection<'_, LAGS> {
    /// Considers a move of the operation at `own_place` that would put it between two nodes.
    #[inline(always)]
    fn consider(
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

    /// Moves within the block from place `first` to place `last` of a queue: each operation to
    /// the front and to the back, and the first and the last to each place inside.
    fn reorder_block(&mut self, queue: &[u32], first: usize, last: usize) {
        let graph = self.graph;
        let at = |place: usize| queue.get(place).map_or(graph.nobody, |&node| node as NodeId);
        let shift = |from: usize, to: usize| Move {
            operation: at(from),
            option: graph.options[at(from)],
            place: to,
        };
        let starts =
            if LAGS && graph.shop.features.setups { first..last } else { first..first + 1 };
        for low in starts {
            let (previous, lead) = (at(low.wrapping_sub(1)), graph.stretch(at(low)));
            // The operations from `low` up to the one before `high`, and from the one after `low` to `high`.
            let (mut leading, mut trailing) = (lead, None);
            for high in low + 1..=if low == first { last } else { last.min(low + SETUP_REACH) } {
                let (own, next) = (graph.stretch(at(high)), at(high + 1));
                let passed = trailing.map_or(own, |trailing| graph.join(trailing, own));
                self.consider(
                    graph.longest_through(previous, graph.join(passed, lead), next),
                    0,
                    shift(low, high),
                    low,
                    [at(high), next],
                );
                if trailing.is_some() {
                    self.consider(
                        graph.longest_through(previous, graph.join(own, leading), next),
                        0,
                        shift(high, low),
                        high,
                        [previous, at(low)],
                    );
                }
                (leading, trailing) = (graph.join(leading, own), Some(passed));
            }
        }
        let (next, end) = (at(last + 1), graph.stretch(at(last)));
        let (mut trailing, mut leading) = (end, None);
        for low in (first + 1..last).rev() {
            let (previous, own) = (at(low - 1), graph.stretch(at(low)));
            let passed = leading.map_or(own, |leading| graph.join(own, leading));
            self.consider(
                graph.longest_through(previous, graph.join(end, passed), next),
                0,
                shift(last, low),
                last,
                [previous, at(low)],
            );
            if leading.is_some() {
                self.consider(
                    graph.longest_through(previous, graph.join(trailing, own), next),
                    0,
                    shift(low, last),
                    low,
                    [at(last), next],
                );
            }
            (trailing, leading) = (graph.join(own, trailing), Some(passed));
        }
    }

    /// Moves of an operation to each of its other options, at the places there that could be best.
    #[inline]
    fn reassign(&mut self, operation: OperationId, ways: &[Way], work_weight: Ticks, places: &Places) {
        let (graph, node) = (self.graph, &self.graph.nodes[operation]);
        let (head, tail) =
            (graph.ends[node.job_previous as usize], graph.tails[node.job_next as usize]);
        for way in ways {
            let (option, extra) =
                (way.option as OptionId, work_weight * (way.duration - node.duration));
            let room = (self.score - extra) / FINE - way.duration;
            if head + tail > room {
                break;
            }
            if way.machine == node.machine {
                if option != graph.options[operation] {
                    let between =
                        [node.machine_previous, node.machine_next].map(|node| node as NodeId);
                    self.try_place(
                        Move { operation, option, place: graph.place_of(operation) },
                        way,
                        extra,
                        between,
                    );
                }
                continue;
            }
            if !places.has_room(way.machine as usize, head as f32, tail as f32, room) {
                continue;
            }
            // Earlier places gain no head, and places behind the first short tail gain no tail.
            let queue = &graph.queues[way.machine as usize];
            let at = |place: usize| queue.get(place).map_or(graph.nobody, |&node| node as NodeId);
            let mut spare = if LAGS { 2 } else { 0 };
            let mut place = queue
                .partition_point(|&other| graph.ends[other as usize] <= head)
                .saturating_sub(spare);
            let mut previous = at(place.wrapping_sub(1));
            loop {
                let next = at(place);
                self.try_place(Move { operation, option, place }, way, extra, [previous, next]);
                if graph.tails[next] <= tail {
                    if spare == 0 || next == graph.nobody {
                        break;
                    }
                    spare -= 1;
                }
                (previous, place) = (next, place + 1);
            }
        }
    }

    #[inline(always)]
    fn try_place(
        &mut self,
        candidate: Move,
        way: &Way,
        extra: Ticks,
        [previous, next]: [NodeId; 2],
    ) {
        let (graph, node) = (self.graph, &self.graph.nodes[candidate.operation]);
        let lags = if LAGS {
            graph.lags_between(
                previous,
                candidate.operation,
                &graph.shop.options[candidate.option],
                next,
            )
        } else {
            graph.lags(0)
        };
        let mut head = (graph.ends[node.job_previous as usize] + lags.job_in)
            .max(graph.ends[previous] + lags.machine_in);
        if LAGS && graph.shop.features.downtime {
            head = graph.shop.machines[way.machine as usize]
                .downtime
                .earliest(head - lags.lead, lags.block(way.duration))
                + lags.lead;
        }
        let tail = (graph.tails[node.job_next as usize] + lags.job_out)
            .max(graph.tails[next] + lags.machine_out);
        self.consider(head + way.duration + tail, extra, candidate, 0, [previous, next]);
    }
}
