//! The shortest way from a genome to its values, for shops where only processing takes time or power.

use super::clocks::Clocks;
use super::meters::Meters;
use crate::{Objective, Objectives, Shop, Ticks, Values};

pub(super) struct PlainDecoder<'a> {
    shop: &'a Shop,
    objectives: Objectives,
    meters: Meters,
    clocks: Clocks,
}

impl<'a> PlainDecoder<'a> {
    /// A decoder, if the shop and the objectives are simple enough for one.
    pub fn new(shop: &'a Shop, objectives: Objectives) -> Option<Self> {
        let features = shop.features;
        let plain_times =
            !features.intervals && !features.has_overheads() && shop.transport.is_none();
        let plain_meters = objectives.meters().next().is_none()
            || !(features.standby
                || shop.instance.auxiliary_power > 0.0
                || shop.has_cheap_hours(objectives));
        (plain_times && plain_meters && Clocks::hold(shop)).then(|| {
            let (meters, charges) = Meters::new(shop, objectives);
            Self { shop, objectives, meters, clocks: Clocks::new(shop, &charges) }
        })
    }

    /// The values of a genome, or `None` if it is not valid.
    #[inline(always)]
    pub fn evaluate(&mut self, sequence: &[i32], choice: &[i32]) -> Option<Values> {
        let totals = self.clocks.run(sequence, choice)?;
        let (shop, mut values) = (self.shop, Values::default());
        values[Objective::Makespan] = shop.clock.time(totals.makespan);
        if self.objectives.has(Objective::FlowTime) {
            values[Objective::FlowTime] = shop.clock.time(totals.flow_time);
        }
        self.meters.set(&mut values, totals.charge, self.clocks.chosen());
        if self.objectives.meets(Objectives::LATENESS) {
            self.set_lateness(&mut values);
        }
        if self.objectives.meets(Objectives::of(&[Objective::TotalLoad, Objective::MaxLoad])) {
            self.set_loads(&mut values);
        }
        Some(values)
    }

    fn set_lateness(&mut self, values: &mut Values) {
        let completions = self.clocks.completions()[..self.shop.jobs.len()].iter();
        values.set_from_completions(
            self.shop,
            self.objectives,
            &completions.map(|&end| end.into()),
        );
    }

    fn set_loads(&mut self, values: &mut Values) {
        let loads = self.clocks.loads().iter().map(|&load| Ticks::from(load));
        values[Objective::TotalLoad] = self.shop.clock.time(loads.clone().sum());
        values[Objective::MaxLoad] = self.shop.clock.time(loads.fold(0, Ticks::max));
    }
}
