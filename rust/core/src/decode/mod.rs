//! The fast path: from a plan to its times and objective values.

mod account;
mod dispatch;
mod forward;
mod front;
mod insert;
mod late;
mod resumed;
mod rows;
mod timetable;

pub use dispatch::{Dispatcher, Preview};
pub(crate) use front::best_fit;
pub(crate) use insert::Inserter;

use crate::shop::{JobId, OperationId, OptionId, StepId};
use crate::{Objectives, Plan, Schedule, Shop, Ticks, Values};
use timetable::Timetable;

/// When the steps of a plan start.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    /// As early as the plan allows.
    Earliest,
    /// The same, but machines switch on as late as they can at no cost to any objective asked for.
    /// Values count that saving at once; [`Decoder::settle`] writes it into the plan.
    LateSwitchOn,
}

/// Evaluates plans for one shop and one set of objectives, without allocating.
///
/// It remembers the plan it last decoded, so a small change costs only the steps from there on.
pub struct Decoder<'a>(Scenarios<'a>);

enum Scenarios<'a> {
    One(Timetable<'a, 1>),
    Two(Timetable<'a, 2>),
}

macro_rules! with_timetable {
    ($scenarios:expr, $timetable:ident => $body:expr) => {
        match $scenarios {
            Scenarios::One($timetable) => $body,
            Scenarios::Two($timetable) => $body,
        }
    };
}

impl<'a> Decoder<'a> {
    /// A decoder for `objectives`. It leaves the values of the others at 0, except the makespan.
    pub fn new(shop: &'a Shop, objectives: Objectives, timing: Timing) -> Self {
        let late = timing == Timing::LateSwitchOn
            && shop.has_late_switch_on(objectives)
            && !shop.has_cheap_hours(objectives)
            && !shop.minds_change();
        Self(if shop.features.intervals {
            Scenarios::Two(Timetable::new(shop, objectives, late))
        } else {
            Scenarios::One(Timetable::new(shop, objectives, late))
        })
    }

    /// Decodes a whole plan. With intervals the values are midpoints.
    pub fn evaluate(&mut self, plan: &Plan) -> Values {
        with_timetable!(&mut self.0, timetable => timetable.load(plan));
        self.reevaluate(plan, 0)
    }

    /// Decodes a plan that equals the last one before position `from` of its steps.
    /// Each option that differs must have been reported to [`Decoder::reassign`].
    #[inline]
    pub fn reevaluate(&mut self, plan: &Plan, from: usize) -> Values {
        with_timetable!(&mut self.0, timetable => {
            timetable.decode(plan, from);
            timetable.account(plan)
        })
    }

    /// Notes that an operation's option changed from `old` to `new`.
    #[inline]
    pub fn reassign(&mut self, operation: OperationId, old: OptionId, new: OptionId) {
        with_timetable!(&mut self.0, timetable => timetable.reassign(operation, old, new));
    }

    /// Notes that the plan changed from position `from` on, as when a move is taken back.
    #[inline]
    pub fn forget(&mut self, from: usize) {
        with_timetable!(&mut self.0, timetable => timetable.forget(from));
    }

    /// The values of the last plan in the low and the high scenario.
    pub fn scenarios(&self) -> [Values; 2] {
        with_timetable!(&self.0, timetable => timetable.scenarios())
    }

    /// When a step of the last plan starts in each scenario. For an operation, that is its processing.
    #[inline]
    pub fn start(&self, step: StepId) -> [Ticks; 2] {
        with_timetable!(&self.0, timetable => timetable.starts[step].pair())
    }

    /// When a step of the last plan ends in each scenario.
    #[inline]
    pub fn end(&self, step: StepId) -> [Ticks; 2] {
        with_timetable!(&self.0, timetable => timetable.end(step).pair())
    }

    /// When a job is complete in the last plan.
    #[inline]
    pub fn completion(&self, job: JobId) -> [Ticks; 2] {
        with_timetable!(&self.0, timetable => timetable.front.jobs[job].pair())
    }

    /// The vehicle that makes a trip in the last plan, if there is a fleet and the job does move.
    #[inline]
    pub fn vehicle(&self, trip: StepId) -> Option<usize> {
        with_timetable!(&self.0, timetable => timetable.vehicle(trip))
    }

    /// The first started step that the last plan does not put where it was.
    pub(crate) fn first_displaced(&self) -> Option<StepId> {
        with_timetable!(&self.0, timetable => timetable.first_displaced())
    }

    /// Evaluates `plan` and then fixes its vehicles and waits, so that [`Timing::Earliest`]
    /// gives it the same values.
    pub fn settle(&mut self, plan: &mut Plan) -> Values {
        let values = self.evaluate(plan);
        with_timetable!(&self.0, timetable => timetable.settle(plan));
        values
    }
}

impl Plan {
    /// The rows of this plan's schedule, without objectives: [`crate::check`] adds those.
    pub fn schedule(&self, shop: &Shop) -> Schedule {
        let mut decoder = Decoder::new(shop, Objectives::default(), Timing::Earliest);
        decoder.evaluate(self);
        with_timetable!(&decoder.0, timetable => timetable.rows(self))
    }
}
