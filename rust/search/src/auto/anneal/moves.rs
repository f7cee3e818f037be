//! The moves of annealing.

use gfjsp_core::shop::{MachineId, OperationId, OptionId};
use gfjsp_core::{Carrier, Objectives, Plan, Shop};
use rand::RngExt;

use super::waits::Waits;
use super::workbench::{FLEET, Workbench};
use crate::auto::knob;
use crate::auto::scales::{Scales, price};
use crate::{Random, Term};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Pass a neighbour on the same machine.
    Pass,
    /// Take another option.
    Reassign,
    /// Take another option, and make room there by moving a neighbour away.
    Trade,
    /// Move a whole job earlier or later.
    ShiftJob,
    /// Let two jobs trade places.
    SwapJobs,
    /// Move a few places along the list, which is the order in which vehicles are called.
    Hop,
    /// Choose a trip's vehicle in another way.
    Vehicle,
    /// Wait on purpose, or stop waiting.
    Wait,
}

/// Proposes random moves. It sweeps along the list, so that each decodes only what follows it.
pub(in crate::auto) struct Mover<'a> {
    shop: &'a Shop,
    /// Each kind, as often as it is to be drawn.
    deck: Vec<Kind>,
    /// Each operation's options in its own range, the least burdensome first.
    ranked: Vec<OptionId>,
    waits: Option<Waits<'a>>,
    position: usize,
    last: Kind,
    pub stats: [[u64; 3]; 8],
    k: [f64; 6],
}

impl<'a> Mover<'a> {
    /// A mover that changes orders and options, favouring the options that are good for `terms`.
    pub fn new(shop: &'a Shop, scales: &Scales, terms: &[Term]) -> Self {
        let per_tick = scales.per_tick(terms) * knob("PT", 2.0)
            + 1e-3 * scales.temperatures(terms)[1] / scales.duration;
        let burdens: Vec<_> = (0..shop.options.len())
            .map(|option| {
                price(shop, terms, option) + per_tick * shop.options[option].mean_duration()
            })
            .collect();
        let mut ranked: Vec<_> = (0..shop.options.len()).collect();
        for operation in &shop.operations {
            ranked[operation.options.clone()].sort_by(|&a, &b| burdens[a].total_cmp(&burdens[b]));
        }
        let mut mover = Self {
            shop,
            deck: Vec::new(),
            ranked,
            waits: None,
            position: 0,
            last: Kind::Pass,
            stats: [[0; 3]; 8],
            k: [
                knob("K0", 0.5),
                knob("K1", 0.5),
                knob("K2", 0.5),
                knob("K3", 0.3),
                knob("K4", 0.3),
                knob("K5", 0.3),
            ],
        };
        let fleet = shop.fleet().is_some();
        mover.add(Kind::Pass, knob("WP", if fleet { 10.0 } else { 35.0 }) as usize);
        mover.add(Kind::ShiftJob, knob("WS", 5.0) as usize);
        mover.add(Kind::SwapJobs, knob("WJ", 10.0) as usize);
        if shop.options.len() > shop.operations.len() {
            mover.add(Kind::Reassign, knob("WR", 30.0) as usize);
            mover.add(Kind::Trade, knob("WT", if fleet { 5.0 } else { 20.0 }) as usize);
        }
        if fleet {
            mover.add(Kind::Hop, knob("WH", 40.0) as usize);
        }
        mover
    }

    fn add(&mut self, kind: Kind, weight: usize) {
        self.deck.extend(std::iter::repeat_n(kind, weight));
    }

    /// Lets it choose vehicles too, in plans that have carriers.
    pub fn choose_vehicles(&mut self) {
        if self.shop.fleet().is_some_and(|vehicles| vehicles > 1) {
            self.add(Kind::Vehicle, knob("WV", 3.0) as usize);
        }
    }

    /// Lets it choose when to wait too, if that can help `objectives`, and readies `plan` for it.
    pub fn choose_waits(&mut self, objectives: Objectives, scales: &Scales, plan: &mut Plan) {
        let small = self.shop.operations.len() <= 40;
        let weight =
            match (self.shop.has_cheap_hours(objectives), self.shop.has_late_switch_on(objectives))
            {
                (true, _) => knob("WW", 60.0) as usize,
                // Decoding finds most of this gain by itself, and holds make it slower.
                (false, true) if small || !plan.holds.is_empty() => 15,
                _ => return plan.holds.clear(),
            };
        plan.holds.resize(self.shop.step_count(), [0; 2]);
        self.waits = Some(Waits::new(self.shop, objectives, scales));
        self.add(Kind::Wait, weight);
    }

