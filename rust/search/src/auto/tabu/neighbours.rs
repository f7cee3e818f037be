//! Choosing the next move among those that could shorten one critical path.

use fearless_simd::{Level, Simd, dispatch};
use gfjsp_core::shop::{OperationId, OptionId};
use gfjsp_core::{Shop, Ticks};
use rand::RngExt;

use super::blocks;
use super::graph::{Graph, Move, NodeId, duration_of};
use super::memory::Memory;
use super::places::Places;
use super::selection::{FINE, Selection};
use crate::Random;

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
        Self {
            ways,
            work_weight: (work_weight * FINE as f64) as Ticks,
            path: Vec::new(),
            places: Places::default(),
            level: Level::new(),
        }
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
        let mut selection = Selection::new(graph, memory, random, record);
        for block in self
            .path
            .chunk_by(|&later, &earlier| graph.nodes[later].machine_previous as NodeId == earlier)
        {
            if let [_, .., first] = *block {
                let (machine, place) = (graph.nodes[first].machine as usize, graph.place_of(first));
                blocks::reorder(&mut selection, machine, place, place + block.len() - 1);
            }
        }
        if self.ways.len() > graph.options.len() {
            self.places.forget(graph);
            dispatch!(self.level, simd => {
                for &operation in &self.path {
                    let ways = &self.ways[graph.shop.operations[operation].options.clone()];
                    selection.reassign(simd, operation, ways, self.work_weight, &mut self.places);
                }
            });
        }
        selection.chosen()
    }

    /// The operations on the critical path of the last choice.
    pub fn path_length(&self) -> usize {
        self.path.len()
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
    /// Moves of an operation to each of its other options, at the places there that could be best.
    #[inline(always)]
    fn reassign<S: Simd>(
        &mut self,
        simd: S,
        operation: OperationId,
        ways: &[Way],
        work_weight: Ticks,
        places: &mut Places,
    ) {
        let (graph, node) = (self.graph, &self.graph.nodes[operation]);
        let (head, tail) =
            (graph.ends[node.job_previous as usize], graph.tails[node.job_next as usize]);
        for way in ways {
            let option = way.option as OptionId;
            let extra = work_weight * (way.duration - node.duration);
            let room = self.longest_worth(extra) - way.duration;
            if head + tail > room {
                break;
            }
            if way.machine == node.machine {
                if option != graph.options[operation] {
                    let between =
                        [node.machine_previous, node.machine_next].map(|node| node as NodeId);
                    let place = graph.place_of(operation);
                    self.try_place(Move { operation, option, place }, way, extra, between);
                }
                continue;
            }
            let room = room.min(self.longest_allowed(option) - way.duration).max(-1);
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
            graph.lags_between(previous, candidate.operation, candidate.option, next)
        } else {
            graph.lags(0)
        };
        let mut head =
            graph.after_job(node.job_previous, lags).max(graph.ends[previous] + lags.machine_in);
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
