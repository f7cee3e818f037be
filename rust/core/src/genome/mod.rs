//! The encodings that other optimizers use: a job sequence with option numbers, or random keys.

mod clocks;
mod encode;
mod keys;
mod meters;
mod plain;
mod tables;

use std::ops::Range;

use crate::decode::Inserter;
use crate::shop::OperationId;
use crate::{Decoder, InputError, Objectives, Plan, Shop, Timing, Values};
pub use keys::Keys;
use plain::PlainDecoder;

/// Where an operation goes on its machine.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Placement {
    /// After everything the machine already has.
    Append,
    /// Into the first gap that holds it.
    Insert,
}

/// Evaluates genomes, one at a time and without allocating.
///
/// In a `sequence`, the k-th appearance of a job's number stands for its k-th operation. A `choice`
/// holds each operation's option number, in job order. Both have one gene for each operation.
pub struct GenomeDecoder<'a> {
    shop: &'a Shop,
    objectives: Objectives,
    placement: Placement,
    plain: Option<PlainDecoder<'a>>,
    /// Built when first needed, which on the plain path is never.
    general: Option<General<'a>>,
}

struct General<'a> {
    decoder: Decoder<'a>,
    gaps: Gaps<'a>,
    /// By job: the operations that the sequence has yet to name.
    left: Vec<Range<OperationId>>,
    plan: Plan,
}

enum Gaps<'a> {
    Left,
    Crisp(Inserter<'a, 1>),
    Interval(Inserter<'a, 2>),
}

impl<'a> GenomeDecoder<'a> {
    /// A decoder that computes `objectives`.
    pub fn new(shop: &'a Shop, objectives: Objectives, placement: Placement) -> Self {
        let plain =
            if placement == Placement::Append { PlainDecoder::new(shop, objectives) } else { None };
        Self { shop, objectives, placement, plain, general: None }
    }

    /// The values of a genome; midpoints in an interval shop.
    #[inline(always)]
    pub fn evaluate(&mut self, sequence: &[i32], choice: &[i32]) -> Result<Values, InputError> {
        if let Some(plain) = &mut self.plain
            && let Some(values) = plain.evaluate(sequence, choice)
        {
            return Ok(values);
        }
        Ok(self.decode(sequence, choice)?.0)
    }

    /// The values of a genome in the low and the high scenario.
    pub fn scenarios(
        &mut self,
        sequence: &[i32],
        choice: &[i32],
    ) -> Result<[Values; 2], InputError> {
        if self.shop.features.intervals {
            return Ok(self.decode(sequence, choice)?.2.scenarios());
        }
        Ok([self.evaluate(sequence, choice)?; 2])
    }

    /// The steps and options that a genome spells, with no gap filled. This checks its genes.
    pub fn plan(&mut self, sequence: &[i32], choice: &[i32]) -> Result<&Plan, InputError> {
        Ok(&self.read(sequence, choice)?.plan)
    }

    /// The values of a genome, its plan, and the decoder that holds its times.
    pub fn decode(
        &mut self,
        sequence: &[i32],
        choice: &[i32],
    ) -> Result<(Values, &Plan, &Decoder<'a>), InputError> {
        let general = self.read(sequence, choice)?;
        match &mut general.gaps {
            Gaps::Left => {}
            Gaps::Crisp(inserter) => inserter.reorder(&mut general.plan),
            Gaps::Interval(inserter) => inserter.reorder(&mut general.plan),
        }
        Ok((general.decoder.evaluate(&general.plan), &general.plan, &general.decoder))
    }

    fn read(&mut self, sequence: &[i32], choice: &[i32]) -> Result<&mut General<'a>, InputError> {
        let shop = self.shop;
        let general = self.general.get_or_insert_with(|| General {
            decoder: Decoder::new(shop, self.objectives, Timing::Earliest),
            gaps: match (self.placement, shop.features.intervals) {
                (Placement::Append, _) => Gaps::Left,
                (Placement::Insert, false) => Gaps::Crisp(Inserter::new(shop)),
                (Placement::Insert, true) => Gaps::Interval(Inserter::new(shop)),
            },
            left: Vec::new(),
            plan: Plan::default(),
        });
        general.plan.carriers.clear();
        general.read_sequence(shop, sequence)?;
        general.read_choice(shop, choice)?;
        Ok(general)
    }
}

impl General<'_> {
    fn read_sequence(&mut self, shop: &Shop, sequence: &[i32]) -> Result<(), InputError> {
        require_length("sequence", sequence.len(), shop)?;
        self.left.clear();
        self.left.extend(shop.jobs.iter().map(|job| job.operations.clone()));
        self.plan.steps.resize(sequence.len(), 0);
        let left = &mut self.left[..];
        for (column, (step, &gene)) in self.plan.steps.iter_mut().zip(sequence).enumerate() {
            let operation = left.get_mut(gene as usize).and_then(Iterator::next);
            *step = operation.ok_or_else(|| bad_job(shop, column, gene))?;
        }
        Ok(())
    }

    fn read_choice(&mut self, shop: &Shop, choice: &[i32]) -> Result<(), InputError> {
        require_length("choice", choice.len(), shop)?;
        self.plan.options.resize(choice.len(), 0);
        for (column, ((option, &gene), operation)) in
            self.plan.options.iter_mut().zip(choice).zip(&shop.operations).enumerate()
        {
            if gene as usize >= operation.options.end - operation.options.start {
                return Err(bad_option(shop, column, gene));
            }
            *option = operation.options.start + gene as usize;
        }
        Ok(())
    }
}

fn require_length(name: &str, length: usize, shop: &Shop) -> Result<(), InputError> {
    let operations = shop.operations.len();
    if length == operations {
        return Ok(());
    }
    Err(InputError(format!("{name} has {length} genes, but the shop has {operations} operations")))
}

#[cold]
fn bad_job(shop: &Shop, column: usize, gene: i32) -> InputError {
    InputError(match shop.jobs.get(gene as usize) {
        None => format!(
            "column {column} of sequence: there is no job {gene}; jobs count from 0 to {}",
            shop.jobs.len() - 1
        ),
        Some(job) => format!(
            "column {column} of sequence: job {gene} appears more often than its {} operations",
            job.operations.len()
        ),
    })
}

#[cold]
fn bad_option(shop: &Shop, column: usize, gene: i32) -> InputError {
    let last = shop.operations[column].options.len() - 1;
    InputError(format!(
        "column {column} of choice: there is no option {gene}; this operation's options count from 0 to {last}"
    ))
}
