//! Bark that splits as the stem swells: ridges and plates between furrows which wander, meet and heal.

use ecotone_world::noise::smoothstep;
use glam::{FloatExt, Vec2, Vec3};

use super::slab::{LENGTH, Noise, SIZE, Slab, Spot, lot, random};

pub struct Fissures {
    /// Furrows round the slab.
    count: usize,
    /// How far each strays, in spacings, and the length of its swings.
    wander: f32,
    swing: f32,
    /// How far neighbours swing toward each other and apart by turns, which braids the ridges.
    braid: f32,
    half_width: f32,
    depth: f32,
    /// How far the edges are torn.
    raggedness: f32,
    /// Cracks across each ridge of the slab, and their width and depth over a furrow's.
    cracks: i32,
    crack_size: f32,
    /// The heights of the flakes on the ridges, and of the fibres along them.
    flakes: f32,
    fibres: f32,
    /// The fresh bark on a furrow's walls, beside the weathered top.
    wall: Vec3,
}

/// Oak: narrow, blocky ridges.
pub const FURROWED: Fissures = Fissures {
    count: 16,
    wander: 0.42,
    swing: 128.0,
    braid: 0.25,
    half_width: 14.0,
    depth: 16.0,
    raggedness: 4.0,
    cracks: 17,
    crack_size: 0.42,
    flakes: 0.7,
    fibres: 0.7,
    wall: Vec3::new(0.72, 0.6, 0.48),
};
/// Ash: a net of long diamonds.
pub const INTERLACED: Fissures = Fissures {
    count: 24,
    wander: 0.4,
    swing: 85.0,
    braid: 0.36,
    half_width: 8.5,
    depth: 9.0,
    raggedness: 2.2,
    cracks: 14,
    crack_size: 0.22,
    flakes: 0.35,
    fibres: 0.45,
    wall: Vec3::new(0.72, 0.64, 0.54),
};
/// Pine: broad plates that shed thin flakes.
pub const PLATED: Fissures = Fissures {
    count: 10,
    wander: 0.45,
    swing: 170.0,
    braid: 0.25,
    half_width: 11.0,
    depth: 13.0,
    raggedness: 5.5,
    cracks: 6,
    crack_size: 0.6,
    flakes: 1.4,
    fibres: 0.25,
    wall: Vec3::new(0.7, 0.56, 0.46),
};
/// Redwood: long, soft ropes.
pub const FIBROUS: Fissures = Fissures {
    count: 12,
    wander: 0.55,
    swing: 256.0,
    braid: 0.25,
    half_width: 19.0,
    depth: 19.0,
    raggedness: 1.8,
    cracks: 3,
    crack_size: 0.1,
    flakes: 0.15,
    fibres: 2.6,
    wall: Vec3::new(0.8, 0.64, 0.52),
};
/// Dead wood that has lost its bark: grain, and the checks in which it has dried.
pub const WEATHERED: Fissures = Fissures {
    count: 13,
    wander: 0.35,
    swing: 340.0,
    braid: 0.0,
    half_width: 2.6,
    depth: 6.0,
    raggedness: 1.0,
    cracks: 2,
    crack_size: 0.1,
    flakes: 0.0,
    fibres: 1.2,
    wall: Vec3::new(0.6, 0.52, 0.44),
};

impl Fissures {
    /// For each row, where each furrow lies and how open it is.
    fn courses(&self) -> Vec<Vec<(f32, f32)>> {
        let (mut random, spacing) = (random(self.count as u64), SIZE.x / self.count as f32);
        let turns = (SIZE.y / self.swing).round() as usize;
        let mut rows = vec![Vec::new(); LENGTH];
        for furrow in 0..self.count {
            let shift = 0.7 * random.unit();
            let corner = |turn: usize| {
                let side = if (furrow + turn).is_multiple_of(2) { self.braid } else { -self.braid };
                Vec2::new(side + self.wander * random.signed(), random.between(0.15, 1.5).min(1.15))
            };
            let corners: Vec<Vec2> = (0..turns).map(corner).collect();
            for (y, row) in rows.iter_mut().enumerate() {
                let along = (y * turns) as f32 / SIZE.y + shift;
                let corner = |step: usize| corners[(along as usize + step) % turns];
                let course = corner(0).lerp(corner(1), along.fract().lerp(smoothstep(0.0, 1.0, along.fract()), 0.4));
                row.push(((furrow as f32 + course.x) * spacing, course.y));
            }
        }
        rows
    }

