//! The light among the plants about the eye: how much sky each place sees and from where, and what the leaves and the
//! ground scatter to it. A fine grid lies within a coarse one. `ambient.wgsl` reads both.

mod grid;
mod transport;

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::Gpu;
use ecotone_meshing::Season;
use ecotone_meshing::geometry::LeafOptics;
use ecotone_world::World;
use ecotone_world::noise::smoothstep;
use glam::{UVec3, Vec2, Vec3, Vec4, Vec4Swizzles};
use half::f16;
use rayon::prelude::*;
use wgpu::util::DeviceExt;

use self::grid::{LeafGrid, Placement};
use self::transport::{LightGrid, Probe, Sources};
use crate::bounds::Bounds;
use crate::exposure::luminance;
use crate::sky::Daylight;
use crate::{Camera, Quality};

/// A grid's cells, and those of a draft, which are twice as large.
const CELLS: UVec3 = UVec3::new(80, 80, 20);
const DRAFT_CELLS: UVec3 = UVec3::new(40, 40, 10);
/// The sides of the coarse grid and the fine, over their height. A fine cell is then about a bough.
const SIDES_PER_HEIGHT: [f32; 2] = [14.0, 3.5];
/// A grid's middle lies this share of its side ahead of the first plants, and moves in steps of this share, so that a
/// walker seldom waits for a new one.
const AHEAD_SHARE: f32 = 0.22;
const STEP_SHARE: f32 = 0.125;
/// Its height rises in steps of this factor, from this least one, and clears the tallest plant by this factor.
const HEIGHT_STEP: f32 = 1.25;
const MIN_HEIGHT_M: f32 = 0.5;
const HEADROOM: f32 = 1.1;
/// The grids fade out between these distances from the eye, over their height. Further off, crowns are a few pixels.
const FADE_HEIGHTS: [f32; 2] = [6.0, 9.0];

/// What the ground sends back of the light, as `ground_cover.wgsl` colours it on the whole.
const LITTER_ALBEDO: Vec3 = Vec3::new(0.13, 0.085, 0.05);
const GRASS_ALBEDO: Vec3 = Vec3::new(0.1, 0.125, 0.04);
const DESERT_ALBEDO: Vec3 = Vec3::new(0.33, 0.24, 0.15);
const SNOW_ALBEDO: Vec3 = Vec3::splat(0.75);

/// As in `ambient.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct VolumeUniforms {
    /// Of the coarse grid and the fine: the origin, 1 / the side, and the elevation from which its ground counts.
    grids: [Vec4; 2],
    fade_m: Vec2,
    height_m: f32,
    layers: f32,
    open_ground_light: Vec3,
    padding: f32,
}

pub struct LightVolume {
    /// Coarse, then fine. There are none when no plant is near.
    grids: Vec<LightGrid>,
    pub uniforms: wgpu::Buffer,
    /// The grids side by side from south to north. Their layers hold the sky, then scattered light, then its direction.
    pub texture: wgpu::TextureView,
}

impl LightVolume {
    /// The volume for a camera: `kept` if that will do. `plants` is the box about them all.
    pub fn around(
        gpu: &Gpu,
        world: &World,
        daylight: &Daylight,
        (camera, quality): (&Camera, Quality),
        (plants, tallest_m): (&Bounds, f32),
        kept: Option<Self>,
    ) -> Self {
        let cells = if quality.detail < Quality::NORMAL.detail { DRAFT_CELLS } else { CELLS };
        let placements = placements(world, camera, plants, tallest_m, cells);
        let serves = |kept: &Self| {
            let is_alike = |(grid, wanted): (&LightGrid, &Placement)| {
                let has = grid.leaves.placement;
                has.origin_m == wanted.origin_m && has.size_m() == wanted.size_m() && has.cells.x >= wanted.cells.x
            };
            kept.grids.len() == placements.len() && kept.grids.iter().zip(&placements).all(is_alike)
        };
        kept.filter(serves).unwrap_or_else(|| Self::new(gpu, world, daylight, &placements))
    }

