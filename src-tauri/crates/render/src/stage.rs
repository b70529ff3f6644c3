//! What the device holds of one scene. Each part is rebuilt only when what it was made from has changed.

use std::sync::Arc;

use ecotone_gpu::Gpu;
use ecotone_meshing::Season;
use ecotone_meshing::geometry::sward_vigour;
use ecotone_meshing::textures::Image;
use ecotone_world::{FieldName, Raster, World};
use glam::{Vec3, Vec4};

use crate::bounds::Bounds;
use crate::clouds::Clouds;
use crate::daylight::Daylight;
use crate::land::Land;
use crate::looks::Looks;
use crate::solid::{self, Solid};
use crate::textures;
use crate::textures::field::FieldTexture;
use crate::textures::field::MAX_SIDE;
use crate::vegetation::Vegetation;
use crate::{Overlay, Scene};

pub struct Stage {
    pub scene: Scene,
    pub land: Land,
    pub vegetation: Vegetation,
    pub obstacles: Option<Solid>,
    pub looks: Looks,
    pub sun: Vec3,
    pub clouds: Option<Clouds>,
    pub relief: wgpu::TextureView,
    pub ground_light: wgpu::TextureView,
    pub overlay: Overlay,
    pub road: FieldTexture,
    pub soil: FieldTexture,
    pub crop: FieldTexture,
    pub water: FieldTexture,
    pub canopy_light: FieldTexture,
    pub herbage: wgpu::TextureView,
    pub drapes: [FieldTexture; 2],
}

impl Stage {
    pub fn new(gpu: &Gpu, scene: &Scene, overlay: &Overlay, earlier: Option<Self>) -> Self {
        let world: &World = &scene.world;
        let sun = Daylight::new(world).sun;
        let (mut land, mut relief, mut looks, mut vegetation) = (None, None, None, Vegetation::new(overlay.measure()));
        let (mut road, mut soil, mut drapes, mut light) = (None, None, [None, None], None);
        let (mut crop, mut water, mut herbs, mut canopy_light) = (None, None, None, None);
        let mut clouds = None;
        if let Some(earlier) = earlier {
            let is_same_sky = |own: &Clouds| world.weather.sky.as_ref().is_some_and(|sky| Arc::ptr_eq(sky, &own.sky));
            clouds = earlier.clouds.filter(|own| is_same_sky(own) && earlier.sun == sun);
            (road, soil, drapes) = (Some(earlier.road), Some(earlier.soil), earlier.drapes.map(Some));
            (crop, water, canopy_light) = (Some(earlier.crop), Some(earlier.water), Some(earlier.canopy_light));
            let is_kept = |name| {
                earlier.scene.world.fields.get(&name).map(Arc::as_ptr) == world.fields.get(&name).map(Arc::as_ptr)
            };
            light = is_kept(FieldName::GroundLight).then_some(earlier.ground_light);
            herbs = is_kept(FieldName::Sward).then_some(earlier.herbage);
            let same_tint = earlier.overlay.measure() == overlay.measure();
            let same_terrain = Arc::ptr_eq(&earlier.land.terrain, &world.terrain);
            let same_species = earlier.looks.species == world.species;
            land = (same_terrain && is_kept(FieldName::LakeLevel)).then_some(earlier.land);
            relief = (same_terrain && earlier.sun == sun).then_some(earlier.relief);
            looks = same_species.then_some(earlier.looks);
            if same_terrain && same_species && same_tint && Arc::ptr_eq(&earlier.scene.specimens, &scene.specimens) {
                vegetation = earlier.vegetation;
            }
        }
        vegetation.update(world);
        let looks = looks.unwrap_or_else(|| Looks::new(gpu, &world.species));
        looks.set_season(gpu, &Season::of(world), overlay.tint.as_ref());
        let mask =
            |name, earlier| FieldTexture::new(gpu, world.fields.get(&name).map(|mask| (mask, [0.0, 1.0])), earlier);
        let drape = |index: usize| {
            let source = overlay.drapes[index].as_ref().map(|drape| (&drape.raster, drape.range));
            FieldTexture::new(gpu, source, drapes[index].take())
        };
        let upload = |image| textures::upload(gpu, &[vec![image]], wgpu::TextureViewDimension::D2);
        Self {
            scene: scene.clone(),
            obstacles: solid::obstacles(gpu, world),
            land: land.unwrap_or_else(|| Land::new(world)),
            vegetation,
            looks,
            sun,
            // False colours are there to be read.
            clouds: overlay.shows_weather().then(|| clouds.or_else(|| Clouds::new(gpu, world, sun))).flatten(),
            relief: relief.unwrap_or_else(|| upload(crate::textures::relief::paint(&world.terrain, sun))),
            ground_light: light.unwrap_or_else(|| upload(ground_light(world.field(FieldName::GroundLight).raster))),
            overlay: overlay.clone(),
            road: mask(FieldName::Road, road),
            soil: mask(FieldName::SoilQuality, soil),
            crop: mask(FieldName::Crop, crop),
            water: mask(FieldName::Water, water),
            canopy_light: mask(FieldName::CanopyLight, canopy_light),
            herbage: herbs.unwrap_or_else(|| upload(herbage(world))),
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

/// The root of the light, which spends the texture's eight bits on the shade.
fn ground_light(field: Option<&Raster>) -> Image {
    match field {
        Some(raster) => {
            Image::new(raster.grid.columns, raster.values.iter().map(|light| Vec4::splat(light.sqrt())).collect())
        }
        None => Image::new(1, vec![Vec4::ONE]),
    }
}

/// What the site says of the grass, over the whole terrain: its vigour, half its moistness, and the wetness of banks.
fn herbage(world: &World) -> Image {
    let Some(Raster { grid, .. }) = world.field(FieldName::Sward).raster else {
        return Image::new(1, vec![Vec4::new(1.0, 0.5, 0.0, 0.0)]);
    };
    let [moistness, bank] = [FieldName::Moistness, FieldName::BankWetness].map(|name| world.field(name));
    Image::from_fn(grid.columns.min(MAX_SIDE), grid.rows.min(MAX_SIDE), |uv| {
        let point_m = uv * grid.size_m();
        Vec4::new(sward_vigour(world, point_m), moistness.at(point_m) / 2.0, bank.at(point_m), 0.0)
    })
}
