//! Quick lower bounds on every objective.

mod crowding;
mod setups;

use std::collections::BTreeMap;

use crate::instance::Standby;
use crate::shop::{MachineId, MachineOption, OperationId};
use crate::{HIGH, LOW, Meter, Objective, Objectives, Shop, Ticks, Values};

/// For each objective, a value below which no schedule's midpoint lies.
///
/// A price that can be negative makes the bound on cost hold only within the shop's horizon.
pub fn lower_bounds(shop: &Shop) -> Values {
    let mut values = Values::midpoint(&[LOW, HIGH].map(|side| scenario_bounds(shop, side)));
    values[Objective::SetupTime] = shop.clock.time(setups::least_total(shop));
    values
}

fn scenario_bounds(shop: &Shop, side: usize) -> Values {
    let routes = Routes::new(shop, side);
    let mut values = Values::default();
    values.set_from_completions(shop, Objectives::ALL, &routes.completions.iter().copied());
    crowding::raise(&mut values, shop, &routes);

    let (mut makespan, mut max_load) = (routes.completions.iter().copied().fold(0, Ticks::max), 0);
    for (machines, pool) in pools(shop, &routes) {
        let load = (pool.work as u64).div_ceil(machines as u64) as Ticks;
        makespan = makespan.max(pool.head + load + pool.tail);
        max_load = max_load.max(load);
    }
    values[Objective::Makespan] = shop.clock.time(makespan);
    values[Objective::TotalLoad] = shop.clock.time(routes.shortest.iter().sum());
    values[Objective::MaxLoad] =
        shop.clock.time(routes.shortest.iter().copied().fold(max_load, Ticks::max));
    for meter in Meter::ALL {
        values[meter.objective()] = meter_bound(shop, meter, side, makespan);
    }
    values
}

/// What each job would take with the shop to itself.
struct Routes {
    /// By operation: its shortest duration, and the least time before and after it.
    shortest: Vec<Ticks>,
    heads: Vec<Ticks>,
    tails: Vec<Ticks>,
    /// By job.
    completions: Vec<Ticks>,
}

impl Routes {
    fn new(shop: &Shop, side: usize) -> Self {
        let least = |operation, part: &dyn Fn(&MachineOption) -> Ticks| {
            shop.options_of(operation).iter().map(part).min().unwrap_or(0)
        };
        let shortest: Vec<_> = (0..shop.operations.len())
            .map(|operation| least(operation, &|option| option.duration[side]))
            .collect();
        let (mut heads, mut tails, mut completions) = (Vec::new(), Vec::new(), Vec::new());
        let transport = shop.transport.as_ref();
        for job in &shop.jobs {
            let (first, last) = (job.operations.start, job.operations.end - 1);
            let mut time = job.release
                + least(first, &|option| {
                    option.clamp + transport.map_or(0, |t| t.loaded(t.origin, option.machine))
                });
            for operation in job.operations.clone() {
                heads.push(time);
                time += shortest[operation]
                    + if operation < last { shortest_change(shop, operation) } else { 0 };
            }
            time += least(last, &|option| {
                option.unclamp + transport.map_or(0, |t| t.loaded(option.machine, t.destination))
            });
            tails.extend(
                job.operations
                    .clone()
                    .map(|operation| time - heads[operation] - shortest[operation]),
            );
            completions.push(time);
        }
        Self { shortest, heads, tails, completions }
    }
}

/// The least time between the processing of `operation` and that of its job's next one.
fn shortest_change(shop: &Shop, operation: OperationId) -> Ticks {
    if shop.transport.is_none() && !shop.features.clamping {
        return 0;
    }
    let change = |from: &MachineOption, to: &MachineOption| {
        let travel = shop
            .transport
            .as_ref()
            .map_or(0, |transport| transport.loaded(from.machine, to.machine));
        if from.machine == to.machine { 0 } else { from.unclamp + travel + to.clamp }
    };
    let changes = shop
        .options_of(operation)
        .iter()
        .flat_map(|from| shop.options_of(operation + 1).iter().map(move |to| change(from, to)));
    changes.min().unwrap_or(0)
}

