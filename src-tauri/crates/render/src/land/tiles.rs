//! The land's mesh and its far trees, as a quadtree of cached tiles.

use std::sync::Arc;

use ecotone_gpu::Gpu;
use ecotone_meshing::land::{FINEST_CELL_M, HORIZON_M, Land, QUADS, Sheet, Square, Woods};
use glam::{IVec2, Vec2};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::crowns::Crowns;
use crate::Scene;
use crate::bounds::{Bounds, Viewpoint};
use crate::mesh::GpuMesh;

/// A tile is split while its quads are wider than this many pixels at full detail, or this many if it may have crags.
const QUAD_PX: f32 = 12.0;
const CRAG_QUAD_PX: f32 = 6.0;
/// A tile of the terrain may have crags if it falls by this share of its side.
const CRAG_STEEPNESS: f32 = 0.8;
/// Past this the cache is emptied, which bounds it to about 150 MB.
const MAX_CACHED_TILES: usize = 3_000;
/// Made-up trees are drawn one by one on tiles whose quads are at most this many crowns wide, so down to about 3
/// pixels, and at most this wide, which bounds their number.
const CROWNS_PER_QUAD: f32 = 2.6;
const MAX_CROWN_QUAD_M: f32 = 24.0;
/// The trees of each patch that are drawn on the coarsest such tiles. Finer tiles have more of the smaller ones.
const FEWEST_CROWNS: f32 = 16.0;

/// A square whose side is the terrain's longer one times 2 to the power `level`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct TileKey {
    level: i32,
    place: IVec2,
}

pub struct Tile {
    pub mesh: GpuMesh,
    pub crowns: Option<Crowns>,
    pub quad_m: f32,
}

pub struct Tiles {
    land: Land,
    woods: Option<Woods>,
    bounds: FxHashMap<TileKey, Bounds>,
    /// They outlast the tiles, which change with the woods.
    sheets: FxHashMap<TileKey, Sheet>,
    tiles: FxHashMap<TileKey, Tile>,
}

impl Tiles {
    /// Keeps what still holds of the last scene's.
    pub fn new(land: Land, woods: Option<Woods>, previous: Option<Self>) -> Self {
        let mut kept = previous.filter(|previous| previous.land.has_landform_of(&land));
        if let Some(kept) = &mut kept {
            if !kept.land.has_surface_of(&land) {
                kept.sheets.retain(|key, _| !key.touches_terrain(&land));
            }
            let has_woods = woods.is_some() || kept.woods.is_some();
            kept.tiles.retain(|key, _| kept.sheets.contains_key(key) && (!has_woods || key.is_on_terrain(&land)));
        }
        let (bounds, sheets, tiles) = kept.map(|kept| (kept.bounds, kept.sheets, kept.tiles)).unwrap_or_default();
        Self { land, woods, bounds, sheets, tiles }
    }

    /// The tiles that a viewpoint sees, built and nearest first. The sun sees only the terrain's crags, since the
    /// shadows of larger forms are in the maps of the land's shading.
    pub fn select(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        viewpoint: &Viewpoint,
        detail: f32,
    ) -> Vec<TileKey> {
        let _span = tracing::debug_span!("build terrain tiles").entered();
        if self.sheets.len() > MAX_CACHED_TILES {
            (self.bounds, self.sheets, self.tiles) = Default::default();
        }
        let mut chosen = self.choose(viewpoint, detail);
        let missing = chosen.par_iter().filter(|key| !self.sheets.contains_key(key));
        let built: Vec<_> = missing.map(|key| (*key, self.land.sheet(key.square(&self.land)))).collect();
        self.sheets.extend(built);
        chosen.retain(|key| viewpoint.pixel_rad > 0.0 || self.sheets[key].has_crags());
        let missing = chosen.par_iter().filter(|key| !self.tiles.contains_key(key));
        let built: Vec<_> = missing.map(|key| (*key, self.build(gpu, layout, *key))).collect();
        self.tiles.extend(built);
        chosen
    }

    /// The scene whose plants are drawn: with the belt of stand-ins round the terrain, if there is one.
    pub fn with_belt(&self, scene: &Scene, earlier: Option<&Scene>) -> Scene {
        self.woods.as_ref().map_or_else(
            || scene.clone(),
            |woods| Scene {
                world: Arc::new(woods.with_belt(&scene.world, &self.land, earlier.map(|earlier| &*earlier.world))),
                specimens: Arc::new(Woods::lenders(&scene.world, &scene.specimens)),
            },
        )
    }

    pub fn get(&self, key: TileKey) -> Option<&Tile> {
        self.tiles.get(&key)
    }

