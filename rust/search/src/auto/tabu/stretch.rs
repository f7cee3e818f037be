//! Estimating the longest path through a reordered run of operations, one operation at a time.

use gfjsp_core::Ticks;
use gfjsp_core::shop::{OperationId, Setups};

use super::graph::{Graph, NodeId};

/// Consecutive operations of one machine, summed up by the four ways a path can cross them.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    first: OperationId,
    last: OperationId,
    /// In and out along the machine.
    along: Ticks,
    /// In from a job, and out along the machine.
    from_job: Ticks,
    /// In along the machine, and out through a job.
    to_job: Ticks,
    /// In from a job, and out through one.
    across: Ticks,
}

impl<const LAGS: bool> Graph<'_, LAGS> {
    #[inline(always)]
    pub fn stretch(&self, operation: OperationId) -> Stretch {
        let (head, along, tail) =
            (self.job_head(operation), self.nodes[operation].duration, self.job_tail(operation));
        Stretch {
            first: operation,
            last: operation,
            along,
            from_job: head + along,
            to_job: along + tail,
            across: head + along + tail,
        }
    }

    /// One stretch directly followed by another.
    #[inline(always)]
    pub fn join(&self, setups: &Setups, front: Stretch, back: Stretch) -> Stretch {
        let lag = self.lag_on(setups, front.last, back.first);
        Stretch {
            first: front.first,
            last: back.last,
            along: front.along + lag + back.along,
            from_job: back.from_job.max(front.from_job + lag + back.along),
            to_job: front.to_job.max(front.along + lag + back.to_job),
            across: front.across.max(back.across).max(front.from_job + lag + back.to_job),
        }
    }

    /// The longest path through a stretch that is put between two nodes.
    #[inline(always)]
    pub fn longest_through(
        &self,
        setups: &Setups,
        previous: NodeId,
        stretch: Stretch,
        next: NodeId,
    ) -> Ticks {
        let head = self.ends[previous] + self.machine_lag(setups, previous, stretch.first);
        let tail = self.machine_lag(setups, stretch.last, next) + self.tails[next];
        (head + (stretch.along + tail).max(stretch.to_job))
            .max(stretch.from_job + tail)
            .max(stretch.across)
    }
}
