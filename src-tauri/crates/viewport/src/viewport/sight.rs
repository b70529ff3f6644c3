//! From the picture to the ground and back, for threads that cannot wait for a frame.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use ecotone_document::inspect;
use ecotone_render::Camera;
use ecotone_world::World;
use glam::{Vec2, Vec3};
use serde::Serialize;
use ts_rs::TS;

use super::Message;

/// What the viewport shows. Places are shares of the viewport, from its top left.
#[derive(Clone, Default)]
pub struct Sight {
    lens: Arc<Mutex<Option<Lens>>>,
    hides_horizon: Arc<AtomicBool>,
}

#[derive(Clone)]
pub(super) struct Lens {
    pub world: Arc<World>,
    pub camera: Camera,
    /// Of one pane.
    pub aspect: f32,
    /// 2 where versions stand side by side.
    pub panes: u32,
    pub shows_plants: bool,
}

/// A place on the ground.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, TS)]
pub struct Spot {
    pub point_m: [f32; 3],
    /// What the viewport's height spans at that distance.
    pub view_m: f32,
    /// Whether the pointer is on the terrain. If not, the point is on a level plane beside it.
    pub on_terrain: bool,
}

impl Sight {
    /// Whether made-up land reaches from the terrain's edge to the horizon, as it does at first.
    pub fn has_horizon(&self) -> bool {
        !self.hides_horizon.load(Ordering::Relaxed)
    }

    /// Returns the message that tells the viewport.
    pub fn set_horizon(&self, has_horizon: bool) -> Message {
        self.hides_horizon.store(!has_horizon, Ordering::Relaxed);
        Message::Share(self.clone())
    }

    pub(super) fn set(&self, lens: Lens) {
        *self.lens.lock().unwrap_or_else(PoisonError::into_inner) = Some(lens);
    }

    /// Whether it looks at the same ground in the same way, whatever grows there.
    pub(super) fn has_view_of(&self, other: &Lens) -> bool {
        let view =
            |lens: &Lens| (Arc::as_ptr(&lens.world.terrain), lens.camera, lens.aspect, lens.panes, lens.shows_plants);
        self.lens.lock().unwrap_or_else(PoisonError::into_inner).as_ref().map(view) == Some(view(other))
    }

    pub fn camera(&self) -> Option<Camera> {
        self.lens.lock().unwrap_or_else(PoisonError::into_inner).as_ref().map(|lens| lens.camera)
    }

    fn ray(&self, [x, y]: [f32; 2]) -> Option<(Lens, Vec3)> {
        let lens = self.lens.lock().unwrap_or_else(PoisonError::into_inner).clone()?;
        let across = if lens.panes > 1 && x > 0.5 { x - 0.5 } else { x } * lens.panes as f32;
        let direction = lens.camera.ray(Vec2::new(across, y), lens.aspect);
        direction.is_finite().then_some((lens, direction))
    }

    pub fn locate(&self, place: [f32; 2]) -> Option<Spot> {
        let (Lens { world, camera, .. }, direction) = self.ray(place)?;
        let (eye_m, terrain) = (camera.eye_m(), &world.terrain);
        let hit_m = terrain.hit(eye_m, direction);
        // The plane is brought to the height of the nearest edge, so that a drag leaves the terrain smoothly.
        let beside_m = || {
            let on_plane =
                |level_m: f32| Some((level_m - eye_m.z) / direction.z).filter(|way_m| (0.0..1e6).contains(way_m));
            (0..4).try_fold(camera.target_m, |near_m, _| {
                Some(eye_m + direction * on_plane(terrain.surface_m(near_m.truncate()))?)
            })
        };
        let point_m = hit_m.or_else(beside_m)?;
        let view_m = 2.0 * (point_m - eye_m).dot(camera.forward()) * (camera.field_of_view_rad / 2.0).tan();
        Some(Spot { point_m: point_m.into(), view_m, on_terrain: hit_m.is_some() })
    }

    /// The id of the plant that shows at a place.
    pub fn pick(&self, place: [f32; 2]) -> Option<u64> {
        let (lens, direction) = self.ray(place)?;
        inspect::pick(&lens.world, lens.camera.eye_m(), direction)
    }

    /// The id of the plant of `world` at a place. The picture can be older than `world` by a slow frame, so this is the
    /// plant that shows there if `world` still has it, and else the one that the next picture will show.
    pub fn pick_in(&self, world: &World, place: [f32; 2]) -> Option<u64> {
        let (lens, direction) = self.ray(place).filter(|(lens, _)| lens.shows_plants)?;
        let pick = |world| inspect::pick(world, lens.camera.eye_m(), direction);
        pick(&lens.world).filter(|id| world.plants.find(*id).is_some()).or_else(|| pick(world))
    }
}
