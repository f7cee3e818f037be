//! One number for each of many variants of a plan, laid out for vector instructions.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8};

/// The lanes of one vector.
pub(super) const WIDTH: usize = 8;
pub(super) const GROUPS: usize = 4;
pub(super) const LANES: usize = WIDTH * GROUPS;

/// Times, and also the numbers of places and families, all of which are exact as floats.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Lanes([[f32; WIDTH]; GROUPS]);

/// A set of lanes, one bit each.
pub(super) type Mask = u32;

/// One vector's worth of lanes, and those among them that are to be written.
#[derive(Clone, Copy)]
pub(super) struct Group<S: Simd> {
    pub simd: S,
    pub index: usize,
    /// `None` for all.
    pub chosen: Option<mask32x8<S>>,
}

impl<S: Simd> Group<S> {
    #[inline(always)]
    pub fn new(simd: S, index: usize, mask: Option<Mask>) -> Self {
        // A closure would not be compiled with the vector instructions that its caller has.
        #[allow(clippy::manual_map)]
        let chosen = match mask {
            Some(mask) => Some(mask32x8::from_bitmask(simd, u64::from(mask >> (index * WIDTH)))),
            None => None,
        };
        Self { simd, index, chosen }
    }

    #[inline(always)]
    pub fn all(self, value: f32) -> f32x8<S> {
        f32x8::splat(self.simd, value)
    }

    #[inline(always)]
    pub fn read(self, lanes: &Lanes) -> f32x8<S> {
        f32x8::load_array_ref(self.simd, &lanes.0[self.index])
    }

    #[inline(always)]
    pub fn write(self, lanes: &mut Lanes, mut values: f32x8<S>) {
        if let Some(chosen) = self.chosen {
            // A plain selection would compile to a masked store, which AMD processors are slow at.
            let zero = self.all(0.0);
            values = chosen.select(values, zero) + chosen.select(zero, self.read(lanes));
        }
        values.store_array(&mut lanes.0[self.index]);
    }
}

impl Lanes {
    #[inline(always)]
    pub fn all(value: f32) -> Self {
        Self([[value; WIDTH]; GROUPS])
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> f32 {
        self.0.as_flattened()[lane]
    }

    /// Combines each lane with the same lane of `other`.
    #[inline(always)]
    pub fn update(&mut self, other: &Self, combine: impl Fn(f32, f32) -> f32) {
        for (own, &other) in self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened()) {
            *own = combine(*own, other);
        }
    }

    /// The lanes that differ from lane `from`.
    #[inline(always)]
    pub fn differing<S: Simd>(&self, simd: S, from: usize) -> Mask {
        let mut mask = 0;
        for index in 0..GROUPS {
            let differs = Group::new(simd, index, None).read(self).simd_ne(self.get(from));
            mask |= (differs.to_bitmask() as Mask) << (index * WIDTH);
        }
        mask
    }
}

/// Unlike `f32::max`, this is a single instruction.
#[inline(always)]
pub(super) fn larger(first: f32, second: f32) -> f32 {
    if first > second { first } else { second }
}
