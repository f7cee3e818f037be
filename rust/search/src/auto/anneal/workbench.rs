//! A plan that can be edited, evaluated from the edit on, and restored.

use std::ops::Range;

use gfjsp_core::shop::{OperationId, OptionId, StepId};
use gfjsp_core::{Carrier, Decoder, Plan, Relocation, Shop, Ticks, Values};

use super::layout::Layout;

pub(in crate::auto) struct Workbench<'a> {
    shop: &'a Shop,
    decoder: Decoder<'a>,
    plan: Plan,
    /// The next three describe the plan as last kept.
    values: Values,
    layout: Layout,
    /// By step. Only filled for a plan with holds.
    starts: Vec<[Ticks; 2]>,
    /// The stretch of steps that the edits have reordered, and the first position they touch.
    reordered: Range<usize>,
    first_change: usize,
    edits: Vec<Edit>,
    /// Whether the decoder holds the times of the plan as last kept.
    decoded: bool,
    keeps_since_tidy: usize,
    scratch: Vec<(Ticks, StepId)>,
}

/// A value that an edit replaced.
enum Edit {
    Option(OperationId, OptionId),
    Carrier(usize, Carrier),
    Hold(StepId, [Ticks; 2]),
}

impl<'a> Workbench<'a> {
    pub fn new(shop: &'a Shop, decoder: Decoder<'a>) -> Self {
        Self {
            shop,
            decoder,
            plan: Plan::default(),
            values: Values::default(),
            layout: Layout::default(),
            starts: Vec::new(),
            reordered: 0..0,
            first_change: usize::MAX,
            edits: Vec::new(),
            decoded: false,
            keeps_since_tidy: 0,
            scratch: Vec::new(),
        }
    }

    pub fn load(&mut self, plan: Plan) {
        self.layout = Layout::new(self.shop, &plan);
        self.plan = plan;
        let values = self.decoder.evaluate(&self.plan);
        self.keep(&values);
        self.tidy(0);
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

    /// Where things are in the plan as last kept.
    #[inline]
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    #[inline]
    pub fn decoder(&self) -> &Decoder<'a> {
        &self.decoder
    }

    /// When a step starts in the plan as last kept, if that has holds.
    #[inline]
    pub fn start(&self, step: StepId) -> [Ticks; 2] {
        self.starts[step]
    }

    /// Relocates steps of the plan as last kept. They are listed in order of `to`.
    #[inline]
    pub fn relocate(&mut self, variant: &[Relocation]) {
        const GONE: StepId = StepId::MAX;
        self.reordered = Relocation::stretch(variant);
        self.first_change = self.first_change.min(self.reordered.start);
        for &Relocation { from, option, .. } in variant {
            let step = std::mem::replace(&mut self.plan.steps[from], GONE);
            if let Some(&old) = self.plan.options.get(step).filter(|&&old| old != option) {
                self.edits.push(Edit::Option(step, old));
                self.assign(step, option);
                // The trip to an operation depends on its option, and may be listed anywhere before it.
                if self.plan.lists_trips() {
                    self.first_change = self
                        .first_change
                        .min(self.layout.position(self.shop.operations.len() + step));
                }
            }
        }
        self.scratch.clear();
        let mut next = self.reordered.start;
        for relocation in variant.iter().map(Some).chain([None]) {
            let until = relocation.map_or(self.reordered.end, |relocation| relocation.to);
            self.scratch.extend(
                self.plan.steps[next..until]
                    .iter()
                    .filter(|&&step| step != GONE)
                    .map(|&step| (0, step)),
            );
            self.scratch
                .extend(relocation.map(|relocation| (0, self.layout.step(relocation.from))));
            next = until;
        }
        for (place, &(_, step)) in
            self.plan.steps[self.reordered.clone()].iter_mut().zip(&self.scratch)
        {
            *place = step;
        }
    }

    #[inline]
    fn assign(&mut self, operation: OperationId, option: OptionId) {
        self.decoder.reassign(
            operation,
            std::mem::replace(&mut self.plan.options[operation], option),
            option,
        );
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

    /// The values of the edited plan.
    #[inline]
    pub fn evaluate(&mut self) -> Values {
        self.decoded = false;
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
        for position in std::mem::take(&mut self.reordered) {
            self.plan.steps[position] = self.layout.step(position);
        }
        self.decoder.forget(std::mem::replace(&mut self.first_change, usize::MAX));
    }

    /// Keeps the edits, which were just evaluated at `values`.
    #[inline]
    pub fn keep(&mut self, values: &Values) {
        (self.values, self.decoded, self.first_change) = (*values, true, usize::MAX);
        self.keeps_since_tidy += 1;
        self.layout.update(self.shop, &self.plan, std::mem::take(&mut self.reordered));
        self.edits.clear();
        if !self.plan.holds.is_empty() {
            self.note_starts();
        }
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

    /// After so many `keeps`, sorts the steps by their start, which changes no time. An operation
    /// that changes machine then lands where it belongs. A fleet's order of calls must stay as it is.
    #[inline]
    pub fn tidy(&mut self, keeps: usize) {
        if self.decoded && self.keeps_since_tidy >= keeps && self.shop.fleet().is_none() {
            self.sort_by_start();
        }
    }

    fn sort_by_start(&mut self) {
        self.keeps_since_tidy = 0;
        let (sorted, fixed) = (&mut self.scratch, self.layout.fixed);
        sorted.clear();
        sorted.extend(
            self.plan.steps.iter().map(|&step| (self.decoder.start(step).iter().sum(), step)),
        );
        sorted[..fixed].iter_mut().for_each(|entry| entry.0 = Ticks::MIN);
        // The list is nearly sorted, as a rule.
        let mut allowance = 32 * sorted.len();
        for next in 1..sorted.len() {
            let (own, mut place) = (sorted[next], next);
            while place > 0 && sorted[place - 1].0 > own.0 {
                sorted[place] = sorted[place - 1];
                place -= 1;
            }
            sorted[place] = own;
            allowance = allowance.saturating_sub(next - place);
            if allowance == 0 {
                sorted.sort_by_key(|&(start, _)| start);
                break;
            }
        }
        let first =
            sorted.iter().zip(&self.plan.steps).take_while(|&(&(_, new), &old)| new == old).count();
        for (place, &(_, step)) in self.plan.steps.iter_mut().zip(&*sorted) {
            *place = step;
        }
        self.decoder.forget(first);
        self.layout.update(self.shop, &self.plan, first..sorted.len());
    }
}
