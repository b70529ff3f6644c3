//! The wood of plants.
//!
//! All wood is drawn as ribbons, which face the eye and are shaded as if round. Stout, near wood also has a mesh of
//! panels round its ribbons, which is left out once it is only a few pixels wide.

mod cactus;
mod deadwood;
mod foot;
mod knots;
mod limbs;
mod records;
mod skin;
mod stems;
mod strand;
#[cfg(test)]
mod tests;
mod timber;
mod tube;

use std::sync::{Arc, Mutex, PoisonError};

use ecotone_world::noise::smoothstep;
use ecotone_world::{FieldName, Species, World};

pub use self::records::{PackedSegment, Panel, PanelVertex, Ring};
pub(super) use self::skin::Skin;
pub(super) use self::timber::Timber;
pub use self::timber::{BarkStage, bark_stages};
use super::tree::Tree;
use super::{Batch, FAR, MID, NEAR, rosettes};
use crate::morphology::{Morphology, Trunk};

/// Thinner wood is left to the leaves' textures, at [`MID`] and at [`FAR`]. It doubles with each further level.
/// Far dead wood has no leaves to stand for it, and is kept down to half of that.
const MID_DIAMETER_M: f32 = 0.045;
const FAR_DIAMETER_M: f32 = 0.22;
/// De Martonne's index of aridity at which moss starts to grow on trunks, and at which it thrives: a steppe, and a
/// rainforest on a cool coast.
const MOSSY_ARIDITY: [f32; 2] = [15.0, 95.0];
/// What a stream's bank adds to the dampness.
const BANK_DAMPNESS: f32 = 0.3;
/// Between these shares of the light on the ground, dead wood dries and bleaches, and grows no moss.
const BLEACHING_LIGHT: [f32; 2] = [0.15, 0.6];

/// The trunks of the last list of species.
#[derive(Default)]
struct Trunks {
    species: Arc<[Species]>,
    trunks: Arc<[Trunk]>,
}

/// What shapes and weathers the wood of all a world's plants.
pub struct Woodland<'a> {
    world: &'a World,
    trunks: Arc<[Trunk]>,
    /// From 0 to 1.
    dampness: f32,
    is_on_terrain: bool,
}

impl<'a> Woodland<'a> {
    /// For plants where they stand.
    pub fn on_terrain(world: &'a World) -> Self {
        let slot = world.cache().slot::<Mutex<Trunks>>();
        let mut known = slot.lock().unwrap_or_else(PoisonError::into_inner);
        if !Arc::ptr_eq(&known.species, &world.species) {
            let trunks = world.species.iter().map(|species| Morphology::of(species).trunk).collect();
            *known = Trunks { species: Arc::clone(&world.species), trunks };
        }
        let dampness = smoothstep(MOSSY_ARIDITY[0], MOSSY_ARIDITY[1], world.climate_now().aridity_index());
        Self { world, trunks: Arc::clone(&known.trunks), dampness, is_on_terrain: true }
    }

    /// For a model that may be put anywhere.
    pub fn on_level_ground(world: &'a World) -> Self {
        Self { is_on_terrain: false, ..Self::on_terrain(world) }
    }

    /// Adds a plant's wood, and its rosettes unless it is far.
    pub fn add(&self, tree: &Tree, level: u8, batch: &mut Batch) {
        let Some(root) = tree.modules.first() else { return };
        let min_diameter_m = match level {
            NEAR => 0.0,
            MID => MID_DIAMETER_M,
            _ => FAR_DIAMETER_M * 2_f32.powi(i32::from(level - FAR) - i32::from(!tree.plant.is_alive())),
        };
        let foliage = &tree.species.appearance.foliage;
        let has_wood = !foliage.basal && root.diameter_m >= min_diameter_m;
        let has_rosettes = foliage.shape.is_rosette() && level < FAR && tree.plant.is_alive();
        if !has_wood && !has_rosettes {
            return;
        }
        let timber = self.timber(tree);
        // A straight piece for each module would lose the curves of a palm or a cactus, and the lie of a log.
        let needs_limbs = tree.species.physiology.stem_diameter_m > 0.0 || !tree.plant.is_alive();
        if has_wood && (level == NEAR || (needs_limbs && level <= FAR)) {
            limbs::add(&timber, min_diameter_m / 2.0, level == NEAR, batch);
        } else if has_wood {
            stems::add(&timber, min_diameter_m, level == MID, batch);
        }
        if has_rosettes {
            rosettes::add(&timber, level == NEAR, batch);
        }
    }

    fn timber<'t>(&'t self, tree: &'t Tree<'t>) -> Timber<'t> {
        let terrain = self.is_on_terrain.then_some(&*self.world.terrain);
        let (world, at_m) = (self.world, tree.plant.position_m.truncate());
        let mut dampness = self.dampness;
        if self.is_on_terrain {
            dampness += BANK_DAMPNESS * world.field(FieldName::BankWetness).at(at_m);
            if !tree.plant.is_alive() {
                dampness *= 1.0 - smoothstep(BLEACHING_LIGHT[0], BLEACHING_LIGHT[1], world.light_on_ground(at_m));
            }
        }
        let trunk = &self.trunks[usize::from(tree.plant.species)];
        Timber::new(tree, trunk, terrain, dampness, world.climate.latitude_deg)
    }
}
