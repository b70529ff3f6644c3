//! Worlds made ready to draw, and still pictures of them.

use std::sync::Arc;

use ecotone_render::{Camera, Scene};
use ecotone_site::Site;
use ecotone_world::shade::Shade;
use ecotone_world::{FieldName, Species, Specimens, World};

pub use crate::still::Still;
use crate::tally::{Tally, Totals};

/// Keeps the stand-ins of the plants outside the detail region from one scene to the next.
#[derive(Default)]
pub struct Scenery {
    /// The species for which they were grown, and which of those needed them.
    species: Arc<[Species]>,
    wanted: Vec<bool>,
    specimens: Arc<Specimens>,
}

impl Scenery {
    /// For one picture of a world that may have been edited since it grew.
    pub fn fresh_scene(world: &World) -> Scene {
        Self::default().scene(&refreshed(world, &mut Site::on_cpu()))
    }

    pub fn scene(&mut self, world: &Arc<World>) -> Scene {
        self.scene_with_totals(world, &Tally::default().totals(world))
    }

    pub fn scene_with_totals(&mut self, world: &Arc<World>, totals: &[Totals]) -> Scene {
        let wanted: Vec<bool> = totals.iter().map(|total| total.needs_stand_ins).collect();
        if self.species != world.species || self.wanted != wanted {
            let specimens = ecotone_growth::grow_specimens(world, |species| wanted[usize::from(species)]);
            *self = Self { species: Arc::clone(&world.species), wanted, specimens: Arc::new(specimens) };
        }
        Scene { world: Arc::clone(world), specimens: Arc::clone(&self.specimens) }
    }
}

/// A camera with an ordinary lens. Each point is east, north, and a height above the ground or the lake on it.
pub fn camera_between(world: &World, eye_m: [f32; 3], target_m: [f32; 3]) -> Camera {
    const FIELD_OF_VIEW_RAD: f32 = 0.8;
    let [eye_m, target_m] = [eye_m, target_m].map(glam::Vec3::from).map(|point_m| {
        let foot_m = point_m.truncate();
        point_m + glam::Vec3::Z * world.terrain.surface_m(foot_m).max(world.field(FieldName::LakeLevel).at(foot_m))
    });
    Camera::looking(eye_m, target_m, FIELD_OF_VIEW_RAD)
}

/// A world with the light on its ground, and its streams, lakes and grass, as its plants and settings now make them.
pub fn refreshed(world: &World, site: &mut Site) -> Arc<World> {
    let mut fresh = world.clone();
    fresh.fields.insert(FieldName::GroundLight, Arc::new(ecotone_growth::ground_light(world)));
    if world.has_stand() || world.fields.contains_key(&FieldName::CanopyLight) {
        fresh.fields.insert(FieldName::CanopyLight, Arc::new(Shade::of(&world.plants).ground(world.terrain.size_m())));
    }
    // Only a GPU can fail, and the fields then stay as they are.
    site.refresh(&mut fresh).ok();
    Arc::new(fresh)
}
