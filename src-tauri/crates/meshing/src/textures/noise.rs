//! Patterns that tile over the unit square.

use glam::{IVec2, Vec2};

/// Tiling noise with `across` x `along` features over the unit square.
pub fn noise(seed: u64, uv: Vec2, across: i32, along: i32, octaves: u32) -> f32 {
    let period = IVec2::new(across, along);
    ecotone_world::noise::fractal_tiling(seed, uv * period.as_vec2(), period, octaves)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_meets_itself_at_the_edges() {
        let patterns = |uv| Vec2::new(noise(3, uv, 8, 7, 1), noise(1, uv, 3, 5, 3));
        for along in (0..20).map(|step| step as f32 / 20.0) {
            assert!(patterns(Vec2::new(0.0, along)).distance(patterns(Vec2::new(1.0, along))) < 1e-4);
            assert!(patterns(Vec2::new(along, 0.0)).distance(patterns(Vec2::new(along, 1.0))) < 1e-4);
        }
        assert!(patterns(Vec2::ZERO).distance(patterns(Vec2::splat(0.4))) > 0.01);
    }
}
