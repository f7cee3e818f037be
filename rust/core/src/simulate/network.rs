//! A schedule as steps that wait for one another, and their times for drawn durations.

use super::Settings;
use super::lanes::Lanes;
use super::sheet::{Layout, Moment, Sheet, ticks};
use crate::check::{Floor, SLACK, sorted_steps};
use crate::shop::{MachineId, OperationId};
use crate::{Figure, LOW, ScheduleError, Shop};

pub(super) struct Network {
    pub layout: Layout,
    /// By cell: the least and the most that any scenario can have there.
    pub reach: Vec<[f64; 2]>,
    /// By job.
    pub completions: Vec<Moment>,
    /// By machine.
    pub downtime: Vec<Vec<[f64; 2]>>,
    /// The checker's tolerance, in ticks.
    pub slack: f64,
    /// By operation: its shortest duration, and how much longer it can take.
    ranges: Vec<[f64; 2]>,
    /// When each machine that works is done.
    last_unclamps: Vec<Moment>,
    /// In an order that agrees with every job, machine and vehicle.
    steps: Vec<Step>,
}

#[derive(Clone, Copy)]
struct Step {
    start: usize,
    not_before: f64,
    after_job: Moment,
    /// When its machine or vehicle lets it start.
    after_resource: Moment,
    /// `None` for a trip.
    block: Option<Block>,
}

/// An operation's hold on its machine, which begins `lead` before the processing.
#[derive(Clone, Copy)]
struct Block {
    operation: OperationId,
    machine: MachineId,
    lead: f64,
    unclamp: f64,
}

impl Network {
    pub fn new(floor: &Floor, settings: Settings) -> Result<Self, ScheduleError> {
        let (shop, layout) = (floor.shop, Layout::new(floor.shop));
        let count = shop.operations.len();
        let mut steps = vec![None; shop.step_count()];
        let mut admit = |id: usize, planned: f64, after_job| {
            let not_before = if settings.early { 0.0 } else { ticks(shop, planned) };
            let (start, after_resource) = (layout.start(id).cell, Moment::ZERO);
            steps[id] = Some(Step { start, not_before, after_job, after_resource, block: None });
        };

        let mut completions = Vec::new();
        for (number, job) in shop.jobs.iter().enumerate() {
            let mut ready = Moment::ZERO.plus(ticks(shop, shop.instance.jobs[number].release));
            for (index, operation) in job.operations.clone().map(Some).chain([None]).enumerate() {
                if let Some(row) = floor.trip(number, index) {
                    let trip = floor.trip_number(number, index);
                    admit(count + trip, row.start.pair()[LOW], ready);
                    ready = ride(floor, trip)[1];
                }
                if let Some(operation) = operation {
                    let visit = &floor.visits[operation];
                    admit(operation, visit.start[LOW], ready.plus(ticks(shop, visit.clamp)));
                    ready = freed(floor, operation);
                }
            }
            completions.push(ready);
        }

        let mut link = |id: usize, after_resource, block| {
            steps[id] = steps[id].map(|step| Step { after_resource, block, ..step });
        };
        for (machine, queue) in floor.queues.iter().enumerate() {
            let mut free = Moment::ZERO;
            for &operation in queue {
                let visit = &floor.visits[operation];
                let lead = ticks(shop, visit.setup) + ticks(shop, visit.clamp);
                let block = Block { operation, machine, lead, unclamp: ticks(shop, visit.unclamp) };
                link(operation, free.plus(lead), Some(block));
                free = freed(floor, operation);
            }
        }
        for route in floor.routes.values() {
            let mut free = Moment::ZERO;
            for (&trip, (empty_run, _)) in route.iter().zip(floor.route(route)) {
                link(count + trip, free.plus(ticks(shop, empty_run)), None);
                free = ride(floor, trip)[1];
            }
        }

        let lasts = floor.queues.iter().filter_map(|queue| queue.last());
        let windows = shop.machines.iter().map(|machine| machine.downtime.windows().iter());
        let durations = floor.visits.iter().map(|visit| visit.given.duration);
        let mut network = Self {
            layout,
            reach: Vec::new(),
            ranges: durations.map(|duration| range(shop, duration, settings.spread)).collect(),
            completions,
            downtime: windows.map(|own| own.map(|ends| ends.map(|t| t as f64)).collect()).collect(),
            slack: shop.clock.scale(SLACK),
            last_unclamps: lasts.map(|&last| freed(floor, last)).collect(),
            steps: sorted_steps(floor)?.into_iter().filter_map(|id| steps[id]).collect(),
        };
        // No time comes earlier because a duration is longer, so two scenarios bound all others.
        let [least, most] = [0.0, 1.0].map(|share| {
            let mut cells = vec![0.0; layout.size()];
            network.run(&mut Sheet::<f64> { token: (), cells: &mut cells }, || share);
            cells
        });
        network.reach = least.into_iter().zip(most).map(Into::into).collect();
        Ok(network)
    }

