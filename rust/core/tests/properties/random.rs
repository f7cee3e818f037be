//! Random shops that mix every feature, and random plans for them.

use std::ops::RangeInclusive;

use gfjsp_core::instance::{
    Amounts, Curve, Job, Machine, MachineOption, Operation, Standby, Table, TimeUnit, Transport,
};
use gfjsp_core::{Carrier, Figure, Instance, Objective, Objectives, Plan, Shop, Step};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const FAMILIES: [&str; 3] = ["a", "b", "J0"];

/// A part of the model that a shop has or lacks as a whole, so that every fast path gets its turn.
#[derive(Clone, Copy)]
pub enum Feature {
    Intervals,
    ZeroTimes,
    Fractions,
    Setups,
    Clamps,
    Downtime,
    Releases,
    Transport,
    Signals,
    NegativePrices,
    IdlePower,
}

pub struct Dice {
    random: Xoshiro256PlusPlus,
    features: u32,
}

/// Tries a property with each seed. The last seed that a failed test printed is the one to blame.
pub fn for_seeds(count: u64, property: impl Fn(&mut Dice)) {
    for seed in 0..count {
        println!("seed {seed}");
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        property(&mut Dice { features: random.random(), random });
    }
}

impl Dice {
    pub fn without(&mut self, feature: Feature) -> &mut Self {
        self.features &= !(1 << feature as u32);
        self
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.random.random_range(0..count)
    }

    pub fn flip(&mut self) -> bool {
        self.random.random()
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.flip().then(|| make(self))
    }

    fn several<T>(
        &mut self,
        count: RangeInclusive<usize>,
        mut make: impl FnMut(&mut Self, usize) -> T,
    ) -> Vec<T> {
        (0..self.random.random_range(count)).map(|number| make(self, number)).collect()
    }

    fn has(&self, feature: Feature) -> bool {
        self.features >> feature as u32 & 1 == 1
    }

    /// What `make` gives, most of the time, in a shop that has `feature`.
    fn with<T: Default>(&mut self, feature: Feature, make: impl FnOnce(&mut Self) -> T) -> T {
        if self.has(feature) && self.below(5) > 0 { make(self) } else { T::default() }
    }

    fn amount(&mut self) -> f64 {
        (1 + self.below(50)) as f64 / 10.0
    }

    fn time(&mut self, longest: usize) -> f64 {
        if self.has(Feature::ZeroTimes) && self.below(3) == 0 {
            return 0.0;
        }
        (1 + self.below(longest)) as f64 - self.with(Feature::Fractions, |d| d.pick(&[0.3, 0.5]))
    }

    fn table(&mut self, names: &[&str]) -> Table {
        let mut row = || names.iter().map(|&to| (to.into(), self.time(4))).collect();
        names.iter().map(|&from| (from.into(), row())).collect()
    }

    fn materials(&mut self) -> Amounts {
        self.maybe(|dice| ("swarf".into(), dice.amount())).into_iter().collect()
    }

    fn curve(&mut self, shift: f64) -> Curve {
        if !self.has(Feature::Signals) || self.below(4) == 0 {
            return Curve::Constant(self.amount() - shift);
        }
        let times = self.several(2..=4, |dice, step| (step * (5 + dice.below(2))) as f64);
        let values = times.iter().map(|_| self.amount() - shift).collect();
        Curve::Steps { times, values, period: self.maybe(|dice| dice.pick(&[19.0, 24.0])) }
    }

    /// A shop of up to `jobs` jobs.
    pub fn shop(&mut self, jobs: usize) -> Shop {
        let machines = self.several(1..=4, Self::machine);
        let names: Vec<_> = machines.iter().map(|machine| machine.name.as_str()).collect();
        let subsidy = self.with(Feature::NegativePrices, |_| 2.0);
        let others = [Standby::ZeroToLast, Standby::Always, Standby::SetupAndTransport];
        let instance = Instance {
            jobs: self.several(1..=jobs, |dice, number| dice.job(number, &names)),
            transport: self.with(Feature::Transport, |dice| Some(dice.transport(&names))),
            time_unit: self.pick(&[TimeUnit::Minutes, TimeUnit::Hours]),
            emission_factor: self.curve(0.0),
            energy_price: self.curve(subsidy),
            auxiliary_power: self.maybe(Self::amount).unwrap_or(0.0),
            materials: [("swarf".into(), 0.3)].into(),
            standby: self.maybe(|dice| dice.pick(&others)).unwrap_or(Standby::FirstToLast),
            machines,
        };
        Shop::new(instance).expect("random shops are valid")
    }

