//! The free time of one machine.

use crate::decode::front::Overhead;
use crate::shop::{FamilyId, Machine, MachineOption};
use crate::ticks::Times;
use crate::{Shop, Ticks};

/// The gaps between a machine's operations. Those too short for any of its options are dropped,
/// which on a busy machine is most of them.
pub(super) struct Queue<'a, const S: usize> {
    machine: &'a Machine,
    /// The least processing time of its options, in each scenario.
    shortest: Times<S>,
    /// In order of time.
    gaps: Vec<Gap<S>>,
    /// The time after its last operation.
    end: Opening<S>,
}

/// An operation's time on its machine, from its clamp to its unclamp.
#[derive(Clone, Copy)]
pub(super) struct Booking<const S: usize> {
    pub taken: Times<S>,
    pub freed: Times<S>,
    family: FamilyId,
}

/// A booking that can be made, and the gap that holds it, if it does not go to the end.
#[derive(Clone, Copy)]
pub(super) struct Vacancy<const S: usize> {
    pub booking: Booking<S>,
    gap: Option<usize>,
}

/// When a machine becomes free, and what it is then set up for.
#[derive(Clone, Copy)]
struct Opening<const S: usize> {
    free: Times<S>,
    family: FamilyId,
}

#[derive(Clone, Copy)]
struct Gap<const S: usize> {
    opening: Opening<S>,
    next: Booking<S>,
}

impl<'a, const S: usize> Queue<'a, S> {
    /// The queues of a shop, to be cleared before use.
    pub fn for_each_machine(shop: &'a Shop) -> Vec<Self> {
        let queue = |machine| Self {
            machine,
            shortest: Times::all(Ticks::MAX),
            gaps: Vec::new(),
            end: Opening { free: Times::ZERO, family: 0 },
        };
        let mut queues: Vec<_> = shop.machines.iter().map(queue).collect();
        for option in &shop.options {
            let shortest = &mut queues[option.machine].shortest;
            *shortest = shortest.min(Times::from_pair(option.duration));
        }
        queues
    }

    pub fn clear(&mut self) {
        self.gaps.clear();
        self.end = Opening { free: Times::ZERO, family: self.machine.setups.initial };
    }

    /// The first place for a job that is `ready`. Without an `option` nothing but processing
    /// takes time, as in a shop without overheads.
    #[inline(always)]
    pub fn vacancy(
        &self,
        ready: Times<S>,
        duration: Times<S>,
        option: Option<&MachineOption>,
    ) -> Vacancy<S> {
        // No gap that closes before the operation could end is worth a look.
        let is_open = |gap: &&Gap<S>| gap.next.taken.high() >= (ready + duration).high();
        let first = self.gaps.len() - self.gaps.iter().rev().take_while(is_open).count();
        for (index, gap) in self.gaps.iter().enumerate().skip(first) {
            if is_by(gap.opening.free.max(ready) + duration, gap.next.taken) {
                let booking = self.booking(gap.opening, ready, duration, option);
                // Strictly earlier, so that sorting by start keeps the machine's order.
                if booking.taken.high() < gap.next.taken.high()
                    && (option.is_none() || booking.fits_before(&gap.next, self.machine))
                {
                    return Vacancy { booking, gap: Some(index) };
                }
            }
        }
        Vacancy { booking: self.booking(self.end, ready, duration, option), gap: None }
    }

    /// The earliest booking behind an `opening`.
    #[inline(always)]
    fn booking(
        &self,
        opening: Opening<S>,
        ready: Times<S>,
        duration: Times<S>,
        option: Option<&MachineOption>,
    ) -> Booking<S> {
        let Some(&MachineOption { family, clamp, unclamp, .. }) = option else {
            let taken = opening.free.max(ready);
            return Booking { taken, freed: taken + duration, family: 0 };
        };
        let setup = self.machine.setups.between(opening.family, family);
        let overhead = Overhead { setup, clamp, unclamp };
        let start = overhead.earliest_start(self.machine, opening.free, ready, duration);
        Booking { taken: start - clamp, freed: start + duration + unclamp, family }
    }

    #[inline(always)]
    pub fn book(&mut self, Vacancy { booking, gap }: Vacancy<S>) {
        let shortest = self.shortest;
        let useful =
            |gap: Gap<S>| is_by(gap.opening.free + shortest, gap.next.taken).then_some(gap);
        let behind = Opening { free: booking.freed, family: booking.family };
        let Some(index) = gap else {
            let opening = std::mem::replace(&mut self.end, behind);
            return self.gaps.extend(useful(Gap { opening, next: booking }));
        };
        let whole = self.gaps[index];
        match (useful(Gap { next: booking, ..whole }), useful(Gap { opening: behind, ..whole })) {
            (Some(before), Some(after)) => {
                self.gaps[index] = after;
                self.gaps.insert(index, before);
            }
            (Some(rest), None) | (None, Some(rest)) => self.gaps[index] = rest,
            (None, None) => _ = self.gaps.remove(index),
        }
    }
}

impl<const S: usize> Booking<S> {
    /// Whether `next` keeps its time behind this booking, with the setup that it then needs.
    #[inline]
    fn fits_before(&self, next: &Self, machine: &Machine) -> bool {
        let begin = next.taken - machine.setups.between(self.family, next.family);
        let is_clear = |side: usize| {
            let begin = begin.0[side];
            machine.downtime.earliest(begin, next.freed.0[side] - begin) == begin
        };
        is_by(self.freed, begin) && (0..S).all(is_clear)
    }
}

/// Whether `time` is no later than `limit` in every scenario.
#[inline(always)]
fn is_by<const S: usize>(time: Times<S>, limit: Times<S>) -> bool {
    (limit.low() - time.low()).min(limit.high() - time.high()) >= 0
}
