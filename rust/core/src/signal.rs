//! Prices and emission factors over time.

use crate::instance::Curve;

/// A step function that integrates in constant time.
#[derive(Debug, Clone)]
pub struct Signal {
    steps: Vec<Piece>,
    period: Option<f64>,
    area_per_period: f64,
    /// For each of many equal stretches of time, a step that begins no later than the stretch.
    index: Vec<u32>,
    stretches_per_time: f64,
    range: [f64; 2],
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Piece {
    pub from: f64,
    pub value: f64,
    pub area_before: f64,
}

impl Signal {
    /// The signal of a validated curve, with `convert` applied to its times.
    pub(crate) fn new(curve: &Curve, convert: impl Fn(f64) -> f64) -> Self {
        let (times, values, period) = match curve {
            Curve::Constant(value) => (&[0.0][..], std::slice::from_ref(value), None),
            Curve::Steps { times, values, period } => {
                (&times[..], &values[..], period.map(&convert))
            }
        };
        let mut steps: Vec<Piece> = Vec::with_capacity(times.len());
        for (&time, &value) in times.iter().zip(values) {
            let from = convert(time);
            let area_before = steps.last().map_or(0.0, |step| step.area_until(from));
            steps.push(Piece { from, value, area_before });
        }
        let last = steps[steps.len() - 1];
        // Where stretches coincide with the steps, as on downloaded data, a look-up needs no search.
        let cells = last.from / steps.iter().map(|step| step.from).fold(0.0, common_divisor);
        let stretches =
            if cells <= (16 * steps.len()) as f64 { cells as usize } else { 4 * steps.len() };
        let stretches_per_time = if last.from > 0.0 { stretches as f64 / last.from } else { 0.0 };
        let index = (0..=stretches)
            .map(|stretch| {
                let begin = stretch as f64 * last.from / stretches.max(1) as f64;
                steps.partition_point(|step| step.from <= begin).saturating_sub(1) as u32
            })
            .collect();
        let range =
            values.iter().fold([f64::MAX, f64::MIN], |[low, high], &v| [low.min(v), high.max(v)]);
        let area_per_period = period.map_or(0.0, |period| last.area_until(period));
        Self { steps, period, area_per_period, index, stretches_per_time, range }
    }

    /// The value, if it never changes.
    #[inline]
    pub fn constant(&self) -> Option<f64> {
        (self.range[0] >= self.range[1]).then_some(self.range[0])
    }

    /// The lowest and the highest value.
    pub fn range(&self) -> [f64; 2] {
        self.range
    }

    /// The length of its cycle, if it varies and repeats.
    pub fn period(&self) -> Option<f64> {
        self.period.filter(|_| self.constant().is_none())
    }

    /// The times at which a step begins, within the first period.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = f64> {
        self.steps.iter().map(|step| step.from)
    }

    /// The whole periods before `time`, the time left over, and the number of the step it lies in.
    #[inline]
    fn locate(&self, time: f64) -> (f64, f64, usize) {
        let (cycles, rest) = self.period.map_or((0.0, time), |period| {
            let cycles = (time / period) as i64 as f64;
            (cycles, time - cycles * period)
        });
        (cycles, rest, self.step_at(rest))
    }

    #[inline]
    fn step_at(&self, rest: f64) -> usize {
        let stretch = ((rest * self.stretches_per_time) as i64 as usize).min(self.index.len() - 1);
        let mut step = self.index[stretch] as usize;
        while self.steps.get(step + 1).is_some_and(|next| next.from <= rest) {
            step += 1;
        }
        // Rounding may have put a time just before an edge into the stretch after it.
        step - usize::from(step > 0 && self.steps[step].from > rest)
    }

    /// The step that holds a time within the first period, and when the next begins, if one does.
    #[inline]
    pub(crate) fn piece_at(&self, time: f64) -> (Piece, f64) {
        let step = self.step_at(time.max(0.0));
        (self.steps[step], self.steps.get(step + 1).map_or(f64::INFINITY, |next| next.from))
    }

    /// The integral over one period.
    #[inline]
    pub(crate) fn area_per_period(&self) -> f64 {
        self.area_per_period
    }

    /// When the step that holds `time` begins, and when it ends, if it does.
    pub fn step_around(&self, time: f64) -> (f64, Option<f64>) {
        let (_, rest, step) = self.locate(time);
        let end = self.steps.get(step + 1).map(|next| next.from).or(self.period);
        (time - rest + self.steps[step].from, end.map(|end| time - rest + end))
    }

    /// The integral from `from` to `to`.
    #[inline]
    pub fn area(&self, from: f64, to: f64) -> f64 {
        if let Some(value) = self.constant() {
            return value * (to - from);
        }
        let until = |time| {
            let (cycles, rest, step) = self.locate(time);
            cycles * self.area_per_period + self.steps[step].area_until(rest)
        };
        until(to) - until(from)
    }

    /// The mean from `from` to `to`, or the value at `from` where no time passes.
    #[inline]
    pub fn mean(&self, from: f64, to: f64) -> f64 {
        // Keeps an instant on the edge of a step from slipping behind it in a later period.
        const NUDGE: f64 = 1e-9;
        match self.constant() {
            Some(value) => value,
            None if to > from => self.area(from, to) / (to - from),
            None => self.steps[self.locate(from.max(0.0) + NUDGE).2].value,
        }
    }
}

/// The greatest common divisor of two whole numbers.
pub(crate) fn common_divisor(mut first: f64, mut second: f64) -> f64 {
    while second >= 1.0 {
        (first, second) = (second, first % second);
    }
    first
}

impl Piece {
    #[inline]
    fn area_until(self, time: f64) -> f64 {
        self.area_before + self.value * (time - self.from)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn areas_equal_the_sum_over_unit_steps() {
        let by_unit = [2.0, 2.0, 2.0, -1.0, 5.0, 5.0, 5.0];
        for period in [None, Some(7.0)] {
            let curve =
                Curve::Steps { times: vec![0.0, 3.0, 4.0], values: vec![2.0, -1.0, 5.0], period };
            let signal = Signal::new(&curve, |time| time);
            let at = |time: usize| by_unit[if period.is_some() { time % 7 } else { time.min(6) }];
            for from in 0..20 {
                assert!((signal.mean(from as f64, from as f64) - at(from)).abs() < 1e-12);
                for to in from..30 {
                    let expected: f64 = (from..to).map(at).sum();
                    assert!((signal.area(from as f64, to as f64) - expected).abs() < 1e-9);
                }
            }
        }
    }
}
