//! How a schedule fares when its durations vary.
//!
//! Options, vehicles and orders stay as planned, so all scenarios take the same steps and differ
//! only in their numbers. That lets each lane of a vector run one of them.

mod account;
mod dice;
mod draws;
mod formula;
mod lanes;
mod network;
mod sheet;

use fearless_simd::{Level, Simd, dispatch};
use serde::Deserialize;

use crate::check::Floor;
use crate::shop::{JobId, OperationId};
use crate::{Meter, Objective, Schedule, ScheduleError, Shop};
use account::Account;
use dice::Dice;
use lanes::{Cell, Lanes, WIDTH, Wide, WideCell};
use network::Network;
use sheet::{Moment, Sheet, ticks};

/// How scenarios are drawn and run.
#[derive(Debug, Clone, Copy, Deserialize)]
pub struct Settings {
    /// The share, from 0 to 1, by which a duration that is no interval may be shorter or longer.
    pub spread: f64,
    /// Whether steps may start before their planned (low) start.
    pub early: bool,
    /// With a scenario's number, it decides the durations.
    pub seed: u64,
    /// Whether to run one scenario at a time. The values are the same.
    pub scalar: bool,
}

/// A valid schedule, ready to be run.
pub struct Simulation<'a> {
    shop: &'a Shop,
    settings: Settings,
    network: Network,
    accounts: [Account<'a>; 3],
    queues: Vec<Vec<OperationId>>,
    deadlines: Vec<Deadline>,
    /// In ticks, by job.
    releases: Vec<f64>,
    setup_time: f64,
}

/// One thread's memory, kept between runs.
#[derive(Default)]
pub struct Scratch {
    wide: Vec<WideCell>,
    scalar: Vec<f64>,
}

struct Deadline {
    job: JobId,
    due: f64,
    weight: f64,
}

/// The objectives of one scenario, in the order of [`Objective::ALL`].
pub type Row = [f64; Objective::COUNT];

impl<'a> Simulation<'a> {
    /// Runs of a multiple of this many scenarios leave no lane idle.
    pub const BATCH: usize = WIDTH;

    /// Prepares a schedule that has passed [`check`](crate::check).
    pub fn new(
        shop: &'a Shop,
        schedule: &Schedule,
        settings: Settings,
    ) -> Result<Self, ScheduleError> {
        let floor = Floor::new(shop, schedule)?;
        let network = Network::new(&floor, settings)?;
        let jobs = &shop.instance.jobs;
        let deadlines = jobs.iter().enumerate().filter_map(|(job, given)| {
            Some(Deadline { job, due: ticks(shop, given.due?), weight: given.weight() })
        });
        Ok(Self {
            shop,
            settings,
            accounts: Meter::ALL.map(|meter| draws::account(shop, &floor, &network, meter)),
            network,
            deadlines: deadlines.collect(),
            releases: jobs.iter().map(|job| ticks(shop, job.release)).collect(),
            setup_time: floor.visits.iter().map(|visit| ticks(shop, visit.setup)).sum(),
            queues: floor.queues,
        })
    }

    /// Fills `rows` with the scenarios from `first` on. Returns in how many each job is late.
    pub fn run(&self, scratch: &mut Scratch, first: usize, rows: &mut [Row]) -> Vec<u64> {
        if self.settings.scalar {
            return self.run_in::<f64>((), &mut scratch.scalar, first, rows);
        }
        dispatch!(Level::new(), simd => self.run_wide(simd, &mut scratch.wide, first, rows))
    }

    #[inline(always)]
    fn run_wide<S: Simd>(
        &self,
        simd: S,
        cells: &mut Vec<WideCell>,
        first: usize,
        rows: &mut [Row],
    ) -> Vec<u64> {
        self.run_in::<Wide<S>>(simd, cells, first, rows)
    }