    fn machine(&mut self, number: usize) -> Machine {
        let window = |dice: &mut Self, _| {
            let from = dice.time(60);
            [from, from + dice.time(8)]
        };
        Machine {
            name: format!("M{number}"),
            power: self.amount(),
            idle_power: self.with(Feature::IdlePower, Self::amount),
            emission_factor: self.maybe(|dice| dice.curve(0.0)),
            cost_per_hour: self.amount(),
            materials_per_hour: self.materials(),
            setups: self.with(Feature::Setups, |dice| dice.table(&FAMILIES)),
            initial_family: self.maybe(|dice| dice.pick(&FAMILIES).into()),
            downtime: self.with(Feature::Downtime, |dice| dice.several(1..=4, window)),
        }
    }

    fn job(&mut self, number: usize, machines: &[&str]) -> Job {
        Job {
            name: format!("J{number}"),
            operations: self.several(1..=6, |dice, _| Operation {
                options: dice.several(1..=3, |dice, _| dice.option(machines)),
                family: dice.maybe(|dice| dice.pick(&FAMILIES).into()),
                materials: dice.materials(),
                mass_loss: dice.amount(),
            }),
            release: self.with(Feature::Releases, |dice| dice.time(20)),
            due: self.maybe(|dice| dice.time(80)),
            weight: self.maybe(Self::amount),
            family: self.maybe(|dice| dice.pick(&FAMILIES).into()),
            mass: 30.0 + self.amount(),
        }
    }

    fn option(&mut self, machines: &[&str]) -> MachineOption {
        let (low, power) = (self.time(9), self.maybe(Self::amount));
        let interval = self.with(Feature::Intervals, |dice| Some([low, low + dice.time(5)]));
        MachineOption {
            machine: self.pick(machines).into(),
            duration: interval.map_or(Figure::Crisp(low), Figure::Interval),
            power,
            energy: self.maybe(Self::amount).filter(|_| power.is_none()),
            clamp: self.with(Feature::Clamps, |dice| dice.time(3)),
            unclamp: self.with(Feature::Clamps, |dice| dice.time(3)),
            materials: self.materials(),
        }
    }

    fn transport(&mut self, machines: &[&str]) -> Transport {
        let places = [machines, &["In", "Out"]].concat();
        Transport {
            times: self.table(&places),
            empty_times: self.maybe(|dice| dice.table(&places)),
            vehicles: self.pick(&[None, Some(1), Some(2), Some(3)]),
            origin: self.pick(&[None, Some("In"), Some("M0")]).map(String::from),
            destination: self.pick(&[None, Some("In"), Some("Out"), Some("M0")]).map(String::from),
            loaded_power: self.amount(),
            empty_power: self.amount(),
            vehicle_mass: self.maybe(|_| 50.0),
            efficiency: self.maybe(|_| 0.8),
        }
    }

    pub fn objectives(&mut self) -> Objectives {
        self.several(1..=5, |dice, _| dice.pick(&Objective::ALL)).into_iter().collect()
    }

    pub fn option_of(&mut self, shop: &Shop, operation: usize) -> usize {
        self.random.random_range(shop.operations[operation].options.clone())
    }

    pub fn carrier(&mut self, shop: &Shop) -> Carrier {
        let fixed = Carrier::Fixed(self.below(shop.fleet().unwrap_or(1)) as u32);
        self.pick(&[Carrier::FirstThere, Carrier::BestFit, fixed])
    }

    pub fn hold(&mut self, shop: &Shop) -> [i64; 2] {
        [0; 2].map(|_| if self.below(4) == 0 { shop.clock.ceil(self.time(60)) } else { 0 })
    }

    /// Orders and options alone, as a genome has them.
    pub fn bare_plan(&mut self, shop: &Shop) -> Plan {
        let options = (0..shop.operations.len()).map(|each| self.option_of(shop, each)).collect();
        Plan { steps: self.steps(shop, false), options, ..Plan::default() }
    }

    /// A plan that may list its trips, name their carriers and wait on purpose.
    pub fn plan(&mut self, shop: &Shop) -> Plan {
        let mut plan = self.bare_plan(shop);
        if shop.transport.is_some() && self.flip() {
            plan.steps = self.steps(shop, true);
        }
        if shop.fleet().is_some() && self.flip() {
            plan.carriers = (0..shop.trip_count()).map(|_| self.carrier(shop)).collect();
        }
        if self.flip() {
            plan.holds = (0..shop.step_count()).map(|_| self.hold(shop)).collect();
        }
        plan
    }

    fn steps(&mut self, shop: &Shop, with_trips: bool) -> Vec<usize> {
        let chain = |job: usize| {
            let operations = shop.jobs[job].operations.clone();
            let steps = operations.flat_map(|each| [Step::TripTo(each), Step::Operation(each)]);
            let ids = steps.chain([Step::Delivery(job)]).map(|step| shop.id_of(step));
            ids.filter(|&id| with_trips || id < shop.operations.len()).rev().collect()
        };
        let mut chains: Vec<Vec<_>> = (0..shop.jobs.len()).map(chain).collect();
        let mut steps = Vec::new();
        while !chains.is_empty() {
            let job = self.below(chains.len());
            steps.extend(chains[job].pop());
            chains.retain(|chain| !chain.is_empty());
        }
        steps
    }
}
