//! Scheduling as a sequence of decisions: Singh and Gupta's Markov decision process (3.2.1).

use gfjsp_core::shop::{JobId, OptionId};
use gfjsp_core::{Decoder, InputError, Plan, Shop, Timing};

use super::floor::Floor;
use super::forecast::forecast;
use super::network::Scorer;
use super::survey::Survey;
use super::{Features, Network};
use crate::{Goal, Term};

/// One pass through a shop, an operation at a time.
pub struct Episode<'a> {
    floor: Floor<'a>,
    survey: Survey,
    goal: Goal,
}

impl<'a> Episode<'a> {
    /// An empty schedule.
    pub fn new(shop: &'a Shop, goal: &Goal) -> Self {
        let (floor, mut survey) = (Floor::new(shop, goal), Survey::default());
        survey.take(&floor);
        Self { floor, survey, goal: goal.clone() }
    }

    /// Whether every operation has been dispatched.
    pub fn is_over(&self) -> bool {
        self.floor.operations_left() == 0
    }

    /// What a typical operation costs in this shop under this goal, its queue included.
    pub fn cost_unit(&self) -> f64 {
        let shop = self.floor.shop;
        self.floor.stakes.cost_unit((shop.jobs.len() as f64 / shop.machines.len() as f64).max(1.0))
    }

    /// What the steps so far have cost; at the end, the value of a weighted goal.
    pub fn cost(&self) -> f64 {
        self.floor.paid
    }

    /// What the whole episode is likely to cost; at the end, what it did cost.
    pub fn forecast(&self) -> f64 {
        forecast(&self.floor)
    }

    /// The plan so far.
    pub fn plan(&self) -> &Plan {
        self.floor.dispatcher.plan()
    }

    /// Hands `visit` each candidate's job, its option's number in the operation, and its features.
    pub fn observe(&self, mut visit: impl FnMut(JobId, usize, &Features)) {
        self.survey.describe(&self.floor, |number, features| {
            let candidate = &self.survey.candidates[number];
            visit(candidate.job, candidate.option - self.first_option(candidate.job), features);
        });
    }

    /// What `network` makes of each candidate, in the order of [`Episode::observe`].
    pub fn scores(&self, network: &Network) -> Vec<f32> {
        self.score(&mut Scorer::new(network)).to_vec()
    }

    /// Dispatches the next operation of `job` on its option number `choice`, and returns the reward.
    ///
    /// That is minus the option's price and the penalty of a job that it completes (Equation 26).
    /// The last step settles whatever else the goal counts, so the sum is minus the goal's value.
    pub fn step(&mut self, job: JobId, choice: usize) -> Result<f64, InputError> {
        let number = self
            .survey
            .candidates
            .iter()
            .position(|each| each.job == job && each.option - self.first_option(job) == choice)
            .ok_or_else(|| InputError(format!("job {job} has no option {choice} to take now")))?;
        let paid = self.floor.paid;
        self.advance(number);
        Ok(paid - self.floor.paid)
    }

    /// Takes the best-scored candidate, the first of equals, until the schedule is complete.
    /// Once `is_late` says so, a quick rule dispatches the rest.
    pub fn follow(&mut self, network: &Network, mut is_late: impl FnMut() -> bool) {
        let mut scorer = Scorer::new(network);
        while !self.is_over() {
            if is_late() {
                self.floor.hurry();
                return self.look();
            }
            let scores = self.score(&mut scorer).iter().copied().enumerate();
            let best = scores.reduce(|best, next| if next.1 > best.1 { next } else { best });
            self.advance(best.expect("an unfinished job has a candidate").0);
        }
    }

    fn score<'s>(&self, scorer: &'s mut Scorer) -> &'s [f32] {
        scorer.score(|batch| self.survey.describe(&self.floor, |_, features| batch.push(features)))
    }

    fn advance(&mut self, candidate: usize) {
        self.floor.dispatch(&self.survey.candidates[candidate]);
        self.look();
    }

    fn look(&mut self) {
        if let (true, Goal::Weighted(terms)) = (self.is_over(), &self.goal) {
            let mut decoder =
                Decoder::new(self.floor.shop, self.goal.objectives(), Timing::Earliest);
            self.floor.paid = Term::sum(terms, &decoder.evaluate(self.plan()));
        }
        self.survey.take(&self.floor);
    }

    fn first_option(&self, job: JobId) -> OptionId {
        let next = self.floor.dispatcher.next_operation(job);
        next.map_or(0, |operation| self.floor.shop.operations[operation].options.start)
    }
}
