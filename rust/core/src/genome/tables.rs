//! The inner loop of the plain decoder.
//!
//! It is bound by the number of its instructions. So every table has an entry for each 16-bit
//! number, which spares the bounds checks, and most lie in one block, which spares registers. Only
//! the entries in use are ever touched.

/// Jobs, operations and options count below this.
pub(super) const ENTRIES: usize = 1 << 16;
pub(super) const MACHINES: usize = 1 << MACHINE_BITS;
/// Durations lie below this.
pub(super) const DURATIONS: i64 = 1 << (32 - MACHINE_BITS);
const MACHINE_BITS: u32 = 8;

/// The excess staggers the tables within a page, since a load waits for an earlier store to the
/// same place in another page.
const TABLE: usize = ENTRIES + 272;

/// How many genes are looked up ahead of the one being timed.
///
/// A machine's clock is stored to an address that is three loads away from the gene, and later
/// loads wait until that address is known.
const LEAD: usize = 2;

/// The genes of one turn of the loop. More would overflow the cache of decoded instructions.
const BLOCK: usize = 8;

/// The memory of the [`Tables`].
pub(super) struct Block {
    numbers: Box<[i32; 5 * TABLE]>,
    charges: Box<[i64; ENTRIES]>,
}

/// A shop's options, and its state part-way through a sequence.
pub(super) struct Tables<'a> {
    /// By job: the operation that it needs next.
    pub next: &'a mut [i32; TABLE],
    /// By job: when it is ready for that operation.
    pub ready: &'a mut [i32; TABLE],
    /// By machine: when it is free.
    pub free: &'a mut [i32; TABLE],
    /// By operation: its option.
    pub chosen: &'a mut [i32; TABLE],
    /// By option: its duration, and in the low bits its machine.
    work: &'a mut [i32; TABLE],
    /// By option: what it adds to a meter.
    charges: &'a mut [i64; ENTRIES],
}

/// A job, and the option that it runs next.
type Task = (usize, usize);

impl Block {
    pub fn new() -> Self {
        Self { numbers: zeros(), charges: zeros() }
    }

    #[inline(always)]
    pub fn tables(&mut self) -> Tables<'_> {
        let tables = self.numbers.as_chunks_mut().0;
        let [next, ready, free, chosen, work] = tables else { unreachable!() };
        Tables { next, ready, free, chosen, work, charges: &mut self.charges }
    }

    /// Appends a sequence of two genes or more, and returns the sum of its options' charges.
    ///
    /// Meanwhile it fetches what lies behind `sequence` and `choice`: in a batch, the next row.
    #[inline(never)] // By itself, the loop has all the registers.
    pub fn run(&mut self, sequence: &[i32], choice: &[i32]) -> i64 {
        let (mut tables, mut charge) = (self.tables(), 0);
        let (first, rest) = sequence.split_first_chunk::<LEAD>().expect("the length was checked");
        let mut ahead = first.map(|gene| tables.look_up(gene));
        let (blocks, rest) = rest.as_chunks::<BLOCK>();
        for (number, genes) in blocks.iter().enumerate() {
            for row in [sequence, choice] {
                prefetch(row.as_ptr_range().end.wrapping_add(number * BLOCK));
            }
            for (step, &gene) in genes.iter().enumerate() {
                let task = std::mem::replace(&mut ahead[step % LEAD], tables.look_up(gene));
                tables.append(task, &mut charge);
            }
        }
        for &gene in rest {
            let task = ahead[0];
            ahead = [ahead[1], tables.look_up(gene)];
            tables.append(task, &mut charge);
        }
        for task in ahead {
            tables.append(task, &mut charge);
        }
        charge
    }
}

impl Tables<'_> {
    pub fn set_option(&mut self, option: usize, machine: usize, duration: i64, charge: i64) {
        self.work[option] = (duration << MACHINE_BITS) as i32 | machine as i32;
        self.charges[option] = charge;
    }

    /// An option's machine and duration.
    #[inline(always)]
    pub fn work(&self, option: usize) -> (usize, i32) {
        let work = self.work[option] as u32;
        (work as usize % MACHINES, (work >> MACHINE_BITS) as i32)
    }

    #[inline(always)]
    fn look_up(&mut self, gene: i32) -> Task {
        let job = entry(gene);
        let operation = entry(self.next[job]);
        self.next[job] = operation as i32 + 1;
        (job, entry(self.chosen[operation]))
    }

    /// Sums wrap because a faulty sequence, which is found out later, can repeat an operation.
    #[inline(always)]
    fn append(&mut self, (job, option): Task, charge: &mut i64) {
        let (job, option) = (job % ENTRIES, option % ENTRIES);
        let (machine, duration) = self.work(option);
        let (ready, free) = (&mut self.ready[job], &mut self.free[machine]);
        let start = std::hint::select_unpredictable(*ready > *free, *ready, *free);
        *ready = start.wrapping_add(duration);
        *free = *ready;
        *charge = charge.wrapping_add(self.charges[option]);
    }
}

/// Memory that costs nothing until it is written.
#[allow(clippy::unnecessary_box_returns)] // It would not fit on the stack.
fn zeros<T: Copy + Default + std::fmt::Debug, const LENGTH: usize>() -> Box<[T; LENGTH]> {
    vec![T::default(); LENGTH].try_into().expect("it has that length")
}

#[inline(always)]
fn entry(number: i32) -> usize {
    usize::from(number as u16)
}

/// Asks the processor for the memory at `address`, which need not be valid.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn prefetch(address: *const i32) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

    fearless_simd::kernel!(
        #[inline(always)]
        fn fetch(sse2: Sse2, address: *const i32) {
            _mm_prefetch::<_MM_HINT_T0>(address.cast());
        }
    );
    if let Some(sse2) = fearless_simd::Level::baseline().as_sse2() {
        fetch(sse2, address);
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn prefetch(_: *const i32) {}
