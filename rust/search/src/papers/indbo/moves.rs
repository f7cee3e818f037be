//! How beetles move (section 4.1).

use std::f64::consts::PI;

use rand::RngExt;
use rand_distr::StandardNormal;

use crate::Random;

/// The probability that a rolling beetle meets an obstacle, and that it is turned off its course.
const MISHAP: f64 = 0.1;

#[derive(Debug, Clone, Copy)]
pub(super) enum Role {
    Rolling,
    Breeding,
    Foraging,
    Stealing,
}

/// What one beetle steers by. The constants are named as in the paper.
pub(super) struct Surroundings<'a> {
    /// X*, from the population's first front.
    pub local_best: &'a [f64],
    /// X^b, from the archive.
    pub global_best: &'a [f64],
    /// X^W, the population's last.
    pub worst: &'a [f64],
    /// R, which falls from 1 to 0 in the course of a run.
    pub reach: f64,
    pub k: f64,
    pub b: f64,
    pub s: f64,
}

impl Surroundings<'_> {
    /// Moves a beetle on from `keys`, which it reached from `previous`.
    pub fn advance(&self, role: Role, keys: &mut [f64], previous: &[f64], random: &mut Random) {
        match role {
            Role::Rolling if random.random_bool(MISHAP) => {
                dance(keys, previous, PI * random.random::<f64>());
            }
            Role::Rolling => {
                self.roll(keys, previous, if random.random_bool(MISHAP) { -1.0 } else { 1.0 });
            }
            Role::Breeding => self.breed(keys, || random.random()),
            Role::Foraging => self.forage(keys, random.sample(StandardNormal), || random.random()),
            Role::Stealing => self.steal(keys, || random.sample(StandardNormal)),
        }
        for key in keys {
            *key = key.clamp(0.0, 1.0);
        }
    }

    fn roll(&self, keys: &mut [f64], previous: &[f64], alpha: f64) {
        for ((key, previous), worst) in keys.iter_mut().zip(previous).zip(self.worst) {
            *key += alpha * self.k * previous + self.b * (*key - worst).abs();
        }
    }

    fn breed(&self, keys: &mut [f64], mut uniform: impl FnMut() -> f64) {
        for (key, &best) in keys.iter_mut().zip(self.local_best) {
            let (low, high) = self.area(best);
            *key = (best + uniform() * (*key - low) + uniform() * (*key - high)).clamp(low, high);
        }
    }

    fn forage(&self, keys: &mut [f64], normal: f64, mut uniform: impl FnMut() -> f64) {
        for (key, &best) in keys.iter_mut().zip(self.global_best) {
            let (low, high) = self.area(best);
            *key += normal * (*key - low) + uniform() * (*key - high);
        }
    }

    fn steal(&self, keys: &mut [f64], mut normal: impl FnMut() -> f64) {
        for ((key, local), global) in keys.iter_mut().zip(self.local_best).zip(self.global_best) {
            *key = global + self.s * normal() * ((*key - local).abs() + (*key - global).abs());
        }
    }

    /// The bounds of the area for laying eggs or foraging, which shrinks onto `best`.
    fn area(&self, best: f64) -> (f64, f64) {
        (best * (1.0 - self.reach), (best * (1.0 + self.reach)).min(1.0))
    }
}

fn dance(keys: &mut [f64], previous: &[f64], angle: f64) {
    let slope = angle.tan();
    for (key, previous) in keys.iter_mut().zip(previous) {
        *key += slope * (*key - previous).abs();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The areas are [0.2, 0.6] for eggs and [0.4, 1] for foraging.
    const AROUND: Surroundings = Surroundings {
        local_best: &[0.4],
        global_best: &[0.8],
        worst: &[0.9],
        reach: 0.5,
        k: 0.1,
        b: 0.3,
        s: 0.5,
    };

    fn moves_from_a_half_to(expected: f64, step: impl FnOnce(&mut [f64])) {
        let mut keys = [0.5];
        step(&mut keys);
        assert!((keys[0] - expected).abs() < 1e-12, "{} is not {expected}", keys[0]);
    }

    #[test]
    fn each_move_follows_its_equation() {
        moves_from_a_half_to(0.5 - 0.02 + 0.12, |keys| AROUND.roll(keys, &[0.2], -1.0));
        moves_from_a_half_to(0.5 + 0.3, |keys| dance(keys, &[0.2], PI / 4.0));
        moves_from_a_half_to(0.4 + 0.15 - 0.05, |keys| AROUND.breed(keys, || 0.5));
        moves_from_a_half_to(0.5 + 0.2 - 0.25, |keys| AROUND.forage(keys, 2.0, || 0.5));
        moves_from_a_half_to(0.8 - 0.5 * (0.1 + 0.3), |keys| AROUND.steal(keys, || -1.0));
    }

    #[test]
    fn eggs_stay_within_their_area() {
        let mut draws = [1.0, 0.0].into_iter();
        moves_from_a_half_to(0.6, |keys| AROUND.breed(keys, || draws.next().unwrap()));
    }
}
