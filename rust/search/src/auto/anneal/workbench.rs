//! A plan that can be edited, evaluated from the edit on, and restored.

use std::ops::Range;

use gfjsp_core::shop::{JobId, MachineId, OperationId, OptionId, StepId};
use gfjsp_core::{Carrier, Decoder, Plan, Shop, Ticks, Values};

/// What a step occupies: a machine's number, or this for a trip.
pub(super) const FLEET: u32 = u32::MAX;

pub(in crate::auto) struct Workbench<'a> {
    shop: &'a Shop,
    decoder: Decoder<'a>,
    plan: Plan,
    values: Values,
    /// By step: its job, and what it occupies.
    jobs: Vec<u32>,
    resources: Vec<u32>,
    /// By step: its start in the plan as last kept. Only filled for a plan with holds.
    starts: Vec<[Ticks; 2]>,
    /// The steps of the plan as last kept, and the stretch in which the edited ones differ.
    kept_steps: Vec<StepId>,
    reordered: Range<usize>,
    /// The first position that the edits touch.
    first_change: usize,
    edits: Vec<Edit>,
    dragged: Vec<StepId>,
    sort_keys: Vec<Ticks>,
    keeps_since_tidy: usize,
    tidy_every: usize,
}

/// A value that an edit replaced.
enum Edit {
    Option(OperationId, OptionId),
    Carrier(usize, Carrier),
    Hold(StepId, [Ticks; 2]),
}

const NOTHING: Range<usize> = Range { start: usize::MAX, end: 0 };

impl<'a> Workbench<'a> {
    pub fn new(shop: &'a Shop, decoder: Decoder<'a>) -> Self {
        Self {
            shop,
            decoder,
            plan: Plan::default(),
            values: Values::default(),
            jobs: (0..shop.step_count()).map(|step| shop.job_of(step) as u32).collect(),
            resources: vec![FLEET; shop.step_count()],
            starts: Vec::new(),
            kept_steps: Vec::new(),
            reordered: NOTHING,
            first_change: usize::MAX,
            edits: Vec::new(),
            dragged: Vec::new(),
            sort_keys: Vec::new(),
            keeps_since_tidy: 0,
            tidy_every: crate::auto::knob("TIDY", 4.0) as usize,
        }
    }

    pub fn load(&mut self, plan: Plan) {
        for (resource, &option) in self.resources.iter_mut().zip(&plan.options) {
            *resource = self.shop.options[option].machine as u32;
        }
        self.kept_steps.clone_from(&plan.steps);
        self.plan = plan;
        self.keeps_since_tidy = usize::MAX - 1;
        let values = self.decoder.evaluate(&self.plan);
        self.keep(&values);
    }

    #[inline]
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The values of the plan as last kept.
    #[inline]
    pub fn values(&self) -> &Values {
        &self.values
    }

