//! A beetle in both its forms: keys for the moves, and genes for the genetic operators.

use gfjsp_core::Shop;

use crate::papers::individual::{Individual, Tools};

#[derive(Debug, Clone, Default)]
pub(super) struct Beetle {
    /// Its position, as [`gfjsp_core::Keys`] reads it.
    pub keys: Vec<f64>,
    /// The position that it came from.
    pub previous: Vec<f64>,
    pub genes: Individual,
}

impl Beetle {
    /// Sets the genes and their values from the keys.
    pub fn decode(&mut self, shop: &Shop, tools: &mut Tools) {
        self.genes.read_keys(shop, &self.keys, &mut tools.keys);
        self.genes.evaluate(&mut tools.decoder);
    }

    /// Sets the keys from the genes.
    pub fn encode(&mut self, shop: &Shop) {
        self.genes.write_keys(shop, &mut self.keys);
    }
}
