//! An individual that passes on the order in which its operations really run.

use gfjsp_core::{GenomeDecoder, Plan, Shop};

use crate::papers::individual::Individual;

/// Insertion lets an operation overtake others. Children inherit the order that came of it, so a
/// gene's place tells the crossover when it runs, and their own decoding finds few gaps to try.
#[derive(Debug, Clone, Default)]
pub(super) struct Member {
    /// Once evaluated, its sequence is in the order of starts.
    pub genes: Individual,
    /// The sequence that was evaluated. Inserting the reordered one may give another schedule.
    inserted: Vec<i32>,
}

impl Member {
    pub fn new(shop: &Shop, genes: Individual, decoder: &mut GenomeDecoder) -> Self {
        let mut member = Self { genes, inserted: Vec::new() };
        member.evaluate(shop, decoder);
        member
    }

    /// Evaluates genes that began as a copy of `parent`'s, unless they still are.
    pub fn evaluate_child_of(&mut self, shop: &Shop, parent: &Self, decoder: &mut GenomeDecoder) {
        if self.genes.has_genes_of(&parent.genes) {
            self.inserted.clone_from(&parent.inserted);
        } else {
            self.evaluate(shop, decoder);
        }
    }

    fn evaluate(&mut self, shop: &Shop, decoder: &mut GenomeDecoder) {
        let Individual { sequence, choice, values } = &mut self.genes;
        std::mem::swap(sequence, &mut self.inserted);
        let plan;
        (*values, plan, _) = decoder.decode(&self.inserted, choice).expect("genes stay valid");
        let operations = plan.steps.iter().filter_map(|&step| shop.operations.get(step));
        sequence.clear();
        sequence.extend(operations.map(|operation| operation.job as i32));
    }

    pub fn into_plan(self, decoder: &mut GenomeDecoder) -> Plan {
        Individual { sequence: self.inserted, ..self.genes }.plan(decoder)
    }
}
