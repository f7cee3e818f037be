//! One step of tabu search: choosing a move, and making it.

use fearless_simd::{Level, dispatch};
use gfjsp_core::Ticks;
use gfjsp_core::shop::OperationId;
use rand::RngExt;

use super::graph::{Choice, Graph, NodeId};
use super::memory::Memory;
use super::places::Places;
use super::selection::{Lengths, Selection};
use super::tolls::Tolls;
use super::ways::Ways;
use super::{blocks, reassign};
use crate::Random;

/// The most operations that one step tries to unburden.
const SAMPLE: usize = 100;
/// A mover may have to try every place in the shop. This bounds the tries of one step.
const MOST_TRIES: usize = 2_000_000;

pub(super) struct Walker<'a, const LAGS: bool> {
    pub graph: Graph<'a, LAGS>,
    pub tolls: Tolls,
    memory: Memory,
    ways: Ways<'a>,
    /// The operations that this step may move.
    movers: Vec<OperationId>,
    places: Places,
    level: Level,
}

impl<'a, const LAGS: bool> Walker<'a, LAGS> {
    pub fn new(graph: Graph<'a, LAGS>, tolls: Tolls, random: &mut Random) -> Self {
        Self {
            memory: Memory::new(graph.shop, random),
            ways: Ways::new(graph.shop, &tolls.burdens),
            graph,
            tolls,
            movers: Vec::new(),
            places: Places::default(),
            level: Level::new(),
        }
    }

    /// Makes the best move that is not tabu: on a critical path, or anywhere once the graph is
    /// short enough.
    pub fn step(&mut self, lengths: Lengths, random: &mut Random) {
        let before = self.graph.length;
        let too_long = before > lengths.enough;
        self.movers.clear();
        if too_long {
            self.trace_critical_path(random);
        } else {
            self.draw_sample(random);
        }
        self.keep_a_stretch(random);
        let Some(choice) = self.choose(too_long, lengths, random) else {
            return self.memory.age();
        };
        self.memory.forbid_return(&self.graph, choice, self.movers.len(), random);
        self.graph.apply(choice);
        if too_long && self.graph.length >= before {
            self.tolls.tire(choice.moves()[0].operation);
        }
    }

    fn choose(&mut self, on_path: bool, lengths: Lengths, random: &mut Random) -> Option<Choice> {
        let graph = &self.graph;
        let mut selection = Selection::new(graph, &self.memory, &self.tolls, lengths, random);
        let path = if on_path { &self.movers[..] } else { &[] };
        for block in path.chunk_by(|&later, &earlier| graph.beside(later)[0] == earlier) {
            if let [_, .., first] = *block {
                let (machine, place) = (graph.nodes[first].machine as usize, graph.place_of(first));
                blocks::reorder(
                    &mut selection,
                    machine,
                    [place, place + block.len() - 1],
                    self.memory.step(),
                );
            }
        }
        if graph.shop.options.len() > graph.options.len() {
            self.places.forget(graph);
            dispatch!(self.level, simd => {
                for &operation in &self.movers {
                    reassign::offer(simd, &mut selection, operation, &self.ways, &mut self.places);
                }
            });
        }
        selection.chosen()
    }

    /// Cuts the movers to as many in a row as a step can afford.
    fn keep_a_stretch(&mut self, random: &mut Random) {
        let most = (MOST_TRIES / self.graph.options.len()).max(4);
        if self.movers.len() > most {
            self.movers.drain(..random.random_range(0..=self.movers.len() - most));
            self.movers.truncate(most);
        }
    }

    fn draw_sample(&mut self, random: &mut Random) {
        let count = self.graph.options.len();
        let drawn = (0..count.div_ceil(4).min(SAMPLE)).map(|_| random.random_range(0..count));
        self.movers.extend(drawn.filter(|&operation| !self.graph.has_started(operation)));
    }

    /// Finds one longest path at random, from its end to its beginning.
    fn trace_critical_path(&mut self, random: &mut Random) {
        let graph = &self.graph;
        let (mut node, mut ties) = (graph.nobody, 0);
        for last in graph.shop.jobs.iter().map(|job| job.operations.end - 1) {
            if graph.ends[last] + graph.job_tail(last) == graph.length {
                ties += 1;
                node = if ties == 1 || random.random_range(0..ties) == 0 { last } else { node };
            }
        }
        let mut coins: u64 = random.random();
        while graph.is_operation(node) && !graph.has_started(node) {
            self.movers.push(node);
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
