//! One machine's changeover times.

use std::collections::HashMap;

use crate::instance::Machine;
use crate::{Clock, Ticks};

/// A family's number in one machine's table. Families that the table does not name share 0.
pub type FamilyId = u32;

/// A setup table, in memory proportional to its entries.
#[derive(Debug)]
pub struct Setups {
    /// What the machine is set up for at time 0.
    pub initial: FamilyId,
    longest: Ticks,
    cells: Cells,
}

#[derive(Debug)]
enum Cells {
    Dense { families: usize, times: Vec<Ticks> },
    Sparse(HashMap<(FamilyId, FamilyId), Ticks>),
}

impl Setups {
    /// The table of `machine`, and the numbers it gives to families.
    pub(super) fn new(machine: &Machine, clock: Clock) -> (Self, HashMap<&str, FamilyId>) {
        let mut numbers = HashMap::new();
        let mut entries = Vec::new();
        for (before, row) in &machine.setups {
            for (after, &time) in row.iter().filter(|&(_, &time)| time > 0.0) {
                let [before, after] = [before, after].map(|family| {
                    let next = numbers.len() as FamilyId + 1;
                    *numbers.entry(family.as_str()).or_insert(next)
                });
                entries.push(((before, after), clock.ceil(time)));
            }
        }
        let families = numbers.len() + 1;
        let longest = entries.iter().map(|&(_, time)| time).max().unwrap_or(0);
        let cells = if families * families <= 16 * entries.len() + 16 {
            let mut times = vec![0; families * families];
            for ((before, after), time) in entries {
                times[before as usize * families + after as usize] = time;
            }
            Cells::Dense { families, times }
        } else {
            Cells::Sparse(entries.into_iter().collect())
        };
        let initial = machine.initial_family.as_deref().and_then(|family| numbers.get(family));
        (Self { initial: initial.copied().unwrap_or(0), longest, cells }, numbers)
    }

    /// The setup between an operation of family `before` and one of family `after`.
    #[inline(always)]
    pub fn between(&self, before: FamilyId, after: FamilyId) -> Ticks {
        match &self.cells {
            Cells::Dense { families, times } => times[before as usize * families + after as usize],
            Cells::Sparse(times) => sparse_lookup(times, before, after),
        }
    }

    /// The longest setup in the table.
    pub fn longest(&self) -> Ticks {
        self.longest
    }
}

#[inline(never)]
fn sparse_lookup(
    times: &HashMap<(FamilyId, FamilyId), Ticks>,
    before: FamilyId,
    after: FamilyId,
) -> Ticks {
    times.get(&(before, after)).copied().unwrap_or(0)
}