    /// Edits the plan, and says whether it did.
    #[inline]
    pub fn propose(&mut self, bench: &mut Workbench, random: &mut Random) -> bool {
        let count = bench.plan().steps.len();
        self.position = (self.position + random.random_range(1..4)) % count;
        self.last = self.deck[random.random_range(0..self.deck.len())];
        let (position, later) = (self.position, random.random());
        let made = match self.last {
            Kind::Pass => self.pass(bench, position, later, random),
            Kind::Reassign => self.reassign(bench, position, later, random),
            Kind::Trade => self.trade(bench, position, later, random),
            Kind::ShiftJob => self.shift_job(bench, position, later, random),
            Kind::SwapJobs => self.swap_jobs(bench, position, random),
            Kind::Hop => self.hop(bench, position, later, random),
            Kind::Vehicle => self.vehicle(bench, position, random),
            Kind::Wait => {
                self.waits.as_mut().and_then(|waits| waits.propose(bench, position, random))
            }
        };
        if let (Some(waits), Some(()), false) = (&self.waits, made, self.last == Kind::Wait) {
            waits.follow_move(bench, position, random);
        }
        made.is_some()
    }

    /// Whether the last move is worth keeping at this rise in cost. Waiting for no gain is not.
    #[inline]
    pub fn approves(&self, rise: f64) -> bool {
        self.last != Kind::Wait
            || rise.abs() > 1e-9
            || self.waits.as_ref().is_some_and(Waits::waited_less)
    }

    pub fn learn(&mut self, accepted: bool, rise: f64) {
        let s = &mut self.stats[self.last as usize];
        s[0] += 1;
        s[1] += u64::from(accepted);
        s[2] += u64::from(accepted && rise.abs() > 0.05);
    }

    fn pass(
        &self,
        bench: &mut Workbench,
        position: usize,
        later: bool,
        random: &mut Random,
    ) -> Option<()> {
        let resource = bench.resource(bench.plan().steps[position]);
        let next = |from| bench.nearest(from, later, |step| bench.resource(step) == resource);
        let mut target = next(position)?;
        while random.random_bool(self.k[3]) {
            target = next(target).unwrap_or(target);
        }
        bench.drag(position, target);
        Some(())
    }

    /// Another option of an operation, more often a good one than a bad one.
    #[inline]
    fn other_option(
        &self,
        bench: &Workbench,
        operation: OperationId,
        random: &mut Random,
    ) -> Option<OptionId> {
        let ranked = &self.ranked[self.shop.operations.get(operation)?.options.clone()];
        let skew = random.random::<f64>();
        let skew = if ranked.len() > 4 { skew * skew * skew.powf(self.k[5]) } else { skew };
        let rank = (skew * (ranked.len() - 1) as f64) as usize;
        ranked.iter().copied().filter(|&option| option != bench.plan().options[operation]).nth(rank)
    }

    /// The best option of an operation on one machine.
    #[inline]
    fn option_on(&self, operation: OperationId, machine: MachineId) -> Option<OptionId> {
        let ranked = &self.ranked[self.shop.operations.get(operation)?.options.clone()];
        ranked.iter().copied().find(|&option| self.shop.options[option].machine == machine)
    }

    fn reassign(
        &self,
        bench: &mut Workbench,
        position: usize,
        later: bool,
        random: &mut Random,
    ) -> Option<()> {
        let operation = bench.plan().steps[position];
        let option = self.other_option(bench, operation, random)?;
        let machine = self.shop.options[option].machine;
        bench.set_option(position, option);
        // A job that travels gains from doing several operations in one place.
        if self.shop.transport.is_some() && random.random_bool(self.k[4]) {
            let job = bench.job(operation);
            let beside = bench.nearest(position, later, |step| {
                bench.job(step) == job && bench.resource(step) != FLEET
            });
            if let Some((beside, option)) =
                beside.and_then(|at| Some((at, self.option_on(bench.plan().steps[at], machine)?)))
            {
                bench.set_option(beside, option);
            }
        } else if random.random_bool(self.k[0]) {
            if self.shop.fleet().is_some() {
                self.hop(bench, position, later, random);
            } else {
                self.pass(bench, position, later, random);
            }
        }
        Some(())
    }

