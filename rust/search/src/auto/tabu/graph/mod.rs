//! A plan as a graph of job and machine arcs, with the longest path to and from each operation.

mod moves;

use gfjsp_core::shop::{FamilyId, Job, OperationId, OptionId};
use gfjsp_core::{Plan, Shop, Ticks};

/// An operation, or one of the two kinds of terminal: one for each job, and one for all machines.
pub(super) type NodeId = usize;

/// The four arcs of one operation, and the parts of its block around the processing.
#[derive(Clone, Copy, Default)]
pub(super) struct Lags {
    pub job_in: Ticks,
    pub job_out: Ticks,
    pub machine_in: Ticks,
    pub machine_out: Ticks,
    /// Setup and clamp.
    pub lead: Ticks,
    pub unclamp: Ticks,
    /// In a shop with a past, the time before which it cannot start.
    pub floor: Ticks,
    pub family: FamilyId,
}

impl Lags {
    #[inline(always)]
    pub fn block(self, duration: Ticks) -> Ticks {
        self.lead + duration + self.unclamp
    }
}

/// Putting an operation on an option, at a place in that machine's queue counted without it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Move {
    pub operation: OperationId,
    pub option: OptionId,
    pub place: usize,
}

/// What one step of the search does.
#[derive(Debug, Clone, Copy)]
pub(super) enum Choice {
    Single(Move),
    /// An operation goes before another, which then takes the place that the first has left.
    Trade([Move; 2]),
}

impl Choice {
    pub fn moves(&self) -> &[Move] {
        match self {
            Self::Single(only) => std::slice::from_ref(only),
            Self::Trade(both) => both,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub duration: Ticks,
    pub job_previous: u32,
    pub job_next: u32,
    pub machine_previous: u32,
    pub machine_next: u32,
    pub machine: u32,
    /// Its place in the topological order.
    pub rank: u32,
}

/// `LAGS` says whether arcs have lengths: setups, clamps and travel.
pub(super) struct Graph<'a, const LAGS: bool> {
    pub shop: &'a Shop,
    pub nodes: Vec<Node>,
    pub options: Vec<OptionId>,
    pub queues: Vec<Vec<u32>>,
    /// The earliest end of each node. A job's terminal ends at its release.
    pub ends: Vec<Ticks>,
    /// The longest path from the start of each node. A job's terminal has what counts after its completion.
    pub tails: Vec<Ticks>,
    /// Empty without `LAGS`.
    pub lags: Vec<Lags>,
    /// The longest path.
    pub length: Ticks,
    /// The sum of the durations.
    pub work: Ticks,
    /// The machines' terminal.
    pub nobody: NodeId,
    order: Vec<u32>,
    carried: Vec<u32>,
    is_carried: Vec<bool>,
}

/// Whether a shop's graph needs `LAGS`.
pub(super) fn has_lags(shop: &Shop) -> bool {
    shop.features.has_overheads() || shop.transport.is_some() || shop.past.is_some()
}

/// The duration that the graph gives an option: the midpoint of an interval.
#[inline(always)]
pub(super) fn duration_of(shop: &Shop, option: OptionId) -> Ticks {
    let [low, high] = shop.options[option].duration;
    (low + high) >> 1
}

impl<'a, const LAGS: bool> Graph<'a, LAGS> {
    /// With `lateness`, a job's path is longer by as much as it is due before the last.
    pub fn new(shop: &'a Shop, plan: &Plan, lateness: bool) -> Self {
        let count = shop.operations.len();
        let nobody = count + shop.jobs.len();
        let none = nobody as u32;
        let blank = Node {
            duration: 0,
            job_previous: none,
            job_next: none,
            machine_previous: none,
            machine_next: none,
            machine: 0,
            rank: 0,
        };
        let mut graph = Self {
            shop,
            nodes: vec![blank; nobody + 1],
            options: plan.options.clone(),
            queues: vec![Vec::new(); shop.machines.len()],
            ends: vec![0; nobody + 1],
            tails: vec![0; nobody + 1],
            lags: vec![Lags::default(); if LAGS { nobody + 1 } else { 0 }],
            length: 0,
            work: 0,
            nobody,
            order: plan
                .steps
                .iter()
                .filter(|&&step| step < count)
                .map(|&step| step as u32)
                .collect(),
            carried: Vec::new(),
            is_carried: vec![false; nobody + 1],
        };
        let due = |job: &Job| job.due.min(shop.horizon);
        let last_due = shop.jobs.iter().map(due).max().unwrap_or(0);
        for (terminal, job) in (count..).zip(&shop.jobs) {
            (graph.ends[terminal], graph.tails[terminal]) =
                (job.release, if lateness { last_due - due(job) } else { 0 });
            for operation in job.operations.clone() {
                let or_terminal = |other: usize| if job.operations.contains(&other) { other } else { terminal } as u32;
                let node = &mut graph.nodes[operation];
                (node.job_previous, node.job_next) =
                    (or_terminal(operation.wrapping_sub(1)), or_terminal(operation + 1));
            }
        }
        for rank in 0..count {
            let operation = graph.order[rank] as OperationId;
            let option = plan.options[operation];
            graph.nodes[operation].rank = rank as u32;
            graph.enqueue(Move {
                operation,
                option,
                place: graph.queues[shop.options[option].machine].len(),
            });
        }
        if LAGS {
            (0..count).for_each(|operation| graph.measure_lags(operation));
        }
        graph.update_paths(0, count - 1);
        graph
    }

