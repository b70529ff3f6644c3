//! One plant, as every level of detail sees it.

use std::borrow::Cow;

use ecotone_world::{Module, Plant, Prototype, Purpose, Random, Species, Specimens, World};
use glam::Vec3;

/// A lower plant stands in the shade that lies on the ground.
pub const LOW_M: f32 = 4.0;

/// A specimen has grown in the open. This is the share of that light which a row gets where it stands.
pub fn light_on(world: &World, plant: &Plant) -> f32 {
    if plant.height_m < LOW_M { (1.5 * world.light_on_ground(plant.position_m.truncate())).min(1.0) } else { 1.0 }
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
        let light = light_on(world, plant);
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
        let reach = local_m.length() / self.plant.height_m.max(0.1);
        reach * reach * (0.15 + self.plant.height_m / 35.0).min(1.0)
    }

    /// The direction out of the crown, which shades its leaves as one rounded mass.
    pub fn outward(&self, local_m: Vec3) -> Vec3 {
        let Plant { height_m, crown_base_m, crown_radius_m, .. } = *self.plant;
        let depth_m = (height_m - crown_base_m).max(0.1);
        let rise = (local_m.z - crown_base_m) / depth_m;
        (local_m.truncate() / crown_radius_m.max(0.1)).extend(0.15 + rise * rise).normalize_or(Vec3::Z)
    }

    pub fn has_sprays(&self) -> bool {
        let foliage = &self.species.appearance.foliage;
        foliage.fullness > 0.0 && !foliage.shape.is_rosette()
    }

    /// The length of a spray, which is less on a seedling.
    pub fn spray_m(&self) -> f32 {
        self.species.appearance.foliage.spray_m.min(0.12 + 0.4 * self.plant.height_m)
    }
}

/// How open to the sky a module looks. The eye sees more light in a shaded crown than its leaves get from above.
pub fn openness(light: f32) -> f32 {
    0.5 * (light.sqrt() + light)
}
