//! The shop model.
//!
//! An [`Instance`] compiles to a [`Shop`]. A [`Decoder`] turns a [`Plan`] into times and objective
//! [`Values`], quickly and in integer ticks. [`check`] is the plain path: it works from the
//! instance's own numbers, shares no timing code with the decoder, and gives every reported value.

mod bounds;
mod check;
mod decode;
mod error;
mod genome;
pub mod instance;
mod objective;
mod past;
mod plan;
mod schedule;
mod screen;
pub mod shop;
mod signal;
pub mod simulate;
mod splice;
mod ticks;

pub use bounds::lower_bounds;
pub use check::{check, plan_of};
pub use decode::{Decoder, Dispatcher, Preview, Timing};
pub use error::{InputError, ScheduleError};
pub use genome::{GenomeDecoder, Keys, Placement};
pub use instance::Instance;
pub use objective::{Meter, Objective, Objectives, Values};
pub use past::{Earlier, Past, Resumption};
pub use plan::{Carrier, Plan, Relocation, Step};
pub use schedule::{Breakdown, Figure, OperationRow, Schedule, TripRow};
pub use screen::Screen;
pub use shop::Shop;
pub use signal::Signal;
pub use splice::Splicer;
pub use ticks::{Clock, HIGH, LOW, Ticks};
