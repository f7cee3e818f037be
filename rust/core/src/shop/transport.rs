//! Places, travel times and the fleet.

use std::collections::BTreeSet;

use super::{PlaceId, Shop};
use crate::error::suggestion;
use crate::instance::{self, Table, lookup};
use crate::{InputError, Ticks};

/// Compiled travel. One extra place, [`Transport::nowhere`], is no distance from any other.
#[derive(Debug)]
pub struct Transport {
    /// The fleet size, but no more than there can be trips.
    pub vehicles: Option<usize>,
    /// Where jobs and vehicles start.
    pub origin: PlaceId,
    /// Where jobs are delivered.
    pub destination: PlaceId,
    /// The kWh drawn in each tick of an empty run.
    pub empty_draw: f64,
    /// For each trip, the kWh drawn in each of its ticks.
    pub loaded_draw: Vec<f64>,
    names: Vec<String>,
    loaded: Vec<Ticks>,
    empty: Vec<Ticks>,
}

impl Transport {
    pub(super) fn new(given: &instance::Transport, shop: &Shop) -> Result<Self, InputError> {
        let mut names: Vec<_> =
            shop.instance.machines.iter().map(|machine| machine.name.clone()).collect();
        let ends = [&given.origin, &given.destination].map(|end| {
            let name = end.as_ref()?;
            Some(names.iter().position(|known| known == name).unwrap_or_else(|| {
                names.push(name.clone());
                names.len() - 1
            }))
        });
        let [origin, destination] = ends.map(|end| end.unwrap_or(names.len()));
        let square = |table: &Table| {
            let width = names.len() + 1;
            let mut times = vec![0; width * width];
            for (from, source) in names.iter().enumerate() {
                for (to, target) in names.iter().enumerate().filter(|&(to, _)| to != from) {
                    times[from * width + to] =
                        lookup(table, source, target).map_or(0, |time| shop.clock.ceil(time));
                }
            }
            times
        };
        let hours = shop.hours_per_tick();
        let jobs = &shop.instance.jobs;
        let to_operations = jobs.iter().flat_map(|job| job.masses().take(job.operations.len()));
        let masses = to_operations.chain(jobs.iter().filter_map(|job| job.masses().last()));
        let loaded_draw: Vec<_> = masses.map(|mass| given.power_carrying(mass) * hours).collect();
        let transport = Self {
            vehicles: given.vehicles.map(|count| (count as usize).min(loaded_draw.len())),
            origin,
            destination,
            empty_draw: given.empty_power * hours,
            loaded_draw,
            loaded: square(&given.times),
            empty: square(given.empty_table()),
            names,
        };
        transport.require_times(given, shop)?;
        Ok(transport)
    }

    /// Refuses tables that lack a run which some schedule could need.
    fn require_times(&self, given: &instance::Transport, shop: &Shop) -> Result<(), InputError> {
        let width = self.nowhere() + 1;
        let mut needed = vec![false; width * width];
        for job in &shop.jobs {
            let mut sources = vec![self.origin];
            let stops = job
                .operations
                .clone()
                .map(|operation| shop.options_of(operation).iter().map(|o| o.machine).collect());
            for targets in stops.chain([vec![self.destination]]) {
                for &from in &sources {
                    for &to in &targets {
                        needed[from * width + to] |= self.moves(from, to);
                    }
                }
                sources = targets;
            }
        }
        let (mut pick_ups, mut drop_offs) =
            (BTreeSet::from([self.origin]), BTreeSet::from([self.origin]));
        for cell in (0..needed.len()).filter(|&cell| needed[cell]) {
            let (from, to) = (cell / width, cell % width);
            self.require_time(&given.times, "times", from, to, "a job")?;
            pick_ups.insert(from);
            drop_offs.insert(to);
        }
        if self.vehicles.is_some() {
            let field = if std::ptr::eq(given.empty_table(), &raw const given.times) {
                "times"
            } else {
                "empty_times"
            };
            for &from in &drop_offs {
                for &to in pick_ups.iter().filter(|&&to| self.moves(from, to)) {
                    self.require_time(given.empty_table(), field, from, to, "an empty vehicle")?;
                }
            }
        }
        Ok(())
    }

    fn require_time(
        &self,
        table: &Table,
        field: &str,
        from: PlaceId,
        to: PlaceId,
        who: &str,
    ) -> Result<(), InputError> {
        let (source, target) = (self.name(from), self.name(to));
        if lookup(table, source, target).is_some() {
            return Ok(());
        }
        let strange = |name: &&str| !self.names.iter().any(|known| known == name);
        let hint = match table.get(source) {
            Some(row) => suggestion(target, row.keys().map(String::as_str).filter(strange)),
            None => suggestion(source, table.keys().map(String::as_str).filter(strange)),
        };
        Err(InputError(format!(
            "transport, {field}: there is no travel time from \"{source}\" to \"{target}\", which {who} may need.{}",
            hint.replace("Did you mean", "Is it misspelled as")
        )))
    }

    /// Stands for an origin or destination that the shop does not have.
    #[inline(always)]
    pub fn nowhere(&self) -> PlaceId {
        self.names.len()
    }

    /// The name of a real place.
    pub fn name(&self, place: PlaceId) -> &str {
        &self.names[place]
    }

    /// Whether going from one place to another takes a trip.
    #[inline(always)]
    pub fn moves(&self, from: PlaceId, to: PlaceId) -> bool {
        from != to && from.max(to) != self.nowhere()
    }

    /// The length of a trip with a job on board.
    #[inline(always)]
    pub fn loaded(&self, from: PlaceId, to: PlaceId) -> Ticks {
        self.loaded[from * (self.nowhere() + 1) + to]
    }

    /// The length of an empty run.
    #[inline(always)]
    pub fn empty(&self, from: PlaceId, to: PlaceId) -> Ticks {
        self.empty[from * (self.nowhere() + 1) + to]
    }

    /// The longest that one trip can keep a vehicle, its empty run included.
    pub(crate) fn longest_trip(&self) -> f64 {
        let longest = |times: &[Ticks]| times.iter().copied().max().unwrap_or(0) as f64;
        longest(&self.loaded) + if self.vehicles.is_some() { longest(&self.empty) } else { 0.0 }
    }
}
