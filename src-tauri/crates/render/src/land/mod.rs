//! The terrain, the made-up land round it and the obstacles, and what the lighting passes lay over them.

mod crowns;
mod maps;
mod tiles;

use ecotone_gpu::{Gpu, wgsl};
use ecotone_meshing::land::{self, Woods};
use glam::Vec3;

use self::crowns::CrownPass;
use self::maps::Maps;
use self::tiles::{TileKey, Tiles};
use crate::Scene;
use crate::bindings::Bindings;
use crate::bounds::Viewpoint;
use crate::mesh::{self, GpuMesh};
use crate::pipelines::{GeometryPipeline, GeometryRecipe, PassKind, Shared, geometry_shader};

/// The lighting pass is compiled with these.
pub const SOURCES: &[&str] = &[
    wgsl!("render/land.wgsl"),
    wgsl!("render/horizon.wgsl"),
    wgsl!("render/rock.wgsl"),
    wgsl!("render/snow.wgsl"),
    wgsl!("render/water.wgsl"),
    wgsl!("render/reflection.wgsl"),
];

/// Crags cast their shadows from this far under themselves, or they would shade their own lit faces.
const CASTER_SUNK_QUADS: f32 = 0.8;

pub struct Land {
    pipeline: GeometryPipeline,
    /// Made once there are woods to draw.
    crown_pass: Option<CrownPass>,
    records_layout: wgpu::BindGroupLayout,
    tiles: Tiles,
    chosen: Vec<TileKey>,
    obstacles: Option<GpuMesh>,
    maps: Maps,
    /// Over the terrain. Red is the share of the sun that the land lets reach the ground.
    pub terrain_shading: wgpu::TextureView,
    pub bindings: Bindings,
    /// The scene with the stand-ins that grow round its terrain. It is only for drawing plants.
    pub planted: Scene,
}

impl Land {
    /// Keeps what still holds of the last scene's. `sun` points toward the sun.
    pub fn new(
        gpu: &Gpu,
        shared: &Shared,
        scene: &Scene,
        sun: Vec3,
        has_horizon: bool,
        previous: Option<Self>,
    ) -> Self {
        let (world, earlier) = (&scene.world, previous.as_ref().map(|previous| previous.planted.clone()));
        let (pipeline, crown_pass, tiles, maps) = previous.map_or((None, None, None, None), |previous| {
            (Some(previous.pipeline), previous.crown_pass, Some(previous.tiles), Some(previous.maps))
        });
        let land = land::Land::of(world);
        let land = if has_horizon { land } else { land.without_horizon() };
        let woods = Woods::of(world, &land);
        let maps = Maps::new(gpu, &land, sun, maps);
        let (canopy, has_woods) = (woods.as_ref().map(Woods::canopy).unwrap_or_default(), woods.is_some());
        let tiles = Tiles::new(land, woods, tiles);
        Self {
            pipeline: pipeline.unwrap_or_else(|| mesh_pipeline(gpu, shared)),
            crown_pass: crown_pass.or_else(|| has_woods.then(|| CrownPass::new(gpu, shared))),
            records_layout: shared.records_layout.clone(),
            bindings: maps.bind(gpu, canopy),
            planted: tiles.with_belt(scene, earlier.as_ref()),
            tiles,
            chosen: Vec::new(),
            obstacles: mesh::obstacles(gpu, world),
            terrain_shading: maps.shading_views[0].clone(),
            maps,
        }
    }

    /// Builds and culls what the camera, or one of the sun's views, needs for the next draw.
    pub fn prepare(&mut self, gpu: &Gpu, viewpoint: &Viewpoint, detail: f32) {
        self.chosen = self.tiles.select(gpu, &self.records_layout, viewpoint, detail);
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, kind: PassKind) {
        let tiles = || self.chosen.iter().filter_map(|key| self.tiles.get(*key));
        let sunk_quads = if kind == PassKind::Shadows { CASTER_SUNK_QUADS } else { 0.0 };
        pass.set_pipeline(self.pipeline.of(kind));
        tiles().for_each(|tile| tile.mesh.draw(pass, sunk_quads * tile.quad_m));
        self.obstacles.iter().for_each(|mesh| mesh.draw(pass, 0.0));
        if let Some(crown_pass) = self.crown_pass.as_ref().filter(|_| kind == PassKind::Surfaces) {
            crown_pass.draw(pass, tiles().filter_map(|tile| tile.crowns.as_ref()));
        }
    }
}

fn mesh_pipeline(gpu: &Gpu, shared: &Shared) -> GeometryPipeline {
    let vertices = wgpu::VertexBufferLayout {
        array_stride: size_of::<land::Vertex>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &mesh::VERTEX_ATTRIBUTES,
    };
    let recipe = GeometryRecipe {
        shader: &geometry_shader(gpu, "land", &[wgsl!("render/mesh.wgsl")]),
        layouts: &[&shared.view_layout],
        buffers: &[Some(vertices)],
        vertex: "mesh_vertex",
        fragment: "mesh_fragment",
        shadow_fragment: None,
        cull_mode: None,
    };
    GeometryPipeline::new(gpu, recipe)
}
