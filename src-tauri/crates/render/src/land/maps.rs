//! The land's maps and textures on the device: group 3 of the lighting passes.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::Gpu;
use ecotone_meshing::land::shading::{Contraction, Shading};
use ecotone_meshing::land::textures::surfaces;
use ecotone_meshing::land::{Canopy, Land, Waters};
use glam::{Vec2, Vec3, Vec4};
use wgpu::TextureViewDimension::{D2, D2Array};
use wgpu::util::DeviceExt;

use crate::bindings::Bindings;
use crate::bindings::Resource::{Layers, Storage, Texture};
use crate::textures;

/// As `Land` in `land.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Constants {
    water_rect: Vec4,
    centre_m: Vec2,
    core_m: f32,
    core_share: f32,
    canopy_albedo: Vec3,
    crown_width_m: f32,
    wood_cover: f32,
    open_cover: f32,
    inland_m: f32,
    has_horizon: u32,
    summit_m: f32,
    slenderness: f32,
    padding: [u32; 2],
}

pub struct Maps {
    shading: Shading,
    sun: Vec3,
    /// The terrain's, and the whole land's.
    pub shading_views: [wgpu::TextureView; 2],
    water: wgpu::TextureView,
    waters: Option<Arc<Waters>>,
    surfaces: wgpu::TextureView,
}

impl Maps {
    /// Keeps what still holds of the last scene's.
    pub fn new(gpu: &Gpu, land: &Land, sun: Vec3, previous: Option<Self>) -> Self {
        let (mut shading, mut shading_views, mut water, mut kept_surfaces) = (None, None, None, None);
        if let Some(previous) = previous {
            let is_same_water = previous.waters.as_ref().map(Arc::as_ptr) == land.waters().map(Arc::as_ptr);
            (water, kept_surfaces) = (is_same_water.then_some(previous.water), Some(previous.surfaces));
            if previous.shading.land().has_landform_of(land) {
                shading_views = (previous.sun == sun).then_some(previous.shading_views);
                shading = Some(previous.shading);
            }
        }
        let shading = shading.unwrap_or_else(|| Shading::new(land));
        let upload = |map| textures::upload(gpu, &[vec![map]], D2);
        Self {
            shading_views: shading_views.unwrap_or_else(|| shading.in_sun(sun).map(upload)),
            shading,
            sun,
            water: water.unwrap_or_else(|| water_map(gpu, land.waters().map(Arc::as_ref))),
            waters: land.waters().cloned(),
            surfaces: kept_surfaces.unwrap_or_else(|| textures::upload(gpu, &surfaces(), D2Array)),
        }
    }

    pub fn bind(&self, gpu: &Gpu, canopy: Canopy) -> Bindings {
        let land = self.shading.land();
        let Contraction { centre_m, core_m, core_share, .. } = Contraction::of(land);
        let grid = self.waters.as_ref().map(|waters| waters.shore_m.grid);
        let constants = Constants {
            water_rect: grid.map_or(Vec4::ZERO, |grid| (grid.origin_m, grid.size_m().recip()).into()),
            centre_m,
            core_m,
            core_share,
            canopy_albedo: canopy.albedo,
            crown_width_m: canopy.crown_width_m,
            wood_cover: canopy.cover,
            open_cover: canopy.open_cover,
            inland_m: self.waters.as_ref().map_or(0.0, |waters| waters.inland_m),
            has_horizon: land.has_horizon().into(),
            summit_m: land.terrain().max_m(),
            slenderness: canopy.slenderness,
            padding: [0; 2],
        };
        let constants = gpu.buffer_of(&[constants], wgpu::BufferUsages::STORAGE);
        let [near, far] = self.shading_views.each_ref().map(Texture);
        Bindings::new(gpu, &[Storage(&constants), near, far, Texture(&self.water), Layers(&self.surfaces)])
    }
}

/// The water's level and the shore's distance. A level needs all of a float's digits.
fn water_map(gpu: &Gpu, waters: Option<&Waters>) -> wgpu::TextureView {
    let (width, texels): (usize, Vec<[f32; 2]>) = waters.map_or((1, vec![[0.0; 2]]), |waters| {
        let cells = waters.level_m.values.iter().zip(&waters.shore_m.values);
        (waters.level_m.grid.columns, cells.map(|(&level_m, &shore_m)| [level_m, shore_m]).collect())
    });
    let descriptor = wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: width as u32, height: (texels.len() / width) as u32, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rg32Float,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
        texture_binding_view_dimension: None,
    };
    let bytes = bytemuck::cast_slice(&texels);
    gpu.device
        .create_texture_with_data(&gpu.queue, &descriptor, Default::default(), bytes)
        .create_view(&Default::default())
}
