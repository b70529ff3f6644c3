//! The terrain's mesh, as a quadtree of cached tiles.

use std::sync::Arc;

use ecotone_gpu::Gpu;
use ecotone_world::{FieldName, Raster, Terrain, World};
use glam::{UVec2, Vec2, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::bounds::{Bounds, Viewpoint};
use crate::mesh::{GpuMesh, Vertex};

/// Quads along a tile's side.
const QUADS: u32 = 24;
/// A tile is split while its quads are wider than this many pixels at full detail.
const QUAD_PX: f32 = 12.0;
/// Past this the cache is emptied, which bounds it to about 100 MB.
const MAX_CACHED_TILES: usize = 4_000;
/// A tile's box comes from 7 x 7 heights, and is grown by this share of its side for what lies between them.
const BOUNDS_SLACK: f32 = 0.08;
/// Normals are averaged over about a quad, so that coarse tiles do not sparkle.
const NORMAL_SPAN_QUADS: f32 = 0.6;
/// Deep enough to hide a crack on a cliff.
const SKIRT_QUADS: f32 = 2.0;
/// The cut sides reach this share of the terrain's side below its lowest point, so that it looks like a block.
const BASE_DEPTH: f32 = 0.02;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct TileKey {
    depth: u32,
    place: UVec2,
}

pub struct TerrainMesh {
    pub terrain: Arc<Terrain>,
    lake_levels_m: Option<Arc<Raster>>,
    bounds: FxHashMap<TileKey, Bounds>,
    tiles: FxHashMap<TileKey, GpuMesh>,
}

impl TerrainMesh {
    pub fn new(world: &World) -> Self {
        Self {
            terrain: Arc::clone(&world.terrain),
            lake_levels_m: world.fields.get(&FieldName::LakeLevel).cloned(),
            bounds: FxHashMap::default(),
            tiles: FxHashMap::default(),
        }
    }

    /// The tiles that a viewpoint sees, built and nearest first.
    pub fn select_tiles(&mut self, gpu: &Gpu, viewpoint: &Viewpoint, detail: f32) -> Vec<TileKey> {
        let _span = tracing::debug_span!("build terrain tiles").entered();
        if self.tiles.len() > MAX_CACHED_TILES {
            self.bounds.clear();
            self.tiles.clear();
        }
        // Quads much finer than the cells follow the bilinear surface on which the plants stand.
        let finest_m = (self.terrain.elevation_m().grid.cell_m.min_element() / 2.0).min(1.0);
        let mut chosen = Vec::new();
        let mut open = vec![TileKey { depth: 0, place: UVec2::ZERO }];
        while let Some(key) = open.pop() {
            let bounds =
                *self.bounds.entry(key).or_insert_with(|| key.bounds(&self.terrain, self.lake_levels_m.as_deref()));
            if bounds.is_empty() || !viewpoint.may_see(&bounds) {
                continue;
            }
            let quad_m = key.side_m(&self.terrain) / QUADS as f32;
            if quad_m > finest_m && quad_m * detail > QUAD_PX * viewpoint.pixel_range_m(&bounds).0 {
                open.extend(
                    (0..4).map(|i| TileKey { depth: key.depth + 1, place: key.place * 2 + UVec2::new(i % 2, i / 2) }),
                );
            } else {
                chosen.push((bounds.nearest_m(viewpoint.eye_m), key));
            }
        }
        chosen.sort_by(|a, b| a.0.total_cmp(&b.0));
        let missing = chosen.par_iter().filter(|(_, key)| !self.tiles.contains_key(key));
        let built: Vec<_> =
            missing.map(|(_, key)| (*key, key.build(gpu, &self.terrain, self.lake_levels_m.as_deref()))).collect();
        self.tiles.extend(built);
        chosen.into_iter().map(|(_, key)| key).collect()
    }

    pub fn tile(&self, key: TileKey) -> Option<&GpuMesh> {
        self.tiles.get(&key).filter(|tile| tile.index_count > 0)
    }
}

impl TileKey {
    fn side_m(&self, terrain: &Terrain) -> f32 {
        terrain.size_m().max_element() / (1 << self.depth) as f32
    }

    /// A vertex's place. Tiles that overhang the terrain are cut at its edge.
    fn point_m(&self, terrain: &Terrain, vertex: UVec2) -> Vec2 {
        ((self.place * QUADS + vertex).as_vec2() * (self.side_m(terrain) / QUADS as f32)).min(terrain.size_m())
    }

    fn bounds(&self, terrain: &Terrain, levels_m: Option<&Raster>) -> Bounds {
        let (min_m, max_m) = (self.point_m(terrain, UVec2::ZERO), self.point_m(terrain, UVec2::splat(QUADS)));
        if min_m.cmpge(max_m).any() {
            return Bounds::EMPTY;
        }
        let heights = (0..49).map(|i| self.point_m(terrain, UVec2::new(i % 7, i / 7) * QUADS / 6));
        let heights = heights.map(|point_m| terrain.surface_m(point_m).max(level_m(levels_m, point_m)));
        let (low_m, high_m) = heights.fold((f32::MAX, f32::MIN), |(low_m, high_m), z| (low_m.min(z), high_m.max(z)));
        let slack_m = BOUNDS_SLACK * self.side_m(terrain);
        let at_edge = min_m.min_element() == 0.0 || max_m.cmpge(terrain.size_m()).any();
        let low_m = if at_edge { base_m(terrain) } else { low_m - slack_m };
        Bounds { min_m: min_m.extend(low_m), max_m: max_m.extend(high_m + slack_m) }
    }

    fn build(&self, gpu: &Gpu, terrain: &Terrain, levels_m: Option<&Raster>) -> GpuMesh {
        let quad_m = self.side_m(terrain) / QUADS as f32;
        let index = |at: UVec2| (at.y * (QUADS + 1) + at.x) as u16;
        let mut vertices = Vec::new();
        for i in 0..(QUADS + 1) * (QUADS + 1) {
            let point_m = self.point_m(terrain, UVec2::new(i % (QUADS + 1), i / (QUADS + 1)));
            let (height_m, normal) = match (terrain.elevation_m().sample(point_m), level_m(levels_m, point_m)) {
                (ground_m, lake_m) if lake_m > ground_m => (lake_m, Vec3::Z),
                (ground_m, _) => (ground_m, terrain.normal(point_m, NORMAL_SPAN_QUADS * quad_m)),
            };
            vertices.push(Vertex::new(point_m.extend(height_m), normal, Vertex::GROUND));
        }
        let mut indices: Vec<u16> = Vec::new();
        let mut quad = |corners: [u16; 4], vertices: &[Vertex]| {
            if corners.iter().all(|&corner| !vertices[usize::from(corner)].position_m.z.is_nan()) {
                indices.extend([0, 1, 2, 2, 1, 3].map(|corner| corners[corner]));
            }
        };
        for at in (0..QUADS * QUADS).map(|i| UVec2::new(i % QUADS, i / QUADS)) {
            quad([at, at + UVec2::X, at + UVec2::Y, at + UVec2::ONE].map(index), &vertices);
        }
        // Skirts hide the cracks between tiles of different depths. At the terrain's edge they are its cut side.
        let sides = [
            (UVec2::ZERO, UVec2::X, -Vec2::Y),
            (UVec2::Y, UVec2::X, Vec2::Y),
            (UVec2::ZERO, UVec2::Y, -Vec2::X),
            (UVec2::X, UVec2::Y, Vec2::X),
        ];
        for (corner, along, outward) in sides {
            let beyond_m = self.point_m(terrain, corner * QUADS) + outward * 0.25 * quad_m;
            let is_edge =
                beyond_m.dot(outward.abs()) < 0.0 || beyond_m.dot(outward.abs()) > terrain.size_m().dot(outward.abs());
            let first = vertices.len() as u16;
            for step in 0..=QUADS {
                let mut top = vertices[usize::from(index(corner * QUADS + along * step))];
                let mut bottom_m = top.position_m.z - SKIRT_QUADS * quad_m;
                if is_edge {
                    (top, bottom_m) =
                        (Vertex::new(top.position_m, outward.extend(0.0), Vertex::CUT_EARTH), base_m(terrain));
                }
                vertices.extend([top, Vertex { position_m: top.position_m.with_z(bottom_m), ..top }]);
            }
            for step in 0..QUADS as u16 {
                quad([0, 1, 2, 3].map(|corner| first + 2 * step + corner), &vertices);
            }
        }
        GpuMesh::new(gpu, &vertices, &indices)
    }
}

/// NaN where there is no lake.
fn level_m(levels_m: Option<&Raster>, point_m: Vec2) -> f32 {
    levels_m.map_or(f32::NAN, |levels_m| levels_m.nearest(point_m))
}

/// The elevation at which the terrain's cut sides end.
fn base_m(terrain: &Terrain) -> f32 {
    terrain.min_m() - BASE_DEPTH * terrain.size_m().max_element()
}
