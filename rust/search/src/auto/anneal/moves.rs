//! The moves that change orders and options.

use gfjsp_core::shop::{OperationId, OptionId};
use gfjsp_core::{Plan, Relocation, Shop};
use rand::RngExt;

use super::layout::Layout;
use crate::auto::scales::{Scales, price};
use crate::{Random, Term};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::auto) enum Kind {
    /// Pass a neighbour on the same machine.
    Pass,
    /// Move a few places along the list, which is the order in which vehicles are called.
    Hop,
    /// Take another option.
    Reassign,
    /// Take another option, and make room there by moving a neighbour away.
    Trade,
    /// Move a whole job earlier or later.
    ShiftJob,
    /// Let two jobs trade places.
    SwapJobs,
}

/// Proposes random moves, favouring the options that are good for a sum of objectives.
pub(in crate::auto) struct Mover<'a> {
    shop: &'a Shop,
    /// Each operation's options with their machines, in its own range, the least burdensome first.
    ranked: Vec<(u32, u16)>,
}

/// One move in the making.
struct Draft<'a> {
    mover: &'a Mover<'a>,
    plan: &'a Plan,
    layout: &'a Layout,
    random: &'a mut Random,
    variant: &'a mut Vec<Relocation>,
    /// The direction along the list.
    later: bool,
}

impl<'a> Mover<'a> {
    pub fn new(shop: &'a Shop, scales: &Scales, terms: &[Term]) -> Self {
        let per_tick =
            scales.per_tick(terms) * 2.0 + 1e-3 * scales.temperatures(terms)[1] / scales.duration;
        let burden = |option: OptionId| {
            price(shop, terms, option) + per_tick * shop.options[option].mean_duration()
        };
        let burdens: Vec<_> = (0..shop.options.len()).map(burden).collect();
        let mut ranked: Vec<_> = shop
            .options
            .iter()
            .enumerate()
            .map(|(number, option)| (number as u32, option.machine as u16))
            .collect();
        for operation in &shop.operations {
            ranked[operation.options.clone()]
                .sort_by(|a, b| burdens[a.0 as usize].total_cmp(&burdens[b.0 as usize]));
        }
        Self { shop, ranked }
    }

    /// The kinds of move that the shop has use for, and how often to try each at first.
    pub fn kinds(&self) -> impl Iterator<Item = (Kind, f64)> {
        let (fleet, flexible) =
            (self.shop.fleet().is_some(), self.shop.options.len() > self.shop.operations.len());
        let kinds =
            [Kind::Pass, Kind::Hop, Kind::Reassign, Kind::Trade, Kind::ShiftJob, Kind::SwapJobs];
        let weights = if fleet {
            [3.0, 30.0, 30.0, 8.0, 0.7, 1.0]
        } else {
            [30.0, 0.0, 30.0, 30.0, 6.0, 6.0]
        };
        let of_use = move |kind| flexible || !matches!(kind, Kind::Reassign | Kind::Trade);
        kinds.into_iter().zip(weights).filter(move |&(kind, weight)| weight > 0.0 && of_use(kind))
    }

    /// Writes a move of the step at `position` into `variant`, in order of `to`, if there is one.
    #[inline]
    pub fn propose(
        &self,
        kind: Kind,
        plan: &Plan,
        layout: &Layout,
        position: usize,
        variant: &mut Vec<Relocation>,
        random: &mut Random,
    ) -> bool {
        variant.clear();
        let mut draft =
            Draft { mover: self, plan, layout, later: random.random(), random, variant };
        let made = match kind {
            Kind::Pass => draft.pass(position, draft.option(position)),
            Kind::Hop => draft.hop(position, draft.option(position)),
            Kind::Reassign => draft.reassign(position),
            Kind::Trade => draft.trade(position),
            Kind::ShiftJob => {
                draft.shift_job(position);
                Some(())
            }
            Kind::SwapJobs => draft.swap_jobs(position),
        };
        made.is_some() && (self.shop.past.is_none() || self.spare_the_past(layout, variant))
    }

