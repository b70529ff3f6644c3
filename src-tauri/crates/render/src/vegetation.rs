//! Which tiles of plants a viewpoint needs, at what detail, and the cache of their buffers.
//!
//! Near and middle tiles are single patches. Far tiles form a quadtree above them. A tile is rebuilt only when one of
//! its patches has been replaced.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use ecotone_gpu::Gpu;
use ecotone_meshing::geometry::{self, Batch, FAR, MID, NEAR};
use ecotone_world::{PATCH_M, Patch, PatchKey, Plant, World};
use glam::{Vec2, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::bounds::{Bounds, Viewpoint};
use crate::{Measure, Scene};

/// Enough for one tile to hold the largest terrain.
const TOP_LEVEL: u8 = FAR + 15;
/// Stands in for a level in the keys of tiles of grass.
const GRASS: u8 = u8::MAX;
/// How far two levels overlap while one fades into the other: `STAGGER / 2 + FADE` of `foliage.wgsl`, as a factor.
const BLEND: f32 = 1.25;
/// Tiles that the last frame did not use are dropped once the cache holds this much.
const CACHE_BYTES: u64 = 600 << 20;
/// At normal detail, the pixel sizes at which sprays and tufts give way, and boughs. Smaller cards would only alias.
const NEAR_PIXEL_M: f32 = 0.06;
const MID_PIXEL_M: f32 = 0.3;

/// The size of a pixel, in metres, up to which each level is used.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LodLimits {
    pub grass_m: f32,
    pub near_m: f32,
    pub mid_m: f32,
}

impl LodLimits {
    pub fn new(detail: f32, grass: bool) -> Self {
        Self {
            grass_m: if grass { NEAR_PIXEL_M * detail } else { 0.0 },
            near_m: NEAR_PIXEL_M * detail,
            mid_m: MID_PIXEL_M * detail,
        }
    }