    pub fn paint(&self) -> Slab {
        let courses = self.courses();
        let [tear, grit, flaking, fibre, stain] =
            [(1, 22.0, 20.0, 4), (2, 3.0, 4.0, 2), (3, 26.0, 44.0, 4), (4, 5.0, 110.0, 3), (5, 70.0, 120.0, 4)]
                .map(|(seed, across, along, octaves)| Noise::new(seed, across, along, octaves));
        Slab::from_fn(|at| {
            let torn = at + self.raggedness * tear.push(at);
            let row = &courses[(torn.y + SIZE.y) as usize % LENGTH];
            let near = (torn.x / SIZE.x * self.count as f32) as i32;
            // The deepest cut here, and the nearest furrow on the left, which names the ridge.
            let (mut cut, mut ridge, mut from_left) = (-1.0_f32, 0, f32::MAX);
            for furrow in near - 2..=near + 3 {
                let wrapped = furrow.rem_euclid(self.count as i32);
                let (x, opening) = row[wrapped as usize];
                let offset = torn.x - x - (furrow - wrapped) as f32 * SIZE.x / self.count as f32;
                cut = cut.max(opening - offset.abs() / self.half_width);
                if (0.0..from_left).contains(&offset) {
                    (ridge, from_left) = (wrapped, offset);
                }
            }
            let (crack, block) = self.crack(ridge, torn.y + from_left * (lot(6, ridge, 0) - 0.5));
            // A ridge is rounded off toward its furrows.
            let shoulder = (1.0 + cut.max(crack).min(0.0)).powi(2);
            let cut = cut.max(crack).clamp(0.0, 1.0);

            // The walls show the yearly layers of cork as ledges.
            let ledge = (cut * 5.0 + 0.7 * stain.at(at)).rem_euclid(1.0);
            let wall = smoothstep(0.0, 0.6, cut);
            let flaked = 2.6 * flaking.at(torn + block * SIZE) + 8.0;
            let layer = flaked as i32;
            let strand = fibre.at(Vec2::new(from_left.min(SIZE.x) + 61.0 * ridge as f32, at.y));
            // Each flake casts a hairline of shade.
            let crazing = self.flakes.min(1.0) * smoothstep(0.78, 1.0, flaked.fract());
            let height = -self.depth * (cut + 0.15 * shoulder + 0.07 * wall * (0.5 - ledge))
                + (1.0 - wall) * (0.22 * self.depth * (block - 0.5) + self.flakes * (layer - 8) as f32)
                + self.fibres * strand
                + 0.45 * grit.at(at);

            let flake = lot(7, layer, (block * 64.0) as i32) - 0.5;
            let freshness = (self.flakes * flake + 0.5 * stain.at(at)).clamp(-0.8, 0.8);
            let top = (1.0 + freshness * Vec3::new(0.08, -0.03, -0.14))
                * (0.88 + 0.24 * block + 0.13 * self.flakes * (layer - 8) as f32).max(0.4);
            let colour = top.lerp(self.wall * (0.85 + 0.3 * ledge), wall)
                * (1.0 - 0.55 * smoothstep(0.4, 1.0, cut))
                * (1.1 - 0.25 * shoulder)
                * (1.0 - 0.45 * crazing)
                * (1.0 + 0.24 * grit.at(at) + 0.14 * tear.at(2.0 * at) + 0.16 * self.fibres.min(2.0) * strand);
            Spot { height, colour }
        })
    }

    /// How deeply a ridge is cracked across at `y`, and a random number for the block that lies there.
    fn crack(&self, ridge: i32, y: f32) -> (f32, f32) {
        let spacing = SIZE.y / self.cracks as f32;
        let cell = ((y + SIZE.y) / spacing) as i32 - self.cracks;
        let (mut cut, mut block) = (-1.0_f32, 0.0);
        for crack in cell - 1..=cell + 1 {
            let chance = lot(8, ridge, crack.rem_euclid(self.cracks));
            let offset = y - (crack as f32 + chance) * spacing;
            let other = (chance * 97.0).fract();
            cut = cut.max(self.crack_size * 1.5 * other - offset.abs() / self.half_width);
            if offset >= 0.0 {
                block = other;
            }
        }
        (cut, block)
    }
}