    fn trade(
        &self,
        bench: &mut Workbench,
        position: usize,
        later: bool,
        random: &mut Random,
    ) -> Option<()> {
        let operation = bench.plan().steps[position];
        let option = self.other_option(bench, operation, random)?;
        let (left, entered) = (bench.machine(operation), self.shop.options[option].machine as u32);
        let next = |from| bench.nearest(from, later, |step| bench.resource(step) == entered);
        let mut there = next(position)?;
        while random.random_bool(self.k[3]) {
            there = next(there).unwrap_or(there);
        }
        let neighbour = bench.plan().steps[there];
        let back = self.option_on(neighbour, left).filter(|_| random.random_bool(0.8));
        let away = back.or_else(|| self.other_option(bench, neighbour, random))?;
        bench.set_option(position, option);
        bench.set_option(there, away);
        Some(())
    }

    /// A distance along the list: mostly short, now and then up to `longest`.
    #[inline]
    fn distance(longest: usize, random: &mut Random) -> usize {
        let reach = 2_usize << random.random_range(0..=longest.max(1).ilog2());
        random.random_range(1..=reach.min(longest.max(1)))
    }

    fn hop(
        &self,
        bench: &mut Workbench,
        position: usize,
        later: bool,
        random: &mut Random,
    ) -> Option<()> {
        let count = bench.plan().steps.len();
        let distance =
            Self::distance((self.k[1] * 4.0 * self.shop.jobs.len() as f64) as usize, random);
        let target = if later {
            (position + distance).min(count - 1)
        } else {
            position.saturating_sub(distance)
        };
        (target != position).then(|| bench.drag(position, target))
    }

    fn shift_job(
        &self,
        bench: &mut Workbench,
        position: usize,
        later: bool,
        random: &mut Random,
    ) -> Option<()> {
        let (job, count) = (bench.job(bench.plan().steps[position]), bench.plan().steps.len());
        let distance = Self::distance(count / 4, random) + self.shop.machines.len().min(count / 8);
        let own = |bench: &Workbench, from, later| {
            bench.nearest(from, later, |step| bench.job(step) == job)
        };
        // The leading step goes first, so that none is moved twice.
        let mut next =
            std::iter::successors(Some(position), |&from| own(bench, from, later)).last();
        while let Some(from) = next {
            next = own(bench, from, !later);
            bench.drag(
                from,
                if later {
                    (from + distance).min(count - 1)
                } else {
                    from.saturating_sub(distance)
                },
            );
        }
        Some(())
    }

    fn swap_jobs(&self, bench: &mut Workbench, position: usize, random: &mut Random) -> Option<()> {
        let steps = &bench.plan().steps;
        let other = *steps.get(position + Self::distance(steps.len() / 2, random))?;
        let jobs = [steps[position], other].map(|step| bench.job(step));
        if jobs[0] == jobs[1] || bench.plan().lists_trips() {
            return None;
        }
        // Each place of one job goes to the other's next operation, for as long as that has any left.
        let mut left = jobs.map(|job| self.shop.jobs[job].operations.clone());
        let first =
            steps.iter().position(|&step| step == left[0].start || step == left[1].start)?;
        let swaps_machines = random.random_bool(self.k[2]);
        let machines: Vec<_> = if swaps_machines {
            left[0]
                .clone()
                .zip(left[1].clone())
                .map(|(a, b)| [bench.machine(b), bench.machine(a)])
                .collect()
        } else {
            Vec::new()
        };
        let mut at = first;
        while !(left[0].is_empty() && left[1].is_empty()) {
            if let Some(owner) =
                jobs.iter().position(|&job| job == bench.job(bench.plan().steps[at]))
            {
                let taker = if left[1 - owner].is_empty() { owner } else { 1 - owner };
                let operation = left[taker].next()?;
                bench.reorder(at..at + 1)[0] = operation;
                let stage = machines.get(operation - self.shop.jobs[jobs[taker]].operations.start);
                if let Some(option) =
                    stage.and_then(|machines| self.option_on(operation, machines[taker]))
                {
                    bench.set_option(at, option);
                }
            }
            at += 1;
        }
        Some(())
    }

    fn vehicle(&self, bench: &mut Workbench, position: usize, random: &mut Random) -> Option<()> {
        let (step, operations) = (bench.plan().steps[position], self.shop.operations.len());
        let trip = if bench.plan().lists_trips() { step.checked_sub(operations)? } else { step };
        let carrier = match random.random_range(0..4) {
            0 => Carrier::Fixed(random.random_range(0..self.shop.fleet()? as u32)),
            1 => Carrier::FirstThere,
            _ => Carrier::BestFit,
        };
        (carrier != bench.plan().carriers[trip]).then(|| bench.set_carrier(position, trip, carrier))
    }
}
