//! The published methods. `docs/algorithms.md` gives their sources and where they depart from them.
//!
//! Each is a record of parameters, which the package has checked, with a `search` method.

mod crew;
mod front;
mod ga;
mod indbo;
mod individual;
mod insga2;
mod lns;
mod nsga2;
mod pace;
mod pso;
mod ranking;

pub use ga::Ga;
pub use indbo::Indbo;
pub use insga2::Insga2;
pub use lns::Lns;
pub use nsga2::Nsga2;
pub use pso::Pso;
