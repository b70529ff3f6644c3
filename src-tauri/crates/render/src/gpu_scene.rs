//! What the device holds of one scene. Each part is rebuilt only when what it was made from has changed.

use std::sync::Arc;

use ecotone_gpu::Gpu;
use ecotone_meshing::Season;
use ecotone_meshing::geometry::grass_lushness;
use ecotone_meshing::textures::Image;
use ecotone_world::{FieldName, Raster, World};
use glam::{Vec3, Vec4};

use crate::bounds::Bounds;
use crate::clouds::Clouds;
use crate::daylight::Daylight;
use crate::materials::Materials;
use crate::mesh::{self, GpuMesh};
use crate::terrain::TerrainMesh;
use crate::textures;
use crate::textures::field::{FieldTexture, MAX_SIDE};
use crate::vegetation::Vegetation;
use crate::{Overlay, Scene};

pub struct GpuScene {
    pub scene: Scene,
    pub terrain_mesh: TerrainMesh,
    pub vegetation: Vegetation,
    pub obstacles: Option<GpuMesh>,
    pub materials: Materials,
    /// Toward the sun.
    pub sun: Vec3,
    pub clouds: Option<Clouds>,
    pub terrain_shading: wgpu::TextureView,
    pub ground_light: wgpu::TextureView,
    pub overlay: Overlay,
    pub road: FieldTexture,
    pub soil: FieldTexture,
    pub crop: FieldTexture,
    pub water: FieldTexture,
    pub canopy_light: FieldTexture,
    pub sward: wgpu::TextureView,
    pub drapes: [FieldTexture; 2],
}

impl GpuScene {
    pub fn new(gpu: &Gpu, scene: &Scene, overlay: &Overlay, previous: Option<Self>) -> Self {
        let _span = tracing::debug_span!("upload scene").entered();
        let world: &World = &scene.world;
        let sun = Daylight::new(world).sun;
        let (mut terrain_mesh, mut terrain_shading, mut materials, mut vegetation) =
            (None, None, None, Vegetation::new(overlay.measure()));
        let (mut road, mut soil, mut drapes, mut light) = (None, None, [None, None], None);
        let (mut crop, mut water, mut sward_texture, mut canopy_light) = (None, None, None, None);
        let mut clouds = None;
        if let Some(previous) = previous {
            let is_same_sky = |kept: &Clouds| world.weather.sky.as_ref().is_some_and(|sky| Arc::ptr_eq(sky, &kept.sky));
            clouds = previous.clouds.filter(|kept| is_same_sky(kept) && previous.sun == sun);
            (road, soil, drapes) = (Some(previous.road), Some(previous.soil), previous.drapes.map(Some));
            (crop, water, canopy_light) = (Some(previous.crop), Some(previous.water), Some(previous.canopy_light));
            let is_kept = |name| {
                previous.scene.world.fields.get(&name).map(Arc::as_ptr) == world.fields.get(&name).map(Arc::as_ptr)
            };
            light = is_kept(FieldName::GroundLight).then_some(previous.ground_light);
            sward_texture = is_kept(FieldName::Sward).then_some(previous.sward);
            let same_tint = previous.overlay.measure() == overlay.measure();
            let same_terrain = Arc::ptr_eq(&previous.terrain_mesh.terrain, &world.terrain);
            let same_species = previous.materials.species == world.species;
            terrain_mesh = (same_terrain && is_kept(FieldName::LakeLevel)).then_some(previous.terrain_mesh);
            terrain_shading = (same_terrain && previous.sun == sun).then_some(previous.terrain_shading);
            materials = same_species.then_some(previous.materials);
            if same_terrain && same_species && same_tint && Arc::ptr_eq(&previous.scene.specimens, &scene.specimens) {
                vegetation = previous.vegetation;
            }
        }
        vegetation.update(world);
        let materials = materials.unwrap_or_else(|| Materials::new(gpu, &world.species));
        materials.set_season(gpu, &Season::of(world), overlay.tint.as_ref());
        let mask =
            |name, previous| FieldTexture::new(gpu, world.fields.get(&name).map(|mask| (mask, [0.0, 1.0])), previous);
        let drape = |index: usize| {
            let source = overlay.drapes[index].as_ref().map(|drape| (&drape.raster, drape.range));
            FieldTexture::new(gpu, source, drapes[index].take())
        };
        let upload = |image| textures::upload(gpu, &[vec![image]], wgpu::TextureViewDimension::D2);
        Self {
            scene: scene.clone(),
            obstacles: mesh::obstacles(gpu, world),
            terrain_mesh: terrain_mesh.unwrap_or_else(|| TerrainMesh::new(world)),
            vegetation,
            materials,
            sun,
            // False colours are there to be read.
            clouds: overlay.shows_weather().then(|| clouds.or_else(|| Clouds::new(gpu, world, sun))).flatten(),
            terrain_shading: terrain_shading
                .unwrap_or_else(|| upload(textures::terrain_shading::paint(&world.terrain, sun))),
            ground_light: light.unwrap_or_else(|| upload(ground_light(world.field(FieldName::GroundLight).raster))),
            overlay: overlay.clone(),
            road: mask(FieldName::Road, road),
            soil: mask(FieldName::SoilQuality, soil),
            crop: mask(FieldName::Crop, crop),
            water: mask(FieldName::Water, water),
            canopy_light: mask(FieldName::CanopyLight, canopy_light),
            sward: sward_texture.unwrap_or_else(|| upload(sward(world))),
            drapes: std::array::from_fn(drape),
        }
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

/// The square root of the light, which spends the texture's eight bits on the shade.
fn ground_light(field: Option<&Raster>) -> Image {
    match field {
        Some(raster) => {
            Image::new(raster.grid.columns, raster.values.iter().map(|light| Vec4::splat(light.sqrt())).collect())
        }
        None => Image::new(1, vec![Vec4::ONE]),
    }
}

/// What the site says of the grass, over the whole terrain: its vigour, half its moistness, and the wetness of banks.
fn sward(world: &World) -> Image {
    let Some(Raster { grid, .. }) = world.field(FieldName::Sward).raster else {
        return Image::new(1, vec![Vec4::new(1.0, 0.5, 0.0, 0.0)]);
    };
    let [moistness, bank] = [FieldName::Moistness, FieldName::BankWetness].map(|name| world.field(name));
    Image::from_fn(grid.columns.min(MAX_SIDE), grid.rows.min(MAX_SIDE), |uv| {
        let point_m = uv * grid.size_m();
        Vec4::new(grass_lushness(world, point_m), moistness.at(point_m) / 2.0, bank.at(point_m), 0.0)
    })
}
