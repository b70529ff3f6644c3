//! The kinds of item, and what each declares.

use ecotone_world::Random;
use glam::Vec3;

use super::models::{Builder, Model};
use super::spot::Spot;
use super::{remains, shrubs, wild_plants};

/// The levels of detail of each model.
pub const LEVELS: usize = 4;
/// The models of each kind.
pub const VARIANTS: usize = 4;
/// Each level serves this many times as far as the last.
const LEVEL_STEP: f32 = 2.4;

/// How a kind's surfaces are shaded.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finish {
    /// Thin and living: light passes through it, and the wind moves it.
    Leafy,
    /// Thin and dead.
    Dry,
    /// With the texture of stone, and moss.
    Stone,
    /// With the texture of dead wood whose grain runs along x, and moss.
    LyingWood,
    /// The same, with its grain upright.
    StandingWood,
}

/// The ground that a kind needs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Footing {
    /// Soil that is neither tilled nor under snow.
    Soil,
    /// Any ground but a road, a field or water.
    Ground,
    /// The rows of a crop.
    Rows,
    /// The bed of a stream or a lake, or a road.
    Bed,
}

/// What a spot makes of one item.
pub(super) struct Look {
    pub tint: Vec3,
    /// The share of it that is straw, or on a solid moss.
    pub ageing: f32,
    /// Factors on the model.
    pub width: f32,
    pub height: f32,
}

impl Look {
    pub fn new(tint: Vec3, ageing: f32, size: f32) -> Self {
        Self { tint, ageing, width: size, height: size }
    }
}

/// One kind of thing on the floor. Distances are for a picture about 1,300 pixels wide through a moderate wide angle.
#[non_exhaustive]
pub struct Kind {
    /// In a few words.
    pub name: &'static str,
    /// How it is shaded.
    pub finish: Finish,
    /// How far off the largest can be seen.
    pub reach_m: f32,
    /// How far off it casts a shadow.
    pub shadow_reach_m: f32,
    /// How far the finest level serves, for an item of the model's size.
    pub(super) finest_m: f32,
    pub(super) model: fn(&mut Builder),
    pub(super) footing: Footing,
    /// How many stand where it thrives.
    pub(super) per_m2: f32,
    /// The width of its colonies, or 0 if it forms none. Where it is scarce they are few, but no thinner.
    pub(super) colony_m: f32,
    /// From 0 to 1.
    pub(super) abundance: fn(&Spot) -> f32,
    pub(super) look: fn(&Spot, &mut Random) -> Look,
}

impl Kind {
    /// Every one, always in the same order.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        wild_plants::GRASSES.iter().chain(&wild_plants::HERBS).chain(&shrubs::BUSHES).chain(&remains::REMAINS)
    }

    /// One of its [`VARIANTS`], at one of its [`LEVELS`], of which 0 is the finest.
    pub fn model(&self, variant: usize, level: usize) -> Model {
        let mut builder = Builder::new(self.seed() + variant as u64, level);
        (self.model)(&mut builder);
        builder.model
    }

    /// The level for an item of the model's size at a distance.
    #[inline]
    pub fn level(&self, distance_m: f32) -> usize {
        let limits_m = std::iter::successors(Some(self.finest_m), |limit_m| Some(limit_m * LEVEL_STEP));
        limits_m.take(LEVELS - 1).filter(|&limit_m| distance_m > limit_m).count()
    }

    /// From its name, so that a new kind moves no other.
    pub(super) fn seed(&self) -> u64 {
        self.name.bytes().fold(0, |seed, byte| (seed * 131 + u64::from(byte)) % (1 << 48))
    }
}
