//! Places the items of one kind on a square of ground.

use std::f32::consts::TAU;

use bytemuck::{Pod, Zeroable};
use ecotone_world::{Purpose, Random, World};
use glam::{IVec2, Vec2, Vec3};

use super::kind::{Finish, Footing, Kind, VARIANTS};
use super::spot::Spot;
use super::{Floor, ramp};
use crate::land::Land;
use crate::textures::ground_materials::patch_noise_at;

/// A kind's squares are this share of its reach across, so that a view needs about as many of each kind's.
const SQUARE_PER_REACH: f32 = 0.25;
/// Crops stand in rows from south to north, as in `ground_cover.wgsl`.
const CROP_ROW_M: f32 = 0.8;
/// The patch noise has seven features across.
const FEATURES: f32 = 7.0;
/// The logistic curve of this slope is close to the normal distribution.
const LOGIT_PER_DEVIATION: f32 = 1.7;
/// In standard deviations: the fringe over which a colony thins out.
const COLONY_EDGES: [f32; 2] = [-0.6, 0.6];
/// Items fade at different distances, from this share of the kind's reach on, so that no line shows where they end.
const LEAST_REACH: f32 = 0.55;
/// Grass lies over in swathes of about this width, by up to about this slope.
const SWATHE_M: f32 = 2.2;
const SWATHE_LEAN: f32 = 0.16;
/// The ground's slope is taken over this share of an item's width.
const SLOPE_SPAN_M: f32 = 0.4;

/// A model, placed. A point of the model is scaled, turned about z, leant, and then sheared to lie on the slope.
#[repr(C)]
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[non_exhaustive]
pub struct Item {
    /// On the ground.
    pub position_m: Vec3,
    /// The factor on the model's height.
    pub height: f32,
    /// Where the model's x axis points. Its length is the factor on the model's width.
    pub axis: Vec2,
    /// The ground's rise along x and along y.
    pub slope: Vec2,
    /// Linear.
    pub tint: Vec3,
    /// See [`Vertex::resistance`](super::Vertex::resistance).
    pub ageing: f32,
    /// The shift for each metre of height.
    pub lean: Vec2,
    /// The distance at which it has faded away.
    pub reach_m: f32,
    /// The share of the sky's light that the trees leave it.
    pub light: f32,
    /// Its kind's [`Finish`], as a number.
    pub finish: u32,
    /// Which of its kind's models it is.
    pub variant: u32,
}

impl Kind {
    /// The side of the squares in which its items are placed.
    pub fn square_m(&self) -> f32 {
        SQUARE_PER_REACH * self.reach_m
    }
}

impl Floor {
    /// The items in a square, which is counted from the terrain's corner. `world` is the one that it was made of.
    pub fn items(&self, world: &World, land: &Land, kind: &Kind, square: IVec2) -> Vec<Item> {
        let (side_m, seed) = (kind.square_m(), kind.seed());
        let subject = u64::from(square.x as u32) << 32 | u64::from(square.y as u32);
        // One try in each cell of a grid, which leaves neither the holes nor the heaps of pure chance.
        let cells = (side_m * kind.per_m2.sqrt()).ceil() as u32;
        let chance = kind.per_m2 * (side_m / cells as f32).powi(2);
        let item = |cell: u32| {
            let mut random = Random::new(seed, subject, cell, Purpose::Drawing);
            let within = Vec2::new((cell % cells) as f32 + random.unit(), (cell / cells) as f32 + random.unit());
            let mut point_m = (square.as_vec2() + within / cells as f32) * side_m;
            if kind.footing == Footing::Rows {
                point_m.x = CROP_ROW_M * (point_m.x / CROP_ROW_M).round();
            }
            let spot = Spot::at(self, world, land, point_m)?;
            random
                .chance(chance * presence(kind, seed, &spot, point_m))
                .then(|| place(land, kind, &spot, point_m, random))
        };
        (0..cells * cells).filter_map(item).collect()
    }
}

/// From 0 to 1.
fn presence(kind: &Kind, seed: u64, spot: &Spot, point_m: Vec2) -> f32 {
    let is_tilled = spot.crop > 0.0;
    let room = match kind.footing {
        Footing::Soil => spot.free * spot.rootable * f32::from(!is_tilled),
        Footing::Ground => spot.free * f32::from(!is_tilled),
        Footing::Rows => spot.free * spot.rootable * f32::from(is_tilled),
        Footing::Bed => 1.0 - spot.free,
    };
    let abundance = (kind.abundance)(spot).clamp(0.0, 1.0);
    if kind.colony_m == 0.0 || abundance == 0.0 {
        return room * abundance;
    }
    let shift = Vec2::new((seed % 97) as f32 / 97.0, (seed % 89) as f32 / 89.0);
    let noise = patch_noise_at(point_m / (FEATURES * kind.colony_m) + shift)[seed as usize % 4];
    room * ramp(COLONY_EDGES, noise + (abundance / (1.0 - abundance)).ln() / LOGIT_PER_DEVIATION)
}

fn place(land: &Land, kind: &Kind, spot: &Spot, point_m: Vec2, mut random: Random) -> Item {
    let look = (kind.look)(spot, &mut random);
    let heading = if kind.footing == Footing::Rows { Vec2::X } else { Vec2::from_angle(TAU * random.unit()) };
    // A log rests on the ground at its ends.
    let span_m = SLOPE_SPAN_M * look.width * if kind.finish == Finish::LyingWood { 3.0 } else { 1.0 };
    let ground_m = land.surface_m(point_m);
    let rise =
        |way: Vec2| (land.surface_m(point_m + way * span_m) - land.surface_m(point_m - way * span_m)) / (2.0 * span_m);
    let swathe = patch_noise_at(point_m / (FEATURES * SWATHE_M));
    // Small ones are lost to the eye sooner.
    let reach_m = kind.reach_m * random.between(LEAST_REACH, 1.0) * look.width.clamp(0.3, 1.0);
    Item {
        position_m: point_m.extend(ground_m),
        height: look.height,
        axis: heading * look.width,
        slope: Vec2::new(rise(Vec2::X), rise(Vec2::Y)),
        tint: look.tint,
        ageing: look.ageing,
        lean: Vec2::new(swathe.z, swathe.w) * SWATHE_LEAN * f32::from(kind.finish == Finish::Leafy)
            / look.height.max(1.0).powi(2),
        reach_m,
        light: spot.light,
        finish: kind.finish as u32,
        variant: (random.bits() % VARIANTS as u64) as u32,
    }
}
