//! The makespan of a changed plan for a fleet, from the changed stretch alone.
//!
//! With every other trip's vehicle fixed, what precedes a stretch and what follows it each come
//! down to one number for every job, machine and vehicle. Those are kept for positions along the list.

mod cut;

use std::ops::Range;

use crate::shop::{OperationId, OptionId, Transport};
use crate::{Carrier, Decoder, Objectives, Plan, Relocation, Shop, Step, Ticks, Timing};
use cut::{ANY, Cut, Visit};

/// The positions between two kept cuts.
const STRIDE: usize = 4;
/// The most numbers that the kept cuts may hold.
const MOST_NUMBERS: usize = 1 << 21;
/// Matching vehicles across a cut takes the square of their number.
const MOST_VEHICLES: usize = 32;

/// A plan in which variants can be tried, and kept.
pub struct Splicer<'a> {
    shop: &'a Shop,
    transport: &'a Transport,
    /// Its vehicles are in `visits`.
    plan: Plan,
    /// By operation.
    visits: Vec<Visit>,
    /// By position over [`STRIDE`], seen from the start and from the end.
    cuts: [Vec<Cut>; 2],
    /// The last valid cut seen from the start, and the first seen from the end.
    valid: [usize; 2],
    trial: Trial,
}

/// The variant that was tried last.
#[derive(Default)]
struct Trial {
    window: Range<usize>,
    visits: Vec<(OperationId, Visit)>,
    options: Vec<(OperationId, OptionId)>,
    cut: Cut,
    heirs: Vec<u8>,
}

impl<'a> Splicer<'a> {
    /// Whether a shop has a fleet, and nothing else that a cut cannot hold.
    pub fn suits(shop: &Shop) -> bool {
        let numbers = shop.operations.len() / STRIDE * (shop.jobs.len() + shop.machines.len());
        shop.fleet().is_some_and(|vehicles| vehicles <= MOST_VEHICLES)
            && !(shop.features.has_overheads() || shop.features.intervals || shop.past.is_some())
            && numbers <= MOST_NUMBERS
    }

    /// Takes over the options and the order of operations of a plan for a shop that suits.
    pub fn new(shop: &'a Shop, plan: &Plan) -> Self {
        assert!(Self::suits(shop));
        let (transport, count) =
            (shop.transport.as_ref().expect("a fleet is transport"), shop.operations.len());
        let steps = plan.steps.iter().copied().filter(|&step| step < count).collect();
        let plan = Plan { steps, holds: Vec::new(), ..plan.clone() };
        let mut decoder = Decoder::new(shop, Objectives::default(), Timing::Earliest);
        decoder.evaluate(&plan);
        let visit = |operation: OperationId| {
            let (job, machine) = (shop.operations[operation].job, |other: usize| {
                shop.options[plan.options[other]].machine
            });
            let or_here =
                |place| if place == transport.nowhere() { machine(operation) } else { place };
            let from = if shop.is_first(operation) {
                or_here(transport.origin)
            } else {
                machine(operation - 1)
            };
            let to = or_here(if shop.is_last(operation) {
                transport.destination
            } else {
                transport.nowhere()
            });
            let trips = [Step::TripTo(operation), Step::Delivery(job)];
            Visit {
                duration: shop.options[plan.options[operation]].duration[0],
                job: (shop.machines.len() + job) as u32,
                places: [from, machine(operation), to].map(|place| place as u16),
                calls: trips.map(|trip| decoder.vehicle(shop.id_of(trip)).unwrap_or(0) as u8),
            }
        };
        let (ends, last) = (Cut::ends(shop, transport), count.div_ceil(STRIDE));
        let trial = Trial {
            cut: ends[0].clone(),
            heirs: vec![0; shop.fleet().unwrap_or(0)],
            ..Trial::default()
        };
        let visits = (0..count).map(visit).collect();
        Self {
            shop,
            transport,
            plan,
            visits,
            cuts: ends.map(|end| vec![end; last + 1]),
            valid: [0, last],
            trial,
        }
    }

    /// The steps and the options as last kept.
    #[inline]
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Writes the plan as last kept, with its vehicles.
    pub fn write(&self, plan: &mut Plan) {
        plan.clone_from(&self.plan);
        let lasts = self.shop.jobs.iter().map(|job| self.visits[job.operations.end - 1].calls[1]);
        let calls = self.visits.iter().map(|visit| visit.calls[0]).chain(lasts);
        plan.carriers.clear();
        plan.carriers.extend(
            calls.map(
                |call| if call == ANY { Carrier::BestFit } else { Carrier::Fixed(call.into()) },
            ),
        );
    }

