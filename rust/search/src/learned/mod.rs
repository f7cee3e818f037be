//! Pro-LNS (Singh and Gupta 2026, 3.2): a learned policy builds a schedule, and LNS refines it.

mod episode;
mod floor;
mod forecast;
mod network;
mod stakes;
mod survey;

use gfjsp_core::{Decoder, Plan, Timing};
use serde::Deserialize;

pub use episode::Episode;
pub use network::Network;
pub use survey::{FEATURES, Features};

use crate::Run;
use crate::papers::Lns;

/// The parameters of `pro-lns`.
#[derive(Debug, Clone, Deserialize)]
pub struct ProLns {
    network: Network,
    /// None leaves the policy's schedule as it is.
    lns: Option<Lns>,
}

impl ProLns {
    pub(crate) fn search(&self, run: &Run) -> Vec<Plan> {
        let mut episode = Episode::new(run.shop, run.goal);
        episode.follow(&self.network, || run.is_over());
        let Some(lns) = &self.lns else { return vec![episode.plan().clone()] };
        let mut decoder = Decoder::new(run.shop, run.goal.objectives(), Timing::Earliest);
        let starts = std::iter::once(episode.plan()).chain(&run.starts);
        let valued = starts.map(|start| (decoder.evaluate(start), start));
        let best = valued.min_by(|a, b| run.goal.prefer(&a.0, &b.0)).expect("there is a first");
        vec![lns.improve(run, best.1.clone())]
    }
}