    #[inline(always)]
    fn run_in<L: Lanes>(
        &self,
        token: L::Token,
        cells: &mut Vec<L::Cell>,
        first: usize,
        rows: &mut [Row],
    ) -> Vec<u64> {
        cells.resize(self.network.layout.size(), L::Cell::default());
        let mut sheet = Sheet::<L> { token, cells };
        let mut tallies = vec![L::Cell::default(); self.shop.jobs.len()];
        for (first, rows) in (first..).step_by(L::COUNT).zip(rows.chunks_mut(L::COUNT)) {
            let mut dice = Dice::<L>::new(token, self.settings.seed, first);
            self.network.run(
                &mut sheet,
                #[inline(always)]
                || dice.roll(),
            );
            let mut values = [L::Cell::default(); Objective::COUNT];
            let wanted = L::from_fn(token, |lane| f64::from(lane < rows.len()));
            self.value_jobs(&sheet, &mut values, wanted, &mut tallies);
            self.value_machines(&sheet, &mut values);
            for (lane, row) in rows.iter_mut().enumerate() {
                for (number, cell) in row.iter_mut().zip(&values) {
                    *number = cell.numbers()[lane];
                }
            }
        }
        tallies.iter().map(|tally| tally.numbers().iter().sum::<f64>() as u64).collect()
    }

    /// Sets the objectives that follow from completions, and tallies late jobs in the lanes `wanted`.
    #[inline(always)]
    fn value_jobs<L: Lanes>(
        &self,
        sheet: &Sheet<L>,
        values: &mut [L::Cell],
        wanted: L,
        tallies: &mut [L::Cell],
    ) {
        let (completions, zero) = (&self.network.completions, sheet.all(0.0));
        let [mut flow, mut tardiness, mut longest, mut tardy] = [zero; 4];
        for (&completion, &release) in completions.iter().zip(&self.releases) {
            flow = flow + sheet.at(completion.plus(-release));
        }
        for &Deadline { job, due, weight } in &self.deadlines {
            let lateness = (sheet.at(completions[job]) - sheet.all(due)).larger(zero);
            let late = sheet.all(self.network.slack).if_below(lateness, wanted, zero);
            tardiness = tardiness + sheet.all(weight) * lateness;
            longest = longest.larger(lateness);
            tardy = tardy + late;
            tallies[job] = (L::load(sheet.token, &tallies[job]) + late).cell();
        }
        values[Objective::Makespan as usize] = self.time(sheet, sheet.at(Moment::MAKESPAN));
        values[Objective::FlowTime as usize] = self.time(sheet, flow);
        values[Objective::Tardiness as usize] = self.time(sheet, tardiness);
        values[Objective::MaxTardiness as usize] = self.time(sheet, longest);
        values[Objective::TardyJobs as usize] = tardy.cell();
    }

    /// Sets the loads, the setup time and the meters.
    #[inline(always)]
    fn value_machines<L: Lanes>(&self, sheet: &Sheet<L>, values: &mut [L::Cell]) {
        let (layout, zero) = (self.network.layout, sheet.all(0.0));
        let ([mut total, mut busiest], mut meters) = ([zero; 2], [zero; 3]);
        for queue in &self.queues {
            let mut load = zero;
            for &operation in queue {
                let duration = sheet.get(layout.duration(operation));
                load = load + duration;
                for (sum, account) in meters.iter_mut().zip(&self.accounts) {
                    *sum = *sum + sheet.all(account.per_tick[operation]) * duration;
                }
            }
            (total, busiest) = (total + load, busiest.larger(load));
        }
        for (meter, account) in Meter::ALL.into_iter().zip(&self.accounts) {
            let reading = meters[meter as usize] + account.read(sheet);
            values[meter.objective() as usize] = reading.cell();
        }
        values[Objective::TotalLoad as usize] = self.time(sheet, total);
        values[Objective::MaxLoad as usize] = self.time(sheet, busiest);
        values[Objective::SetupTime as usize] = self.time(sheet, sheet.all(self.setup_time));
    }

    /// `ticks` in the instance's time unit.
    #[inline(always)]
    fn time<L: Lanes>(&self, sheet: &Sheet<L>, ticks: L) -> L::Cell {
        let cell = ticks.cell();
        L::from_fn(sheet.token, |lane| self.shop.clock.unscale(cell.numbers()[lane])).cell()
    }
}
