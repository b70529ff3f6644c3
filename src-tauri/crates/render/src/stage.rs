//! What the device holds of one scene. Each part is rebuilt only when what it was made from has changed.

use std::sync::Arc;

use ecotone_gpu::Gpu;
use ecotone_meshing::Season;

use crate::bounds::{Bounds, Viewpoint};
use crate::cascades::Casters;
use crate::floor::Floor;
use crate::foliage::Foliage;
use crate::ground::Ground;
use crate::land::Land;
use crate::light_volume::LightVolume;
use crate::lod::LodLimits;
use crate::pipelines::{PassKind, Shared};
use crate::sky::Sky;
use crate::textures::field::FieldTexture;
use crate::uniforms::ViewUniforms;
use crate::vegetation::{Vegetation, Visible};
use crate::wood::Wood;
use crate::{Frame, Overlay, Scene, exposure};

pub struct Stage {
    pub scene: Scene,
    pub overlay: Overlay,
    pub has_horizon: bool,
    pub sky: Sky,
    pub land: Land,
    pub ground: Ground,
    pub floor: Floor,
    pub vegetation: Vegetation,
    pub foliage: Foliage,
    pub wood: Wood,
    pub drapes: [FieldTexture; 2],
    /// Made by the first sample.
    pub light_volume: Option<LightVolume>,
}

impl Stage {
    pub fn new(
        gpu: &Gpu,
        shared: &Shared,
        scene: &Scene,
        overlay: &Overlay,
        has_horizon: bool,
        previous: Option<Self>,
    ) -> Self {
        let _span = tracing::debug_span!("upload scene").entered();
        let world = &scene.world;
        let (mut sky, mut land, mut ground, mut drapes) = (None, None, None, [None, None]);
        let mut light_volume = None;
        let mut vegetation = Vegetation::new(overlay.measure());
        let (mut floor, mut foliage, mut wood) = match previous {
            None => (Floor::default(), Foliage::new(gpu, shared, world), Wood::new(gpu, shared, world)),
            Some(previous) => {
                let is_lit_alike = previous.casts_shadows_of(scene, overlay, has_horizon)
                    && previous.scene.world.settings.moment == world.settings.moment
                    && previous.overlay.shows_weather() == overlay.shows_weather()
                    && previous.scene.world.weather.sky.as_ref().map(Arc::as_ptr)
                        == world.weather.sky.as_ref().map(Arc::as_ptr);
                light_volume = previous.light_volume.filter(|_| is_lit_alike);
                let earlier = &previous.scene;
                if Arc::ptr_eq(&earlier.world.terrain, &world.terrain)
                    && Arc::ptr_eq(&earlier.specimens, &scene.specimens)
                    && earlier.world.species == world.species
                    && previous.overlay.measure() == overlay.measure()
                {
                    vegetation = previous.vegetation;
                }
                (sky, land, ground) = (Some(previous.sky), Some(previous.land), Some(previous.ground));
                drapes = previous.drapes.map(Some);
                (previous.floor, previous.foliage, previous.wood)
            }
        };
        let ground = Ground::new(gpu, world, ground);
        floor.update(world, &ground, has_horizon);
        foliage.update(gpu, world, overlay);
        wood.update(gpu, world, overlay);
        let sky = Sky::new(gpu, world, overlay, sky);
        let land = Land::new(gpu, shared, scene, sky.daylight.sun, has_horizon, land);
        vegetation.update(&land.planted.world);
        let drape = |index: usize| {
            let source = overlay.drapes[index].as_ref().map(|drape| (&drape.raster, drape.range));
            FieldTexture::new(gpu, source, drapes[index].take())
        };
        Self {
            scene: scene.clone(),
            overlay: overlay.clone(),
            has_horizon,
            land,
            ground,
            drapes: std::array::from_fn(drape),
            sky,
            floor,
            vegetation,
            foliage,
            wood,
            light_volume,
        }
    }

    /// Whether another scene would cast the same shadows, as it does after a stroke of most brushes.
    pub fn casts_shadows_of(&self, scene: &Scene, overlay: &Overlay, has_horizon: bool) -> bool {
        let (old, new) = (&self.scene.world, &scene.world);
        let [old_patches, new_patches] = [old, new].map(|world| world.plants.patches.values().map(Arc::as_ptr));
        Arc::ptr_eq(&old.terrain, &new.terrain)
            && Arc::ptr_eq(&self.scene.specimens, &scene.specimens)
            && (&old.species, &old.obstacles, &old.climate) == (&new.species, &new.obstacles, &new.climate)
            && Season::of(old) == Season::of(new)
            && (self.overlay.tint.is_some(), self.has_horizon) == (overlay.tint.is_some(), has_horizon)
            && old_patches.eq(new_patches)
    }

    /// Builds what the camera needs of the floor, and meters its light.
    pub fn prepare(&mut self, gpu: &Gpu, shared: &Shared, frame: &Frame, camera: &Viewpoint) -> exposure::Metering {
        let (world, daylight) = (&self.scene.world, &self.sky.daylight);
        self.floor.prepare(gpu, shared, world, camera, frame.quality);
        let (view, plants) = ((&frame.camera, frame.quality), (&self.vegetation.bounds(), self.vegetation.tallest_m()));
        let volume = LightVolume::around(gpu, world, daylight, view, plants, self.light_volume.take());
        exposure::meter(daylight, self.light_volume.insert(volume), &frame.camera)
    }

    /// Builds what a viewpoint needs of the land and the plants, and binds what all its draws share.
    pub fn prepare_view(
        &mut self,
        gpu: &Gpu,
        shared: &Shared,
        frame: &Frame,
        viewpoint: &Viewpoint,
        detail: f32,
        sample: u32,
    ) -> (Visible, wgpu::BindGroup) {
        self.land.prepare(gpu, viewpoint, detail);
        let limits = LodLimits::new(detail);
        let screen = self.light_volume.as_ref().filter(|_| viewpoint.pixel_rad > 0.0);
        let is_hidden = |bounds: &Bounds| screen.is_some_and(|volume| volume.hides(viewpoint.eye_m, bounds));
        let plants =
            self.vegetation.select(gpu, &shared.records_layout, &self.land.planted, viewpoint, &limits, is_hidden);
        let view = ViewUniforms::new(&self.scene.world, &self.overlay, frame, viewpoint, &limits, sample);
        (plants, shared.bind_view(gpu, &view))
    }

    /// Draws all geometry. What is solid comes first, so that it hides the leaves behind it before they are shaded.
    pub fn draw(
        &self,
        gpu: &Gpu,
        pass: &mut wgpu::RenderPass,
        kind: PassKind,
        viewpoint: &Viewpoint,
        plants: &Visible,
    ) {
        self.wood.draw(gpu, pass, kind, plants);
        self.land.draw(pass, kind);
        self.floor.draw(gpu, pass, kind, viewpoint);
        self.foliage.draw(gpu, pass, kind, plants);
    }

    /// All that casts a shadow into the shadow maps.
    pub fn casters(&self) -> Casters {
        let bounds = self.scene.world.obstacles.iter().fold(self.vegetation.bounds(), |bounds, obstacle| {
            let reach_m = obstacle.radius_m();
            bounds.union(Bounds {
                min_m: obstacle.foot_m - reach_m,
                max_m: (obstacle.foot_m + reach_m).with_z(obstacle.top_m()),
            })
        });
        Casters { bounds, tallest_m: self.vegetation.tallest_m() }
    }
}
