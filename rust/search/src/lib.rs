//! Goals, budgets and search algorithms.
//!
//! An algorithm is a function from a [`Run`] to plans. It sees objectives only as numbers, so it
//! works on every shop. [`solve`] runs it, watches it, and checks what it returns.

mod archive;
mod auto;
mod batch;
mod calm;
mod construct;
mod goal;
pub mod learned;
pub mod operators;
mod papers;
#[cfg(test)]
#[expect(dead_code, reason = "the core's own tests use the rest")]
#[path = "../../core/tests/properties/random.rs"]
mod random_shops;
mod run;
mod solve;

pub use auto::Improver;
pub use batch::for_each_chunk;
pub use calm::charge_for_change;
pub use construct::quick_plan;
pub use goal::{Goal, Level, Term};
pub use run::{Budget, Improvement, Progress, Random, Run};
pub use solve::{Algorithm, Outcome, Request, SolveError, Status, solve};
