//! The fields that the ground is drawn from are a year old, so that a clearing which was just cut would stay dark, and
//! a new terrain would have no streams. This makes up for that.

use std::sync::Arc;

use ecotone_document::picture::refreshed;
use ecotone_render::Scene;
use ecotone_site::Site;
use ecotone_world::{FieldName, Raster, World};

#[derive(Default)]
pub struct Refreshing {
    site: Site,
    /// The document's world when it was last refreshed, and what became of it.
    worlds: Option<[Arc<World>; 2]>,
    /// The document's scene, if it has been edited since.
    stale: Option<Scene>,
}

impl Refreshing {
    /// The scene to show for the document's.
    pub fn take(&mut self, scene: &Scene, is_playing: bool) -> Scene {
        self.worlds
            .take_if(|[stale, _]| stale.year != scene.world.year || !Arc::ptr_eq(&stale.terrain, &scene.world.terrain));
        self.stale = (!is_playing).then(|| scene.clone());
        let Some([stale, fresh]) = &self.worlds else { return scene.clone() };
        let mut world = World::clone(&scene.world);
        let address =
            |world: &World, name: &FieldName| -> Option<*const Raster> { world.fields.get(name).map(Arc::as_ptr) };
        let is_unchanged = |(name, _): &(&FieldName, _)| address(&scene.world, name) == address(stale, name);
        world.fields.extend(fresh.fields.iter().filter(is_unchanged).map(|(name, raster)| (*name, Arc::clone(raster))));
        Scene { world: Arc::new(world), specimens: Arc::clone(&scene.specimens) }
    }

    /// Takes as long as a good part of a year, so it is for when all is at rest.
    pub fn refresh(&mut self) -> Option<Scene> {
        let Scene { world: stale, specimens } = self.stale.take()?;
        let world = refreshed(&stale, &mut self.site);
        self.worlds = Some([stale, Arc::clone(&world)]);
        Some(Scene { world, specimens })
    }
}
