//! The light on the ground is a year old, so a clearing that was just cut would stay dark. This makes up for that.

use std::sync::Arc;

use ecotone_render::Scene;
use ecotone_world::{FieldName, Raster, World};

#[derive(Default)]
pub struct Relighting {
    /// The document's light, and the fresher one that is shown in its place.
    lights: Option<(Option<Arc<Raster>>, Arc<Raster>)>,
    /// The document's scene, if it has been edited since the light was worked out.
    stale: Option<Scene>,
}

impl Relighting {
    /// The scene to show for the document's.
    pub fn take(&mut self, scene: &Scene, is_playing: bool) -> Scene {
        let own = scene.world.fields.get(&FieldName::GroundLight);
        self.lights.take_if(|(replaced, _)| replaced.as_ref().map(Arc::as_ptr) != own.map(Arc::as_ptr));
        self.stale = (!is_playing).then(|| scene.clone());
        self.lights.as_ref().map_or_else(|| scene.clone(), |(_, fresh)| with_light(scene, fresh))
    }

    /// Takes as long as a good part of a year, so it is for when all is at rest.
    pub fn refresh(&mut self) -> Option<Scene> {
        let scene = self.stale.take()?;
        let fresh = Arc::new(ecotone_growth::ground_light(&scene.world));
        let relit = with_light(&scene, &fresh);
        self.lights = Some((scene.world.fields.get(&FieldName::GroundLight).cloned(), fresh));
        Some(relit)
    }
}

fn with_light(scene: &Scene, light: &Arc<Raster>) -> Scene {
    let mut world = World::clone(&scene.world);
    world.fields.insert(FieldName::GroundLight, Arc::clone(light));
    Scene { world: Arc::new(world), specimens: Arc::clone(&scene.specimens) }
}