    /// The makespan and the total driving of a variant, which is listed in order of `to`.
    ///
    /// Trips that move or change get their vehicles anew, and so do those at the positions
    /// `recalled`. `position_of` finds an operation in the plan.
    #[inline]
    pub fn try_out(
        &mut self,
        variant: &[Relocation],
        recalled: Range<usize>,
        position_of: impl Fn(OperationId) -> usize,
    ) -> [Ticks; 2] {
        let mut window = recalled.clone();
        self.trial.options.clear();
        for &Relocation { from, to, option } in variant {
            let operation = self.plan.steps[from];
            window = window.start.min(from).min(to)..window.end.max(from + 1).max(to);
            if option != self.plan.options[operation] {
                self.trial.options.push((operation, option));
                // The job's next trip now starts elsewhere.
                if !self.shop.is_last(operation) {
                    window.end = window.end.max(position_of(operation + 1) + 1);
                }
            }
        }
        let [first, last] = [window.start / STRIDE, window.end.div_ceil(STRIDE)];
        self.extend_cuts(first, last);
        self.trial.window = first * STRIDE..(last * STRIDE).min(self.visits.len());
        self.lay_out(variant, &recalled, position_of);
        let Trial { visits, cut, heirs, .. } = &mut self.trial;
        cut.copy_from(&self.cuts[0][first]);
        for (_, visit) in visits {
            cut.advance(self.transport, visit);
        }
        cut.join(self.transport, &self.cuts[1][last], heirs)
    }

    /// Lists the window's visits as the variant has them.
    #[inline]
    fn lay_out(
        &mut self,
        variant: &[Relocation],
        recalled: &Range<usize>,
        position_of: impl Fn(OperationId) -> usize,
    ) {
        let (shop, Trial { window, visits, options, .. }) = (self.shop, &mut self.trial);
        visits.clear();
        visits.extend(
            self.plan.steps[window.clone()]
                .iter()
                .map(|&operation| (operation, self.visits[operation])),
        );
        for position in recalled.clone() {
            visits[position - window.start].1.calls = [ANY; 2];
        }
        for &(operation, option) in &*options {
            let (option, visit) =
                (&shop.options[option], &mut visits[position_of(operation) - window.start].1);
            let (machine, nowhere) = (option.machine as u16, self.transport.nowhere());
            (visit.places[1], visit.duration) = (machine, option.duration[0]);
            if self.transport.origin == nowhere && shop.is_first(operation) {
                visit.places[0] = machine;
            }
            if self.transport.destination == nowhere || !shop.is_last(operation) {
                visit.places[2] = machine;
            }
            if !shop.is_last(operation) {
                let next = &mut visits[position_of(operation + 1) - window.start].1;
                (next.places[0], next.calls[0]) = (machine, ANY);
            }
        }
        // The new order is built behind the old one, and then takes its place.
        let count = visits.len();
        visits.extend_from_within(..);
        let (mut next, mut filled) = (0, 0);
        let (new, old) = visits.split_at_mut(count);
        for relocation in variant {
            old[relocation.from - window.start].0 = usize::MAX;
        }
        for relocation in variant.iter().map(Some).chain([None]) {
            let until = relocation.map_or(count, |relocation| relocation.to - window.start);
            for &visit in old[next..until].iter().filter(|visit| visit.0 != usize::MAX) {
                new[filled] = visit;
                filled += 1;
            }
            if let Some(&Relocation { from, .. }) = relocation {
                new[filled] = (
                    self.plan.steps[from],
                    Visit { calls: [ANY; 2], ..old[from - window.start].1 },
                );
                filled += 1;
            }
            next = until;
        }
        visits.truncate(count);
    }

    /// Makes cut `first` valid as seen from the start, and cut `last` as seen from the end.
    #[inline]
    fn extend_cuts(&mut self, first: usize, last: usize) {
        let steps = |cut: usize| {
            &self.plan.steps[cut * STRIDE..(cut * STRIDE + STRIDE).min(self.plan.steps.len())]
        };
        for number in self.valid[0]..first {
            let [known, cut] =
                self.cuts[0].get_disjoint_mut([number, number + 1]).expect("two cuts");
            cut.copy_from(known);
            for &operation in steps(number) {
                cut.advance(self.transport, &mut self.visits[operation]);
            }
        }
        for number in (last..self.valid[1]).rev() {
            let [cut, known] =
                self.cuts[1].get_disjoint_mut([number, number + 1]).expect("two cuts");
            cut.copy_from(known);
            for &operation in steps(number).iter().rev() {
                cut.retreat(self.transport, &self.visits[operation]);
            }
        }
        self.valid = [self.valid[0].max(first), self.valid[1].min(last)];
    }

    /// Keeps the variant that was tried last, and returns the positions that it may have changed.
    pub fn keep(&mut self) -> Range<usize> {
        let Trial { window, visits, options, heirs, .. } = &self.trial;
        for (step, &(operation, visit)) in self.plan.steps[window.clone()].iter_mut().zip(visits) {
            (*step, self.visits[operation]) = (operation, visit);
        }
        for &(operation, option) in options {
            self.plan.options[operation] = option;
        }
        self.valid = [window.start / STRIDE, window.end.div_ceil(STRIDE)];
        if !heirs.is_sorted() {
            for &operation in &self.plan.steps[..window.end] {
                for call in &mut self.visits[operation].calls {
                    *call = heirs.get(usize::from(*call)).copied().unwrap_or(ANY);
                }
            }
            for cut in &mut self.cuts[0][..=self.valid[0]] {
                cut.rename(heirs);
            }
        }
        window.clone()
    }
}