    #[inline]
    pub fn decoder(&self) -> &Decoder<'a> {
        &self.decoder
    }

    #[inline]
    pub fn job(&self, step: StepId) -> JobId {
        self.jobs[step] as JobId
    }

    #[inline]
    pub fn resource(&self, step: StepId) -> u32 {
        self.resources[step]
    }

    #[inline]
    pub fn machine(&self, operation: OperationId) -> MachineId {
        self.resources[operation] as MachineId
    }

    /// When a step starts in the plan as last kept, if that has holds.
    #[inline]
    pub fn start(&self, step: StepId) -> [Ticks; 2] {
        self.starts[step]
    }

    /// The nearest position after or before `position` whose step satisfies `wanted`.
    #[inline]
    pub fn nearest(
        &self,
        position: usize,
        later: bool,
        wanted: impl Fn(StepId) -> bool,
    ) -> Option<usize> {
        if later {
            Some(
                position
                    + 1
                    + self.plan.steps[position + 1..].iter().position(|&step| wanted(step))?,
            )
        } else {
            self.plan.steps[..position].iter().rposition(|&step| wanted(step))
        }
    }

    /// Gives the operation at `position` another option.
    #[inline]
    pub fn set_option(&mut self, position: usize, option: OptionId) {
        let operation = self.plan.steps[position];
        self.edits.push(Edit::Option(operation, self.plan.options[operation]));
        self.assign(operation, option);
        // The trip to an operation depends on its option, and may be listed anywhere before it.
        let trip = self.shop.operations.len() + operation;
        let listed = self
            .plan
            .lists_trips()
            .then(|| self.nearest(position, false, |step| step == trip))
            .flatten();
        self.first_change = self.first_change.min(listed.unwrap_or(position));
    }

    #[inline]
    fn assign(&mut self, operation: OperationId, option: OptionId) {
        self.decoder.reassign(
            operation,
            std::mem::replace(&mut self.plan.options[operation], option),
            option,
        );
        self.resources[operation] = self.shop.options[option].machine as u32;
    }

    /// Sets how a trip that is made at `position` gets its vehicle.
    pub fn set_carrier(&mut self, position: usize, trip: usize, carrier: Carrier) {
        self.edits
            .push(Edit::Carrier(trip, std::mem::replace(&mut self.plan.carriers[trip], carrier)));
        self.first_change = self.first_change.min(position);
    }

    /// Sets the hold of a step that runs at `position`.
    pub fn set_hold(&mut self, position: usize, step: StepId, hold: [Ticks; 2]) {
        self.edits.push(Edit::Hold(step, std::mem::replace(&mut self.plan.holds[step], hold)));
        self.first_change = self.first_change.min(position);
    }

    /// A stretch of the steps, to be put in another order that keeps each job's.
    #[inline]
    pub fn reorder(&mut self, stretch: Range<usize>) -> &mut [StepId] {
        self.reordered =
            self.reordered.start.min(stretch.start)..self.reordered.end.max(stretch.end);
        self.first_change = self.first_change.min(stretch.start);
        &mut self.plan.steps[stretch]
    }

    /// Moves the step at `from` past the one at `to`, with the steps of its job that are in the way.
    #[inline]
    pub fn drag(&mut self, from: usize, to: usize) {
        let (job, stretch) = (self.jobs[self.plan.steps[from]], from.min(to)..from.max(to) + 1);
        self.reorder(stretch.clone());
        let steps = &mut self.plan.steps[stretch];
        self.dragged.clear();
        let mut others = 0;
        for index in 0..steps.len() {
            if self.jobs[steps[index]] == job {
                self.dragged.push(steps[index]);
            } else {
                steps[others] = steps[index];
                others += 1;
            }
        }
        if from < to {
            steps[others..].copy_from_slice(&self.dragged);
        } else {
            steps.copy_within(..others, self.dragged.len());
            steps[..self.dragged.len()].copy_from_slice(&self.dragged);
        }
    }

    /// The values of the edited plan.
    #[inline]
    pub fn evaluate(&mut self) -> Values {
        self.decoder.reevaluate(&self.plan, self.first_change.min(self.plan.steps.len() - 1))
    }

    /// Takes the edits back.
    #[inline]
    pub fn undo(&mut self) {
        while let Some(edit) = self.edits.pop() {
            match edit {
                Edit::Option(operation, option) => self.assign(operation, option),
                Edit::Carrier(trip, carrier) => self.plan.carriers[trip] = carrier,
                Edit::Hold(step, hold) => self.plan.holds[step] = hold,
            }
        }
        if let Some(kept) = self.kept_steps.get(self.reordered.clone()) {
            self.plan.steps[self.reordered.clone()].copy_from_slice(kept);
        }
        self.decoder.forget(self.first_change);
        (self.reordered, self.first_change) = (NOTHING, usize::MAX);
    }

    /// Keeps the edits, which were just evaluated at `values`.
    #[inline]
    pub fn keep(&mut self, values: &Values) {
        self.values = *values;
        if !self.plan.holds.is_empty() {
            self.note_starts();
        }
        self.keeps_since_tidy += 1;
        if self.keeps_since_tidy >= self.tidy_every && self.shop.fleet().is_none() {
            self.sort_by_start();
        }
        if let Some(kept) = self.kept_steps.get_mut(self.reordered.clone()) {
            kept.copy_from_slice(&self.plan.steps[self.reordered.clone()]);
        }
        self.edits.clear();
        (self.reordered, self.first_change) = (NOTHING, usize::MAX);
    }

    /// Also drops the holds that hold nothing back, which would only block later gains.
    fn note_starts(&mut self) {
        self.starts.clear();
        self.starts.extend((0..self.plan.holds.len()).map(|step| self.decoder.start(step)));
        for (hold, start) in self.plan.holds.iter_mut().zip(&self.starts) {
            // Downtime can put a start after a hold that does matter.
            if !self.shop.features.downtime && hold[0] < start[0] && hold[0].max(hold[1]) < start[1]
            {
                *hold = [0; 2];
            }
        }
    }

    /// Makes neighbours in the list neighbours in time, so that an operation which changes machine
    /// lands where it belongs. The schedule stays the same. The list is nearly sorted already.
    fn sort_by_start(&mut self) {
        self.keeps_since_tidy = 0;
        let (steps, keys) = (&mut self.plan.steps, &mut self.sort_keys);
        let key = |step: StepId| self.decoder.start(step).iter().sum::<Ticks>();
        keys.clear();
        keys.extend(steps.iter().map(|&step| key(step)));
        let (mut first, mut allowance) = (steps.len(), 32 * steps.len());
        for next in 1..steps.len() {
            let (step, own, mut place) = (steps[next], keys[next], next);
            while place > 0 && keys[place - 1] > own {
                (steps[place], keys[place]) = (steps[place - 1], keys[place - 1]);
                place -= 1;
            }
            (steps[place], keys[place]) = (step, own);
            first = if place < next { first.min(place) } else { first };
            allowance = allowance.saturating_sub(next - place);
            if allowance == 0 {
                steps.sort_by_key(|&step| key(step));
                first = 0;
                break;
            }
        }
        self.decoder.forget(first);
        self.reordered = self.reordered.start.min(first)..steps.len();
    }
}
