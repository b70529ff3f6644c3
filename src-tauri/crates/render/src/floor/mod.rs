//! Draws what stands and lies on the ground near the eye.

mod models;
mod squares;

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use ecotone_gpu::{Gpu, wgsl};
use ecotone_meshing::floor::{self, Finish, Item, Kind, LEVELS, VARIANTS, Vertex};
use ecotone_meshing::land::Land;
use ecotone_world::World;
use glam::{Vec3, Vec4};
use rayon::prelude::*;

use self::models::Models;
use self::squares::Squares;
use crate::Quality;
use crate::bindings::{Bindings, Resource};
use crate::bounds::Viewpoint;
use crate::ground::Ground;
use crate::pipelines::{GeometryPipeline, GeometryRecipe, PassKind, Shared, geometry_shader};

/// The pixel for which the kinds give their distances.
const REFERENCE_PIXEL_RAD: f32 = 0.0013;
/// The cost goes with the square of the zoom, so that follows the resolution and the detail only by these powers, and
/// within bounds.
const ZOOM_BY_RESOLUTION: f32 = 0.5;
const ZOOM_BY_DETAIL: f32 = 0.2;
const MAX_ZOOM: f32 = 2.0;
/// A kind casts no shadow into a map whose texel is wider than this share of its shadows' reach.
const MAX_TEXEL_PER_REACH: f32 = 0.004;

/// As in `floor.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct FloorUniforms {
    eye_m: Vec3,
    zoom: f32,
    straw: Vec4,
    moss: Vec4,
}

/// One kind, with what has been built of it.
struct Layer {
    kind: &'static Kind,
    squares: Squares,
    models: Option<Models>,
}

/// All that a camera needs, for its own pass and for the sun's.
struct Prepared {
    eye_m: Vec3,
    zoom: f32,
    bindings: Bindings,
}

#[derive(Default)]
pub struct Floor {
    /// What the items follow from, what they stand on, and the ground's materials.
    source: Option<(Arc<floor::Floor>, Land, wgpu::TextureView)>,
    layers: Vec<Layer>,
    /// For thin and for solid items. They wait for the first picture that has any.
    pipelines: Option<[GeometryPipeline; 2]>,
    prepared: Option<Prepared>,
}

impl Floor {
    /// Follows a change of the scene.
    pub fn update(&mut self, world: &World, ground: &Ground, has_horizon: bool) {
        let land = if has_horizon { Land::of(world) } else { Land::of(world).without_horizon() };
        self.source = Some((Arc::clone(&ground.floor), land, ground.materials.clone()));
        if self.layers.is_empty() {
            self.layers = Kind::all().map(|kind| Layer { kind, squares: Squares::default(), models: None }).collect();
        }
        self.layers.iter_mut().for_each(|layer| layer.squares = Squares::default());
    }

    /// Builds what the camera needs. It comes before the draws of a sample.
    pub fn prepare(&mut self, gpu: &Gpu, shared: &Shared, world: &World, camera: &Viewpoint, quality: Quality) {
        let _span = tracing::debug_span!("scatter floor").entered();
        self.prepared = None;
        let Some((floor, land, materials)) = self.source.as_ref().filter(|_| quality.grass) else {
            return;
        };
        let zoom =
            (REFERENCE_PIXEL_RAD / camera.pixel_rad).powf(ZOOM_BY_RESOLUTION) * quality.detail.powf(ZOOM_BY_DETAIL);
        let (zoom, eye_m) = (zoom.min(MAX_ZOOM), camera.eye_m);
        self.layers.par_iter_mut().for_each(|layer| {
            layer.squares.gather(floor, world, land, layer.kind, camera, zoom);
            if layer.models.is_none() && !layer.squares.is_empty() {
                layer.models = Some(Models::new(gpu, layer.kind));
            }
        });
        if self.layers.iter().all(|layer| layer.squares.is_empty()) {
            return;
        }
        let uniforms =
            gpu.uniform(&FloorUniforms { eye_m, zoom, straw: floor.palette.straw, moss: floor.palette.moss });
        let bindings = Bindings::new(gpu, &[Resource::Uniform(&uniforms), Resource::Layers(materials)]);
        self.pipelines.get_or_insert_with(|| pipelines(gpu, shared, &bindings));
        self.prepared = Some(Prepared { eye_m, zoom, bindings });
    }

