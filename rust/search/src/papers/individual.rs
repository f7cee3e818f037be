//! Genomes with their values, and the tools that one thread needs to make them.

use gfjsp_core::shop::OperationId;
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
    pub fn new(run: &Run<'a>) -> Self {
        Self {
            decoder: GenomeDecoder::new(run.shop, run.goal.objectives(), Placement::Append),
            jobs: JobSet::default(),
            keys: Keys::default(),
            numbers: Vec::new(),
            spare: Default::default(),
        }
    }

    /// Lends out `spare`, as copies of a couple. Putting it back saves the next allocation.
    pub fn copies_of(&mut self, couple: [&Individual; 2]) -> [Individual; 2] {
        let mut copies = std::mem::take(&mut self.spare);
        copies[0].copy_from(couple[0]);
        copies[1].copy_from(couple[1]);
        copies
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

    /// Takes the genes that `keys` stand for.
    pub fn read_keys(&mut self, shop: &Shop, keys: &[f64], reader: &mut Keys) {
        let (sequence, choice) = reader.genes(shop, keys).expect("keys stay numbers");
        sequence.clone_into(&mut self.sequence);
        choice.clone_into(&mut self.choice);
    }

    /// Writes keys that stand for these genes, each in the middle of the range that would.
    pub fn write_keys(&self, shop: &Shop, keys: &mut Vec<f64>) {
        let count = self.sequence.len();
        keys.resize(count, 0.0);
        for (position, operation) in operations_of(shop, &self.sequence).enumerate() {
            keys[operation] = (position as f64 + 0.5) / count as f64;
        }
        let options = shop.operations.iter().map(|operation| operation.options.len() as f64);
        keys.extend(
            options.zip(&self.choice).map(|(count, &gene)| (f64::from(gene) + 0.5) / count),
        );
    }

    pub fn evaluate(&mut self, decoder: &mut GenomeDecoder) {
        self.values = decoder.evaluate(&self.sequence, &self.choice).expect("genes stay valid");
    }

    /// Evaluates a copy of `parent`, unless crossing and mutating have left it as it was.
    pub fn evaluate_child_of(&mut self, parent: &Self, decoder: &mut GenomeDecoder) {
        if !self.has_genes_of(parent) {
            self.evaluate(decoder);
        }
    }

    pub fn has_genes_of(&self, other: &Self) -> bool {
        self.sequence == other.sequence && self.choice == other.choice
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

/// The operation that each gene of a sequence stands for.
pub(super) fn operations_of(shop: &Shop, sequence: &[i32]) -> impl Iterator<Item = OperationId> {
    let mut next: Vec<_> = shop.jobs.iter().map(|job| job.operations.start).collect();
    sequence.iter().map(move |&job| {
        next[job as usize] += 1;
        next[job as usize] - 1
    })
}
