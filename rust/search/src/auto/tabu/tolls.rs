//! What counts against a move besides the length it promises.

use gfjsp_core::shop::{OperationId, OptionId};
use gfjsp_core::{Shop, Ticks};
use rand::RngExt;

use crate::Random;
use crate::auto::scales::Scales;

/// Scores count this many to a tick, which leaves room for tolls of less than one.
pub(super) const FINE: Ticks = 64;
/// Keeps a sum of tolls from overflowing.
const HEAVIEST: f32 = (1_u64 << 50) as f32;

/// A toll on the burden that a move adds, and one on operations that have lately moved in vain.
/// The second turns the search to other parts of the schedule.
pub(super) struct Tolls {
    /// By option, in ticks.
    pub burdens: Vec<f32>,
    /// The ticks of length that a tick of burden counts as.
    pub weight: f32,
    /// By operation.
    fatigue: Vec<Ticks>,
    /// What one move in vain adds to an operation's fatigue.
    strain: Ticks,
    moves_in_vain: u32,
}

impl Tolls {
    /// Tolls whose burden is work. It weighs more where options differ little in length or queues
    /// are long, since a shop like that is short of capacity rather than of quick machines.
    pub fn on_work(shop: &Shop, scales: &Scales, random: &mut Random) -> Self {
        let likeness = (scales.duration / scales.regret).sqrt();
        let queue = shop.operations.len() as f64 / shop.machines.len() as f64;
        let heaviest = (likeness * (queue / 50.0).clamp(1.0, 5.0)).min(8.0);
        let work = shop.options.iter().map(|option| option.mean_duration() as f32);
        let weight = random.random::<f64>() * heaviest;
        let strain = random.random_range(0.0..0.07) * scales.duration;
        Self::new(shop, work.collect(), weight as f32, strain)
    }

    /// Tolls whose burden is each option's `surcharge`, at a mean of one typical duration.
    pub fn on_price(shop: &Shop, scales: &Scales, surcharges: &[f64]) -> Self {
        let in_ticks = scales.duration * surcharges.len() as f64 / surcharges.iter().sum::<f64>();
        let burdens = surcharges.iter().map(|surcharge| (surcharge * in_ticks) as f32);
        Self::new(shop, burdens.collect(), 0.2, 0.015 * scales.duration)
    }

    fn new(shop: &Shop, burdens: Vec<f32>, weight: f32, strain: f64) -> Self {
        let strain = (strain as f32 * FINE as f32).min(HEAVIEST) as Ticks;
        Self { burdens, weight, fatigue: vec![0; shop.operations.len()], strain, moves_in_vain: 0 }
    }

    /// The toll on any move of an operation.
    #[inline(always)]
    pub fn on_moving(&self, operation: OperationId) -> Ticks {
        self.fatigue[operation]
    }

    /// The further toll on a change of option.
    #[inline(always)]
    pub fn on_changing(&self, from: OptionId, to: OptionId) -> Ticks {
        let added = self.burdens[to] - self.burdens[from];
        (self.weight * FINE as f32 * added).clamp(-HEAVIEST, HEAVIEST) as Ticks
    }

    /// Notes a move that shortened nothing.
    pub fn tire(&mut self, operation: OperationId) {
        self.fatigue[operation] += self.strain;
        self.moves_in_vain += 1;
        if self.moves_in_vain.is_multiple_of(8) {
            self.fatigue.iter_mut().for_each(|fatigue| *fatigue -= (*fatigue + 15) >> 4);
        }
    }
}
