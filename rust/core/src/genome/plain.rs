//! The shortest way from a genome to its values, for shops where only processing takes time or power.

use super::menu::{Menu, Work};
use crate::shop::Job;
use crate::{Objective, Objectives, Shop, Ticks, Values};

/// Tables of these sizes, indexed by a gene's low bits and by a byte, need no bounds checks.
const JOBS: usize = 4096;
const MACHINES: usize = 256;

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
    /// By job: where it stands at first, and the operation behind its last.
    released: Vec<Progress>,
    ends: Vec<u32>,
    clocks: Box<Clocks>,
}

struct Clocks {
    jobs: [Progress; JOBS],
    machines: [u32; MACHINES],
}

/// The operation that a job needs next, and when it is ready for it.
#[derive(Clone, Copy, Default)]
struct Progress {
    next: u32,
    ready: u32,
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
        let fits = shop.jobs.len() <= JOBS
            && shop.machines.len() <= MACHINES
            && shop.horizon <= u32::MAX.into();
        let released =
            |job: &Job| Progress { next: job.operations.start as u32, ready: job.release as u32 };
        #[allow(clippy::large_stack_arrays)] // 33 KB, on its way to the heap.
        (plain_times && plain_meters && fits).then(|| Self {
            shop,
            objectives,
            menu: Menu::new(shop, objectives),
            chosen: vec![0; shop.operations.len()],
            released: shop.jobs.iter().map(released).collect(),
            ends: shop.jobs.iter().map(|job| job.operations.end as u32).collect(),
            clocks: Box::new(Clocks { jobs: [Progress::default(); JOBS], machines: [0; MACHINES] }),
        })
    }

    /// The values of a genome, or `None` if it is not valid.
    pub fn evaluate(&mut self, sequence: &[i32], choice: &[i32]) -> Option<Values> {
        let (shop, count, jobs) = (self.shop, self.chosen.len(), self.ends.len());
        let all_bits = sequence.iter().fold(0, |bits, &gene| bits | gene as u32);
        if sequence.len() != count || choice.len() != count || all_bits >= JOBS as u32 {
            return None;
        }
        self.menu.choose(choice, &mut self.chosen)?;
        let clocks = &mut *self.clocks;
        clocks.jobs[..jobs].copy_from_slice(&self.released);
        clocks.machines[..shop.machines.len()].fill(0);
        let charge = clocks.run(sequence, &self.chosen, &self.menu.work)?;
        // A gene that names no job leaves some job short, so this one test finds every fault.
        let jobs = &clocks.jobs[..jobs];
        if jobs.iter().zip(&self.ends).fold(0, |bits, (job, end)| bits | (job.next ^ end)) != 0 {
            return None;
        }

        let mut values = Values::default();
        let completions = jobs.iter().map(|job| Ticks::from(job.ready));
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
        let (mut jobs, mut operations) = ([0; N], [0; N]);
        for step in 0..N {
            jobs[step] = genes[step] as usize % JOBS;
            let next = &mut self.jobs[jobs[step]].next;
            operations[step] = *next as usize;
            *next = next.wrapping_add(1);
        }
        let (mut works, mut machines) = ([&Work::NONE; N], [0; N]);
        for step in 0..N {
            works[step] = menu.get(*chosen.get(operations[step])? as usize)?;
            machines[step] = usize::from(works[step].machine);
        }
        for step in 0..N {
            let (job, machine) = (&mut self.jobs[jobs[step]], &mut self.machines[machines[step]]);
            job.ready = job.ready.max(*machine).wrapping_add(works[step].duration);
            *machine = job.ready;
            charge = charge.wrapping_add(works[step].charge);
        }
        Some(charge)
    }
}
