//! A particle's three vectors of keys, each with one for every operation.
//!
//! TEPV orders the operations, DPV perturbs that order, and MEPV picks from each one's options.

use gfjsp_core::shop::{OperationId, OptionId};
use gfjsp_core::{Meter, Shop, Values};

use crate::papers::individual::{Individual, Tools};

pub(super) struct Encoding<'a> {
    shop: &'a Shop,
    /// The weight of DPV on an operation's priority.
    perturbation: f64,
    /// Laid out as the shop's options: each operation's option numbers, in the order MEPV sees.
    ranked: Vec<i32>,
}

impl<'a> Encoding<'a> {
    /// With `weights` for time, energy and emission factor, options are ranked by their
    /// efficiency index. Without, they stay as listed.
    pub fn new(shop: &'a Shop, perturbation: f64, weights: Option<[f64; 3]>) -> Self {
        let factors: Vec<_> = (0..shop.machines.len())
            .map(|machine| shop.machine_rate(Meter::Carbon, machine).mean(0.0, shop.horizon as f64))
            .collect();
        let ranked = (0..shop.operations.len()).flat_map(|operation| {
            let indices =
                efficiency_indices(shop, operation, weights.unwrap_or_default(), &factors);
            let mut numbers: Vec<_> = (0..indices.len() as i32).collect();
            numbers.sort_by(|&a, &b| indices[b as usize].total_cmp(&indices[a as usize]));
            numbers
        });
        Self { shop, perturbation, ranked: ranked.collect() }
    }

    pub fn dimensions(&self) -> usize {
        3 * self.shop.operations.len()
    }

    /// The values of a position (Equations 14 and 15). Its genes are left in `tools.spare[0]`.
    pub fn decode(&self, position: &[f32], tools: &mut Tools) -> Values {
        let (tepv, rest) = position.split_at(self.shop.operations.len());
        let (mepv, dpv) = rest.split_at(tepv.len());
        // Scaling keeps priorities within [0, 1], where keys are not clipped.
        let scale = (1.0 + self.perturbation).recip();
        let priority = |(&t, &d)| (f64::from(t) + self.perturbation * f64::from(d)) * scale;
        tools.numbers.clear();
        tools.numbers.extend(tepv.iter().zip(dpv).map(priority));
        tools.numbers.extend(mepv.iter().map(|&key| f64::from(key)));
        let genes = &mut tools.spare[0];
        genes.read_keys(self.shop, &tools.numbers, &mut tools.keys);
        for (gene, operation) in genes.choice.iter_mut().zip(&self.shop.operations) {
            *gene = self.ranked[operation.options.start + *gene as usize];
        }
        genes.evaluate(&mut tools.decoder);
        genes.values
    }

    /// A position that decodes to `genes`.
    pub fn encode(&self, mut genes: Individual) -> Vec<f32> {
        for (gene, operation) in genes.choice.iter_mut().zip(&self.shop.operations) {
            let ranked = &self.ranked[operation.options.clone()];
            *gene = ranked.iter().take_while(|&number| number != gene).count() as i32;
        }
        let mut keys = Vec::new();
        genes.write_keys(self.shop, &mut keys);
        keys.resize(self.dimensions(), 0.5);
        keys.into_iter().map(|key| key as f32).collect()
    }
}

/// Equation 13 for each option of an operation, given each machine's emission factor.
/// A term is left out if it is 0 for all of them, which is to say that the shop has no such data.
fn efficiency_indices(
    shop: &Shop,
    operation: OperationId,
    weights: [f64; 3],
    factors: &[f64],
) -> Vec<f64> {
    let measures = |option: OptionId| {
        let ([low, high], option) = (shop.charges(Meter::Energy)[option], &shop.options[option]);
        [
            shop.clock.unscale(option.mean_duration()),
            f64::midpoint(low, high),
            factors[option.machine],
        ]
    };
    let options: Vec<_> = shop.operations[operation].options.clone().map(measures).collect();
    let counts = [0, 1, 2].map(|term| weights[term] > 0.0 && options.iter().any(|o| o[term] > 0.0));
    let index = |measures: &[f64; 3]| {
        (0..3).filter(|&term| counts[term]).map(|term| weights[term] / measures[term]).sum()
    };
    options.iter().map(index).collect()
}

