//! Each operation's options, as the search for moves reads them.

use gfjsp_core::shop::{OperationId, OptionId};
use gfjsp_core::{Shop, Ticks};

use super::graph::duration_of;

/// Machines whose numbers differ by a multiple of this share a slot, which bounds the table.
const SLOTS: usize = 64;

/// One option of an operation.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub duration: Ticks,
    pub option: u32,
    pub machine: u32,
}

pub(super) struct Ways<'a> {
    shop: &'a Shop,
    /// Each operation's in its own range of options, the lightest first.
    sorted: Vec<Way>,
    /// By slot and operation: where in `sorted` its lightest way on a machine of that slot is.
    lightest: Vec<u32>,
}

impl<'a> Ways<'a> {
    pub fn new(shop: &'a Shop, burdens: &[f32]) -> Self {
        let way = |option: OptionId| Way {
            duration: duration_of(shop, option),
            option: option as u32,
            machine: shop.options[option].machine as u32,
        };
        let mut sorted: Vec<_> = (0..shop.options.len()).map(way).collect();
        let count = shop.operations.len();
        let mut lightest = vec![u32::MAX; count * shop.machines.len().min(SLOTS)];
        for (number, operation) in shop.operations.iter().enumerate() {
            sorted[operation.options.clone()]
                .sort_by(|a, b| burdens[a.option as usize].total_cmp(&burdens[b.option as usize]));
            for index in operation.options.clone().rev() {
                lightest[sorted[index].machine as usize % SLOTS * count + number] = index as u32;
            }
        }
        Self { shop, sorted, lightest }
    }

    /// An operation's ways, the lightest first.
    #[inline(always)]
    pub fn of(&self, operation: OperationId) -> &[Way] {
        &self.sorted[self.shop.operations[operation].options.clone()]
    }

    /// An operation's lightest way on one machine, unless a lighter one has taken its slot.
    #[inline(always)]
    pub fn on(&self, operation: OperationId, machine: u32) -> Option<Way> {
        let cell = machine as usize % SLOTS * self.shop.operations.len() + operation;
        self.sorted.get(self.lightest[cell] as usize).filter(|way| way.machine == machine).copied()
    }
}