    pub fn write(&self, plan: &mut Plan) {
        plan.steps.clear();
        plan.steps.extend(self.order.iter().map(|&operation| operation as OperationId));
        plan.options.clone_from(&self.options);
        plan.holds.clear();
        self.shop.impose_past(plan);
    }

    #[inline(always)]
    pub fn is_operation(&self, node: NodeId) -> bool {
        node < self.order.len()
    }

    #[inline(always)]
    pub fn lags(&self, node: NodeId) -> Lags {
        if LAGS { self.lags[node] } else { Lags::default() }
    }

    /// When an operation could start for all that its job cares.
    #[inline(always)]
    pub fn job_head(&self, operation: OperationId) -> Ticks {
        self.after_job(self.nodes[operation].job_previous, self.lags(operation))
    }

    /// The same for an operation with these `lags`, whose job comes from `previous`.
    #[inline(always)]
    pub fn after_job(&self, previous: u32, lags: Lags) -> Ticks {
        let head = self.ends[previous as usize] + lags.job_in;
        if LAGS { head.max(lags.floor) } else { head }
    }

    /// Whether a node is an operation that has started, and so stays where it is.
    #[inline(always)]
    pub fn has_started(&self, node: NodeId) -> bool {
        LAGS && self.is_operation(node)
            && self.shop.past.as_ref().is_some_and(|past| past.started(node).is_some())
    }

    /// The longest path from the end of an operation through its job.
    #[inline(always)]
    pub fn job_tail(&self, operation: OperationId) -> Ticks {
        self.tails[self.nodes[operation].job_next as usize] + self.lags(operation).job_out
    }

    /// An operation's place in its machine's queue.
    #[inline]
    pub fn place_of(&self, operation: OperationId) -> usize {
        let node = &self.nodes[operation];
        self.queues[node.machine as usize]
            .partition_point(|&other| self.nodes[other as usize].rank < node.rank)
    }

    /// The nodes before and after an operation on its machine.
    #[inline(always)]
    pub fn beside(&self, operation: OperationId) -> [NodeId; 2] {
        let node = &self.nodes[operation];
        [node.machine_previous as NodeId, node.machine_next as NodeId]
    }

    fn link(&mut self, previous: u32, next: u32) {
        self.nodes[previous as usize].machine_next = next;
        self.nodes[next as usize].machine_previous = previous;
    }

    fn enqueue(&mut self, Move { operation, option, place }: Move) {
        let machine = self.shop.options[option].machine;
        let queue = &mut self.queues[machine];
        queue.insert(place, operation as u32);
        let [previous, next] = [place.wrapping_sub(1), place + 1]
            .map(|place| queue.get(place).copied().unwrap_or(self.nobody as u32));
        self.link(previous, operation as u32);
        self.link(operation as u32, next);
        self.options[operation] = option;
        self.work += duration_of(self.shop, option) - self.nodes[operation].duration;
        (self.nodes[operation].machine, self.nodes[operation].duration) =
            (machine as u32, duration_of(self.shop, option));
    }

    /// Recomputes the ends from rank `first` on, and the tails from rank `last` back.
    fn update_paths(&mut self, first: usize, last: usize) {
        let (shop, nodes, lags) = (self.shop, &self.nodes[..], &self.lags[..]);
        let (ends, tails) = (&mut self.ends[..nodes.len()], &mut self.tails[..nodes.len()]);
        let lags_of = |operation: usize| if LAGS { lags[operation] } else { Lags::default() };
        let downtime = LAGS && shop.features.downtime;
        for operation in self.order[first..].iter().map(|&operation| operation as usize) {
            let (node, lags) = (&nodes[operation], lags_of(operation));
            let mut start = (ends[node.job_previous as usize] + lags.job_in)
                .max(ends[node.machine_previous as usize] + lags.machine_in);
            if LAGS {
                start = start.max(lags.floor);
            }
            if downtime {
                start = shop.machines[node.machine as usize]
                    .downtime
                    .earliest(start - lags.lead, lags.block(node.duration))
                    + lags.lead;
            }
            ends[operation] = start + node.duration;
        }
        let completions = shop.jobs.iter().zip(&tails[self.order.len()..]).map(|(job, after)| {
            ends[job.operations.end - 1] + lags_of(job.operations.end - 1).job_out + after
        });
        self.length = completions.fold(0, Ticks::max);
        for operation in self.order[..=last].iter().rev().map(|&operation| operation as usize) {
            let (node, lags) = (&nodes[operation], lags_of(operation));
            let mut tail = node.duration
                + (tails[node.job_next as usize] + lags.job_out)
                    .max(tails[node.machine_next as usize] + lags.machine_out);
            if downtime {
                let begin = shop.machines[node.machine as usize]
                    .downtime
                    .latest(self.length - tail - lags.lead, lags.block(node.duration));
                tail = self.length - begin - lags.lead;
            }
            tails[operation] = tail;
        }
    }
}
