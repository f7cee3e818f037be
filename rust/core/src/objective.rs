//! The eleven objectives, sets of them, and their values.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

use crate::{Shop, Ticks};

/// Something to minimize; `docs/model.md` defines each.
#[allow(missing_docs)]
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Objective {
    Makespan,
    FlowTime,
    Tardiness,
    MaxTardiness,
    TardyJobs,
    Energy,
    Carbon,
    Cost,
    TotalLoad,
    MaxLoad,
    SetupTime,
}

impl Objective {
    /// How many objectives there are.
    pub const COUNT: usize = 11;

    /// Every objective, in the order results list them.
    pub const ALL: [Self; Self::COUNT] = [
        Self::Makespan,
        Self::FlowTime,
        Self::Tardiness,
        Self::MaxTardiness,
        Self::TardyJobs,
        Self::Energy,
        Self::Carbon,
        Self::Cost,
        Self::TotalLoad,
        Self::MaxLoad,
        Self::SetupTime,
    ];

    /// The name that files and messages use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Makespan => "makespan",
            Self::FlowTime => "flow_time",
            Self::Tardiness => "tardiness",
            Self::MaxTardiness => "max_tardiness",
            Self::TardyJobs => "tardy_jobs",
            Self::Energy => "energy",
            Self::Carbon => "carbon",
            Self::Cost => "cost",
            Self::TotalLoad => "total_load",
            Self::MaxLoad => "max_load",
            Self::SetupTime => "setup_time",
        }
    }

    /// The meter that gives this objective, if it follows the draw of power.
    pub fn meter(self) -> Option<Meter> {
        Meter::ALL.into_iter().find(|meter| meter.objective() == self)
    }
}

/// An objective that weighs each kWh drawn by a rate: 1, the emission factor or the price.
#[allow(missing_docs)]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Meter {
    Energy,
    Carbon,
    Cost,
}

impl Meter {
    /// Every meter.
    pub const ALL: [Self; 3] = [Self::Energy, Self::Carbon, Self::Cost];

    /// The objective that this meter gives.
    pub const fn objective(self) -> Objective {
        match self {
            Self::Energy => Objective::Energy,
            Self::Carbon => Objective::Carbon,
            Self::Cost => Objective::Cost,
        }
    }
}

/// A set of objectives.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Objectives(u16);

impl Objectives {
    /// All eleven.
    pub const ALL: Self = Self::of(&Objective::ALL);
    /// Those that compare completions with due dates.
    pub const LATENESS: Self =
        Self::of(&[Objective::Tardiness, Objective::MaxTardiness, Objective::TardyJobs]);

    /// The set of the listed objectives.
    pub const fn of(mut objectives: &[Objective]) -> Self {
        let mut bits = 0;
        while let [first, rest @ ..] = objectives {
            bits |= 1 << *first as u16;
            objectives = rest;
        }
        Self(bits)
    }

    /// Whether `objective` is in the set.
    #[inline]
    pub fn has(self, objective: Objective) -> bool {
        self.0 & (1 << objective as u16) != 0
    }

    /// Whether the two sets share an objective.
    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// The members, in the order of [`Objective::ALL`].
    pub fn iter(self) -> impl Iterator<Item = Objective> {
        Objective::ALL.into_iter().filter(move |&objective| self.has(objective))
    }

    /// The meters among the members.
    #[inline]
    pub fn meters(self) -> impl Iterator<Item = Meter> {
        Meter::ALL.into_iter().filter(move |meter| self.has(meter.objective()))
    }
}

impl FromIterator<Objective> for Objectives {
    fn from_iter<I: IntoIterator<Item = Objective>>(objectives: I) -> Self {
        Self(objectives.into_iter().fold(0, |bits, objective| bits | 1 << objective as u16))
    }
}

/// A number for each objective, in the instance's units.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Values(pub [f64; Objective::COUNT]);

impl Values {
    /// The values halfway between two scenarios, by which interval schedules are ranked.
    #[inline]
    pub fn midpoint([low, high]: &[Self; 2]) -> Self {
        Self(std::array::from_fn(|index| f64::midpoint(low.0[index], high.0[index])))
    }

    /// Sets the makespan, and those `wanted` of the other objectives that follow from completions.
    #[inline]
    pub(crate) fn set_from_completions(
        &mut self,
        shop: &Shop,
        wanted: Objectives,
        completions: &(impl Iterator<Item = Ticks> + Clone),
    ) {
        self[Objective::Makespan] = shop.clock.time(completions.clone().fold(0, Ticks::max));
        let jobs = || completions.clone().zip(&shop.jobs);
        if wanted.has(Objective::FlowTime) {
            let flows = || jobs().map(|(completion, job)| completion - job.release);
            let exact = flows().try_fold(0, Ticks::checked_add);
            self[Objective::FlowTime] = shop.clock.unscale(
                exact.map_or_else(|| flows().map(|flow| flow as f64).sum(), |flow| flow as f64),
            );
        }
        let lateness =
            || jobs().map(|(completion, job)| ((completion - job.due).max(0), job.weight));
        if wanted.has(Objective::Tardiness) {
            self[Objective::Tardiness] =
                shop.clock.unscale(lateness().map(|(late, weight)| weight * late as f64).sum());
        }
        if wanted.has(Objective::MaxTardiness) {
            self[Objective::MaxTardiness] =
                shop.clock.time(lateness().map(|(late, _)| late).fold(0, Ticks::max));
        }
        if wanted.has(Objective::TardyJobs) {
            self[Objective::TardyJobs] = lateness().filter(|&(late, _)| late > 0).count() as f64;
        }
    }
}

impl Index<Objective> for Values {
    type Output = f64;

    #[inline]
    fn index(&self, objective: Objective) -> &f64 {
        &self.0[objective as usize]
    }
}

impl IndexMut<Objective> for Values {
    #[inline]
    fn index_mut(&mut self, objective: Objective) -> &mut f64 {
        &mut self.0[objective as usize]
    }
}
