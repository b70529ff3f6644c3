//! Carries the sky's light and the sun's through a haze of leaves, by discrete ordinates.
//!
//! Light in each of 30 directions is swept through the grid, slab by slab. A first round finds what falls on the leaves
//! and the ground, and a second carries what they scatter of it. The ground is taken to be level.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};
use rayon::prelude::*;

use super::grid::{LeafGrid, Placement};

/// The sines of the elevations of three belts of equal area, and the directions in each.
const BELTS: [(f32, u32); 3] = [(1.0 / 6.0, 6), (0.5, 5), (5.0 / 6.0, 4)];
/// The share of scattered light that meets another leaf, for the rounds that are not run.
const RECOLLISION: f32 = 0.7;

/// The light at a point, as the first two bands of spherical harmonics. In each vector x, y and z are scattered light,
/// by colour, and w is the share of the sky in sight.
#[derive(Debug, Clone, Copy, Default)]
pub struct Probe {
    /// Over all directions.
    pub mean: Vec4,
    /// The same, weighted by each direction's east, north and up.
    pub moments: [Vec4; 3],
}

impl Probe {
    /// What a surface that faces a direction gets, as irradiance over pi.
    #[inline]
    pub fn facing(&self, normal: Vec3) -> Vec4 {
        let [x, y, z] = self.moments;
        (self.mean + 2.0 * (x * normal.x + y * normal.y + z * normal.z)).max(Vec4::ZERO)
    }

    #[inline]
    fn plus(self, other: Self, weight: f32) -> Self {
        let moments = std::array::from_fn(|axis| self.moments[axis] + weight * other.moments[axis]);
        Self { mean: self.mean + weight * other.mean, moments }
    }
}

/// What lights a grid. Each light is irradiance over pi.
pub struct Sources<'a> {
    pub sun: Vec3,
    pub sunlight: Vec3,
    pub skylight: Vec3,
    /// The share of the sun that the hills leave the ground at a point.
    pub past_hills: &'a (dyn Fn(Vec2) -> f32 + Sync),
    /// The ground's albedo at a point, under a share of the sky.
    pub ground_albedo: &'a (dyn Fn(Vec2, f32) -> Vec3 + Sync),
    /// The light that comes in at the sides. Without it they are open.
    pub surroundings: Option<&'a LightGrid>,
}

pub struct LightGrid {
    pub leaves: LeafGrid,
    pub probes: Vec<Probe>,
    /// By column: the share of the sun that the hills leave its ground.
    past_hills: Vec<f32>,
}

impl LightGrid {
    pub fn new(leaves: LeafGrid, sources: &Sources) -> Self {
        let _span = tracing::debug_span!("carry light").entered();
        let placement = leaves.placement;
        let (columns, foot_m) = (placement.columns(), |cell| placement.centre_m(cell).truncate());
        let past_hills: Vec<f32> =
            (0..columns).into_par_iter().map(|cell| (sources.past_hills)(foot_m(cell))).collect();
        let sun_at = |cell: usize| {
            if sources.sun.z <= 0.0 || (leaves.cells[cell].w == 0.0 && cell >= columns) {
                return 0.0;
            }
            let from_m = placement.centre_m(cell) + Vec3::Z * leaves.ground_m[cell % columns];
            past_hills[cell % columns] * (-leaves.optical_depth(from_m, sources.sun, placement.size_m().x)).exp()
        };
        let sun_shares: Vec<f32> = (0..placement.count()).into_par_iter().map(sun_at).collect();

        let mut probes = vec![Probe::default(); placement.count()];
        for _round in 0..2 {
            // A leaf sends out what it scatters of the light from all sides. The sun's mean over them is a quarter.
            let glow = |((cell, probe), sun_share): ((&Vec4, &Probe), &f32)| {
                let falling = probe.mean.xyz() / (1.0 - RECOLLISION * cell.xyz())
                    + probe.mean.w * sources.skylight
                    + sun_share / 4.0 * sources.sunlight;
                (cell.xyz() * falling).extend(cell.w)
            };
            let glows: Vec<Vec4> = leaves.cells.iter().zip(&probes).zip(&sun_shares).map(glow).collect();
            let ground = |cell: usize| {
                let above = probes[cell].facing(Vec3::Z);
                let falling = above.xyz()
                    + above.w * sources.skylight
                    + sun_shares[cell] * sources.sun.z.max(0.0) * sources.sunlight;
                ((sources.ground_albedo)(foot_m(cell), above.w.max(sun_shares[cell])) * falling).extend(0.0)
            };
            let ground: Vec<Vec4> = (0..columns).into_par_iter().map(ground).collect();
            // The two hemispheres are summed in a fixed order, so that the result does not depend on the threads.
            let hemisphere = |sign: f32| {
                let mut sums = vec![Probe::default(); placement.count()];
                for (direction, weight) in directions(sign) {
                    Sweep { placement, glows: &glows, ground: &ground, sources, direction, weight }.add_to(&mut sums);
                }
                sums
            };
            let (upper, lower) = rayon::join(|| hemisphere(1.0), || hemisphere(-1.0));
            probes = upper.into_iter().zip(lower).map(|(upper, lower)| upper.plus(lower, 1.0)).collect();
        }
        Self { leaves, probes, past_hills }
    }

