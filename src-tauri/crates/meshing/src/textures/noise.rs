//! Patterns that tile over the unit square.

use ecotone_world::{Purpose, Random};
use glam::{IVec2, Vec2};

/// Tiling cells about random points: how far a point is from its cell's edge, and a random number for that cell.
pub fn voronoi(seed: u64, uv: Vec2, count: IVec2) -> (f32, f32) {
    let point = uv * count.as_vec2();
    let (mut nearest, mut second, mut value) = (f32::MAX, f32::MAX, 0.0);
    for neighbour in 0..9 {
        let cell = point.floor().as_ivec2() + IVec2::new(neighbour % 3 - 1, neighbour / 3 - 1);
        let wrapped = cell.rem_euclid(count);
        let mut random = Random::new(seed, wrapped.x as u64, wrapped.y as u32, Purpose::Drawing);
        let distance = point.distance(cell.as_vec2() + Vec2::new(random.unit(), random.unit()));
        if distance < nearest {
            (second, nearest, value) = (nearest, distance, random.unit());
        } else {
            second = second.min(distance);
        }
    }
    (second - nearest, value)
}

/// Tiling noise with `across` x `along` features over the unit square.
pub fn noise(seed: u64, uv: Vec2, across: i32, along: i32, octaves: u32) -> f32 {
    let period = IVec2::new(across, along);
    ecotone_world::noise::fractal_tiling(seed, uv * period.as_vec2(), period, octaves)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_patterns_meet_themselves_at_the_edges() {
        let patterns = |uv| Vec2::new(voronoi(3, uv, IVec2::new(8, 7)).0, noise(1, uv, 3, 5, 3));
        for along in (0..20).map(|step| step as f32 / 20.0) {
            assert!(patterns(Vec2::new(0.0, along)).distance(patterns(Vec2::new(1.0, along))) < 1e-4);
            assert!(patterns(Vec2::new(along, 0.0)).distance(patterns(Vec2::new(along, 1.0))) < 1e-4);
        }
        assert!(patterns(Vec2::ZERO).distance(patterns(Vec2::splat(0.4))) > 0.01);
    }
}
