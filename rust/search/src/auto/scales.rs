//! The sizes of things in a shop, from which temperatures and rules follow.

use gfjsp_core::shop::OptionId;
use gfjsp_core::{Meter, Objective, Shop, Values};

use crate::Term;

/// For each objective, how much one move tends to change it.
pub(super) struct Scales {
    /// The mean of the operations' shortest durations, in ticks, and at least one.
    pub duration: f64,
    /// The mean of what an operation's second shortest option takes longer than its shortest.
    pub regret: f64,
    /// The worsening that annealing accepts freely when it begins, and hardly when it ends.
    hot: Values,
    cold: Values,
    /// What it costs to keep one machine, or one job, waiting for a tick.
    per_tick: Values,
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / f64::max(count, 1.0)
}

impl Scales {
    pub fn new(shop: &Shop) -> Self {
        let operations = || shop.operations.iter().map(|operation| operation.options.clone());
        let least = |of: &dyn Fn(OptionId) -> f64| {
            mean(operations().map(|options| options.map(of).fold(f64::MAX, f64::min)))
        };
        // What an operation loses on its second-best option.
        let regret = |of: &dyn Fn(OptionId) -> f64| {
            mean(operations().filter(|options| options.len() > 1).map(|options| {
                let two_least = |[first, second]: [f64; 2], next: f64| {
                    [first.min(next), second.min(first.max(next))]
                };
                let [first, second] = options.map(of).fold([f64::MAX; 2], two_least);
                second - first
            }))
        };
        let length = |option: OptionId| shop.options[option].mean_duration();
        let setup = mean(shop.machines.iter().map(|machine| 0.5 * machine.setups.longest() as f64));
        let duration = least(&length).max(0.5 * setup).max(1.0);
        let tick = shop.clock.time(1);
        let weight = mean(shop.jobs.iter().map(|job| job.weight));

        let mut scales = Self {
            duration,
            regret: regret(&length),
            hot: Values::default(),
            cold: Values::default(),
            per_tick: Values::default(),
        };
        let mut set = |objective, size: f64, [hot, cold]: [f64; 2], per_tick| {
            (scales.hot[objective], scales.cold[objective], scales.per_tick[objective]) =
                (hot * size, cold * size, per_tick);
        };
        let sums = [0.42, 0.15];
        let peaks = if shop.fleet().is_some() { [0.45, 0.025] } else { [0.4, 0.02] };
        set(Objective::FlowTime, duration * tick, sums, tick);
        set(Objective::Tardiness, weight * duration * tick, [0.65, 0.1], weight * tick);
        set(Objective::TardyJobs, 1.0, [0.3, 0.03], 0.1 / duration);
        for objective in [Objective::Makespan, Objective::MaxTardiness, Objective::MaxLoad] {
            set(objective, duration * tick, peaks, tick / shop.machines.len() as f64);
        }
        set(Objective::TotalLoad, regret(&length) * tick, peaks, 0.0);
        set(Objective::SetupTime, setup * tick, peaks, 0.0);
        for meter in Meter::ALL {
            let [low, high] = shop
                .rates(meter)
                .map(gfjsp_core::Signal::range)
                .fold([0.0; 2], |sum, range| [sum[0] + range[0], sum[1] + range[1]]);
            let count = shop.rates(meter).count() as f64;
            let (level, swing) =
                (f64::midpoint(low.abs(), high.abs()) / count, (high - low) / count);
            let auxiliary =
                shop.instance.auxiliary_power * shop.hours_per_tick() / shop.machines.len() as f64;
            let driving = shop.transport.as_ref().map_or(0.0, |transport| {
                transport.empty_draw + mean(transport.loaded_draw.iter().copied())
            });
            let waiting = level
                * (mean(shop.machines.iter().map(|machine| machine.standby_draw)) + auxiliary);
            let shifting = 0.05 * swing * least(&|option| charge(shop, Meter::Energy, option));
            let size = (waiting + 0.2 * level * driving) * duration
                + regret(&|option| charge(shop, meter, option))
                + shifting;
            set(meter.objective(), size, [0.3, 0.03], waiting);
        }
        scales
    }

    /// The highest and the lowest useful temperature for a sum; both above 0.
    pub fn temperatures(&self, terms: &[Term]) -> [f64; 2] {
        [&self.hot, &self.cold].map(|sizes| Term::sum(terms, sizes).max(1e-12))
    }

    /// What a sum loses when a machine or a job waits for one tick.
    pub fn per_tick(&self, terms: &[Term]) -> f64 {
        Term::sum(terms, &self.per_tick)
    }
}

/// What an option adds to a meter, at the middle of a rate that varies.
fn charge(shop: &Shop, meter: Meter, option: OptionId) -> f64 {
    let of = |meter| f64::midpoint(shop.charges(meter)[option][0], shop.charges(meter)[option][1]);
    let rate = shop.machine_rate(meter, shop.options[option].machine);
    of(meter)
        + if rate.constant().is_some() {
            0.0
        } else {
            of(Meter::Energy) * f64::midpoint(rate.range()[0], rate.range()[1])
        }
}

/// What an option adds to a sum by itself, whenever it runs.
pub(super) fn price(shop: &Shop, terms: &[Term], option: OptionId) -> f64 {
    let part = |objective: Objective| match objective.meter() {
        Some(meter) => charge(shop, meter, option),
        None if objective == Objective::TotalLoad => {
            shop.clock.unscale(shop.options[option].mean_duration())
        }
        None => 0.0,
    };
    terms.iter().map(|term| term.weight * part(term.objective)).sum()
}
