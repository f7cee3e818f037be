//! What a schedule draws and uses up, booked to an account.
//!
//! A scenario is valued as a crisp schedule: machines are switched on and off at its own times.

use super::account::Account;
use super::network::{Network, freed, ride};
use super::sheet::{Moment, ticks};
use crate::check::Floor;
use crate::instance::{Amounts, Standby};
use crate::shop::{MachineId, OperationId};
use crate::{Meter, Shop, Signal};

/// The account of one meter. It borrows the `shop`, which outlives the `floor`.
pub(super) fn account<'a>(
    shop: &'a Shop,
    floor: &Floor,
    network: &Network,
    meter: Meter,
) -> Account<'a> {
    let mut clerk = Clerk { shop, floor, network, meter, account: Account::default() };
    clerk.account.per_tick = vec![0.0; shop.operations.len()];
    for (machine, queue) in floor.queues.iter().enumerate() {
        for &operation in queue {
            clerk.process(machine, operation);
        }
        clerk.stand_by(machine);
    }
    clerk.drive();
    let auxiliary = shop.instance.auxiliary_power * shop.hours_per_tick();
    clerk.account.add_span(network, shop.rate(meter), auxiliary, [Moment::ZERO, Moment::MAKESPAN]);
    clerk.account.formula.simplify();
    clerk.account
}

struct Clerk<'a, 'b> {
    shop: &'a Shop,
    floor: &'b Floor<'b>,
    network: &'b Network,
    meter: Meter,
    account: Account<'a>,
}

impl<'a> Clerk<'a, '_> {
    fn rate(&self, machine: MachineId) -> &'a Signal {
        self.shop.machine_rate(self.meter, machine)
    }

    fn process(&mut self, machine: MachineId, operation: OperationId) {
        let (instance, hours) = (&self.shop.instance, self.shop.hours_per_tick());
        let (given, visit) = (&instance.machines[machine], &self.floor.visits[operation]);
        let carbon = |used: &Amounts| {
            used.iter().map(|(name, amount)| amount * instance.materials[name]).sum::<f64>()
        };
        match self.meter {
            Meter::Energy => {}
            Meter::Carbon => {
                self.account.formula.fixed +=
                    carbon(&visit.operation.materials) + carbon(&visit.given.materials);
                self.account.per_tick[operation] += carbon(&given.materials_per_hour) * hours;
            }
            Meter::Cost => self.account.per_tick[operation] += given.cost_per_hour * hours,
        }

        let (mut draw, kwh) = match visit.given.energy {
            Some(kwh) => (0.0, kwh),
            None => (visit.given.power.unwrap_or(given.power) * hours, 0.0),
        };
        // Standby is booked for all the time that a machine is on, and processing displaces it.
        if instance.standby != Standby::SetupAndTransport {
            draw -= self.shop.machines[machine].standby_draw;
        }
        self.account.add_work(self.network, self.rate(machine), operation, draw, kwh);
    }

    fn stand_by(&mut self, machine: MachineId) {
        let (shop, floor, rate) = (self.shop, self.floor, self.rate(machine));
        let (queue, draw) = (&floor.queues[machine], shop.machines[machine].standby_draw);
        let taken = |operation: OperationId| {
            self.network.layout.start(operation).plus(-ticks(shop, floor.visits[operation].clamp))
        };
        let off = queue.last().map(|&last| freed(floor, last));
        let ends = match (shop.instance.standby, off) {
            (Standby::FirstToLast, None) => return,
            (Standby::FirstToLast, Some(off)) => [taken(queue[0]), off],
            (Standby::ZeroToLast, _) => [Moment::ZERO, off.unwrap_or(Moment::LAST_UNCLAMP)],
            (Standby::Always, _) => [Moment::ZERO, Moment::MAKESPAN],
            (Standby::SetupAndTransport, _) => {
                for &operation in queue {
                    let (clamp, setup) = (taken(operation), floor.visits[operation].setup);
                    self.account.add_span(
                        self.network,
                        rate,
                        draw,
                        [clamp.plus(-ticks(shop, setup)), clamp],
                    );
                    if shop.transport.is_some() {
                        self.account.add_span(self.network, rate, draw, ride(floor, operation));
                    }
                }
                return;
            }
        };
        self.account.add_spell(self.network, rate, draw, ends, machine);
    }

    fn drive(&mut self) {
        let (shop, floor, rate) = (self.shop, self.floor, self.shop.rate(self.meter));
        let Some(transport) = &shop.transport else { return };
        if transport.vehicles.is_none() {
            for (trip, &draw) in transport.loaded_draw.iter().enumerate() {
                self.account.add_span(self.network, rate, draw, ride(floor, trip));
            }
        }
        for route in floor.routes.values() {
            let (mut place, mut free) = (None, Moment::ZERO);
            for (&trip, (empty_run, row)) in route.iter().zip(floor.route(route)) {
                let [departure, arrival] = ride(floor, trip);
                let fetching = [departure.plus(-ticks(shop, empty_run)), departure];
                self.account.add_span(self.network, rate, transport.empty_draw, fetching);
                self.account.add_span(
                    self.network,
                    rate,
                    transport.loaded_draw[trip],
                    [departure, arrival],
                );
                (place, free) = (Some(row.to.as_str()), arrival);
            }
            let home = free.plus(ticks(shop, floor.empty_run(place, floor.origin())));
            self.account.add_span(self.network, rate, transport.empty_draw, [free, home]);
        }
    }
}
