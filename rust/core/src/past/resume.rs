//! From an old plan's rows to a shop with a past, and to that plan repaired.

use serde::Deserialize;

use super::{Intent, Past};
use crate::shop::{OperationId, StepId};
use crate::{
    Carrier, Decoder, Figure, HIGH, InputError, Objectives, Plan, Shop, Step, Ticks, Timing,
};

/// How things stand, in the numbers of the shop as it is now.
#[derive(Debug, Deserialize)]
pub struct Resumption {
    /// The time from which to plan.
    pub now: f64,
    /// The old plan's steps that still exist. Each machine's, job's and vehicle's are in order,
    /// and those that have started come first.
    pub steps: Vec<Earlier>,
    /// Whether the starts of the operations that have started were observed, not planned.
    pub observed: bool,
    /// By machine: when it is free of work that was given up.
    pub machines: Vec<f64>,
    /// The same by vehicle.
    pub vehicles: Vec<f64>,
}

/// One step of the old plan.
#[derive(Debug, Deserialize)]
pub struct Earlier {
    /// Its number.
    pub step: StepId,
    /// The option among the operation's own, or the trip's vehicle, unless that is gone.
    pub means: Option<usize>,
    /// When it was to start, in each scenario.
    pub start: [f64; 2],
    /// Whether it has started.
    pub started: bool,
}

impl Shop {
    /// This shop with a past. It is refused if the started steps could not have run as they did.
    pub fn resumed(&self, given: &Resumption) -> Result<Self, InputError> {
        let starts = given.steps.iter().flat_map(|earlier| earlier.start);
        let frees = given.machines.iter().chain(&given.vehicles).copied();
        let times: Vec<_> = starts.chain(frees).chain([given.now]).collect();
        let mut shop = Self::holding(self.instance.clone(), &times)?;
        let past = Past::new(&shop, given);
        let mut repaired = repair(&shop, &past, given);
        shop.past = Some(past);
        shop.impose_past(&mut repaired);
        require_same_past(&shop, &repaired)?;
        shop.past = shop.past.map(|past| Past { repaired, ..past });
        Ok(shop)
    }
}

impl Past {
    fn new(shop: &Shop, given: &Resumption) -> Self {
        let ticks = |time: f64| shop.clock.ceil(time);
        let mut past = Self {
            now: ticks(given.now),
            intents: vec![None; shop.step_count()],
            observed: given.observed,
            machines: given.machines.iter().copied().map(ticks).collect(),
            vehicles: given.vehicles.iter().copied().map(ticks).collect(),
            span: 1.0,
            ..Self::default()
        };
        for &Earlier { step, means, start, started } in &given.steps {
            let (start, operation) = (start.map(ticks), shop.operations.get(step));
            let means = match operation {
                Some(operation) => means.map(|option| operation.options.start + option),
                None => means.filter(|&vehicle| Some(vehicle) < shop.fleet()),
            };
            past.intents[step] = Some(Intent { means, start, started });
            if operation.is_some() && !started {
                past.open += 1;
                past.span = past.span.max(0.25 * (start[HIGH] - past.now) as f64);
            } else if operation.is_some() {
                // A job that needed no trip to a started operation has that step behind it too.
                let trip = shop.id_of(Step::TripTo(step));
                if let Some(intent @ None) = past.intents.get_mut(trip) {
                    *intent = Some(Intent { means: None, start: [0; 2], started });
                    past.steps.push(trip);
                }
            }
            past.steps.extend(started.then_some(step));
        }
        past
    }
}

fn repair(shop: &Shop, past: &Past, given: &Resumption) -> Plan {
    let (count, fleet) = (shop.operations.len(), shop.fleet().is_some());
    let quickest = |operation: OperationId| {
        let options = shop.operations[operation].options.clone();
        options.min_by_key(|&option| shop.options[option].duration).expect("there are options")
    };
    let carrier =
        |trip| past.means(trip).map_or(Carrier::BestFit, |own| Carrier::Fixed(own as u32));
    let mut plan = Plan {
        steps: Vec::new(),
        options: (0..count)
            .map(|each| past.means(each).unwrap_or_else(|| quickest(each)))
            .collect(),
        carriers: (count..shop.step_count()).filter(|_| fleet).map(carrier).collect(),
        holds: (0..shop.step_count())
            .map(|step| past.intended_start(step).unwrap_or_default())
            .collect(),
    };
    // Each job's steps, the last first. A step that the old plan lacks goes in when a later one does.
    let route = |job: usize| {
        let visit = |operation| [Step::TripTo(operation), Step::Operation(operation)];
        let steps = shop.jobs[job].operations.clone().flat_map(visit).chain([Step::Delivery(job)]);
        steps.rev().map(|step| shop.id_of(step)).filter(|&step| fleet || step < count).collect()
    };
    let mut routes: Vec<Vec<StepId>> = (0..shop.jobs.len()).map(route).collect();
    for earlier in given.steps.iter().filter(|earlier| fleet || earlier.step < count) {
        let route = &mut routes[shop.job_of(earlier.step)];
        if let Some(place) = route.iter().rposition(|&step| step == earlier.step) {
            plan.steps.extend(route.drain(place..).rev());
        }
    }
    plan.steps.extend(routes.into_iter().flat_map(|route| route.into_iter().rev()));
    plan
}

fn require_same_past(shop: &Shop, plan: &Plan) -> Result<(), InputError> {
    let mut decoder = Decoder::new(shop, Objectives::default(), Timing::Earliest);
    decoder.evaluate(plan);
    let Some(step) = decoder.first_displaced() else { return Ok(()) };
    let job = shop.job_of(step);
    let first = shop.jobs[job].operations.start;
    let what = match shop.step(step) {
        Step::Operation(operation) => format!("operation {}", operation - first),
        Step::TripTo(operation) => format!("the trip to operation {}", operation - first),
        Step::Delivery(_) => "the delivery".to_owned(),
    };
    let time = |pair: [Ticks; 2]| {
        Figure::new(pair.map(|ticks| shop.clock.time(ticks)), shop.features.intervals)
    };
    Err(InputError(format!(
        "job \"{}\", {what}: it started at {}, but in the shop as it is now it could not have \
         started before {}. Keep the durations, setups, travel, releases and downtime that lie in \
         the past, and keep a cancelled job with the operations that it has started.",
        shop.instance.jobs[job].name,
        time(plan.holds[step]),
        time(decoder.start(step)),
    )))
}
