//! Random keys: real numbers that stand for a sequence and a choice.

use crate::{InputError, Shop};

/// Turns keys into genes, without allocating.
#[derive(Default)]
pub struct Keys {
    sorted: Vec<(f64, u32)>,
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
        self.sort(&keys[..count]);
        self.sequence.clear();
        self.sequence.extend(
            self.sorted
                .iter()
                .map(|&(_, operation)| shop.operations[operation as usize].job as i32),
        );
        self.choice.clear();
        let options = shop.operations.iter().map(|operation| operation.options.len());
        self.choice.extend(
            keys[count..].iter().zip(options).map(|(&key, options)| share(key, options) as i32),
        );
        Ok((&self.sequence, &self.choice))
    }

    /// A counting sort does nearly all the work, since keys tend to spread over their range.
    fn sort(&mut self, keys: &[f64]) {
        const CROWDED: u32 = 24;
        let buckets = 2 * keys.len();
        self.buckets.clear();
        self.buckets.resize(buckets, 0);
        for &key in keys {
            self.buckets[share(key, buckets)] += 1;
        }
        // The outer buckets are left out: clipped keys crowd them, but tie and so are in order.
        let fullest = self.buckets[1..buckets - 1].iter().copied().max().unwrap_or(0);
        self.buckets
            .iter_mut()
            .fold(0, |before, bucket| before + std::mem::replace(bucket, before));
        self.sorted.resize(keys.len(), (0.0, 0));
        for (operation, &key) in keys.iter().enumerate() {
            let position = &mut self.buckets[share(key, buckets)];
            self.sorted[*position as usize] = (key.clamp(0.0, 1.0) + 0.0, operation as u32);
            *position += 1;
        }
        if fullest > CROWDED || !insertion_sort(&mut self.sorted, CROWDED as usize * keys.len()) {
            self.sorted.sort_unstable_by_key(|&(key, operation)| (key.to_bits(), operation));
        }
    }
}

/// Which of `parts` equal parts of [0, 1] a key lies in.
#[inline(always)]
fn share(key: f64, parts: usize) -> usize {
    ((key * f64::from(parts as u32)) as u32 as usize).min(parts - 1)
}

/// Sorts stably, or gives up once it has moved `allowance` entries.
fn insertion_sort(entries: &mut [(f64, u32)], mut allowance: usize) -> bool {
    for next in 1..entries.len() {
        let mut position = next;
        while position > 0 && entries[position - 1].0 > entries[position].0 {
            entries.swap(position - 1, position);
            position -= 1;
        }
        let Some(left) = allowance.checked_sub(next - position) else { return false };
        allowance = left;
    }
    true
}
