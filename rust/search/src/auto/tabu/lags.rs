//! The lengths of arcs: what setups, clamps and travel put between two operations' processing.

use gfjsp_core::Ticks;
use gfjsp_core::shop::{MachineOption, OperationId, OptionId, Setups};

use super::graph::{Graph, Lags, NodeId};

impl<'a, const LAGS: bool> Graph<'a, LAGS> {
    /// The chosen option of a node that is an operation.
    #[inline(always)]
    fn chosen(&self, node: NodeId) -> Option<&'a MachineOption> {
        self.options.get(node).map(|&option| &self.shop.options[option])
    }

    /// The arcs that `operation` would have on the `chosen` option, between `previous` and `next`.
    #[inline]
    pub fn lags_between(
        &self,
        previous: NodeId,
        operation: OperationId,
        chosen: OptionId,
        next: NodeId,
    ) -> Lags {
        if !LAGS {
            return Lags::default();
        }
        let option = &self.shop.options[chosen];
        let (node, setups) = (&self.nodes[operation], &self.shop.machines[option.machine].setups);
        let (before, after) = (self.chosen(previous), self.chosen(next));
        let setup_in =
            setups.between(before.map_or(setups.initial, |before| before.family), option.family);
        let setup_out = after.map_or(0, |after| setups.between(option.family, after.family));
        let mut lags = Lags {
            job_in: 0,
            job_out: 0,
            machine_in: setup_in,
            machine_out: setup_out,
            lead: setup_in,
            unclamp: 0,
            floor: 0,
            family: option.family,
        };
        let transport = self.shop.transport.as_ref();
        if previous != node.job_previous as NodeId {
            let source = self.chosen(node.job_previous as NodeId);
            let travel = transport.map_or(0, |transport| {
                transport.loaded(
                    source.map_or(transport.origin, |source| source.machine),
                    option.machine,
                )
            });
            lags.job_in = source.map_or(0, |source| source.unclamp) + travel + option.clamp;
            lags.machine_in += before.map_or(0, |before| before.unclamp) + option.clamp;
            lags.lead += option.clamp;
        }
        if next != node.job_next as NodeId {
            let target = self.chosen(node.job_next as NodeId);
            let travel = transport.map_or(0, |transport| {
                transport.loaded(
                    option.machine,
                    target.map_or(transport.destination, |target| target.machine),
                )
            });
            lags.job_out = option.unclamp + travel + target.map_or(0, |target| target.clamp);
            lags.machine_out += after.map_or(0, |after| option.unclamp + after.clamp);
            lags.unclamp = option.unclamp;
        }
        if let Some(past) = &self.shop.past {
            let open = || past.earliest_start(self.shop, operation, chosen, lags.lead);
            lags.floor = past.started(operation).map_or_else(open, |[low, high]| (low + high) >> 1);
        }
        lags
    }

    /// The length that an arc would have between two nodes of a machine with these `setups`.
    #[inline(always)]
    pub fn machine_lag(&self, setups: &Setups, previous: NodeId, next: NodeId) -> Ticks {
        if !LAGS || next == self.nobody {
            0
        } else if previous == self.nobody {
            let first = &self.shop.options[self.options[next]];
            setups.between(setups.initial, first.family) + first.clamp
        } else {
            self.lag_on(setups, previous, next)
        }
    }

    /// The same between two operations.
    #[inline(always)]
    pub fn lag_on(&self, setups: &Setups, previous: OperationId, next: OperationId) -> Ticks {
        if !LAGS {
            return 0;
        }
        let mut lag = setups.between(self.lags[previous].family, self.lags[next].family);
        if self.shop.features.clamping && previous != self.nodes[next].job_previous as NodeId {
            let [before, after] =
                [previous, next].map(|each| &self.shop.options[self.options[each]]);
            lag += before.unclamp + after.clamp;
        }
        lag
    }

    /// Brings an operation's arcs up to date with its neighbours.
    pub fn measure_lags(&mut self, operation: OperationId) {
        let (node, option) = (&self.nodes[operation], self.options[operation]);
        self.lags[operation] = self.lags_between(
            node.machine_previous as NodeId,
            operation,
            option,
            node.machine_next as NodeId,
        );
    }
}
