//! The shortest way from a genome to its values, for shops where only processing takes time or power.

use super::menu::{Menu, Work};
use crate::{Objective, Objectives, Shop, Ticks, Values};

/// Jobs and machines are numbered by a byte, so that their tables need no bounds checks.
const PLACES: usize = 256;

/// How many genes are looked up before any of them is timed.
///
/// A machine's clock is stored to an address that is three loads away from the gene. Taken one by
/// one, the next gene's loads overtake that store, and the processor often has to start them again.
const BLOCK: usize = 4;

/// Appends operations and keeps nothing but the jobs' completions.
pub(super) struct PlainDecoder<'a> {
    shop: &'a Shop,
    objectives: Objectives,
    menu: Menu,
    /// By operation: the chosen option, as an index into the menu.
    chosen: Vec<u32>,
    /// By job: its release, its first operation, and the one behind its last.
    releases: Vec<u32>,
    firsts: Vec<u32>,
    ends: Vec<u32>,
    clocks: Box<Clocks>,
}

struct Clocks {
    /// By job: the operation that it needs next.
    next: [u32; PLACES],
    jobs: [u32; PLACES],
    machines: [u32; PLACES],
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
        let fits =
            shop.jobs.len().max(shop.machines.len()) <= PLACES && shop.horizon <= u32::MAX.into();
        (plain_times && plain_meters && fits).then(|| Self {
            shop,
            objectives,
            menu: Menu::new(shop, objectives),
            chosen: vec![0; shop.operations.len()],
            releases: shop.jobs.iter().map(|job| job.release as u32).collect(),
            firsts: shop.jobs.iter().map(|job| job.operations.start as u32).collect(),
            ends: shop.jobs.iter().map(|job| job.operations.end as u32).collect(),
            clocks: Box::new(Clocks {
                next: [0; PLACES],
                jobs: [0; PLACES],
                machines: [0; PLACES],
            }),
        })
    }

    /// The values of a genome, or `None` if it is not valid.
    pub fn evaluate(&mut self, sequence: &[i32], choice: &[i32]) -> Option<Values> {
        let (shop, count, jobs) = (self.shop, self.chosen.len(), self.ends.len());
        let all_bits = sequence.iter().fold(0, |bits, &gene| bits | gene as u32);
        if sequence.len() != count || choice.len() != count || all_bits >= PLACES as u32 {
            return None;
        }
        self.menu.choose(choice, &mut self.chosen)?;
        let clocks = &mut *self.clocks;
        clocks.next[..jobs].copy_from_slice(&self.firsts);
        clocks.jobs[..jobs].copy_from_slice(&self.releases);
        clocks.machines[..shop.machines.len()].fill(0);
        let charge = clocks.run(sequence, &self.chosen, &self.menu.work)?;
        // A gene that names no job leaves some job short, so this one test finds every fault.
        if clocks.next[..jobs] != self.ends[..] {
            return None;
        }

        let mut values = Values::default();
        let completions = clocks.jobs[..jobs].iter().map(|&completion| Ticks::from(completion));
        values.set_from_completions(shop, self.objectives, &completions);
        self.menu.set_meters(&mut values, charge, &self.chosen);
        if self.objectives.meets(Objectives::of(&[Objective::TotalLoad, Objective::MaxLoad])) {
            self.set_loads(&mut values);
        }
        Some(values)
    }

    fn set_loads(&mut self, values: &mut Values) {
        let loads = &mut self.clocks.machines[..self.shop.machines.len()];
        loads.fill(0);
        for &option in &self.chosen {
            let work = &self.menu.work[option as usize];
            loads[usize::from(work.machine)] += work.duration;
        }
        let time = |ticks: u32| self.shop.clock.time(ticks.into());
        values[Objective::TotalLoad] = time(loads.iter().sum());
        values[Objective::MaxLoad] = time(loads.iter().copied().fold(0, u32::max));
    }
}

impl Clocks {
    /// Appends the whole sequence, and returns the sum of its options' charges.
    #[inline(never)] // By itself, the loop has all the registers.
    fn run(&mut self, sequence: &[i32], chosen: &[u32], menu: &[Work]) -> Option<i64> {
        let (blocks, rest) = sequence.as_chunks::<BLOCK>();
        let mut charge = 0;
        for &genes in blocks {
            charge = self.append(genes, chosen, menu, charge)?;
        }
        rest.iter().try_fold(charge, |charge, &gene| self.append([gene], chosen, menu, charge))
    }

    /// Sums wrap because a faulty sequence, which is found out later, can repeat an operation.
    #[inline(always)]
    fn append<const N: usize>(
        &mut self,
        genes: [i32; N],
        chosen: &[u32],
        menu: &[Work],
        mut charge: i64,
    ) -> Option<i64> {
        let jobs = genes.map(|gene| usize::from(gene as u8));
        let operations = jobs.map(|job| {
            let operation = self.next[job];
            self.next[job] = operation.wrapping_add(1);
            operation as usize
        });
        let mut works = [&Work::NONE; N];
        for (work, operation) in works.iter_mut().zip(operations) {
            *work = menu.get(*chosen.get(operation)? as usize)?;
        }
        let machines = works.map(|work| usize::from(work.machine));
        for step in 0..N {
            let (job, machine) = (&mut self.jobs[jobs[step]], &mut self.machines[machines[step]]);
            *job = (*job).max(*machine).wrapping_add(works[step].duration);
            *machine = *job;
            charge = charge.wrapping_add(works[step].charge);
        }
        Some(charge)
    }
}