    fn new(gpu: &Gpu, world: &World, daylight: &Daylight, placements: &[Placement]) -> Self {
        let _span = tracing::debug_span!("light volume").entered();
        let season = Season::of(world);
        let ground_albedo = |point_m: Vec2, light: f32| {
            let day_c = season.temperature_c + world.climate.lapse_c(world.terrain.surface_m(point_m));
            let green = LITTER_ALBEDO.lerp(GRASS_ALBEDO, smoothstep(0.05, 0.4, light));
            let bare = DESERT_ALBEDO.lerp(green, smoothstep(0.1, 0.5, season.year_moisture));
            bare.lerp(SNOW_ALBEDO, smoothstep(0.5, -1.0, day_c) * smoothstep(0.1, 0.3, season.year_moisture))
        };
        let past_hills = |point_m: Vec2| {
            /// Hills further off than this are not tried, and nor are hummocks lower than this.
            const REACH_M: f32 = 400.0;
            const CLEARANCE_M: f32 = 3.0;
            let from_m = point_m.extend(world.terrain.surface_m(point_m) + CLEARANCE_M);
            f32::from(crate::ground_view::in_sight(world, from_m, from_m + REACH_M * daylight.sun))
        };
        let sunlight = daylight.sunlight * daylight.sunshine;
        let mut grids: Vec<LightGrid> = Vec::new();
        let optics: Vec<LeafOptics> = match placements {
            [] => Vec::new(),
            _ => world.species.par_iter().map(|species| LeafOptics::new(species, &season)).collect(),
        };
        for &placement in placements {
            let sources = Sources {
                sun: daylight.sun,
                sunlight,
                skylight: daylight.skylight,
                past_hills: &past_hills,
                ground_albedo: &ground_albedo,
                surroundings: grids.last(),
            };
            let grid = LightGrid::new(LeafGrid::new(world, &optics, placement, !grids.is_empty()), &sources);
            grids.push(grid);
        }
        let height_m = placements.first().map_or(0.0, |placement| placement.size_m().z);
        let rect = |index: usize| {
            grids.get(index).map_or(Vec4::ZERO, |LightGrid { leaves, .. }| {
                Vec4::from((leaves.placement.origin_m, leaves.placement.size_m().x.recip(), base_m(leaves)))
            })
        };
        let uniforms = VolumeUniforms {
            grids: [rect(0), rect(1)],
            fade_m: Vec2::from(FADE_HEIGHTS) * height_m,
            height_m,
            layers: placements.first().map_or(1.0, |placement| placement.cells.z as f32),
            open_ground_light: ground_albedo(world.terrain.size_m() / 2.0, 1.0)
                * (daylight.skylight + sunlight * daylight.sun.z.max(0.0)),
            padding: 0.0,
        };
        Self { uniforms: gpu.uniform(&uniforms), texture: upload(gpu, &grids), grids }
    }

    /// The light at a point in the world over that in the open, as a meter would read it from all sides.
    pub fn share_of_open(&self, daylight: &Daylight, point_m: Vec3) -> f32 {
        let holds = |grid: &&LightGrid| grid.leaves.placement.cell_at(point_m.with_z(0.0)).is_some();
        let Some(grid) = self.grids.iter().rfind(holds) else { return 1.0 };
        let (leaves, sky) = (&grid.leaves, luminance(daylight.skylight));
        let ground_m: f32 = leaves
            .placement
            .around(point_m.with_z(0.0))
            .iter()
            .map(|(cell, weight)| weight * leaves.ground_m[cell % leaves.placement.columns()])
            .sum();
        let probe = grid.probe(point_m.with_z(point_m.z - ground_m));
        // The sun is counted for less than a meter would read, as a photographer lets its flecks burn out.
        let sun = luminance(daylight.sunlight) * daylight.sunshine / 4.0;
        let lit = grid.sun_at(point_m.with_z(point_m.z - ground_m)).min(probe.facing(Vec3::Z).w);
        let read = luminance(probe.mean.xyz()) + probe.mean.w * sky + lit * lit.sqrt() * sun;
        (read / (sky / 2.0 + sun).max(f32::MIN_POSITIVE)).min(1.0)
    }