    fn choose(&mut self, viewpoint: &Viewpoint, detail: f32) -> Vec<TileKey> {
        let land = &self.land;
        let mut chosen = Vec::new();
        let mut open = TileKey::roots(land);
        // The camera can sink into a made-up hill. What lies before the terrain is then left out.
        let (eye_m, size_m) = (viewpoint.eye_m.truncate(), land.terrain().size_m());
        let to_terrain_m = eye_m.distance(eye_m.clamp(Vec2::ZERO, size_m));
        let is_buried = viewpoint.pixel_rad > 0.0 && to_terrain_m > 0.0 && viewpoint.eye_m.z < land.surface_m(eye_m);
        while let Some(key) = open.pop() {
            if viewpoint.pixel_rad == 0.0 && !key.may_have_crags(land) {
                continue;
            }
            let bounds = *self.bounds.entry(key).or_insert_with(|| key.bounds(land));
            if bounds.is_empty() || !viewpoint.may_see(&bounds) {
                continue;
            }
            let side_m = key.square(land).side_m;
            let is_steep = key.is_on_terrain(land) && land.relief_m(key.square(land)) > CRAG_STEEPNESS * side_m;
            let (quad_m, quad_px) = (side_m / QUADS as f32, if is_steep { CRAG_QUAD_PX } else { QUAD_PX });
            if quad_m > FINEST_CELL_M && quad_m * detail > quad_px * viewpoint.pixel_range_m(&bounds).0 {
                open.extend(QUARTERS.map(|quarter| TileKey { level: key.level - 1, place: key.place * 2 + quarter }));
            } else if !is_buried || key.touches_terrain(land) || bounds.nearest_m(viewpoint.eye_m) > to_terrain_m {
                chosen.push((bounds.nearest_m(viewpoint.eye_m), key));
            }
        }
        chosen.sort_by(|a, b| a.0.total_cmp(&b.0));
        chosen.into_iter().map(|(_, key)| key).collect()
    }

    fn build(&self, gpu: &Gpu, layout: &wgpu::BindGroupLayout, key: TileKey) -> Tile {
        let (sheet, quad_m) = (&self.sheets[&key], key.square(&self.land).side_m / QUADS as f32);
        let woods = self.woods.as_ref().filter(|_| !key.is_on_terrain(&self.land));
        let crowns = woods.and_then(|woods| {
            let fineness = (CROWNS_PER_QUAD * woods.canopy().crown_width_m).min(MAX_CROWN_QUAD_M) / quad_m;
            (fineness >= 1.0).then(|| woods.crowns(sheet, (FEWEST_CROWNS * fineness.sqrt()) as usize))
        });
        let mesh = sheet.mesh(&self.land, woods, crowns.is_none());
        Tile {
            quad_m,
            mesh: GpuMesh::new(gpu, &mesh.vertices, &mesh.indices),
            crowns: crowns.and_then(|crowns| Crowns::new(gpu, layout, &crowns)),
        }
    }
}

const QUARTERS: [IVec2; 4] = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE];

impl TileKey {
    /// The terrain alone, or four squares about its corner that reach the horizon.
    fn roots(land: &Land) -> Vec<Self> {
        if !land.has_horizon() {
            return vec![Self { level: 0, place: IVec2::ZERO }];
        }
        let level = (1.0 + HORIZON_M / land.terrain().size_m().max_element()).log2().ceil() as i32;
        QUARTERS.map(|quarter| Self { level, place: quarter - 1 }).into()
    }

    fn square(&self, land: &Land) -> Square {
        let side_m = land.terrain().size_m().max_element() * 2.0_f32.powi(self.level);
        Square::new(self.place.as_vec2() * side_m, side_m)
    }

    /// How far the square's nearest and its furthest point lie outside the terrain, along each axis.
    fn outside_m(&self, land: &Land) -> [Vec2; 2] {
        let (Square { south_west_m, side_m, .. }, size_m) = (self.square(land), land.terrain().size_m());
        [(south_west_m - size_m).max(-south_west_m - side_m), (south_west_m + side_m - size_m).max(-south_west_m)]
    }

    fn is_on_terrain(&self, land: &Land) -> bool {
        self.outside_m(land)[1].max_element() <= 0.0
    }

    /// A large square may have them anywhere, and a small one only if it is steep.
    fn may_have_crags(&self, land: &Land) -> bool {
        const SMALL_M: f32 = 40.0;
        let square = self.square(land);
        self.outside_m(land)[0].max_element() < 0.0
            && (square.side_m > SMALL_M || land.relief_m(square) > CRAG_STEEPNESS / 2.0 * square.side_m)
    }

    fn touches_terrain(&self, land: &Land) -> bool {
        self.outside_m(land)[0].max_element() <= 0.0
    }

    fn bounds(&self, land: &Land) -> Bounds {
        /// No made-up tree is taller.
        const TREES_M: f32 = 60.0;
        let corners_m = land.bounds_m(self.square(land));
        let corners_m = corners_m.filter(|_| self.outside_m(land)[0].max(Vec2::ZERO).length() < HORIZON_M);
        let trees_m = if self.is_on_terrain(land) || !land.has_horizon() { 0.0 } else { TREES_M };
        corners_m.map_or(Bounds::EMPTY, |[min_m, max_m]| Bounds { min_m, max_m: max_m.with_z(max_m.z + trees_m) })
    }
}
