//! Timing a genome in a plain shop, with the checks around that in vectors.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i32x8};

use super::tables::{Block, DURATIONS, ENTRIES, MACHINES};
use crate::shop::Job;
use crate::{LOW, Shop, Ticks};

const LANES: usize = 8;
type Lanes = [i32; LANES];

/// Appends operations and keeps nothing but the jobs' completions.
pub(super) struct Clocks {
    level: Level,
    block: Block,
    /// By operation: its first option, and the number of its last.
    first_options: Vec<i32>,
    last_numbers: Vec<i32>,
    /// The last is filled up with jobs that have no operations.
    jobs: Vec<Jobs>,
    machines: usize,
}

/// A vector's worth of jobs.
struct Jobs {
    release: Lanes,
    /// Their first operations, and those behind their last.
    first: Lanes,
    end: Lanes,
}

/// What a genome comes to.
pub(super) struct Totals {
    pub makespan: Ticks,
    pub flow_time: Ticks,
    pub charge: i64,
}

impl Clocks {
    /// Whether a shop fills one vector, and its numbers fit the tables.
    pub fn hold(shop: &Shop) -> bool {
        shop.operations.len() >= LANES
            && shop.options.len() < ENTRIES
            && shop.machines.len() <= MACHINES
            && shop.horizon <= i32::MAX.into()
            && shop.options.iter().all(|option| option.duration[LOW] < DURATIONS)
    }

    /// `charges` has one for each option, or none.
    pub fn new(shop: &Shop, charges: &[i64]) -> Self {
        let mut block = Block::new();
        for (number, option) in shop.options.iter().enumerate() {
            let charge = charges.get(number).copied().unwrap_or(0);
            block.tables().set_option(number, option.machine, option.duration[LOW], charge);
        }
        let jobs = shop.jobs.chunks(LANES).map(|jobs| {
            let lanes =
                |of: fn(&Job) -> i32| std::array::from_fn(|lane| jobs.get(lane).map_or(0, of));
            Jobs {
                release: lanes(|job| job.release as i32),
                first: lanes(|job| job.operations.start as i32),
                end: lanes(|job| job.operations.end as i32),
            }
        });
        let options = || shop.operations.iter().map(|operation| &operation.options);
        Self {
            level: Level::new(),
            block,
            first_options: options().map(|options| options.start as i32).collect(),
            last_numbers: options().map(|options| options.len() as i32 - 1).collect(),
            jobs: jobs.collect(),
            machines: shop.machines.len(),
        }
    }

    /// Times a genome, unless it is not valid.
    #[inline]
    pub fn run(&mut self, sequence: &[i32], choice: &[i32]) -> Option<Totals> {
        dispatch!(self.level, simd => {
            self.choose(simd, sequence, choice)?;
            self.reset();
            let charge = self.block.run(sequence, choice);
            self.totals(simd, charge)
        })
    }

    /// By job, for the last genome: when it is complete.
    pub fn completions(&mut self) -> &[i32] {
        self.block.tables().ready
    }

    /// By operation, for the last genome: its option.
    #[inline]
    pub fn chosen(&mut self) -> &[i32] {
        &self.block.tables().chosen[..self.first_options.len()]
    }

    /// By machine, for the last genome: its processing time.
    pub fn loads(&mut self) -> &[i32] {
        let tables = self.block.tables();
        tables.free[..self.machines].fill(0);
        for &option in &tables.chosen[..self.first_options.len()] {
            let (machine, duration) = tables.work(option as usize);
            tables.free[machine] += duration;
        }
        &tables.free[..self.machines]
    }

    /// Looks up each operation's option, unless one does not exist or a gene is beyond the tables.
    #[inline(always)]
    fn choose<S: Simd>(&mut self, simd: S, sequence: &[i32], choice: &[i32]) -> Option<()> {
        let count = self.first_options.len();
        if sequence.len() != count || choice.len() != count {
            return None;
        }
        let (chosen, lasts) =
            (&mut self.block.tables().chosen[..count], &self.last_numbers[..count]);
        let (mut genes, mut faults, mut at) = (i32x8::splat(simd, 0), i32x8::splat(simd, 0), 0);
        loop {
            // The last vector overlaps the one before, which costs less than single lanes would.
            let begin = at.min(count - LANES);
            let lanes = begin..begin + LANES;
            let numbers = i32x8::from_slice(simd, &choice[lanes.clone()]);
            genes |= i32x8::from_slice(simd, &sequence[lanes.clone()]);
            // The sign bit is set by a number below 0, or above the last.
            faults |= numbers | (i32x8::from_slice(simd, &lasts[lanes.clone()]) - numbers);
            let options = numbers + i32x8::from_slice(simd, &self.first_options[lanes.clone()]);
            options.store_slice(&mut chosen[lanes]);
            at += LANES;
            if at >= count {
                break;
            }
        }
        ((genes & -(ENTRIES as i32)) | (faults & i32::MIN)).simd_eq(0).all_true().then_some(())
    }

    #[inline(always)]
    fn reset(&mut self) {
        let tables = self.block.tables();
        let states = tables.next.as_chunks_mut().0.iter_mut().zip(tables.ready.as_chunks_mut().0);
        for ((next, ready), jobs) in states.zip(&self.jobs) {
            (*next, *ready) = (jobs.first, jobs.release);
        }
        // A fixed length is cleared without a call.
        match self.machines {
            ..=16 => tables.free[..16].fill(0),
            machines => tables.free[..machines].fill(0),
        }
    }

    /// A gene that names no job leaves some job short, so one test here finds every fault.
    #[inline(always)]
    fn totals<S: Simd>(&mut self, simd: S, charge: i64) -> Option<Totals> {
        let tables = self.block.tables();
        let states = tables.next.as_chunks().0.iter().zip(tables.ready.as_chunks().0);
        let [mut short, mut latest, mut low, mut high] = [i32x8::splat(simd, 0); 4];
        for ((next, ready), jobs) in states.zip(&self.jobs) {
            short |= i32x8::load_array_ref(simd, next) ^ i32x8::load_array_ref(simd, &jobs.end);
            let ready = i32x8::load_array_ref(simd, ready);
            latest = latest.max(ready);
            // In halves of 16 bits, the flow times of all jobs add up within 32.
            let flow = ready - i32x8::load_array_ref(simd, &jobs.release);
            (low, high) = (low + (flow & 0xFFFF), high + (flow >> 16));
        }
        let (low, high) = (low.reduce_sum() as u32, high.reduce_sum());
        let flow_time = (Ticks::from(high) << 16) + Ticks::from(low);
        let totals = Totals { makespan: latest.reduce_max().into(), flow_time, charge };
        short.simd_eq(0).all_true().then_some(totals)
    }
}