#[cfg(test)]
mod tests {
    use gfjsp_core::Objective;

    use super::*;
    use crate::{Budget, Goal, Run};

    /// Table 5.
    const PARTICLE: [[f32; 10]; 3] = [
        [0.35, 0.88, 0.12, 0.60, 0.45, 0.21, 0.75, 0.33, 0.50, 0.15],
        [0.60, 0.20, 0.90, 0.25, 0.70, 0.45, 0.80, 0.10, 0.55, 0.30],
        [0.05, 0.12, 0.10, 0.08, 0.03, 0.15, 0.04, 0.20, 0.18, 0.06],
    ];

    /// Table 3.
    fn shop() -> Shop {
        let text = include_str!("../../../../../instances/fekih-4x3.json");
        let mut instance: serde_json::Map<_, _> = serde_json::from_str(text).unwrap();
        instance.retain(|field, _| !["format", "version"].contains(&field.as_str()));
        Shop::new(serde_json::from_value(instance.into()).unwrap()).unwrap()
    }

    /// The genes of a position, and its priorities.
    fn decoded(encoding: &Encoding, position: &[f32]) -> (Individual, Vec<f64>) {
        let goal = Goal::Pareto(vec![Objective::Makespan]);
        let run = Run::new(encoding.shop, &goal, Budget::default(), 1, 0);
        let mut tools = Tools::new(&run);
        encoding.decode(position, &mut tools);
        (tools.spare[0].clone(), tools.numbers[..10].iter().map(|key| key * 1.2).collect())
    }

    #[test]
    fn the_particle_of_table_5_decodes_to_tables_6_and_7() {
        let shop = shop();
        let (genes, priorities) =
            decoded(&Encoding::new(&shop, 0.2, None), PARTICLE.as_flattened());
        let table_6 = [0.36, 0.904, 0.14, 0.616, 0.456, 0.24, 0.758, 0.37, 0.536, 0.162];
        assert!(priorities.iter().zip(table_6).all(|(found, given)| (found - given).abs() < 1e-6));
        // The jobs of the operations 3, 10, 6, 1, 8, 5, 9, 4, 7 and 2.
        assert_eq!(genes.sequence, [0, 3, 1, 0, 2, 1, 3, 1, 2, 0]);
        assert_eq!(genes.choice, [1, 0, 2, 0, 2, 1, 2, 0, 1, 0]);
    }

    #[test]
    fn options_are_ranked_by_the_efficiency_index() {
        let shop = shop();
        // The fifth operation takes 2, 3 or 7 minutes and 0.31, 0.24 or 0.42 kWh.
        let indices = efficiency_indices(&shop, 4, [1.0, 2.0, 3.0], &[0.5; 3]);
        assert!((indices[0] - (1.0 / 2.0 + 2.0 / 0.31 + 3.0 / 0.5)).abs() < 1e-9);
        let ranked = |weights| Encoding::new(&shop, 0.2, Some(weights)).ranked[12..15].to_vec();
        assert_eq!(ranked([1.0, 1.0, 1.0]), [1, 0, 2]);
        assert_eq!(ranked([1.0, 0.0, 0.0]), [0, 1, 2]);
        assert_eq!(efficiency_indices(&shop, 4, [6.0, 0.0, 1.0], &[0.0; 3])[..2], [3.0, 2.0]);
    }

    #[test]
    fn a_start_schedule_survives_encoding() {
        let shop = shop();
        let encoding = Encoding::new(&shop, 0.2, Some([1.0; 3]));
        let genes = decoded(&encoding, PARTICLE.as_flattened()).0;
        let again = decoded(&encoding, &encoding.encode(genes.clone())).0;
        assert_eq!((again.sequence, again.choice), (genes.sequence, genes.choice));
    }
}