    /// Whether the hills, or leaves that let through too little to tell, hide all of a box from the eye.
    pub fn hides(&self, eye_m: Vec3, bounds: &Bounds) -> bool {
        /// One ray in 150 passes this.
        const HIDING_DEPTH: f32 = 5.0;
        let Some(LightGrid { leaves, .. }) = self.grids.first() else { return false };
        // What lies in the box, or in the cell before it, is no screen for it.
        let screen_m = bounds.nearest_m(eye_m) - leaves.placement.cell_m.x;
        let half_m = (bounds.max_m - bounds.min_m) / 2.0;
        // A lattice of three points a side, from the top down, since the top is the likeliest to be seen.
        (0..27_u8).all(|point| {
            let place = Vec3::from([point % 3, point / 3 % 3, 2 - point / 9].map(f32::from));
            leaves.optical_depth(eye_m, (bounds.min_m + place * half_m - eye_m).normalize(), screen_m) > HIDING_DEPTH
        })
    }
}

fn placements(world: &World, camera: &Camera, plants: &Bounds, tallest_m: f32, cells: UVec3) -> Vec<Placement> {
    if plants.is_empty() {
        return Vec::new();
    }
    let eye_m = camera.eye_m();
    let steps = (HEADROOM * tallest_m / MIN_HEIGHT_M).max(1.0).log(HEIGHT_STEP).ceil();
    let height_m = MIN_HEIGHT_M * HEIGHT_STEP.powf(steps);
    let first_m = plants.nearest_m(eye_m).max(eye_m.z - world.terrain.surface_m(eye_m.truncate()) - tallest_m);
    if first_m > FADE_HEIGHTS[1] * height_m {
        return Vec::new();
    }
    let place = |side_m: f32| {
        let middle_m = (eye_m + camera.forward() * (first_m + AHEAD_SHARE * side_m)).truncate();
        let step_m = STEP_SHARE * side_m;
        let origin_m = (middle_m / step_m).round() * step_m - side_m / 2.0;
        Placement { origin_m, cell_m: Vec3::new(side_m, side_m, height_m) / cells.as_vec3(), cells }
    };
    SIDES_PER_HEIGHT.map(|share| place(share * height_m)).into()
}

/// An elevation near all of a grid's ground, so that a half float holds the rest.
fn base_m(leaves: &LeafGrid) -> f32 {
    leaves.ground_m[(leaves.ground_m.len() + leaves.placement.cells.x as usize) / 2]
}

fn upload(gpu: &Gpu, grids: &[LightGrid]) -> wgpu::TextureView {
    let cells = grids.first().map_or(UVec3::ONE, |grid| grid.leaves.placement.cells);
    let size = wgpu::Extent3d { width: cells.x, height: 2 * cells.y, depth_or_array_layers: 3 * cells.z };
    let columns = (cells.x * cells.y) as usize;
    let texel = |index: usize| {
        let (column, grid, slab) = (index % columns, index / columns % 2, index / (2 * columns));
        let Some(LightGrid { leaves, probes, .. }) = grids.get(grid) else { return [0; 4] };
        let Probe { mean, moments } = probes[slab % cells.z as usize * columns + column];
        let value = match slab / cells.z as usize {
            0 => Vec3::from(moments.map(|moment| moment.w)).extend(mean.w),
            1 => mean.with_w(leaves.ground_m[column] - base_m(leaves)),
            _ => (Vec3::from(moments.map(|moment| luminance(moment.xyz()))) / luminance(mean.xyz()).max(1e-9))
                .extend(0.0),
        };
        value.to_array().map(|channel| f16::from_f32(channel).to_bits())
    };
    let texels: Vec<[u16; 4]> = (0..6 * cells.element_product() as usize).into_par_iter().map(texel).collect();
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D3,
        format: wgpu::TextureFormat::Rgba16Float,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
        texture_binding_view_dimension: None,
    };
    let texture =
        gpu.device.create_texture_with_data(&gpu.queue, &descriptor, Default::default(), bytemuck::cast_slice(&texels));
    texture.create_view(&Default::default())
}
