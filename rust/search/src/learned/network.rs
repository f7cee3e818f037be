//! The network that scores candidates: dense layers with `ReLU` between them.

use fearless_simd::{Level, dispatch};
use gfjsp_core::InputError;
use serde::Deserialize;

use super::{FEATURES, Features};

/// How many candidates go through the network together, one in each vector lane.
const LANES: usize = 64;

/// One neuron's value for each candidate of a batch. No vector load straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([f32; LANES]);

/// Layers that lead from a candidate's features to one score.
#[derive(Debug, Clone, Deserialize)]
#[serde(try_from = "Vec<Layer>")]
pub struct Network(Vec<Layer>);

#[derive(Debug, Clone, Deserialize)]
struct Layer {
    /// A row for each output.
    weights: Vec<Vec<f32>>,
    biases: Vec<f32>,
}

impl TryFrom<Vec<Layer>> for Network {
    type Error = InputError;

    fn try_from(layers: Vec<Layer>) -> Result<Self, InputError> {
        let outputs = layers.iter().try_fold(FEATURES.len(), |inputs, layer| {
            let fits = layer.weights.len() == layer.biases.len()
                && layer.weights.iter().all(|row| row.len() == inputs);
            fits.then_some(layer.biases.len())
        });
        if outputs == Some(1) {
            Ok(Self(layers))
        } else {
            Err(InputError("the layers do not lead from the features to one score".into()))
        }
    }
}

/// Collects candidates and scores them a batch at a time.
pub(super) struct Scorer<'a> {
    network: &'a Network,
    level: Level,
    /// The inputs of each layer, and then the scores.
    activations: Vec<Vec<Lanes>>,
    waiting: usize,
    scores: Vec<f32>,
}

impl<'a> Scorer<'a> {
    pub fn new(network: &'a Network) -> Self {
        let widths = [FEATURES.len()].into_iter().chain(network.0.iter().map(|l| l.biases.len()));
        let activations = widths.map(|width| vec![Lanes([0.0; LANES]); width]).collect();
        Self { network, level: Level::new(), activations, waiting: 0, scores: Vec::new() }
    }

    /// The scores of the candidates that `describe` pushes, in their order.
    pub fn score(&mut self, describe: impl FnOnce(&mut Self)) -> &[f32] {
        self.scores.clear();
        describe(self);
        if self.waiting > 0 {
            self.flush();
        }
        &self.scores
    }

    #[inline]
    pub fn push(&mut self, features: &Features) {
        for (lanes, &feature) in self.activations[0].iter_mut().zip(features) {
            lanes.0[self.waiting] = feature;
        }
        self.waiting += 1;
        if self.waiting == LANES {
            self.flush();
        }
    }

    fn flush(&mut self) {
        let layers = &self.network.0;
        for (depth, layer) in layers.iter().enumerate() {
            let (before, after) = self.activations.split_at_mut(depth + 1);
            let floor = if depth + 1 < layers.len() { 0.0 } else { f32::MIN };
            dispatch!(self.level, _simd => apply(layer, floor, &before[depth], &mut after[0]));
        }
        self.scores.extend(&self.activations[layers.len()][0].0[..self.waiting]);
        self.waiting = 0;
    }
}

/// Sums in one order and never fuses a multiply with an add, so every processor gets the same bits.
/// Inlining lets the compiler vectorize it anew for each instruction set that is dispatched to.
#[inline(always)]
fn apply(layer: &Layer, floor: f32, inputs: &[Lanes], outputs: &mut [Lanes]) {
    for ((output, weights), &bias) in outputs.iter_mut().zip(&layer.weights).zip(&layer.biases) {
        let mut sums = [bias; LANES];
        for (input, &weight) in inputs.iter().zip(weights) {
            for (sum, value) in sums.iter_mut().zip(&input.0) {
                *sum += weight * value;
            }
        }
        for (output, sum) in output.0.iter_mut().zip(sums) {
            *output = if sum > floor { sum } else { floor };
        }
    }
}
