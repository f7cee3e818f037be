//! Random keys: real numbers that stand for a sequence and a choice.

use crate::{InputError, Plan, Shop};

/// Turns keys into genes, without allocating.
#[derive(Default)]
pub struct Keys {
    /// Each key with its operation's job.
    sorted: Vec<(f64, i32)>,
    /// By operation: the bucket of its key.
    homes: Vec<u32>,
    buckets: Vec<u32>,
    sequence: Vec<i32>,
    choice: Vec<i32>,
}

impl Keys {
    /// The sequence and the choice of two keys for each operation, which are clipped to [0, 1].
    ///
    /// Sorting the operations by the first half, ties in job order, gives the job sequence. The
    /// second half divides [0, 1] evenly among each operation's options.
    pub fn genes(&mut self, shop: &Shop, keys: &[f64]) -> Result<(&[i32], &[i32]), InputError> {
        let count = shop.operations.len();
        if keys.len() != 2 * count {
            return Err(InputError(format!(
                "there are {} keys, but the shop's {count} operations need {}",
                keys.len(),
                2 * count
            )));
        }
        if keys.iter().fold(false, |found, key| found | key.is_nan()) {
            let column = keys.iter().take_while(|key| !key.is_nan()).count();
            return Err(InputError(format!("column {column} of keys: NaN is not a key")));
        }
        self.sort(shop, &keys[..count]);
        self.sequence.clear();
        self.sequence.extend(self.sorted.iter().map(|&(_, job)| job));
        self.choice.clear();
        let options = shop.operations.iter().map(|operation| operation.options.len());
        self.choice.extend(
            keys[count..].iter().zip(options).map(|(&key, options)| share(key, options) as i32),
        );
        Ok((&self.sequence, &self.choice))
    }

    /// Writes keys that stand for a plan without trips, each in the middle of the range that does.
    pub fn write(shop: &Shop, plan: &Plan, keys: &mut [f64]) {
        let middle = |part: usize, parts: usize| (part as f64 + 0.5) / parts as f64;
        let (order, options) = keys.split_at_mut(shop.operations.len());
        for (position, &operation) in plan.steps.iter().enumerate() {
            order[operation] = middle(position, order.len());
        }
        for ((key, option), operation) in
            options.iter_mut().zip(&plan.options).zip(&shop.operations)
        {
            *key = middle(option - operation.options.start, operation.options.len());
        }
    }

    /// A counting sort does nearly all the work, since keys tend to spread over their range.
    fn sort(&mut self, shop: &Shop, keys: &[f64]) {
        const CROWDED: usize = 8;
        // Adding this rounds to a whole number and leaves it in the low bits, in vector registers.
        const ROUNDER: f64 = (1_u64 << 52) as f64;
        let last = 2 * keys.len();
        self.homes.clear();
        self.homes
            .extend(keys.iter().map(|&key| (clip(key) * last as f64 + ROUNDER).to_bits() as u32));
        self.buckets.clear();
        self.buckets.resize(last + 1, 0);
        self.sorted.resize(keys.len(), (0.0, 0));
        let (buckets, sorted) = (&mut self.buckets[..], &mut self.sorted[..]);
        for &home in &self.homes {
            buckets[home as usize] += 1;
        }
        buckets.iter_mut().fold(0, |before, bucket| before + std::mem::replace(bucket, before));
        for ((&key, &home), operation) in keys.iter().zip(&self.homes).zip(&shop.operations) {
            let position = &mut buckets[home as usize];
            sorted[*position as usize] = (clip(key), operation.job as i32);
            *position += 1;
        }
        if !insertion_sort(sorted, CROWDED * keys.len()) {
            sorted.sort_unstable_by_key(|&(key, job)| (key.to_bits(), job));
        }
    }
}

/// The nearest number in [0, 1]. It is never -0, so that keys and their bits sort alike.
#[inline(always)]
fn clip(key: f64) -> f64 {
    let key = if key > 0.0 { key } else { 0.0 };
    if key < 1.0 { key } else { 1.0 }
}

/// Which of `parts` equal parts of [0, 1] a key lies in.
#[inline(always)]
fn share(key: f64, parts: usize) -> usize {
    ((key * f64::from(parts as u32)) as u32 as usize).min(parts - 1)
}

/// Sorts stably, or gives up once it has moved `allowance` entries.
fn insertion_sort(entries: &mut [(f64, i32)], mut allowance: usize) -> bool {
    for next in 1..entries.len() {
        let (entry, mut position) = (entries[next], next);
        if entries[next - 1].0 <= entry.0 {
            continue;
        }
        while position > 0 && entries[position - 1].0 > entry.0 {
            entries[position] = entries[position - 1];
            position -= 1;
        }
        entries[position] = entry;
        let Some(left) = allowance.checked_sub(next - position) else { return false };
        allowance = left;
    }
    true
}
