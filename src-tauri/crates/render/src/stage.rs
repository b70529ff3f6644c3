//! What the device holds of one scene. Each part is rebuilt only when what it was made from has changed.

use std::sync::Arc;

use ecotone_gpu::Gpu;

use crate::bounds::{Bounds, Viewpoint};
use crate::floor::Floor;
use crate::foliage::Foliage;
use crate::ground::Ground;
use crate::land::Land;
use crate::pipelines::{PassKind, Shared};
use crate::sky::Sky;
use crate::textures::field::FieldTexture;
use crate::vegetation::{Vegetation, Visible};
use crate::wood::Wood;
use crate::{Overlay, Scene};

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
        let mut vegetation = Vegetation::new(overlay.measure());
        let (mut floor, mut foliage, mut wood) = match previous {
            None => (Floor::default(), Foliage::new(gpu, shared, world), Wood::new(gpu, shared, world)),
            Some(previous) => {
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
        vegetation.update(world);
        let ground = Ground::new(gpu, world, ground);
        floor.update(&ground);
        foliage.update(gpu, world, overlay);
        wood.update(gpu, world, overlay);
        let sky = Sky::new(gpu, world, overlay, sky);
        let drape = |index: usize| {
            let source = overlay.drapes[index].as_ref().map(|drape| (&drape.raster, drape.range));
            FieldTexture::new(gpu, source, drapes[index].take())
        };
        Self {
            scene: scene.clone(),
            overlay: overlay.clone(),
            has_horizon,
            land: Land::new(gpu, shared, world, sky.daylight.sun, has_horizon, land),
            ground,
            drapes: std::array::from_fn(drape),
            sky,
            floor,
            vegetation,
            foliage,
            wood,
        }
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
        self.land.draw(pass, kind, viewpoint);
        self.floor.draw(gpu, pass, kind, viewpoint);
        self.foliage.draw(gpu, pass, kind, plants);
    }

    /// The box about all that casts a shadow into the shadow maps.
    pub fn casters(&self) -> Bounds {
        self.scene.world.obstacles.iter().fold(self.vegetation.bounds(), |bounds, obstacle| {
            let reach_m = obstacle.radius_m();
            bounds.union(Bounds {
                min_m: obstacle.foot_m - reach_m,
                max_m: (obstacle.foot_m + reach_m).with_z(obstacle.top_m()),
            })
        })
    }
}
