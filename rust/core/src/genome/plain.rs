//! The shortest way from a genome to its values, for shops where only processing takes time or power.

use crate::shop::Job;
use crate::{Objective, Objectives, Shop, Ticks, Values};

/// Appends operations and keeps nothing but the jobs' completions.
pub(super) struct PlainDecoder<'a> {
    shop: &'a Shop,
    objectives: Objectives,
    /// By operation: the machine and the duration of its chosen option.
    chosen: Vec<(u32, u32)>,
    jobs: Vec<Progress>,
    machines: Vec<Ticks>,
}

#[derive(Clone, Copy)]
struct Progress {
    ready: Ticks,
    next: usize,
}

impl<'a> PlainDecoder<'a> {
    /// A decoder, if the shop and the objectives are simple enough for one.
    pub fn new(shop: &'a Shop, objectives: Objectives) -> Option<Self> {
        const OTHER_SUMS: Objectives = Objectives::of(&[Objective::TotalLoad, Objective::MaxLoad]);
        let features = shop.features;
        let plain_times = !features.intervals
            && !features.has_overheads()
            && shop.transport.is_none()
            && shop.horizon <= u32::MAX.into();
        let plain_meters = objectives.meters().next().is_none()
            || !(features.standby
                || shop.instance.auxiliary_power > 0.0
                || shop.has_cheap_hours(objectives));
        (plain_times && plain_meters && !objectives.meets(OTHER_SUMS)).then(|| Self {
            shop,
            objectives,
            chosen: vec![(0, 0); shop.operations.len()],
            jobs: vec![Progress { ready: 0, next: 0 }; shop.jobs.len()],
            machines: vec![0; shop.machines.len()],
        })
    }

    /// The values of a genome, or `None` if it is not valid.
    pub fn evaluate(&mut self, sequence: &[i32], choice: &[i32]) -> Option<Values> {
        let shop = self.shop;
        if sequence.len() != self.chosen.len() || choice.len() != self.chosen.len() {
            return None;
        }
        let mut values = Values::default();
        for ((chosen, operation), &gene) in self.chosen.iter_mut().zip(&shop.operations).zip(choice)
        {
            let option = shop.options[operation.options.clone()].get(gene as usize)?;
            *chosen = (option.machine as u32, option.duration[0] as u32);
        }
        for meter in self.objectives.meters() {
            let charges = shop.charges(meter);
            values[meter.objective()] = shop
                .operations
                .iter()
                .zip(choice)
                .map(|(operation, &gene)| charges[operation.options.start + gene as usize][0])
                .sum();
        }
        for (progress, job) in self.jobs.iter_mut().zip(&shop.jobs) {
            *progress = Progress { ready: job.release, next: job.operations.start };
        }
        self.machines.fill(0);
        let (jobs, machines, chosen) =
            (&mut self.jobs[..], &mut self.machines[..], &self.chosen[..]);
        for &gene in sequence {
            let job = jobs.get_mut(gene as usize)?;
            let &(machine, duration) = chosen.get(job.next)?;
            let free = &mut machines[machine as usize];
            *free = job.ready.max(*free) + Ticks::from(duration);
            *job = Progress { ready: *free, next: job.next + 1 };
        }
        let complete = |(progress, job): (&Progress, &Job)| progress.next == job.operations.end;
        self.jobs.iter().zip(&shop.jobs).all(complete).then(|| {
            values.set_from_completions(
                shop,
                self.objectives,
                &self.jobs.iter().map(|job| job.ready),
            );
            values
        })
    }
}
