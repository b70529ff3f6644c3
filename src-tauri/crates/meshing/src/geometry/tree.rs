//! One plant, as every level of detail sees it.

use std::borrow::Cow;

use ecotone_world::{Module, Plant, Prototype, Purpose, Random, Species, Specimens, World};
use glam::Vec3;

/// A lower plant stands in the shade that lies on the ground.
pub const UNDERSTOREY_M: f32 = 4.0;
/// A trunk goes its own diameter and this much into the ground, so that it meets a slope on the downhill side too.
pub const BURIED_M: f32 = 0.3;
/// Sprays are darkened at random, to this on average. Boughs and clumps match it, so that no change of level shows.
pub const MEAN_SPRAY_OPENNESS: f32 = 0.9;
/// An understorey plant's crown gets this many times the light on the ground beneath it.
const UNDERSTOREY_LIGHT_GAIN: f32 = 1.5;
/// The least size that is divided by, so that a seedling's proportions stay finite.
const MIN_SIZE_M: f32 = 0.1;
/// The top of a seedling sways this share of the most, and it gains a whole share over this height.
const SEEDLING_SWAY: f32 = 0.15;
const SWAY_HEIGHT_M: f32 = 35.0;
/// Even the lowest leaves face up a little, so that they catch the sky's light.
const CROWN_BASE_UPTILT: f32 = 0.15;
/// A spray is at most this long, plus this share of the plant's height, so that a seedling has small ones.
const SEEDLING_SPRAY_M: f32 = 0.12;
const SPRAY_PER_HEIGHT: f32 = 0.4;
/// On a module it is at most this share of its full length, plus this multiple of the module's grown length.
const BUD_SPRAY_SHARE: f32 = 0.2;
const SPRAY_PER_MODULE: f32 = 1.1;
/// The share of a card's hue that is its plant's. The rest differs from card to card.
const PLANT_HUE_SHARE: f32 = 0.6;

/// A specimen has grown in the open. This is the share of that light which a row gets where it stands.
pub fn relative_light(world: &World, plant: &Plant) -> f32 {
    if plant.height_m < UNDERSTOREY_M {
        (UNDERSTOREY_LIGHT_GAIN * world.light_on_ground(plant.position_m.truncate())).min(1.0)
    } else {
        1.0
    }
}

/// A plant with all that is needed to draw it.
pub struct Tree<'a> {
    pub plant: &'a Plant,
    pub modules: Cow<'a, [Module]>,
    pub species: &'a Species,
    pub prototypes: &'a [Prototype],
    /// Shifts the colour of the whole crown, from -1 to 1.
    pub hue: f32,
    /// Its place on a ramp of false colours, from -1 to 1. Cards hold it in place of their hue.
    pub tint: Option<f32>,
}

impl<'a> Tree<'a> {
    /// A plant that has only a row, with the branches of the specimen most like it.
    pub fn from_specimen(world: &'a World, plant: &'a Plant, specimens: &Specimens) -> Self {
        let mut modules = specimens.modules_for(plant);
        let light = relative_light(world, plant);
        modules.iter_mut().for_each(|module| module.light *= light);
        Self { modules: Cow::Owned(modules), ..Self::new(world, plant, &[]) }
    }

    pub fn new(world: &'a World, plant: &'a Plant, modules: &'a [Module]) -> Self {
        Self {
            plant,
            modules: Cow::Borrowed(modules),
            species: &world.species[usize::from(plant.species)],
            prototypes: &world.prototypes,
            hue: Random::new(0, plant.id, 2, Purpose::Drawing).signed(),
            tint: None,
        }
    }

    /// The same numbers every year, so that a plant's leaves stay where they are.
    pub fn random(&self, module: &Module, part: u32) -> Random {
        Random::new(self.plant.id, u64::from(module.key), part, Purpose::Drawing)
    }

    /// How far a point moves in the wind, from 0 to 1.
    pub fn sway(&self, local_m: Vec3) -> f32 {
        let reach = local_m.length() / self.plant.height_m.max(MIN_SIZE_M);
        reach * reach * (SEEDLING_SWAY + self.plant.height_m / SWAY_HEIGHT_M).min(1.0)
    }

    /// The direction out of the crown, which shades its leaves as one rounded mass.
    pub fn outward(&self, local_m: Vec3) -> Vec3 {
        let Plant { height_m, crown_base_m, crown_radius_m, .. } = *self.plant;
        let depth_m = (height_m - crown_base_m).max(MIN_SIZE_M);
        let rise = (local_m.z - crown_base_m) / depth_m;
        (local_m.truncate() / crown_radius_m.max(MIN_SIZE_M))
            .extend(CROWN_BASE_UPTILT + rise * rise)
            .normalize_or(Vec3::Z)
    }

    pub fn has_sprays(&self) -> bool {
        let foliage = &self.species.appearance.foliage;
        foliage.fullness > 0.0 && !foliage.shape.is_rosette()
    }

    /// The length of a spray, which is less on a seedling.
    pub fn spray_m(&self) -> f32 {
        self.species.appearance.foliage.spray_m.min(SEEDLING_SPRAY_M + SPRAY_PER_HEIGHT * self.plant.height_m)
    }

    /// A spray is never much longer than the shoot that bears it, so that a crown's top stays pointed.
    pub fn spray_on_m(&self, module: &Module) -> f32 {
        let full_m = self.species.appearance.foliage.spray_m;
        self.spray_m().min(BUD_SPRAY_SHARE * full_m + SPRAY_PER_MODULE * module.length_m * module.development)
    }
}

/// A plant's false colour if it has one, or else its hue with up to `spread` of variation.
#[inline]
pub fn card_hue(plant_hue: f32, tint: Option<f32>, spread: f32, random: &mut Random) -> f32 {
    // Drawn either way, so that a false colour moves no card.
    let variation = spread * random.signed();
    tint.unwrap_or(PLANT_HUE_SHARE * plant_hue + variation)
}

/// How open to the sky a module looks. The eye sees more light in a shaded crown than its leaves get from above.
pub fn openness(light: f32) -> f32 {
    0.5 * (light.sqrt() + light)
}