    /// For the camera, or for one of the sun's views.
    pub fn draw(&self, gpu: &Gpu, pass: &mut wgpu::RenderPass, kind: PassKind, viewpoint: &Viewpoint) {
        let _span = tracing::debug_span!("cull floor").entered();
        let (Some(prepared), Some(pipelines)) = (&self.prepared, &self.pipelines) else {
            return;
        };
        let chosen: Vec<_> = self.layers.par_iter().map(|layer| layer.choose(prepared, kind, viewpoint)).collect();
        let items: Vec<Item> = chosen.iter().flatten().flatten().copied().collect();
        if items.is_empty() {
            return;
        }
        pass.set_bind_group(1, &prepared.bindings.group, &[]);
        pass.set_vertex_buffer(1, gpu.buffer_of(&items, wgpu::BufferUsages::VERTEX).slice(..));
        let mut first = 0;
        for (layer, by_model) in self.layers.iter().zip(&chosen) {
            if let Some(models) = &layer.models {
                let is_solid = !matches!(layer.kind.finish, Finish::Leafy | Finish::Dry);
                pass.set_pipeline(pipelines[usize::from(is_solid)].of(kind));
                first = models.draw(pass, first, by_model.iter().map(Vec::len));
            }
        }
    }
}

impl Layer {
    /// The items that a viewpoint sees, in the order of [`Models`], and within that nearest first.
    fn choose(&self, prepared: &Prepared, pass: PassKind, viewpoint: &Viewpoint) -> [Vec<Item>; LEVELS * VARIANTS] {
        let (kind, is_shadow) = (self.kind, pass == PassKind::Shadows);
        let mut by_model = [const { Vec::new() }; LEVELS * VARIANTS];
        let reach_m = if is_shadow { kind.shadow_reach_m } else { kind.reach_m };
        let Some(models) = self.models.as_ref().filter(|_| viewpoint.pixel_m < MAX_TEXEL_PER_REACH * reach_m) else {
            return by_model;
        };
        for item in self.squares.seen_from(viewpoint, models.radius_m) {
            let distance_m = item.position_m.distance(prepared.eye_m) / prepared.zoom;
            let is_in_the_way = kind.finish == Finish::Leafy && engulfs(item, models, prepared.eye_m);
            if distance_m < item.reach_m.min(reach_m) && !is_in_the_way {
                let level = kind.level(distance_m / item.axis.length()).max(is_shadow.into());
                by_model[level * VARIANTS + item.variant as usize].push(*item);
            }
        }
        by_model
    }
}

/// Whether the eye is among an item's leaves. The artist cannot move the item, so it is left out.
fn engulfs(item: &Item, models: &Models, eye_m: Vec3) -> bool {
    let to_eye_m = eye_m - item.position_m;
    to_eye_m.z < models.top_m * item.height && to_eye_m.truncate().length() < models.radius_m * item.axis.length()
}

fn pipelines(gpu: &Gpu, shared: &Shared, bindings: &Bindings) -> [GeometryPipeline; 2] {
    let shader = geometry_shader(gpu, "floor", &[wgsl!("render/ground_materials.wgsl"), wgsl!("render/floor.wgsl")]);
    let corner = wgpu::VertexBufferLayout {
        array_stride: size_of::<Vertex>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &wgpu::vertex_attr_array![
            0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 9 => Float32x2
        ],
    };
    let item = wgpu::VertexBufferLayout {
        array_stride: size_of::<Item>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![
            4 => Float32x4, 5 => Float32x4, 6 => Float32x4, 7 => Float32x4, 8 => Uint32
        ],
    };
    let (layouts, buffers) = (&[&shared.view_layout, &bindings.layout], &[Some(corner), Some(item)]);
    [("blade_vertex", "blade_fragment"), ("solid_vertex", "solid_fragment")].map(|(vertex, fragment)| {
        let recipe = GeometryRecipe {
            shader: &shader,
            layouts,
            buffers,
            vertex,
            fragment,
            shadow_fragment: None,
            cull_mode: None,
        };
        GeometryPipeline::new(gpu, recipe)
    })
}
