//! A sum of a rate's areas between moments, in the form that is quickest to work out.
//!
//! A moment usually stays within a few of a rate's steps. Its area is then a short sum of hinges,
//! which takes no look-up and no branch.

use super::lanes::{Lanes, piecewise};
use super::sheet::{Moment, Sheet};
use crate::Signal;

/// Beyond this many, looking the area up is quicker.
const MOST_HINGES: usize = 16;

#[derive(Default)]
pub(super) struct Formula<'a> {
    pub fixed: f64,
    hinges: Vec<Hinge>,
    look_ups: Vec<LookUp<'a>>,
}

/// `slope` for each tick by which a cell's time is past `edge`.
struct Hinge {
    cell: usize,
    edge: f64,
    slope: f64,
}

/// `weight` times a rate's area up to a moment.
struct LookUp<'a> {
    rate: &'a Signal,
    moment: Moment,
    weight: f64,
}

impl<'a> Formula<'a> {
    /// Adds `weight` times the area between two moments. `reach` bounds the time in each cell.
    pub fn add(
        &mut self,
        rate: &'a Signal,
        weight: f64,
        [from, to]: [Moment; 2],
        reach: &[[f64; 2]],
    ) {
        if weight != 0.0 && from != to {
            self.add_until(rate, -weight, from, reach[from.cell]);
            self.add_until(rate, weight, to, reach[to.cell]);
        }
    }

    fn add_until(&mut self, rate: &'a Signal, weight: f64, moment: Moment, reach: [f64; 2]) {
        let (Moment { cell, offset }, known) = (moment, self.hinges.len());
        let [earliest, latest] = reach.map(|time| (time + offset).max(0.0));
        let (mut time, mut edge, mut before) = (earliest, reach[0], 0.0);
        while time < latest {
            if self.hinges.len() == known + MOST_HINGES {
                self.hinges.truncate(known);
                return self.look_ups.push(LookUp { rate, moment, weight });
            }
            let value = rate.mean(time, time);
            self.hinges.push(Hinge { cell, edge, slope: weight * (value - before) });
            let end = rate.step_around(time).1.filter(|_| rate.constant().is_none());
            time = end.unwrap_or(latest);
            (edge, before) = (time - offset, value);
        }
        self.fixed += weight * rate.area(0.0, earliest);
    }

    /// Joins equal hinges, many of which cancel, and orders them as their cells lie in memory.
    pub fn simplify(&mut self) {
        self.hinges.sort_by(|a, b| a.cell.cmp(&b.cell).then(a.edge.total_cmp(&b.edge)));
        self.hinges.dedup_by(|next, kept| {
            let same = (next.cell, next.edge) == (kept.cell, kept.edge);
            if same {
                kept.slope += next.slope;
            }
            same
        });
        self.hinges.retain(|hinge| hinge.slope != 0.0);
    }

    #[inline(always)]
    pub fn read<L: Lanes>(&self, sheet: &Sheet<L>) -> L {
        let mut total = sheet.all(self.fixed);
        for hinge in &self.hinges {
            let past = (sheet.get(hinge.cell) - sheet.all(hinge.edge)).larger(sheet.all(0.0));
            total = total + sheet.all(hinge.slope) * past;
        }
        for look_up in &self.look_ups {
            let area = area_until(sheet, look_up.rate, sheet.at(look_up.moment));
            total = total + sheet.all(look_up.weight) * area;
        }
        total
    }
}

/// The integral of `rate` from 0 to each lane's time.
#[inline(always)]
pub(super) fn area_until<L: Lanes>(sheet: &Sheet<L>, rate: &Signal, mut times: L) -> L {
    if let Some(value) = rate.constant() {
        return times * sheet.all(value);
    }
    let mut whole = sheet.all(0.0);
    if let Some(period) = rate.period() {
        // An area has no jumps, so it does no harm if rounding picks the neighbouring cycle.
        let cycles = (times * sheet.all(period.recip())).floor();
        whole = cycles * sheet.all(rate.area_per_period());
        times = times - cycles * sheet.all(period);
    }
    let rest = piecewise(
        sheet.token,
        times,
        #[inline(always)]
        |time| {
            let (piece, end) = rate.piece_at(time);
            let within = sheet.all(piece.value) * (times - sheet.all(piece.from));
            (end, sheet.all(piece.area_before) + within)
        },
    );
    whole + rest
}
