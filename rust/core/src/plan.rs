//! The decisions that make a schedule.

use std::ops::Range;

use crate::Ticks;
use crate::shop::{JobId, OperationId, OptionId, Shop, StepId};

/// Orders, options, vehicles and deliberate waits. A plan can express any schedule on the tick grid.
///
/// Machines and vehicles serve their steps in the order of `steps`, each as early as it may.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Plan {
    /// Every operation once, each job's in order. A plan lists either all of the shop's trips
    /// among them, or none: then a trip directly precedes its operation, and a delivery directly
    /// follows the last.
    pub steps: Vec<StepId>,
    /// The option of each operation, as an index into [`Shop::options`].
    pub options: Vec<OptionId>,
    /// How each trip gets its vehicle. Empty means [`Carrier::FirstThere`] for all.
    pub carriers: Vec<Carrier>,
    /// For each step and scenario, a time before which it does not start. Empty means no waiting.
    pub holds: Vec<[Ticks; 2]>,
}

/// How a trip gets its vehicle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Carrier {
    /// The vehicle that can reach the pick-up first.
    FirstThere,
    /// The vehicle that lets the job leave soon, with little empty driving and little waiting.
    BestFit,
    /// This vehicle.
    Fixed(u32),
}

/// What a [`StepId`] stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// Running an operation.
    Operation(OperationId),
    /// Bringing its job to an operation. Nothing happens if the job is already there.
    TripTo(OperationId),
    /// Bringing a finished job to the destination.
    Delivery(JobId),
}

/// One step's part in a variant of a plan: a new place in the list, and for an operation an option.
/// Steps that go to one place run in the order in which the variant lists them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Relocation {
    /// The step's position in the plan.
    pub from: usize,
    /// It goes before whatever the plan has at this position, or to the end.
    pub to: usize,
    /// The operation's option, changed or not.
    pub option: OptionId,
}

impl Relocation {
    /// The positions between which a variant differs from its plan.
    #[inline]
    pub fn stretch(variant: &[Self]) -> Range<usize> {
        let first = variant.iter().map(|each| each.from.min(each.to)).min();
        first.unwrap_or(0)
            ..variant.iter().map(|each| each.to.max(each.from + 1)).fold(0, usize::max)
    }
}

impl Plan {
    /// Whether trips have places of their own in `steps`.
    #[inline]
    pub fn lists_trips(&self) -> bool {
        self.steps.len() > self.options.len()
    }

    /// Gives each trip its own place in `steps`, which changes no time.
    pub fn list_trips(&mut self, shop: &Shop) {
        if shop.transport.is_none() || self.lists_trips() {
            return;
        }
        for operation in std::mem::take(&mut self.steps) {
            self.steps.extend([shop.id_of(Step::TripTo(operation)), operation]);
            if shop.is_last(operation) {
                self.steps.push(shop.id_of(Step::Delivery(shop.operations[operation].job)));
            }
        }
    }
}

// Written out because the derived `clone_from` would allocate, and searches copy plans all the time.
impl Clone for Plan {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.clone_from(self);
        copy
    }

    fn clone_from(&mut self, source: &Self) {
        self.steps.clone_from(&source.steps);
        self.options.clone_from(&source.options);
        self.carriers.clone_from(&source.carriers);
        self.holds.clone_from(&source.holds);
    }
}
