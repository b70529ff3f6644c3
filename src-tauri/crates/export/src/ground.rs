//! The terrain as a mesh with one picture on it.

use std::sync::Arc;

use ecotone_meshing::baking::Mesh;
use ecotone_meshing::colour::srgb;
use ecotone_world::habitat::HUMID_ARIDITY;
use ecotone_world::noise::{fractal, smoothstep};
use ecotone_world::{FieldName, Raster, Region, World};
use glam::{UVec2, Vec2, Vec3};
use image::RgbImage;

/// A larger area gets a coarser mesh, and each tile gets one.
const MAX_QUADS: f32 = 512.0;
const PICTURE_SIDE: u32 = 1_024;
const MAX_TEXELS_PER_M: f32 = 4.0;

// Linear albedos, each about the mean of its material in `ground_cover.wgsl`. A pair of edges is the values between
// which one gives way to the next.
const DESERT_SOIL: Vec3 = Vec3::new(0.37, 0.25, 0.145);
const HUMUS: Vec3 = Vec3::new(0.17, 0.125, 0.08);
const HUMUS_MOISTURE: [f32; 2] = [0.1, 0.6];
const STRAW: Vec3 = Vec3::new(0.22, 0.17, 0.08);
const GREEN_GRASS: Vec3 = Vec3::new(0.08, 0.115, 0.03);
const GREEN_MOISTURE: [f32; 2] = [0.25, 0.85];
const GRASS_EDGES: [f32; 2] = [0.0, 0.4];
const LITTER: Vec3 = Vec3::new(0.11, 0.07, 0.035);
const LITTER_EDGES: [f32; 2] = [0.55, 0.95];
const ROCK: Vec3 = Vec3::new(0.17, 0.15, 0.125);
const ROCK_NORMAL_Z: [f32; 2] = [0.75, 0.66];
const GRAVEL: Vec3 = Vec3::new(0.3, 0.245, 0.175);
const ROAD_EDGES: [f32; 2] = [0.35, 0.75];
const WATER: Vec3 = Vec3::new(0.02, 0.045, 0.06);
const WATER_EDGES: [f32; 2] = [0.4, 0.55];
const WET_DARKENING: f32 = 0.3;
/// Noise of this contrast and size stands in for the viewport's detail.
const MOTTLING: f32 = 0.3;
const MOTTLING_M: f32 = 9.0;

/// What lies on the ground, each from 0 to 1.
pub struct Cover {
    pub grass: Arc<Raster>,
    pub litter: Arc<Raster>,
    pub wetness: Arc<Raster>,
}

/// A vertex on each cell's centre, as the plants stand, and on the area's edge. Holes are left open.
pub fn mesh(world: &World, area: Region) -> Mesh {
    let _span = tracing::debug_span!("mesh terrain").entered();
    let (terrain, cell_m) = (&world.terrain, world.terrain.elevation_m().grid.cell_m);
    let [across, along] = [0, 1].map(|axis| {
        let (step_m, from_m, to_m) = (
            cell_m[axis] * (area.size_m[axis] / cell_m[axis] / MAX_QUADS).ceil(),
            area.origin_m[axis],
            area.end_m()[axis],
        );
        let centres =
            ((from_m / step_m) as u32..=(to_m / step_m) as u32).map(|step| step as f32 * step_m + cell_m[axis] / 2.0);
        [from_m]
            .into_iter()
            .chain(centres.filter(|&centre_m| from_m < centre_m && centre_m < to_m))
            .chain([to_m])
            .collect::<Vec<f32>>()
    });
    let points_m: Vec<Vec2> = along.iter().flat_map(|&y| across.iter().map(move |&x| Vec2::new(x, y))).collect();
    let columns = across.len() as u32;
    let corners = (0..columns * (along.len() as u32 - 1)).filter(|corner| corner % columns != columns - 1);
    let is_land = |corner: &u32| !terrain.elevation_m().sample(points_m[*corner as usize]).is_nan();
    let triangles = corners
        .flat_map(|first| [[first, first + 1, first + columns], [first + columns, first + 1, first + columns + 1]]);
    Mesh {
        triangles: triangles.filter(|triangle| triangle.iter().all(is_land)).collect(),
        positions_m: points_m.iter().map(|&point_m| point_m.extend(terrain.surface_m(point_m))).collect(),
        normals: points_m.iter().map(|&point_m| terrain.normal(point_m, 0.0).normalize_or(Vec3::Z)).collect(),
        uvs: points_m.iter().map(|&point_m| (point_m - area.origin_m) / area.size_m).collect(),
    }
}

/// The colours of the viewport's ground, without its fine detail.
pub fn picture(world: &World, cover: &Cover, area: Region) -> RgbImage {
    let _span = tracing::debug_span!("paint terrain").entered();
    let ramp = |[from, to]: [f32; 2], value| smoothstep(from, to, value);
    let size = (area.size_m / area.size_m.max_element()
        * (MAX_TEXELS_PER_M * area.size_m.max_element()).min(PICTURE_SIDE as f32))
    .as_uvec2()
    .max(UVec2::ONE);
    let moisture = (world.climate_now().aridity_index() / HUMID_ARIDITY).min(1.0);
    let soil = DESERT_SOIL.lerp(HUMUS, ramp(HUMUS_MOISTURE, moisture));
    let grass = STRAW.lerp(GREEN_GRASS, ramp(GREEN_MOISTURE, moisture));
    let field =
        |name, point_m| world.fields.get(&name).map_or(0.0, |raster: &Arc<Raster>| raster.sample(point_m).max(0.0));
    RgbImage::from_par_fn(size.x, size.y, |x, y| {
        let point_m =
            area.origin_m + area.size_m * (Vec2::new(x as f32, (size.y - 1 - y) as f32) + 0.5) / size.as_vec2();
        let [sward, litter, wetness] =
            [&cover.grass, &cover.litter, &cover.wetness].map(|raster| raster.sample(point_m).max(0.0));
        let layers = [
            (grass, ramp(GRASS_EDGES, sward)),
            (LITTER, ramp(LITTER_EDGES, litter)),
            (ROCK, ramp(ROCK_NORMAL_Z, world.terrain.normal(point_m, 0.0).z).max(0.0)),
            (GRAVEL, ramp(ROAD_EDGES, field(FieldName::Road, point_m))),
            (WATER, ramp(WATER_EDGES, field(FieldName::Water, point_m))),
        ];
        let albedo = layers.into_iter().fold(soil, |under, (colour, share)| under.lerp(colour, share));
        let [red, green, blue, _] = srgb(
            (albedo * (1.0 - WET_DARKENING * wetness + MOTTLING * fractal(0, point_m / MOTTLING_M, 2))).extend(1.0),
        )
        .0;
        [red, green, blue].into()
    })
}