    /// Fills in all times. Each call of `luck` places a duration in its range, from 0 to 1.
    #[inline(always)]
    pub fn run<L: Lanes>(&self, sheet: &mut Sheet<L>, mut luck: impl FnMut() -> L) {
        // Drawing in the shop's order gives an operation the same luck in every plan.
        for (operation, &[shortest, room]) in self.ranges.iter().enumerate() {
            let duration = sheet.all(shortest) + sheet.all(room) * luck();
            sheet.set(self.layout.duration(operation), duration);
        }
        for step in &self.steps {
            let ready = sheet.at(step.after_job).larger(sheet.at(step.after_resource));
            let mut start = ready.larger(sheet.all(step.not_before));
            if let Some(block) = &step.block {
                let duration = sheet.get(self.layout.duration(block.operation));
                if !self.downtime[block.machine].is_empty() {
                    start = self.clear_of_downtime(sheet, block, start, duration);
                }
                sheet.set(self.layout.end(block.operation).cell, start + duration);
            }
            sheet.set(step.start, start);
        }
        sheet.set(Moment::MAKESPAN.cell, sheet.latest(&self.completions));
        sheet.set(Moment::LAST_UNCLAMP.cell, sheet.latest(&self.last_unclamps));
    }

    /// The earliest time from `start` on at which the processing can start.
    #[inline(always)]
    fn clear_of_downtime<L: Lanes>(
        &self,
        sheet: &Sheet<L>,
        block: &Block,
        mut start: L,
        duration: L,
    ) -> L {
        let (windows, earliest) = (&self.downtime[block.machine], start.least());
        let passed = windows.partition_point(|&[_, to]| to + block.lead - self.slack <= earliest);
        for &[from, to] in &windows[passed..] {
            let (end, latest_end) = (start + duration, from - block.unclamp + self.slack);
            if end.most() <= latest_end {
                break;
            }
            let resumed = to + block.lead;
            let behind = start.if_below(sheet.all(resumed - self.slack), sheet.all(resumed), start);
            start = sheet.all(latest_end).if_below(end, behind, start);
        }
        start
    }
}

fn range(shop: &Shop, duration: Figure, spread: f64) -> [f64; 2] {
    let [low, high] = duration.pair().map(|time| ticks(shop, time));
    match duration {
        Figure::Interval(_) => [low, high - low],
        Figure::Crisp(_) => [low * (1.0 - spread), 2.0 * spread * low],
    }
}

/// When an operation's unclamp ends.
pub(super) fn freed(floor: &Floor, operation: OperationId) -> Moment {
    Layout::new(floor.shop).end(operation).plus(ticks(floor.shop, floor.visits[operation].unclamp))
}

/// When a trip leaves and arrives.
pub(super) fn ride(floor: &Floor, trip: usize) -> [Moment; 2] {
    let shop = floor.shop;
    let length = floor.trips[trip]
        .map_or(0.0, |row| ticks(shop, row.end.pair()[LOW]) - ticks(shop, row.start.pair()[LOW]));
    let departure = Layout::new(shop).start(shop.operations.len() + trip);
    [departure, departure.plus(length)]
}
