//! Once its buffers have grown, a decoder allocates nothing for a genome.

#![allow(unsafe_code)] // An allocator cannot be written without it.

#[allow(dead_code)]
#[path = "properties/random.rs"]
mod random;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use gfjsp_core::{GenomeDecoder, Keys, Placement};
use random::for_seeds;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every request is passed on to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, address: *mut u8, layout: Layout) {
        unsafe { System.dealloc(address, layout) }
    }
}

#[test]
fn a_second_batch_allocates_nothing() {
    for_seeds(200, |dice| {
        let (shop, objectives) = (dice.shop(8), dice.objectives());
        let rows = [(); 4].map(|()| {
            let mut keys = vec![0.0; 2 * shop.operations.len()];
            Keys::write(&shop, &dice.bare_plan(&shop), &mut keys);
            keys
        });
        for placement in [Placement::Append, Placement::Insert] {
            let mut decoder = GenomeDecoder::new(&shop, objectives, placement);
            let mut reader = Keys::default();
            let [first, second] = [(); 2].map(|()| {
                let before = ALLOCATIONS.get();
                for keys in &rows {
                    let (sequence, choice) = reader.genes(&shop, keys).unwrap();
                    decoder.evaluate(sequence, choice).unwrap();
                }
                ALLOCATIONS.get() - before
            });
            assert!(first > 0, "the counter works");
            assert_eq!(second, 0);
        }
    });
}
