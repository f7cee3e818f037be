//! The published methods. `docs/algorithms.md` gives their sources and where they depart from them.
//!
//! Each is a record of parameters, which the package has checked, with a `search` method.

mod crew;
mod ga;
mod individual;
mod lns;
mod pace;

pub use ga::Ga;
pub use lns::Lns;