    fn coarsest_m(&self, level: u8) -> f32 {
        if level == NEAR { self.near_m } else { self.mid_m * (1_u32 << (level - MID)) as f32 }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TileKey {
    pub level: u8,
    /// The first patch's key, shifted right by the level's height in the quadtree.
    place: PatchKey,
}

/// A tile to draw. Where two levels blend, only the finer one's wood is drawn.
#[derive(Debug, Clone, Copy)]
pub struct VisibleTile {
    pub key: TileKey,
    pub with_wood: bool,
    distance_m: f32,
}

/// Records of one kind, in as many bindings as they need.
pub type RecordBindings = Vec<(wgpu::BindGroup, u32)>;

pub struct Tile {
    pub cards: RecordBindings,
    pub tubes: RecordBindings,
    pub ribbons: RecordBindings,
    version: u64,
    bytes: u64,
    last_used: u64,
}

#[derive(Clone, Copy)]
struct Node {
    bounds: Bounds,
    /// Rises whenever a patch beneath is replaced.
    version: u64,
}

#[derive(Default)]
pub struct Vegetation {
    /// What the cards hold in place of their hue.
    measure: Option<Measure>,
    /// The weak pointer keeps a patch's address from being reused, and so makes it an identity.
    patches: BTreeMap<PatchKey, (Weak<Patch>, Node)>,
    nodes: FxHashMap<TileKey, Node>,
    tiles: FxHashMap<TileKey, Tile>,
    version: u64,
    frame: u64,
}

impl Vegetation {
    pub fn new(measure: Option<Measure>) -> Self {
        Self { measure, ..Self::default() }
    }

    /// Takes note of the patches that have changed.
    pub fn update(&mut self, world: &World) {
        let _span = tracing::debug_span!("index patches").entered();
        self.frame += 1;
        self.version += 1;
        let patches = &world.plants.patches;
        if self.patches.keys().any(|key| !patches.contains_key(key)) {
            self.patches.clear();
        }
        let node = |(key, patch): (&PatchKey, &Arc<Patch>)| {
            let known = self.patches.get(key).filter(|(known, _)| known.as_ptr() == Arc::as_ptr(patch));
            let node =
                known.map_or_else(|| Node { bounds: bounds_of(patch), version: self.version }, |(_, node)| *node);
            (*key, (Arc::downgrade(patch), node))
        };
        self.patches = patches.par_iter().map(node).collect();
        self.nodes.clear();
        for (key, (_, node)) in &self.patches {
            for level in FAR..=TOP_LEVEL {
                let place = PatchKey { row: key.row >> (level - FAR), column: key.column >> (level - FAR) };
                let above = self.nodes.entry(TileKey { level, place }).or_insert(*node);
                *above = Node { bounds: above.bounds.union(node.bounds), version: above.version.max(node.version) };
            }
        }
        let mut tiles = std::mem::take(&mut self.tiles);
        tiles.retain(|key, tile| tile.version == self.version_of(*key));
        self.tiles = tiles;
    }

    /// The box about all plants.
    pub fn bounds(&self) -> Bounds {
        self.node(Self::root()).map_or(Bounds::EMPTY, |node| node.bounds)
    }

    fn root() -> TileKey {
        TileKey { level: TOP_LEVEL, place: PatchKey { row: 0, column: 0 } }
    }

    fn node(&self, key: TileKey) -> Option<&Node> {
        self.nodes.get(&TileKey { level: key.level.max(FAR), ..key })
    }

    fn version_of(&self, key: TileKey) -> u64 {
        // Grass follows the light, which any patch may have changed.
        if key.level == GRASS { self.version } else { self.node(key).map_or(0, |node| node.version) }
    }

    /// The tiles that a viewpoint sees, nearest first.
    pub fn select_tiles(&self, world: &World, viewpoint: &Viewpoint, limits: &LodLimits) -> Vec<VisibleTile> {
        let _span = tracing::debug_span!("cull plants").entered();
        let mut chosen = Vec::new();
        self.descend(Self::root(), viewpoint, limits, &mut chosen);
        if viewpoint.pixel_rad > 0.0 {
            let reach_m = limits.grass_m / viewpoint.pixel_rad;
            let eye_m = viewpoint.eye_m.truncate();
            for place in PatchKey::covering(eye_m - reach_m, (eye_m + reach_m).min(world.terrain.size_m())) {
                let middle_m = place.origin_m() + PATCH_M / 2.0;
                let middle_m = middle_m.extend(world.terrain.surface_m(middle_m));
                let bounds = Bounds { min_m: middle_m - PATCH_M / 2.0, max_m: middle_m + PATCH_M / 2.0 };
                let distance_m = bounds.nearest_m(viewpoint.eye_m);
                if distance_m < reach_m && viewpoint.may_see(&bounds) {
                    chosen.push(VisibleTile { key: TileKey { level: GRASS, place }, with_wood: false, distance_m });
                }
            }
        }
        chosen.sort_by(|a, b| a.distance_m.total_cmp(&b.distance_m).then(a.key.cmp(&b.key)));
        chosen
    }

    fn descend(&self, key: TileKey, viewpoint: &Viewpoint, limits: &LodLimits, chosen: &mut Vec<VisibleTile>) {
        let Some(node) = self.node(key).filter(|node| !node.bounds.is_empty() && viewpoint.may_see(&node.bounds))
        else {
            return;
        };
        let blend = if viewpoint.pixel_rad > 0.0 { BLEND } else { 1.0 };
        let (finest_m, coarsest_m) = viewpoint.pixel_range_m(&node.bounds);
        let begins_m = if key.level == NEAR { 0.0 } else { limits.coarsest_m(key.level - 1) };
        let needs_finer = finest_m < begins_m * blend;
        if coarsest_m * blend >= begins_m {
            let with_wood = !needs_finer || key.level > FAR;
            chosen.push(VisibleTile { key, with_wood, distance_m: node.bounds.nearest_m(viewpoint.eye_m) });
        }
        if needs_finer {
            let PatchKey { row, column } = key.place;
            let quarters = [0, 1, 2, 3]
                .map(|i| PatchKey { row: row.wrapping_mul(2) + i / 2, column: column.wrapping_mul(2) + i % 2 });
            let places = if key.level > FAR { &quarters[..] } else { &[key.place] };
            for &place in places {
                self.descend(TileKey { level: key.level - 1, place }, viewpoint, limits, chosen);
            }
        }
    }

    /// Builds the chosen tiles that the cache lacks.
    pub fn prepare(&mut self, gpu: &Gpu, layout: &wgpu::BindGroupLayout, scene: &Scene, chosen: &[VisibleTile]) {
        let _span = tracing::debug_span!("build plant tiles").entered();
        let missing = chosen.par_iter().filter(|visible| !self.tiles.contains_key(&visible.key));
        let built: Vec<(TileKey, Tile)> =
            missing.map(|visible| (visible.key, self.build(gpu, layout, scene, visible.key))).collect();
        self.tiles.extend(built);
        for visible in chosen {
            self.tiles.entry(visible.key).and_modify(|tile| tile.last_used = self.frame);
        }
    }

    fn build(&self, gpu: &Gpu, layout: &wgpu::BindGroupLayout, scene: &Scene, key: TileKey) -> Tile {
        let Batch { cards, tubes, ribbons, .. } = if key.level == GRASS {
            geometry::grass(&scene.world, key.place)
        } else {
            let height = key.level.saturating_sub(FAR);
            let first_row = PatchKey { row: key.place.row << height, column: 0 };
            let rows =
                scene.world.plants.patches.range(first_row..).take_while(|(at, _)| at.row >> height == key.place.row);
            let patches: Vec<&Patch> =
                rows.filter(|(at, _)| at.column >> height == key.place.column).map(|(_, patch)| &**patch).collect();
            let false_colour = |plant: &Plant| self.measure.map(|measure| measure.of(plant));
            geometry::of_patches(&scene.world, &scene.specimens, &patches, key.level, &false_colour)
        };
        Tile {
            bytes: (size_of_val(&cards[..]) + size_of_val(&tubes[..]) + size_of_val(&ribbons[..])) as u64,
            cards: upload(gpu, layout, &cards),
            tubes: upload(gpu, layout, &tubes),
            ribbons: upload(gpu, layout, &ribbons),
            version: self.version_of(key),
            last_used: self.frame,
        }
    }

    pub fn tile(&self, key: TileKey) -> Option<&Tile> {
        self.tiles.get(&key)
    }

    pub fn end_frame(&mut self) {
        if self.tiles.values().map(|tile| tile.bytes).sum::<u64>() > CACHE_BYTES {
            self.tiles.retain(|_, tile| tile.last_used == self.frame);
        }
        self.frame += 1;
    }
}

/// The most records in one draw, which is what the shared index buffers hold.
pub const MAX_RECORDS: usize = 1 << 16;

fn upload<T: bytemuck::Pod>(gpu: &Gpu, layout: &wgpu::BindGroupLayout, records: &[T]) -> RecordBindings {
    let bind = |chunk: &[T]| {
        let buffer = gpu.buffer_of(chunk, wgpu::BufferUsages::STORAGE);
        (gpu.bind(layout, [(0, buffer.as_entire_binding())]), chunk.len() as u32)
    };
    records.chunks(MAX_RECORDS).map(bind).collect()
}

fn bounds_of(patch: &Patch) -> Bounds {
    /// A crown can be lopsided, and leaves reach past its shoots. The box allows for both.
    const CROWN_RADII: f32 = 1.8;
    const HEIGHTS: f32 = 1.1;
    const LEAVES_M: f32 = 1.5;
    /// Trunks go on into the ground.
    const BURIED_M: f32 = 1.0;
    patch.plants.iter().fold(Bounds::EMPTY, |bounds, plant| {
        let reach_m =
            Vec2::splat(if plant.is_fallen() { plant.height_m } else { CROWN_RADII * plant.crown_radius_m + LEAVES_M });
        bounds.union(Bounds {
            min_m: plant.position_m - reach_m.extend(BURIED_M),
            max_m: plant.position_m + Vec3::from((reach_m, HEIGHTS * plant.height_m + LEAVES_M)),
        })
    })
}
