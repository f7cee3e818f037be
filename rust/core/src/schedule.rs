//! A schedule as a result file holds it; `docs/model.md` describes the fields.
#![allow(missing_docs)]

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{HIGH, LOW, Objective};

/// A number, or one number for each scenario of an interval shop.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Figure {
    Crisp(f64),
    Interval([f64; 2]),
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Schedule {
    pub objectives: BTreeMap<Objective, Figure>,
    pub operations: Vec<OperationRow>,
    pub trips: Vec<TripRow>,
    pub breakdown: BTreeMap<Objective, Breakdown>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct OperationRow {
    pub job: String,
    pub operation: i64,
    pub option: i64,
    pub machine: String,
    pub start: Figure,
    pub end: Figure,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TripRow {
    pub job: String,
    pub operation: i64,
    pub from: String,
    pub to: String,
    pub vehicle: Option<i64>,
    pub start: Figure,
    pub end: Figure,
}

/// Named parts of a total, written as a map that keeps their order.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Parts(pub Vec<(String, Figure)>);

/// Energy, carbon or cost, divided in three ways that each add up to the total.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Breakdown {
    pub by_source: Parts,
    pub by_machine: Parts,
    pub by_job: Parts,
}

impl Figure {
    /// Both numbers of `pair` in an interval shop, and otherwise the one they share.
    pub fn new(pair: [f64; 2], intervals: bool) -> Self {
        if intervals { Self::Interval(pair) } else { Self::Crisp(pair[LOW]) }
    }

    /// The number in each scenario.
    pub fn pair(self) -> [f64; 2] {
        match self {
            Self::Crisp(value) => [value; 2],
            Self::Interval(pair) => pair,
        }
    }

    /// Halfway between the scenarios.
    pub fn midpoint(self) -> f64 {
        f64::midpoint(self.pair()[LOW], self.pair()[HIGH])
    }
}

impl Default for Figure {
    fn default() -> Self {
        Self::Crisp(0.0)
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Crisp(value) => write!(formatter, "{value}"),
            Self::Interval([low, high]) => write!(formatter, "[{low}, {high}]"),
        }
    }
}

impl Serialize for Parts {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, figure)| (name, figure)))
    }
}

impl<'de> Deserialize<'de> for Parts {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        BTreeMap::deserialize(deserializer).map(|parts| Self(parts.into_iter().collect()))
    }
}
