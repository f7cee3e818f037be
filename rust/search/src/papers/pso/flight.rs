//! Where particles begin, and how they move (Equation 17).

use rand::{Rng, RngExt};

use crate::Random;

/// The components that are moved with one draw of random bytes.
const BLOCK: usize = 64;

/// Single precision is ample for keys, and doubles what one vector instruction moves.
pub(super) struct Particle {
    pub position: Vec<f32>,
    velocity: Vec<f32>,
    /// The best position that it has had.
    pub best: Vec<f32>,
}

impl Particle {
    /// A particle at rest.
    pub fn at(position: Vec<f32>) -> Self {
        Self { velocity: vec![0.0; position.len()], best: position.clone(), position }
    }
}

/// The rules of one iteration.
pub(super) struct Flight {
    pub inertia: f32,
    pub cognitive: f32,
    pub social: f32,
    /// Whether a component moves only with a probability that rises with its speed.
    pub sigmoid: bool,
}

impl Flight {
    /// Moves a particle, which is drawn to its own best position and to the swarm's.
    pub fn advance(&self, particle: &mut Particle, swarm_best: &[f32], random: &mut Random) {
        let mut bytes = [[0; 4]; BLOCK];
        for begin in (0..swarm_best.len()).step_by(BLOCK) {
            let block = begin..swarm_best.len().min(begin + BLOCK);
            let (position, velocity) =
                (&mut particle.position[block.clone()], &mut particle.velocity[block.clone()]);
            let (own, common) = (&particle.best[block.clone()], &swarm_best[block]);
            // Drawing the numbers first leaves loops that compile to vector instructions.
            random.fill_bytes(bytes.as_flattened_mut());
            for (at, &bytes) in bytes[..position.len()].iter().enumerate() {
                let pulls = [own[at] - position[at], common[at] - position[at]];
                velocity[at] = self.accelerate(velocity[at], pulls, two_uniforms(bytes));
            }
            let step = |(key, speed): (&mut f32, &f32)| *key = (*key + speed).clamp(0.0, 1.0);
            let moves = position.iter_mut().zip(&*velocity);
            if self.sigmoid {
                let sigmoid = |speed: f32| (1.0 + (-speed.abs()).exp()).recip();
                moves.filter(|&(_, &speed)| random.random::<f32>() < sigmoid(speed)).for_each(step);
            } else {
                moves.for_each(step);
            }
        }
    }

    #[inline(always)]
    fn accelerate(&self, speed: f32, [to_own, to_common]: [f32; 2], [r1, r2]: [f32; 2]) -> f32 {
        /// Far below what a key can resolve. A speed left to decay further would become
        /// subnormal, and slow every operation on it.
        const STILL: f32 = 1e-20;
        let speed =
            self.inertia * speed + self.cognitive * r1 * to_own + self.social * r2 * to_common;
        if speed.abs() < STILL { 0.0 } else { speed }
    }
}

/// Two numbers in [0, 1) of 16 bits each.
#[inline(always)]
fn two_uniforms(bytes: [u8; 4]) -> [f32; 2] {
    let bits = u32::from_le_bytes(bytes);
    [f32::from(bits as u16) / 65536.0, f32::from((bits >> 16) as u16) / 65536.0]
}

/// The orbit of a random number under `l <- 4 l (1 - l)`.
pub(super) fn logistic_map(random: &mut Random) -> impl Iterator<Item = f32> {
    let mut level = 0.0;
    std::iter::repeat_with(move || {
        level = next_level(level, random);
        level as f32
    })
}

/// The map dies at the multiples of a quarter, so an orbit that comes near one begins anew.
fn next_level(level: f64, random: &mut Random) -> f64 {
    let mut next = 4.0 * level * (1.0 - level);
    while (4.0 * next - (4.0 * next).round()).abs() < 1e-9 {
        next = random.random();
    }
    next
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    const FLIGHT: Flight = Flight { inertia: 0.5, cognitive: 2.0, social: 1.0, sigmoid: false };

    #[test]
    fn velocity_follows_equation_17() {
        assert!((FLIGHT.accelerate(0.2, [0.3, -0.4], [0.5, 0.25]) - 0.3).abs() < 1e-6);
    }

    #[test]
    fn positions_are_clipped_and_the_sigmoid_holds_some_back() {
        let arrivals = |sigmoid| {
            let mut particle =
                Particle { velocity: vec![1.0; 1000], ..Particle::at(vec![0.9; 1000]) };
            Flight { sigmoid, ..FLIGHT }.advance(
                &mut particle,
                &[0.9; 1000],
                &mut Random::seed_from_u64(1),
            );
            particle.position.iter().filter(|&&key| (key - 1.0).abs() < 1e-6).count()
        };
        assert_eq!(arrivals(false), 1000);
        // The sigmoid of 0.5 is 0.62.
        assert!((580..660).contains(&arrivals(true)));
    }

    #[test]
    fn the_logistic_map_steers_clear_of_its_dead_ends() {
        let mut random = Random::seed_from_u64(1);
        assert!((next_level(0.1, &mut random) - 0.36).abs() < 1e-12);
        for dead in [0.0, 0.25, 0.5, 0.75, 1.0] {
            assert!((4.0 * next_level(dead, &mut random)).fract() > 0.0);
        }
    }
}