/// The operations that only a certain set of machines can run.
#[derive(Clone, Copy)]
struct Pool {
    head: Ticks,
    work: Ticks,
    tail: Ticks,
}

impl Pool {
    fn join(self, other: Self) -> Self {
        Self {
            head: self.head.min(other.head),
            work: self.work + other.work,
            tail: self.tail.min(other.tail),
        }
    }
}

/// The number of machines and the pool for the whole shop, and for each set that some operation has.
fn pools(shop: &Shop, routes: &Routes) -> Vec<(usize, Pool)> {
    /// Up to this many sets, each also takes in the operations of its subsets.
    const COMPARED: usize = 400;
    let mut by_set: BTreeMap<Vec<MachineId>, Pool> = BTreeMap::new();
    for operation in 0..shop.operations.len() {
        let mut set: Vec<_> =
            shop.options_of(operation).iter().map(|option| option.machine).collect();
        set.sort_unstable();
        set.dedup();
        let own = Pool {
            head: routes.heads[operation],
            work: routes.shortest[operation],
            tail: routes.tails[operation],
        };
        by_set.entry(set).and_modify(|pool| *pool = pool.join(own)).or_insert(own);
    }
    let of_sets = by_set.iter().map(|(set, &own)| {
        let is_subset = |other: &[MachineId]| {
            other.len() < set.len()
                && other.iter().all(|machine| set.binary_search(machine).is_ok())
        };
        let others = by_set.iter().take(if by_set.len() <= COMPARED { COMPARED } else { 0 });
        (
            set.len(),
            others
                .filter(|(other, _)| is_subset(other))
                .fold(own, |pool, (_, &other)| pool.join(other)),
        )
    });
    let whole = by_set.values().copied().reduce(Pool::join).map(|pool| (shop.machines.len(), pool));
    of_sets.chain(whole).collect()
}

/// Every operation on its cheapest option at the lowest rate, with no machine idle: for energy,
/// the bound of Afşar et al. (2025). Auxiliary power is added for the least makespan.
fn meter_bound(shop: &Shop, meter: Meter, side: usize, makespan: Ticks) -> f64 {
    let (charges, energies) = (shop.charges(meter), shop.charges(Meter::Energy));
    let least_charge = |option: usize| {
        let rate = shop.machine_rate(meter, shop.options[option].machine);
        charges[option][side]
            + if rate.constant().is_some() { 0.0 } else { rate.range()[0] * energies[option][side] }
    };
    let cheapest = shop
        .operations
        .iter()
        .map(|operation| operation.options.clone().map(least_charge).fold(f64::MAX, f64::min));
    let (lowest, auxiliary) =
        (shop.rate(meter).range()[0], shop.instance.auxiliary_power * shop.hours_per_tick());
    let others = if lowest >= 0.0 {
        auxiliary * shop.rate(meter).area(0.0, makespan as f64)
    } else {
        // Only prices go negative, and all draws share them: the bound draws all it can, all along.
        let overlaps = if shop.instance.standby == Standby::SetupAndTransport {
            1.0 + shop.jobs.len() as f64
        } else {
            1.0
        };
        let standby: f64 =
            shop.machines.iter().map(|machine| machine.standby_draw * overlaps).sum();
        let driving = shop.transport.as_ref().map_or(0.0, |transport| {
            let heaviest =
                transport.loaded_draw.iter().copied().fold(transport.empty_draw, f64::max);
            heaviest * transport.longest_trip() * (2 * shop.trip_count()) as f64
        });
        lowest * ((auxiliary + standby) * shop.horizon as f64 + driving)
    };
    cheapest.sum::<f64>() + others
}