    /// Keeps a move behind the steps that have started, and says whether it is allowed at all.
    fn spare_the_past(&self, layout: &Layout, variant: &mut [Relocation]) -> bool {
        variant.iter_mut().all(|Relocation { from, to, option }| {
            *to = layout.fixed.max(*to);
            let step = layout.step(*from);
            *from >= layout.fixed
                && (step >= self.shop.operations.len() || self.shop.allows(step, *option))
        })
    }

    /// The options of a step that is an operation.
    #[inline]
    fn ranked(&self, operation: OperationId) -> Option<&[(u32, u16)]> {
        Some(&self.ranked[self.shop.operations.get(operation)?.options.clone()])
    }
}

impl Draft<'_> {
    /// The option of the step at `position`; any number for a trip.
    #[inline]
    fn option(&self, position: usize) -> OptionId {
        self.plan.options.get(self.layout.step(position)).copied().unwrap_or(0)
    }

    /// Another option and its machine, more often a good one than a bad one.
    #[inline]
    fn other_option(&mut self, position: usize) -> Option<(OptionId, u16)> {
        let ranked = self.mover.ranked(self.layout.step(position))?;
        let (others, draw) = (ranked.len() - 1, self.random.random::<f32>());
        let rank = (others as f32
            * if others > 4 { draw * draw * (0.7 + 0.3 * draw) } else { draw })
            as usize;
        let (option, machine) = if ranked[rank].0 as OptionId == self.option(position) {
            ranked[others]
        } else {
            ranked[rank]
        };
        (others > 0).then_some((option as OptionId, machine))
    }

    /// The best option on one machine.
    #[inline]
    fn option_on(&self, position: usize, machine: u16) -> Option<OptionId> {
        let ranked = self.mover.ranked(self.layout.step(position))?;
        ranked.iter().find(|way| way.1 == machine).map(|way| way.0 as OptionId)
    }

    /// The next step on `resource`, or now and then one further on.
    #[inline]
    fn neighbour(&mut self, position: usize, resource: u16) -> Option<usize> {
        let layout = self.layout;
        let mut found = layout.nearest(position, self.later, resource)?;
        while self.random.random::<f32>() < 0.3 {
            found = layout.nearest(found, self.later, resource).unwrap_or(found);
        }
        Some(found)
    }

    /// A distance along the list: mostly short, now and then up to `longest`.
    #[inline]
    fn distance(&mut self, longest: usize) -> usize {
        let reach = 2_usize << self.random.random_range(0..=longest.max(1).ilog2());
        self.random.random_range(1..=reach.min(longest.max(1)))
    }

    /// Moves the step at `from` just past the one at `past`, with the steps of its job on the way.
    #[inline]
    fn drag(&mut self, from: usize, past: usize, option: OptionId) {
        let (later, first) = (from < past, self.variant.len());
        let to = past + usize::from(later);
        self.variant.push(Relocation { from, to, option });
        let mut last = from;
        while let Some(mate) = self.layout.mate(last, later).filter(|&mate| (mate < to) == later) {
            self.variant.push(Relocation { from: mate, to, option: self.option(mate) });
            last = mate;
        }
        if !later {
            self.variant[first..].reverse();
        }
    }

    /// Gives two steps new options where they are.
    #[inline]
    fn reassign_both(&mut self, mut pair: [(usize, OptionId); 2]) {
        pair.sort_unstable();
        self.variant.extend(pair.map(|(from, option)| Relocation { from, to: from, option }));
    }

    #[inline]
    fn pass(&mut self, position: usize, option: OptionId) -> Option<()> {
        let layout = self.layout;
        let is_operation = layout.step(position) < self.mover.shop.operations.len();
        let resource = if is_operation {
            self.mover.shop.options[option].machine as u16
        } else {
            layout.resource(position)
        };
        let mut past = self.neighbour(position, resource)?;
        // Passing its own job would change nothing.
        while layout.job(past) == layout.job(position) {
            past = layout.nearest(past, self.later, resource)?;
        }
        self.drag(position, past, option);
        Some(())
    }

    fn hop(&mut self, position: usize, option: OptionId) -> Option<()> {
        let distance = self.distance(2 * self.mover.shop.jobs.len());
        let past = if self.later {
            (position + distance).min(self.layout.len() - 1)
        } else {
            position.saturating_sub(distance)
        };
        (past != position).then(|| self.drag(position, past, option))
    }

    #[inline]
    fn reassign(&mut self, position: usize) -> Option<()> {
        let (shop, layout) = (self.mover.shop, self.layout);
        let (option, machine) = self.other_option(position)?;
        let made = if shop.transport.is_some() && self.random.random_bool(0.3) {
            // A job that travels gains from doing several operations in one place.
            let beside = std::iter::successors(layout.mate(position, self.later), |&mate| {
                layout.mate(mate, self.later)
            })
            .find(|&mate| layout.step(mate) < shop.operations.len());
            beside
                .and_then(|beside| Some((beside, self.option_on(beside, machine)?)))
                .map(|beside| self.reassign_both([(position, option), beside]))
        } else if self.random.random::<f32>() < if shop.fleet().is_some() { 0.2 } else { 0.5 } {
            None
        } else if shop.fleet().is_some() {
            self.hop(position, option)
        } else {
            self.pass(position, option)
        };
        if made.is_none() {
            self.variant.push(Relocation { from: position, to: position, option });
        }
        Some(())
    }

    #[inline]
    fn trade(&mut self, position: usize) -> Option<()> {
        let layout = self.layout;
        let (option, machine) = self.other_option(position)?;
        let there = self.neighbour(position, machine)?;
        let back = self
            .option_on(there, layout.resource(position))
            .filter(|_| self.random.random::<f32>() < 0.8);
        let away = back.or_else(|| Some(self.other_option(there)?.0))?;
        self.reassign_both([(position, option), (there, away)]);
        Some(())
    }

    /// The positions of all steps of the job at `position`.
    fn job_positions(&self, position: usize) -> impl Iterator<Item = usize> + Clone + use<'_> {
        let layout = self.layout;
        let first = std::iter::successors(Some(position), |&at| layout.mate(at, false)).last();
        std::iter::successors(first, move |&at| layout.mate(at, true))
    }

    fn shift_job(&mut self, position: usize) {
        let count = self.layout.len();
        let distance = self.distance(count / 4) + self.mover.shop.machines.len().min(count / 8);
        let mut variant = std::mem::take(self.variant);
        variant.extend(self.job_positions(position).map(|from| {
            let to = if self.later {
                (from + 1 + distance).min(count)
            } else {
                from.saturating_sub(distance)
            };
            Relocation { from, to, option: self.option(from) }
        }));
        *self.variant = variant;
    }

    /// Each step goes to the place of the other job's step of the same number, often with its
    /// machine. The longer job's remaining steps stay, unless that would put them too early.
    fn swap_jobs(&mut self, position: usize) -> Option<()> {
        let layout = self.layout;
        let other = position + self.distance(layout.len() / 2);
        if other >= layout.len() || layout.job(other) == layout.job(position) {
            return None;
        }
        let swaps_machines = self.random.random::<bool>();
        let mut variant = std::mem::take(self.variant);
        for [own, theirs] in [[position, other], [other, position]] {
            let (mut places, mut to) = (self.job_positions(theirs), 0);
            for from in self.job_positions(own) {
                let place = places.next();
                to = place.unwrap_or(from.max(to));
                let option = place
                    .filter(|_| swaps_machines)
                    .and_then(|place| self.option_on(from, layout.resource(place)));
                variant.push(Relocation { from, to, option: option.unwrap_or(self.option(from)) });
            }
        }
        variant.sort_unstable_by_key(|relocation| (relocation.to, relocation.from));
        *self.variant = variant;
        Some(())
    }
}
