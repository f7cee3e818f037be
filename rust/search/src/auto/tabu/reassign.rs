//! The moves that give an operation another option: alone, or in trade with one of the other machine.

use fearless_simd::Simd;
use gfjsp_core::Ticks;
use gfjsp_core::shop::{OperationId, OptionId};

use super::graph::{Graph, Move, NodeId};
use super::places::Places;
use super::selection::Selection;
use super::ways::{Way, Ways};

/// Offers the moves of an operation to each of its other options, at the places that could be best.
#[inline(always)]
pub(super) fn offer<S: Simd, const LAGS: bool>(
    simd: S,
    selection: &mut Selection<LAGS>,
    operation: OperationId,
    ways: &Ways,
    places: &mut Places,
) {
    let (graph, node) = (selection.graph, &selection.graph.nodes[operation]);
    let (head, tail) =
        (graph.ends[node.job_previous as usize], graph.tails[node.job_next as usize]);
    for &way in ways.of(operation) {
        let option = way.option as OptionId;
        let toll = selection.toll(operation, option);
        let longest = selection.longest_worth(toll);
        let room = longest - way.duration;
        if longest < selection.lengths.enough.max(head + tail) {
            break;
        } else if room < head + tail {
            continue;
        }
        if way.machine == node.machine {
            if option != graph.options[operation] {
                let (place, between) = (graph.place_of(operation), graph.beside(operation));
                let estimate = through(graph, operation, way, between);
                selection.consider(estimate, toll, Move { operation, option, place }, 0, between);
            }
            continue;
        }
        let room = room.min(selection.longest_allowed(option) - way.duration).max(-1);
        let queue = &graph.queues[way.machine as usize];
        let at = |place: usize| queue.get(place).map_or(graph.nobody, |&node| node as NodeId);
        places.visit(simd, graph, way.machine as usize, [head, tail, room], |place, fits| {
            let candidate = Move { operation, option, place };
            if fits && place <= queue.len() {
                let between = [at(place.wrapping_sub(1)), at(place)];
                let estimate = through(graph, operation, way, between);
                selection.consider(estimate, toll, candidate, 0, between);
            }
            if place < queue.len() {
                trade(selection, ways, candidate, way, toll, at(place));
            }
        });
    }
}

/// Offers the `candidate`, if the `other` operation, whose place it takes, can go the other way.
#[inline(always)]
fn trade<const LAGS: bool>(
    selection: &mut Selection<LAGS>,
    ways: &Ways,
    candidate: Move,
    way: Way,
    toll: Ticks,
    other: OperationId,
) {
    let (graph, operation) = (selection.graph, candidate.operation);
    let Some(back) = ways.on(other, graph.nodes[operation].machine) else { return };
    let toll = toll + selection.toll(other, back.option as OptionId);
    let longest = selection.longest_worth(toll);
    let theirs = through(graph, other, back, graph.beside(operation));
    if theirs <= longest {
        let estimate = theirs.max(through(graph, operation, way, graph.beside(other)));
        if estimate <= longest {
            selection.consider_trade(estimate, toll, candidate, other, back.option as OptionId);
        }
    }
}

/// The longest path through an operation that takes a `way` between two nodes of that machine.
#[inline(always)]
fn through<const LAGS: bool>(
    graph: &Graph<LAGS>,
    operation: OperationId,
    way: Way,
    [previous, next]: [NodeId; 2],
) -> Ticks {
    let node = &graph.nodes[operation];
    let lags = if LAGS {
        graph.lags_between(previous, operation, way.option as OptionId, next)
    } else {
        graph.lags(operation)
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
    head + way.duration + tail
}
