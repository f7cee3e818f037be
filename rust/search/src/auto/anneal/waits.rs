//! Moves that choose when to start: towards cheap hours, and to close idle gaps.

use gfjsp_core::shop::StepId;
use gfjsp_core::{HIGH, LOW, Objectives, Plan, Relocation, Shop, Signal, Step, Ticks};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::workbench::Workbench;
use crate::Random;
use crate::auto::scales::Scales;

pub(super) struct Waits<'a> {
    shop: &'a Shop,
    /// The rates that vary.
    signals: Vec<&'a Signal>,
    /// The lengths of shifts are spread evenly in their logarithm, between these two.
    reach: [f64; 2],
    waited_less: bool,
}

impl<'a> Waits<'a> {
    /// These moves, if waiting can help `objectives`. Gives `plan` room for holds, or takes it away.
    pub fn new(
        shop: &'a Shop,
        objectives: Objectives,
        scales: &Scales,
        plan: &mut Plan,
    ) -> Option<Self> {
        // Decoding finds most of the gain of switching on late by itself, and holds slow it down.
        let late = shop.has_late_switch_on(objectives) && shop.operations.len() <= super::SMALL;
        if !late && !shop.has_cheap_hours(objectives) && !shop.minds_change() {
            plan.holds.clear();
            return None;
        }
        plan.holds.resize(shop.step_count(), [0; 2]);
        let rates = || objectives.meters().flat_map(|meter| shop.rates(meter));
        let signals: Vec<_> = rates().filter(|rate| rate.constant().is_none()).collect();
        let spans = signals.iter().filter_map(|signal| signal.period().or(signal.edges().last()));
        let mut longest = spans.fold(4.0 * scales.duration, f64::max);
        if shop.features.downtime || rates().any(|rate| rate.range()[0] < 0.0) {
            longest = longest.max((shop.horizon as f64).min(64.0 * scales.duration));
        }
        Some(Self {
            shop,
            signals,
            reach: [(scales.duration / 64.0).max(1.0).ln(), longest.ln()],
            waited_less: false,
        })
    }

    /// How often to try them, beside other moves that weigh about 100 together.
    pub fn weight(&self) -> f64 {
        if self.signals.is_empty() { 20.0 } else { 45.0 }
    }

    /// Whether the last move only took waiting away.
    pub fn waited_less(&self) -> bool {
        self.waited_less
    }

    pub fn propose(
        &mut self,
        bench: &mut Workbench,
        position: usize,
        random: &mut Random,
    ) -> Option<()> {
        let step = self.pick_step(bench, position, random);
        let (start, hold) = (bench.start(step), bench.plan().holds[step]);
        if hold != [0; 2] && random.random_bool(0.3) {
            self.waited_less = true;
            bench.set_hold(position, step, [0; 2]);
            return Some(());
        }
        let old = self.shop.past.as_ref().and_then(|past| past.intended_start(step));
        if let Some(old) =
            old.filter(|&old| self.shop.minds_change() && old != start && random.random())
        {
            self.waited_less = old < start;
            bench.set_hold(position, step, old);
            return Some(());
        }
        let side = random.random_range(LOW..=HIGH);
        let shift = self.pick_shift(bench, step, start[side], side, random).max(-start[side]);
        // In an interval shop, the scenarios move together or one alone.
        let alone = self.shop.features.intervals && random.random();
        let moved = |times: [Ticks; 2]| {
            [LOW, HIGH]
                .map(|each| (times[each] + if alone && each != side { 0 } else { shift }).max(0))
        };
        self.waited_less = shift < 0;
        match (random.random_range(0..4), shift) {
            (_, 0) => return None,
            // Alone, it pushes its successors as far as it must.
            (0 | 1, 1..) => bench.set_hold(position, step, moved(start)),
            (0, _) if hold != [0; 2] => bench.set_hold(position, step, moved(start)),
            // Otherwise, others that wait move with it.
            (reach, _) => {
                let (job, resource, anyone) =
                    (bench.layout().job(position), bench.layout().resource(position), reach == 3);
                let stretch = match random.random_range(0..3) {
                    0 => 0..position + 1,
                    1 => position..bench.plan().steps.len(),
                    _ => {
                        position.saturating_sub(self.shop.machines.len())
                            ..(position + self.shop.machines.len()).min(bench.plan().steps.len())
                    }
                };
                let was = start[side];
                for at in stretch {
                    for other in self.steps_at(bench, at).into_iter().flatten() {
                        let (related, waits) = (
                            bench.layout().job(at) == job
                                || bench.layout().resource(at) == resource,
                            bench.plan().holds[other] != [0; 2],
                        );
                        let in_the_pause = anyone
                            && shift > 0
                            && (was..was + shift).contains(&bench.start(other)[side]);
                        if other == step || in_the_pause || (waits && (anyone || related)) {
                            bench.set_hold(at, other, moved(bench.start(other)));
                        }
                    }
                }
            }
        }
        Some(())
    }

    /// Often drops the hold of a step that is about to be relocated, which may be in its way.
    pub fn make_way(bench: &mut Workbench, variant: &[Relocation], random: &mut Random) {
        if random.random() {
            for relocation in variant {
                bench.set_hold(relocation.from, bench.layout().step(relocation.from), [0; 2]);
            }
        }
    }

    /// The steps that run at one position of the list: its own, and trips that are not listed.
    fn steps_at(&self, bench: &Workbench, position: usize) -> [Option<StepId>; 3] {
        let (shop, step) = (self.shop, bench.plan().steps[position]);
        let unlisted = shop.transport.is_some() && !bench.plan().lists_trips();
        let delivery = (unlisted && shop.is_last(step))
            .then(|| shop.id_of(Step::Delivery(bench.layout().job(position))));
        [Some(step), unlisted.then(|| shop.id_of(Step::TripTo(step))), delivery]
    }

    fn pick_step(&self, bench: &Workbench, position: usize, random: &mut Random) -> StepId {
        let steps = self.steps_at(bench, position);
        steps
            .get(random.random_range(0..5))
            .copied()
            .flatten()
            .unwrap_or(bench.plan().steps[position])
    }

    /// A random shift, often trimmed so that the step starts or ends where a rate changes.
    fn pick_shift(
        &self,
        bench: &Workbench,
        step: StepId,
        start: Ticks,
        side: usize,
        random: &mut Random,
    ) -> Ticks {
        let length = random.random_range(self.reach[0]..=self.reach[1]).exp() as Ticks;
        let shift = if random.random() { length } else { -length };
        let Some(signal) = self.signals.choose(random).filter(|_| random.random_bool(0.6)) else {
            return shift;
        };
        let duration = bench
            .plan()
            .options
            .get(step)
            .map_or(0, |&option| self.shop.options[option].duration[side]);
        let anchor = start + if random.random() { duration } else { 0 };
        let (from, to) = signal.step_around((anchor + shift).max(0) as f64);
        (if shift > 0 { to.unwrap_or(from) } else { from }) as Ticks - anchor
    }
}
