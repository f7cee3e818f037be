//! Drawing kinds of move, more often those that have lately changed the cost.

use rand::RngExt;

use crate::Random;

const CARDS: usize = 256;
/// The draws between two changes of the odds.
const ROUND: u32 = 8_192;
/// The share of its weight that the least successful kind keeps.
const FLOOR: f64 = 0.25;

pub(in crate::auto) struct Deck<K> {
    entries: Vec<Entry<K>>,
    cards: [u8; CARDS],
    draws: u32,
}

struct Entry<K> {
    kind: K,
    weight: f64,
    tries: f64,
    successes: f64,
}

impl<K: Copy + PartialEq> Deck<K> {
    pub fn new(weights: impl Iterator<Item = (K, f64)>) -> Self {
        let entries = weights
            .map(|(kind, weight)| Entry { kind, weight, tries: 100.0, successes: 1.0 })
            .collect();
        let mut deck = Self { entries, cards: [0; CARDS], draws: 0 };
        deck.deal();
        deck
    }

    #[inline]
    pub fn draw(&mut self, random: &mut Random) -> K {
        self.draws += 1;
        if self.draws == ROUND {
            self.deal();
        }
        let entry = &mut self.entries[self.cards[random.random::<u8>() as usize] as usize];
        entry.tries += 1.0;
        entry.kind
    }

    pub fn reward(&mut self, kind: K) {
        self.entries
            .iter_mut()
            .filter(|entry| entry.kind == kind)
            .for_each(|entry| entry.successes += 1.0);
    }

    fn deal(&mut self) {
        let rate = |entry: &Entry<K>| (entry.successes + 0.1) / (entry.tries + 1.0);
        let best = self.entries.iter().map(rate).fold(0.0, f64::max);
        let odds: Vec<_> = self
            .entries
            .iter()
            .map(|entry| entry.weight * (rate(entry) / best).sqrt().max(FLOOR))
            .collect();
        let (total, mut dealt, mut first) = (odds.iter().sum::<f64>(), 0.0, 0);
        for (number, (entry, share)) in self.entries.iter_mut().zip(odds).enumerate() {
            self.cards[first.min(CARDS)..].fill(number as u8);
            dealt += share;
            first = (first + 1).max((dealt / total * CARDS as f64) as usize);
            (entry.tries, entry.successes) = (0.8 * entry.tries, 0.8 * entry.successes);
        }
        self.draws = 0;
    }
}
