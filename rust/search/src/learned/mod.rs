//! Pro-LNS (Singh and Gupta 2026, 3.2): a learned policy builds a schedule, and LNS refines it.

mod episode;
mod floor;
mod network;
mod stakes;
mod survey;

use gfjsp_core::Plan;
use serde::Deserialize;

pub use episode::{Episode, Reward};
pub use network::Network;
pub use survey::{FEATURES, Features};

use crate::Run;

/// The parameters of `pro-lns`.
#[derive(Debug, Clone, Deserialize)]
pub struct ProLns {
    network: Network,
    refine: bool,
}

pub(crate) fn search(run: &Run, parameters: &ProLns) -> Vec<Plan> {
    let mut episode = Episode::new(run.shop, run.goal);
    episode.follow(&parameters.network, || run.is_over());
    vec![episode.plan().clone()]
}
