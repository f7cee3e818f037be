//! Genomes with their values, and the tools that one thread needs to make them.

use gfjsp_core::{GenomeDecoder, Keys, Placement, Plan, Shop, Values};

use crate::operators::{JobSet, random_choice, random_sequence};
use crate::{Random, Run};

/// A genome, and its values as last evaluated.
#[derive(Debug, Clone, Default)]
pub(super) struct Individual {
    pub sequence: Vec<i32>,
    pub choice: Vec<i32>,
    pub values: Values,
}

/// One thread's decoder and scratch space.
pub(super) struct Tools<'a> {
    pub decoder: GenomeDecoder<'a>,
    pub jobs: JobSet,
    pub keys: Keys,
    /// Room for keys in the making.
    pub numbers: Vec<f64>,
    /// Room for children that may not be kept.
    pub spare: [Individual; 2],
}

impl<'a> Tools<'a> {
    pub fn new(run: &Run<'a>, placement: Placement) -> Self {
        Self {
            decoder: GenomeDecoder::new(run.shop, run.goal.objectives(), placement),
            jobs: JobSet::default(),
            keys: Keys::default(),
            numbers: Vec::new(),
            spare: Default::default(),
        }
    }
}

impl Individual {
    /// Random genes, not yet evaluated.
    pub fn random(shop: &Shop, random: &mut Random) -> Self {
        let genes = vec![0; shop.operations.len()];
        let mut individual = Self { sequence: genes.clone(), choice: genes, ..Self::default() };
        random_sequence(shop, &mut individual.sequence, random);
        random_choice(shop, &mut individual.choice, random);
        individual
    }

    /// The genes of a plan, not yet evaluated.
    pub fn of_plan(shop: &Shop, plan: &Plan) -> Self {
        let (sequence, choice) = plan.genome(shop);
        Self { sequence, choice, ..Self::default() }
    }

    /// Member number `index` of a first population, if one of the run's start schedules is that.
    pub fn of_start(run: &Run, index: usize) -> Option<Self> {
        run.starts.get(index).map(|start| Self::of_plan(run.shop, start))
    }

    /// Becomes a copy of `source`, without allocating.
    pub fn copy_from(&mut self, source: &Self) {
        self.sequence.clone_from(&source.sequence);
        self.choice.clone_from(&source.choice);
        self.values = source.values;
    }

    pub fn evaluate(&mut self, decoder: &mut GenomeDecoder) {
        self.values = decoder.evaluate(&self.sequence, &self.choice).expect("genes stay valid");
    }

    /// Evaluates a copy of `parent`, unless crossing and mutating have left it as it was.
    pub fn evaluate_child_of(&mut self, parent: &Self, decoder: &mut GenomeDecoder) {
        if self.sequence != parent.sequence || self.choice != parent.choice {
            self.evaluate(decoder);
        }
    }

    /// Takes the order and the options of the jobs outside `jobs` from `donor`.
    pub fn cross_jobs(&mut self, shop: &Shop, jobs: &mut JobSet, donor: &Self) {
        jobs.cross_sequence(&mut self.sequence, &donor.sequence);
        jobs.cross_choice(shop, &mut self.choice, &donor.choice);
    }

    pub fn plan(&self, decoder: &mut GenomeDecoder) -> Plan {
        decoder.decode(&self.sequence, &self.choice).expect("genes stay valid").1.clone()
    }
}
