//! Decoders that outlast a call, so that a call on one row builds nothing.

use std::ops::{Deref, DerefMut};
use std::sync::Mutex;

use gfjsp_core::{GenomeDecoder, Keys, Objectives, Placement, Shop};

/// All that one thread needs to work on rows. No two share a cache line.
#[repr(align(128))]
pub struct Desk<'a> {
    pub decoder: GenomeDecoder<'a>,
    pub keys: Keys,
    /// Room for rows that must be converted.
    pub sequence_room: Vec<i32>,
    pub choice_room: Vec<i32>,
    pub keys_room: Vec<f64>,
}

/// The desks that no thread is using.
///
/// Nobody waits for the lock, since a forked child may have inherited it locked. A thread that
/// finds it taken builds a new desk, or drops its old one.
pub struct Desks<'a> {
    pub shop: &'a Shop,
    objectives: Objectives,
    placement: Placement,
    #[allow(clippy::vec_box)] // A desk is large, and moves with every call.
    free: Mutex<Vec<Box<Desk<'a>>>>,
}

/// A desk, which goes back when this is dropped.
pub struct Lease<'d, 'a> {
    desk: Option<Box<Desk<'a>>>,
    owner: &'d Desks<'a>,
}

impl<'a> Desks<'a> {
    pub fn new(shop: &'a Shop, objectives: Objectives, placement: Placement) -> Self {
        Self { shop, objectives, placement, free: Mutex::default() }
    }

    pub fn lease(&self) -> Lease<'_, 'a> {
        let kept = self.free.try_lock().ok().and_then(|mut free| free.pop());
        let desk = kept.unwrap_or_else(|| {
            Box::new(Desk {
                decoder: GenomeDecoder::new(self.shop, self.objectives, self.placement),
                keys: Keys::default(),
                sequence_room: Vec::new(),
                choice_room: Vec::new(),
                keys_room: Vec::new(),
            })
        });
        Lease { desk: Some(desk), owner: self }
    }
}

impl<'a> Deref for Lease<'_, 'a> {
    type Target = Desk<'a>;

    fn deref(&self) -> &Desk<'a> {
        self.desk.as_ref().expect("only dropping takes the desk")
    }
}

impl DerefMut for Lease<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.desk.as_mut().expect("only dropping takes the desk")
    }
}

impl Drop for Lease<'_, '_> {
    fn drop(&mut self) {
        // A panic may have left the decoder half-way through a change.
        if let (false, Ok(mut free)) = (std::thread::panicking(), self.owner.free.try_lock()) {
            free.extend(self.desk.take());
        }
    }
}
