//! Random numbers keyed by seed, subject, step and purpose.
//!
//! No generator outlives its subject, so a result depends neither on thread order nor on what happens far away.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

/// Keeps the streams of one subject apart. The values are part of a run's result: never renumber them.
#[derive(Debug, Clone, Copy)]
pub enum Purpose {
    Terrain = 1,
    Germination = 2,
    Branching = 3,
    /// What a plant keeps for life: its lifespan and its size.
    Lifespan = 4,
    Death = 5,
    Seeding = 6,
    SeedRain = 7,
    /// Shapes that no model grows, such as a stand-in's turn or a texture.
    Drawing = 8,
    Decay = 9,
    Disturbance = 10,
    Planting = 11,
    /// Which plots of ground a painted density leaves open.
    Plot = 12,
    /// Seeds on the ground that is painted for a species.
    Sowing = 13,
    Weather = 14,
    Canopy = 15,
    Training = 16,
    Species = 17,
    Understorey = 18,
    Refinement = 19,
    Sky = 20,
    /// The error in the coarse light of a plant outside the detail region.
    Luck = 21,
}

/// A short stream of random numbers (SplitMix64).
#[derive(Debug, Clone)]
pub struct Random(u64);

const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// SplitMix64's mixing function, with its constants.
#[inline]
fn scramble(mut z: u64) -> u64 {
    z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ (z >> 31)
}

impl Random {
    #[inline]
    pub fn new(seed: u64, subject: u64, step: u32, purpose: Purpose) -> Self {
        let moment = u64::from(step) << 8 | purpose as u64;
        Self(scramble(scramble(scramble(seed.wrapping_add(GOLDEN_GAMMA)) ^ subject).wrapping_add(moment)))
    }

    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(GOLDEN_GAMMA);
        scramble(self.0)
    }

    /// Uniform in [0, 1).
    #[inline]
    pub fn unit(&mut self) -> f32 {
        (self.bits() >> 40) as f32 / (1 << 24) as f32
    }

    #[inline]
    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        low + (high - low) * self.unit()
    }

    /// Uniform in [-1, 1).
    #[inline]
    pub fn signed(&mut self) -> f32 {
        self.between(-1.0, 1.0)
    }

    #[inline]
    pub fn chance(&mut self, probability: f32) -> bool {
        self.unit() < probability
    }

    /// A whole number whose expectation is `mean`.
    #[inline]
    pub fn count(&mut self, mean: f32) -> u32 {
        (mean + self.unit()) as u32
    }

    /// Uniform in the cube from -1 to 1.
    #[inline]
    pub fn in_cube(&mut self) -> Vec3 {
        Vec3::new(self.signed(), self.signed(), self.signed())
    }

    /// Two independent standard normal values.
    pub fn gaussian_pair(&mut self) -> Vec2 {
        let radius = (-2.0 * (1.0 - self.unit()).ln()).sqrt();
        Vec2::from_angle(TAU * self.unit()) * radius
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_part_of_the_key_changes_the_stream() {
        let first = |seed, subject, step, purpose| Random::new(seed, subject, step, purpose).bits();
        let base = first(1, 2, 3, Purpose::Death);
        assert_eq!(base, first(1, 2, 3, Purpose::Death));
        assert_ne!(base, first(2, 2, 3, Purpose::Death));
        assert_ne!(base, first(2, 1, 3, Purpose::Death));
        assert_ne!(base, first(1, 2, 4, Purpose::Death));
        assert_ne!(base, first(1, 2, 3, Purpose::Seeding));
    }

    #[test]
    fn first_draws_of_neighbouring_subjects_follow_their_distributions() {
        let draws = 100_000;
        let streams = || (0..draws).map(|subject| Random::new(0, subject, 0, Purpose::Seeding));
        let within_one_sigma = streams().filter(|random| random.clone().gaussian_pair().length() < 1.0).count();
        // A two-dimensional normal holds 1 - exp(-1/2) within one sigma.
        assert!((within_one_sigma as f32 / draws as f32 - 0.3935).abs() < 0.005);
        let total: u32 = streams().map(|mut random| random.count(2.3)).sum();
        assert!((total as f32 / draws as f32 - 2.3).abs() < 0.01);
    }
}