    /// The share of the sun that the hills leave a point. Above the grid it is all.
    pub fn sun_at(&self, point_m: Vec3) -> f32 {
        let placement = self.leaves.placement;
        let corners = placement.around(point_m.with_z(0.0)).into_iter();
        let on_ground: f32 = corners.map(|(cell, weight)| weight * self.past_hills[cell % placement.columns()]).sum();
        on_ground.max(point_m.z / placement.size_m().z).min(1.0)
    }

    /// At east, north and a height above the ground.
    pub fn probe(&self, point_m: Vec3) -> Probe {
        let corners = self.leaves.placement.around(point_m).into_iter();
        corners.fold(Probe::default(), |sum, (cell, weight)| sum.plus(self.probes[cell], weight))
    }
}

/// Toward where the light comes from, each with its share of the sphere.
fn directions(sign: f32) -> impl Iterator<Item = (Vec3, f32)> {
    BELTS.into_iter().flat_map(move |(z, count)| {
        // Each belt is turned by its own angle, so that no two line up.
        let level = move |step: u32| Vec2::from_angle(TAU * step as f32 / count as f32 + 2.0 * z * sign);
        (0..count).map(move |step| ((level(step) * (1.0 - z * z).sqrt()).extend(sign * z), 1.0 / (6 * count) as f32))
    })
}

struct Sweep<'a> {
    placement: Placement,
    /// By cell: the radiance of its leaves, and their extinction per metre.
    glows: &'a [Vec4],
    /// By column: the ground's radiance.
    ground: &'a [Vec4],
    sources: &'a Sources<'a>,
    direction: Vec3,
    weight: f32,
}

impl Sweep<'_> {
    /// Goes slab by slab along the axis that the light crosses fastest. Each cell takes its light from between four of
    /// the last slab's, and that blur stands in for the directions that lie between those swept.
    fn add_to(&self, sums: &mut [Probe]) {
        let cells = self.placement.cells.to_array().map(|count| count as usize);
        let strides = [1, cells[0], cells[0] * cells[1]];
        let crossing = self.direction / self.placement.cell_m;
        let along = crossing.abs().max_position();
        let [inner, outer] = [[1, 2], [0, 2], [0, 1]][along];
        let (step, step_m) = (crossing / crossing[along].abs(), crossing[along].abs().recip());
        let slab_at = |count: usize| if step[along] > 0.0 { cells[along] - 1 - count } else { count };

        // A slab with a rim of one cell, which holds what comes in from outside the grid.
        let row = cells[inner] + 2;
        let mut last = vec![Vec4::ZERO; row * (cells[outer] + 2)];
        let mut next = last.clone();
        let upstream = |share: f32| if share < 0.0 { (0, 1.0 + share) } else { (1, share) };
        let [(first_u, part_u), (first_v, part_v)] = [step[inner], step[outer]].map(upstream);
        for count in 0..cells[along] {
            let slab = slab_at(count);
            let mut enter = |u: usize, v: usize| {
                let mut place = [0; 3];
                place[along] = slab as isize + if count == 0 { step[along] as isize } else { 0 };
                (place[inner], place[outer]) = (u as isize - 1, v as isize - 1);
                last[v * row + u] = self.inflow(place);
            };
            if count == 0 {
                (0..cells[outer] + 2).for_each(|v| (0..row).for_each(|u| enter(u, v)));
            } else {
                (0..cells[outer] + 2).for_each(|v| enter(first_u * (row - 1), v));
                (0..row).for_each(|u| enter(u, first_v * (cells[outer] + 1)));
            }
            for v in 0..cells[outer] {
                let [near, far] = [0, 1].map(|side| &last[(v + first_v + side) * row + first_u..][..row - 1]);
                let first_cell = slab * strides[along] + v * strides[outer];
                for (u, leaving) in next[(v + 1) * row + 1..][..cells[inner]].iter_mut().enumerate() {
                    let cell = first_cell + u * strides[inner];
                    let entering = near[u].lerp(near[u + 1], part_u).lerp(far[u].lerp(far[u + 1], part_u), part_v);
                    // The first terms of exp(x), for half the cell.
                    let (glow, half) = (self.glows[cell].with_w(0.0), 0.5 * self.glows[cell].w * step_m);
                    let passing = 1.0 / (1.0 + half * (1.0 + 0.5 * half));
                    let middle = glow.lerp(entering, passing);
                    *leaving = glow.lerp(middle, passing);
                    let (sum, share) = (&mut sums[cell], self.weight * middle);
                    sum.mean += share;
                    sum.moments[0] += share * self.direction.x;
                    sum.moments[1] += share * self.direction.y;
                    sum.moments[2] += share * self.direction.z;
                }
            }
            std::mem::swap(&mut last, &mut next);
        }
    }

    /// The light that comes from a cell just outside the grid.
    fn inflow(&self, place: [isize; 3]) -> Vec4 {
        let Placement { origin_m, cell_m, cells } = self.placement;
        let [x, y] = [0, 1].map(|axis| place[axis].clamp(0, cells[axis] as isize - 1) as usize);
        let open = if self.direction.z > 0.0 { Vec4::W } else { self.ground[y * cells.x as usize + x] };
        let Some(around) = self.sources.surroundings.filter(|_| (0..cells.z as isize).contains(&place[2])) else {
            return open;
        };
        let point_m = origin_m.extend(0.0) + (Vec3::from(place.map(|index| index as f32)) + 0.5) * cell_m;
        let Some(cell) = around.leaves.placement.cell_at(point_m) else { return open };
        // The sky lies in the upper half alone.
        let probe = &around.probes[cell];
        let sky =
            if self.direction.z > 0.0 { (2.0 * probe.facing(self.direction.with_z(0.0)).w).min(1.0) } else { 0.0 };
        probe.facing(self.direction).with_w(sky)
    }
}

