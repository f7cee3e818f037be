//! Energy, carbon or cost, as a function of a scenario's times.
//!
//! Whatever does not depend on the drawn durations is summed once, beforehand.

use super::formula::{Formula, area_until};
use super::lanes::{Cell, Lanes, piecewise};
use super::network::Network;
use super::sheet::{Moment, Sheet};
use crate::Signal;
use crate::shop::{MachineId, OperationId};

#[derive(Default)]
pub(super) struct Account<'a> {
    pub formula: Formula<'a>,
    /// By operation: what each tick of its duration adds.
    pub per_tick: Vec<f64>,
    lumps: Vec<Lump<'a>>,
    spells: Vec<Spell<'a>>,
}

/// Energy that an operation uses however long it takes.
enum Lump<'a> {
    /// Its kWh times the rate's area, to be divided by the `duration` in that cell.
    Spread { area: Formula<'a>, duration: usize },
    /// An operation that takes no time meets the rate at the `start` in that cell.
    Instant { rate: &'a Signal, kwh: f64, start: usize },
}

/// A draw that pauses in a machine's downtime.
struct Spell<'a> {
    rate: &'a Signal,
    draw: f64,
    ends: [Moment; 2],
    pauses: Vec<Pause>,
}

struct Pause {
    from: f64,
    to: f64,
    /// The rate's area over this pause and all before it.
    saved: f64,
}

impl<'a> Account<'a> {
    /// Adds `draw` kWh in each tick between two moments.
    pub fn add_span(&mut self, network: &Network, rate: &'a Signal, draw: f64, ends: [Moment; 2]) {
        self.formula.add(rate, draw, ends, &network.reach);
    }

    /// Adds `draw` kWh in each tick of an operation's processing, and `kwh` spread over all of it.
    pub fn add_work(
        &mut self,
        network: &Network,
        rate: &'a Signal,
        operation: OperationId,
        draw: f64,
        kwh: f64,
    ) {
        let layout = network.layout;
        let ends @ [start, end] = [layout.start(operation), layout.end(operation)];
        let (earliest, latest) = (network.reach[start.cell][0], network.reach[end.cell][1]);
        if rate.constant().is_some()
            || rate.step_around(earliest).1.is_none_or(|next| latest < next)
        {
            let value = rate.mean(earliest, earliest);
            self.per_tick[operation] += draw * value;
            self.formula.fixed += kwh * value;
        } else if network.reach[layout.duration(operation)][1] == 0.0 {
            self.lumps.push(Lump::Instant { rate, kwh, start: start.cell });
        } else {
            self.add_span(network, rate, draw, ends);
            if kwh != 0.0 {
                let mut area = Formula::default();
                area.add(rate, kwh, ends, &network.reach);
                self.lumps.push(Lump::Spread { area, duration: layout.duration(operation) });
            }
        }
    }

    /// Adds `draw` kWh in each tick between two moments that is not in a `machine`'s downtime.
    pub fn add_spell(
        &mut self,
        network: &Network,
        rate: &'a Signal,
        draw: f64,
        ends: [Moment; 2],
        machine: MachineId,
    ) {
        let downtime = &network.downtime[machine];
        if downtime.is_empty() || draw == 0.0 {
            return self.add_span(network, rate, draw, ends);
        }
        let pauses = downtime.iter().scan(0.0, |saved, &[from, to]| {
            *saved += rate.area(from, to);
            Some(Pause { from, to, saved: *saved })
        });
        self.spells.push(Spell { rate, draw, ends, pauses: pauses.collect() });
    }

    /// The total, but for the part that is `per_tick`.
    #[inline(always)]
    pub fn read<L: Lanes>(&self, sheet: &Sheet<L>) -> L {
        let mut total = self.formula.read(sheet);
        for lump in &self.lumps {
            total = total + lump.read(sheet);
        }
        for spell in &self.spells {
            let area =
                spell.area_until(sheet, spell.ends[1]) - spell.area_until(sheet, spell.ends[0]);
            total = total + sheet.all(spell.draw) * area;
        }
        total
    }
}

impl Lump<'_> {
    #[inline(always)]
    fn read<L: Lanes>(&self, sheet: &Sheet<L>) -> L {
        match *self {
            Self::Spread { ref area, duration } => area.read(sheet) / sheet.get(duration),
            Self::Instant { rate, kwh, start } => {
                let starts = sheet.cells[start].numbers();
                L::from_fn(sheet.token, |lane| kwh * rate.mean(starts[lane], starts[lane]))
            }
        }
    }
}

impl Spell<'_> {
    /// The rate's area up to a moment, without the pauses.
    #[inline(always)]
    fn area_until<L: Lanes>(&self, sheet: &Sheet<L>, moment: Moment) -> L {
        let times = sheet.at(moment);
        piecewise(
            sheet.token,
            times,
            #[inline(always)]
            |time| {
                let (begun, later) =
                    self.pauses.split_at(self.pauses.partition_point(|pause| pause.from <= time));
                // A time within a pause has the same area as the pause's end.
                let (resumed, saved) =
                    begun.last().map_or((0.0, 0.0), |last| (last.to, last.saved));
                let area = area_until(sheet, self.rate, times.larger(sheet.all(resumed)));
                (later.first().map_or(f64::INFINITY, |next| next.from), area - sheet.all(saved))
            },
        )
    }
}
