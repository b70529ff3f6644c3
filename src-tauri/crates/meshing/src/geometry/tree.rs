//! One plant, as every level of detail sees it.

use std::borrow::Cow;

use ecotone_world::noise::smoothstep;
use ecotone_world::{Module, Plant, Prototype, Purpose, Random, Species, Specimens, World};
use glam::Vec3;

/// A lower plant stands in the shade that lies on the ground.
pub const UNDERSTOREY_M: f32 = 4.0;
/// A trunk goes its own diameter and this much into the ground, so that it meets a slope on the downhill side too.
pub const BURIED_M: f32 = 0.3;
/// An understorey plant's crown gets this many times the light on the ground beneath it.
const UNDERSTOREY_LIGHT_GAIN: f32 = 1.5;
/// The least size that is divided by, so that a seedling's proportions stay finite.
const MIN_SIZE_M: f32 = 0.1;
/// The top of a seedling sways this share of the most, and it gains a whole share over this height.
const SEEDLING_SWAY: f32 = 0.15;
const SWAY_HEIGHT_M: f32 = 35.0;
/// Even the lowest leaves face up a little, so that they catch the sky's light.
const CROWN_BASE_UPTILT: f32 = 0.15;
/// The share of a card's hue that is its plant's. The rest differs from card to card.
const PLANT_HUE_SHARE: f32 = 0.55;
/// What the hue gains from shade leaves to sun leaves, and in the sun from a thriving plant to one that stands still.
const SUN_HUE: f32 = 0.3;
const WEAKNESS_HUE: f32 = 0.3;
/// A leader with more apical control than this makes a spire.
pub const SPIRE_APICAL_CONTROL: f32 = 0.8;
/// The light in which the first sprays flower, and all.
const FERTILE_LIGHT: [f32; 2] = [0.25, 0.9];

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

    /// Whether its leader rules, so that its crown ends in a point and not in a dome.
    pub fn is_spire(&self) -> bool {
        self.species.form.habit(self.has_flowered()).apical_control > SPIRE_APICAL_CONTROL
    }

    fn has_flowered(&self) -> bool {
        self.plant.flags & Plant::HAS_FLOWERED != 0
    }

    /// Its false colour if it has one, or else the hue of its leaves in some light. Sun and weakness make them yellower.
    #[inline]
    pub fn hue_in(&self, light: f32) -> f32 {
        let yellowing = SUN_HUE * (light - 0.5) + WEAKNESS_HUE * (0.5 - self.plant.vigour) * light;
        self.tint.unwrap_or(PLANT_HUE_SHARE * self.hue + yellowing)
    }

    /// The same, with up to `spread` of variation.
    #[inline]
    pub fn card_hue(&self, light: f32, spread: f32, random: &mut Random) -> f32 {
        // Drawn either way, so that a false colour moves no card.
        self.hue_in(light) + random.signed() * if self.tint.is_some() { 0.0 } else { spread }
    }

    /// Whether a module's foliage has died back. `dead_share` is how often that happens in deep shade.
    #[inline]
    pub fn has_died_back(&self, module: &Module, dead_share: f32) -> bool {
        /// How much rarer it is in the sun.
        const SUN_RELIEF: f32 = 0.7;
        module.order > 0 && self.random(module, u32::MAX - 1).chance(dead_share * (1.0 - SUN_RELIEF * module.light))
    }

    /// The share of the sprays in some light that bear blossom and fruit.
    #[inline]
    pub fn fertility(&self, light: f32) -> f32 {
        f32::from(self.has_flowered()) * smoothstep(FERTILE_LIGHT[0], FERTILE_LIGHT[1], light)
    }
}

/// How open to the sky a module looks. The eye sees more light in a shaded crown than its leaves get from above.
pub fn openness(light: f32) -> f32 {
    0.5 * (light.sqrt() + light)
}
