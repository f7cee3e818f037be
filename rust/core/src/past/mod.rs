//! Planning from part-way through: the steps that have started, and the plan that was in force.

mod resume;

pub use resume::{Earlier, Resumption};

use crate::shop::{OperationId, OptionId, StepId};
use crate::{Carrier, LOW, Objective, Plan, Shop, Ticks};

/// What binds every plan of a shop that is already at work. The decoder obeys it, in a plan
/// that has been through [`Shop::impose_past`].
#[derive(Debug, Default)]
pub struct Past {
    /// The old plan with nothing earlier than it was, and new work at the end.
    pub repaired: Plan,
    /// What changing every open operation adds to some objectives.
    pub charges: Vec<(Objective, f64)>,
    /// No open step starts before this.
    pub(crate) now: Ticks,
    /// The steps that have started, in an order in which they can run.
    pub(crate) steps: Vec<StepId>,
    /// By step.
    intents: Vec<Option<Intent>>,
    /// Whether the steps that have started were observed, so that some may have to start later.
    observed: bool,
    /// By machine and by vehicle: when it is free of work that was given up.
    machines: Vec<Ticks>,
    vehicles: Vec<Ticks>,
    /// The number of open operations that the old plan had.
    open: usize,
    /// The shift that counts as much as a change of option.
    span: f64,
}

/// What the old plan had in store for a step.
#[derive(Debug, Clone, Copy)]
struct Intent {
    /// An operation's option or a trip's vehicle, unless that is gone.
    means: Option<usize>,
    start: [Ticks; 2],
    started: bool,
}

impl Past {
    /// When a step started, if it has.
    #[inline]
    pub fn started(&self, step: StepId) -> Option<[Ticks; 2]> {
        self.intents.get(step)?.filter(|intent| intent.started).map(|intent| intent.start)
    }

    /// When the old plan had a step start.
    #[inline]
    pub fn intended_start(&self, step: StepId) -> Option<[Ticks; 2]> {
        self.intents[step].map(|intent| intent.start)
    }

    fn means(&self, step: StepId) -> Option<usize> {
        self.intents[step]?.means
    }

    /// A fleet's trips keep their own places, since a trip may have started and its operation not.
    fn listed(&self, shop: &Shop) -> impl Iterator<Item = StepId> {
        let limit = if shop.fleet().is_some() { shop.step_count() } else { shop.operations.len() };
        self.steps.iter().copied().filter(move |&step| step < limit)
    }

    /// When an open operation can start on an option, after a `lead` of setup and clamp.
    #[inline]
    pub fn earliest_start(
        &self,
        shop: &Shop,
        operation: OperationId,
        option: OptionId,
        lead: Ticks,
    ) -> Ticks {
        self.after_lead(operation, option, self.machines[shop.options[option].machine], lead)
    }

    /// When an open trip can leave, after its vehicle's empty `run`.
    #[inline]
    pub(crate) fn earliest_departure(&self, trip: StepId, vehicle: usize, run: Ticks) -> Ticks {
        self.after_lead(trip, vehicle, self.vehicles.get(vehicle).copied().unwrap_or(0), run)
    }

    /// A lead may have begun already only where the old plan had it begin.
    #[inline]
    fn after_lead(&self, step: StepId, means: usize, free: Ticks, lead: Ticks) -> Ticks {
        let intended = self.intents[step].filter(|intent| intent.means == Some(means));
        let start = intended.map_or(Ticks::MAX, |intent| intent.start[LOW]);
        start.clamp(self.now, self.now + lead).max(free + lead)
    }

    /// Whether a started step, which a plan puts at `start`, is where it was. Where starts were
    /// observed, that binds only operations, and only in the low scenario.
    #[inline]
    pub(crate) fn is_in_place(&self, shop: &Shop, step: StepId, start: [Ticks; 2]) -> bool {
        self.started(step).is_none_or(|old| {
            if self.observed {
                old[LOW] == start[LOW] || step >= shop.operations.len()
            } else {
                old == start
            }
        })
    }

    /// From 0 for the old plan, to 1 if every open operation has another option and is far shifted.
    pub(crate) fn change(
        &self,
        options: &[OptionId],
        start_of: impl Fn(StepId) -> [Ticks; 2],
    ) -> f64 {
        let change = |(operation, &option): (OperationId, &OptionId)| {
            let intent = self.intents[operation].filter(|intent| !intent.started)?;
            let shift =
                start_of(operation).iter().sum::<Ticks>() - intent.start.iter().sum::<Ticks>();
            Some(
                f64::from(intent.means != Some(option))
                    + (0.5 * shift.abs() as f64 / self.span).min(1.0),
            )
        };
        0.5 * options.iter().enumerate().filter_map(change).sum::<f64>() / self.open.max(1) as f64
    }
}

impl Shop {
    /// Whether some objective is charged for departing from an old plan.
    #[inline]
    pub fn minds_change(&self) -> bool {
        self.past.as_ref().is_some_and(|past| !past.charges.is_empty())
    }

    /// How many steps at the head of a plan lie in the past.
    pub fn fixed_steps(&self) -> usize {
        self.past.as_ref().map_or(0, |past| past.listed(self).count())
    }

    /// Whether an operation can still run on an option. A job stays where it has been brought.
    #[inline]
    pub fn allows(&self, operation: OperationId, option: OptionId) -> bool {
        let Some(past) = &self.past else { return true };
        let brought = past.started(self.operations.len() + operation).is_some();
        past.means(operation).is_none_or(|old| match past.started(operation) {
            Some(_) => option == old,
            None => !brought || self.options[option].machine == self.options[old].machine,
        })
    }

    /// Makes a plan begin with what has happened, if anything has.
    pub fn impose_past(&self, plan: &mut Plan) {
        let Some(past) = &self.past else { return };
        if self.fleet().is_some() {
            plan.list_trips(self);
            plan.carriers.resize(self.trip_count(), Carrier::BestFit);
            for &step in &past.steps {
                if let Some((trip, vehicle)) =
                    step.checked_sub(self.operations.len()).zip(past.means(step))
                {
                    plan.carriers[trip] = Carrier::Fixed(vehicle as u32);
                }
            }
        }
        plan.steps.retain(|&step| past.started(step).is_none());
        plan.steps.splice(0..0, past.listed(self));
        for (operation, option) in plan.options.iter_mut().enumerate() {
            *option = past
                .means(operation)
                .filter(|_| !self.allows(operation, *option))
                .unwrap_or(*option);
        }
    }
}
