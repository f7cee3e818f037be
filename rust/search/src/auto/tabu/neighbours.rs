//! Choosing the next move among those that could shorten one critical path.

use fearless_simd::{Level, Simd, dispatch};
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
    level: Level,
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
    work_weight: Ticks,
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
        Self { ways, work_weight: (work_weight * FINE as f64) as Ticks, path: Vec::new(), places: Places::default(), level: Level::new() }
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
            work_weight: self.work_weight,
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
        if self.ways.len() > graph.options.len() {
            self.places.forget(graph);
            dispatch!(self.level, simd => {
                for &operation in &self.path {
                    let ways = &self.ways[graph.shop.operations[operation].options.clone()];
 selection.reassign(simd, operation, ways, &mut self.places);
                }
            });
        }
        selection.best.or(selection.fallback)
    }

    /// Finds one longest path at random, from its end to its beginning.
    #[inline(never)]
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
        while graph.is_operation(node) && !graph.has_started(node) {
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
 || graph.has_started(next) || (LAGS && !graph.shop.allows(candidate.operation, candidate.option))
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
    #[inline(never)]
    fn reorder_block(&mut self, queue: &[u32], first: usize, last: usize) {
        self.reorder_from::<true>(queue, first, last - first);
        self.reorder_from::<false>(queue, last, last - first - 1);
        if LAGS && self.graph.shop.features.setups {
            for low in first + 1..last {
                self.reorder_from::<true>(queue, low, (last - low).min(SETUP_REACH));
            }
        }
    }

    /// Lets the operation at place `anchor` pass up to `reach` others, which lie after it if
    /// `FORWARD`, and lets each of those pass all that lie between it and the anchor's far side.
    #[inline(always)]
    fn reorder_from<const FORWARD: bool>(&mut self, queue: &[u32], anchor: usize, reach: usize) {
        let graph = self.graph;
        let place = |away: usize| if FORWARD { anchor.wrapping_add(away) } else { anchor.wrapping_sub(away) };
        let at = |away: usize| queue.get(place(away)).map_or(graph.nobody, |&node| node as NodeId);
        let join = |near, far| if FORWARD { graph.join(near, far) } else { graph.join(far, near) };
        let consider = |own: &mut Self, stretch, [from, to]: [usize; 2], far: NodeId, between: [NodeId; 2]| {
            let ([previous, next], between) = if FORWARD {
                ([at(usize::MAX), far], between)
            } else {
                ([far, at(usize::MAX)], [between[1], between[0]])
            };
            let shift = Move { operation: at(from), option: graph.options[at(from)], place: place(to) };
            own.consider(graph.longest_through(previous, stretch, next), 0, shift, place(from), between);
        };
        // Where nothing lies between two operations of a machine, the block keeps its length, and
        // one path through the moved operation's job rules most moves out.
        let rigid = !(LAGS && graph.shop.features.has_overheads());
        let lead = graph.stretch(at(0));

        let (mut passed, mut shortest) = (lead, if FORWARD {
            graph.ends[at(usize::MAX)] + graph.job_tail(at(0))
        } else {
            graph.job_head(at(0)) + graph.tails[at(usize::MAX)]
        } + graph.nodes[at(0)].duration);
        for away in 1..=reach {
            shortest += graph.nodes[at(away)].duration;
            if rigid && shortest * FINE > self.score {
                break;
            }
            passed = if away == 1 { graph.stretch(at(1)) } else { join(passed, graph.stretch(at(away))) };
            consider(self, join(passed, lead), [0, away], at(away + 1), [at(away), at(away + 1)]);
        }

        let (mut passed, mut joined) = (lead, 1);
        let rest = if FORWARD { graph.tails[at(0)] } else { graph.ends[at(0)] };
        for away in 2..=reach {
            let entry = if FORWARD { graph.job_head(at(away)) } else { graph.job_tail(at(away)) };
            if rigid && away < reach && (entry + rest) * FINE > self.score {
                continue;
            }
            for between in joined..away {
                passed = join(passed, graph.stretch(at(between)));
            }
            joined = away;
            consider(self, join(graph.stretch(at(away)), passed), [away, 0], at(away + 1), [at(usize::MAX), at(0)]);
        }
    }

    /// Moves of an operation to each of its other options, at the places there that could be best.
    #[inline(always)]
    fn reassign<S: Simd>(&mut self, simd: S, operation: OperationId, ways: &[Way], places: &mut Places) {
        let (graph, node) = (self.graph, &self.graph.nodes[operation]);
        let (head, tail) =
            (graph.ends[node.job_previous as usize], graph.tails[node.job_next as usize]);
        for way in ways {
            let option = way.option as OptionId;
            let extra = self.work_weight * (way.duration - node.duration);
            let room = ((self.score - extra) >> FINE.ilog2()) - way.duration;
            if head + tail > room {
                break;
            }
            if way.machine == node.machine {
                if option != graph.options[operation] {
                    let between = [node.machine_previous, node.machine_next].map(|node| node as NodeId);
                    let place = graph.place_of(operation);
                    self.try_place(Move { operation, option, place }, way, extra, between);
                }
                continue;
            }
            let is_tabu = self.memory.forbids_option(option) && self.best.is_some();
            let room = if is_tabu { room.min(self.record - way.duration - 1).max(-1) } else { room };
            let queue = &graph.queues[way.machine as usize];
            let at = |place: usize| queue.get(place).map_or(graph.nobody, |&node| node as NodeId);
            places.visit(simd, graph, way.machine as usize, [head, tail, room], |place| {
                let between = [at(place.wrapping_sub(1)), at(place)];
                if place <= queue.len() {
                    self.try_place(Move { operation, option, place }, way, extra, between);
                }
            });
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
                candidate.option,
                next,
            )
        } else {
            graph.lags(0)
        };
        let mut head = graph.after_job(node.job_previous, lags)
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
