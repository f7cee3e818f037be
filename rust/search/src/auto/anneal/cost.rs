//! An aim as the one number that annealing needs.

use gfjsp_core::{Objective, Shop, Values};

use crate::Term;
use crate::auto::aim::{Aim, Sum};
use crate::auto::scales::Scales;

/// The aim's focus, a little guidance across its plateaus, and a penalty for each settled level
/// that is exceeded.
pub(super) struct Cost {
    terms: Vec<Term>,
    caps: Vec<Cap>,
}

struct Cap {
    level: Sum,
    limit: f64,
    penalty: f64,
    /// The penalty at which the level's moves and the focus's are of one size.
    even: f64,
}

impl Cost {
    pub fn new(shop: &Shop, aim: &Aim, scales: &Scales, known: &Values) -> Self {
        let mut terms = aim.focus().terms.clone();
        let temperatures = scales.temperatures(&terms);
        let duration = shop.clock.unscale(scales.duration);
        let guides: Vec<_> = terms.iter().filter_map(|term| guide(shop, *term, duration)).collect();
        terms.extend(guides);
        terms.push(Term {
            objective: Objective::Makespan,
            weight: 1e-3 * temperatures[1] / duration,
        });
        let caps = aim.settled().iter().map(|level| {
            let even = temperatures[0] / scales.temperatures(&level.terms)[0];
            Cap { level: level.clone(), limit: level.rank(known), penalty: 4.0 * even, even }
        });
        Self { terms, caps: caps.collect() }
    }

    /// The objectives that it depends on; some more than once.
    pub fn objectives(&self) -> impl Iterator<Item = Objective> {
        self.terms
            .iter()
            .chain(self.caps.iter().flat_map(|cap| &cap.level.terms))
            .map(|term| term.objective)
    }

    #[inline]
    pub fn of(&self, values: &Values) -> f64 {
        let penalties = self
            .caps
            .iter()
            .map(|cap| cap.penalty * (cap.level.value(values) - cap.limit).max(0.0));
        penalties.fold(Term::sum(&self.terms, values), |sum, penalty| sum + penalty)
    }

    /// Raises each penalty while its cap is exceeded and lowers it while it is kept, which holds
    /// the search along the edge, where the best plans are.
    pub fn adapt(&mut self, values: &Values) {
        for cap in &mut self.caps {
            let exceeded = crate::goal::compare(cap.level.value(values), cap.limit).is_gt();
            cap.penalty = (cap.penalty * if exceeded { 1.01 } else { 0.99 })
                .clamp(1e-3 * cap.even, 1e3 * cap.even);
        }
    }
}

/// A sum that tends to fall with an objective which itself seldom changes.
fn guide(shop: &Shop, term: Term, duration: f64) -> Option<Term> {
    let (objective, weight) = match term.objective {
        Objective::TardyJobs => {
            (Objective::Tardiness, 0.1 / (duration * shop.operations.len() as f64).max(1e-9))
        }
        Objective::MaxTardiness => (Objective::Tardiness, 0.1 / shop.jobs.len() as f64),
        Objective::MaxLoad => (Objective::TotalLoad, 0.5 / shop.machines.len() as f64),
        _ => return None,
    };
    Some(Term { objective, weight: weight * term.weight })
}