#[cfg(test)]
mod tests {
    use glam::UVec3;

    use super::*;

    /// The light on the ground in the middle of a wide, level layer of leaves.
    fn under_layer(optical_depth: f32, scattering: f32, ground_albedo: f32) -> Probe {
        let placement =
            Placement { origin_m: Vec2::ZERO, cell_m: Vec3::new(8.0, 8.0, 1.0), cells: UVec3::new(32, 32, 12) };
        let cell = |cell: usize| {
            let is_leafy = (2.0..10.0).contains(&placement.centre_m(cell).z);
            Vec3::splat(scattering).extend(if is_leafy { optical_depth / 8.0 } else { 0.0 })
        };
        let leaves =
            LeafGrid { placement, ground_m: vec![0.0; 32 * 32], cells: (0..placement.count()).map(cell).collect() };
        let sources = Sources {
            sun: Vec3::Z,
            sunlight: Vec3::ONE,
            skylight: Vec3::ONE,
            past_hills: &|_| 1.0,
            ground_albedo: &|_, _| Vec3::splat(ground_albedo),
            surroundings: None,
        };
        LightGrid::new(leaves, &sources).probe(Vec3::new(128.0, 128.0, 0.5))
    }

    #[test]
    fn open_ground_sees_all_the_sky_a_wall_half_and_a_ceiling_the_grounds_light() {
        let open = under_layer(0.0, 0.0, 0.25);
        let [floor, wall, ceiling] = [Vec3::Z, Vec3::X, Vec3::NEG_Z].map(|normal| open.facing(normal));
        assert!(floor.abs_diff_eq(Vec4::W, 1e-3), "{floor}");
        assert!(wall.abs_diff_eq(Vec4::new(0.25, 0.25, 0.25, 0.5), 1e-3), "{wall}");
        assert!(ceiling.abs_diff_eq(Vec4::new(0.5, 0.5, 0.5, 0.0), 1e-3), "{ceiling}");
    }

    #[test]
    fn black_leaves_dim_the_sky_as_the_exponential_integral_says_and_pale_ones_add_light() {
        // The mean over the sphere is E2(depth) / 2, and E2(1) = 0.1485.
        let black = under_layer(1.0, 0.0, 0.0).mean;
        assert!((black.w / 0.0742 - 1.0).abs() < 0.1 && black.x == 0.0, "{black}");
        let pale = under_layer(1.0, 0.3, 0.0);
        assert!(pale.mean.w == black.w && (0.03..0.3).contains(&pale.facing(Vec3::Z).x), "{pale:?}");
    }
}
