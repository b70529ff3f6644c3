//! Which tiles of plants a viewpoint needs, at what detail, and the cache of their buffers.
//!
//! Near and middle tiles are single patches. Far tiles form a quadtree above them. A tile is rebuilt only when one of
//! its patches has been replaced.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use ecotone_gpu::Gpu;
use ecotone_meshing::geometry::{self, FAR, MID, NEAR, PackedCard, Placed};
use ecotone_world::{Patch, PatchKey, Plant, World};
use glam::{Vec2, Vec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::bounds::{Bounds, Viewpoint};
use crate::lod::{BLEND, LodLimits};
use crate::records::{Records, Run};
use crate::{Measure, Scene};

/// Enough for one tile to hold the largest terrain.
const TOP_LEVEL: u8 = FAR + 15;
/// Tiles that the last frame did not use are dropped once the cache holds this much.
const CACHE_BYTES: usize = 600 << 20;
/// The side of a chunk of near records: about a crown. Smaller ones cull little more, and each is a draw call.
const NEAR_CHUNK_M: f32 = 8.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct TileKey {
    level: u8,
    /// The first patch's key, shifted right by the level's height in the quadtree.
    place: PatchKey,
}

/// A tile to draw. Where two levels blend, only the finer one's wood is drawn.
#[derive(Debug, Clone, Copy)]
struct VisibleTile {
    key: TileKey,
    with_wood: bool,
}

/// What a viewpoint sees of the plants. Each list runs from front to back.
#[derive(Default)]
pub struct Visible {
    /// The sprays and other near cards that may be drawn as modelled twigs. They are among `cards` too.
    pub twigs: Vec<PackedCard>,
    pub cards: Vec<Run>,
    pub panels: Vec<Run>,
    pub ribbons: Vec<Run>,
    pub blades: [Vec<Run>; 3],
}

struct Tile {
    cards: Records,
    panels: Records,
    ribbons: Records,
    blades: [Records; 3],
    /// A copy of `cards`, in a near tile.
    sprays: Vec<PackedCard>,
    version: u64,
    last_used: u64,
}

#[derive(Clone, Copy)]
struct Node {
    bounds: Bounds,
    tallest_m: f32,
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
            let node = known.map_or_else(
                || Node {
                    bounds: bounds_of(patch),
                    tallest_m: patch.plants.iter().fold(0.0, |most, plant| plant.height_m.max(most)),
                    version: self.version,
                },
                |(_, node)| *node,
            );
            (*key, (Arc::downgrade(patch), node))
        };
        self.patches = patches.par_iter().map(node).collect();
        self.nodes.clear();
        for (key, (_, node)) in &self.patches {
            for level in FAR..=TOP_LEVEL {
                let place = PatchKey { row: key.row >> (level - FAR), column: key.column >> (level - FAR) };
                let above = self.nodes.entry(TileKey { level, place }).or_insert(*node);
                *above = Node {
                    bounds: above.bounds.union(node.bounds),
                    tallest_m: above.tallest_m.max(node.tallest_m),
                    version: above.version.max(node.version),
                };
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

    pub fn tallest_m(&self) -> f32 {
        self.node(Self::root()).map_or(0.0, |node| node.tallest_m)
    }

    fn root() -> TileKey {
        TileKey { level: TOP_LEVEL, place: PatchKey { row: 0, column: 0 } }
    }

    fn node(&self, key: TileKey) -> Option<&Node> {
        self.nodes.get(&TileKey { level: key.level.max(FAR), ..key })
    }

    fn version_of(&self, key: TileKey) -> u64 {
        self.node(key).map_or(0, |node| node.version)
    }

    /// Culls the plants, and builds the tiles that the cache lacks.
    pub fn select(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        scene: &Scene,
        viewpoint: &Viewpoint,
        limits: &LodLimits,
        is_hidden: impl Fn(&Bounds) -> bool,
    ) -> Visible {
        let mut chosen = Vec::new();
        self.descend(Self::root(), viewpoint, limits, &mut chosen);
        chosen.retain(|tile| self.node(tile.key).is_some_and(|node| !is_hidden(&node.bounds)));
        self.prepare(gpu, layout, scene, &chosen);

        let _span = tracing::debug_span!("cull plants").entered();
        let (mut twigs, [mut cards, mut panels, mut ribbons]) = (Vec::new(), Default::default());
        let mut blades: [Vec<_>; 3] = Default::default();
        for VisibleTile { key, with_wood } in chosen {
            let (tile, (begins_m, ends_m)) = (&self.tiles[&key], limits.span_m(key.level));
            // The sun has one level for a whole tile.
            let is_in_level = |bounds: &Bounds| {
                let (finest_m, coarsest_m) = viewpoint.pixel_range_m(bounds);
                viewpoint.pixel_rad == 0.0 || (finest_m < ends_m * BLEND && coarsest_m * BLEND > begins_m)
            };
            let is_shown = |bounds: &Bounds| !is_hidden(bounds);
            let has_leaves = |bounds: &Bounds| is_in_level(bounds) && is_shown(bounds);
            tile.cards.select(viewpoint, key.level, has_leaves, &mut cards);
            for (records, runs) in tile.blades.iter().zip(&mut blades) {
                records.select(viewpoint, key.level, has_leaves, runs);
            }
            if with_wood {
                tile.panels.select(viewpoint, key.level, is_shown, &mut panels);
                tile.ribbons.select(viewpoint, key.level, is_shown, &mut ribbons);
            }
            tile.select_twigs(viewpoint, limits.twig_m * BLEND, &mut twigs);
        }
        let [cards, panels, ribbons] = [cards, panels, ribbons].map(front_to_back);
        Visible { twigs: front_to_back(twigs), cards, panels, ribbons, blades: blades.map(front_to_back) }
    }

    fn descend(&self, key: TileKey, viewpoint: &Viewpoint, limits: &LodLimits, chosen: &mut Vec<VisibleTile>) {
        let Some(node) = self.node(key).filter(|node| !node.bounds.is_empty() && viewpoint.may_see(&node.bounds))
        else {
            return;
        };
        let blend = if viewpoint.pixel_rad > 0.0 { BLEND } else { 1.0 };
        let (finest_m, coarsest_m) = viewpoint.pixel_range_m(&node.bounds);
        let (begins_m, _) = limits.span_m(key.level);
        let needs_finer = finest_m < begins_m * blend;
        if coarsest_m * blend >= begins_m {
            let with_wood = !needs_finer || key.level > FAR;
            chosen.push(VisibleTile { key, with_wood });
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

    fn prepare(&mut self, gpu: &Gpu, layout: &wgpu::BindGroupLayout, scene: &Scene, chosen: &[VisibleTile]) {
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
        let height = key.level.saturating_sub(FAR);
        let first_row = PatchKey { row: key.place.row << height, column: 0 };
        let rows =
            scene.world.plants.patches.range(first_row..).take_while(|(at, _)| at.row >> height == key.place.row);
        let patches: Vec<&Patch> =
            rows.filter(|(at, _)| at.column >> height == key.place.column).map(|(_, patch)| &**patch).collect();
        let false_colour = |plant: &Plant| self.measure.map(|measure| measure.of(plant));
        let mut batch = geometry::of_patches(&scene.world, &scene.specimens, &patches, key.level, &false_colour);
        let side_m = match key.level {
            NEAR => NEAR_CHUNK_M,
            MID => 2.0 * NEAR_CHUNK_M,
            _ => f32::INFINITY,
        };
        Tile {
            cards: Records::new(gpu, layout, &mut batch.cards, side_m),
            panels: Records::new(gpu, layout, &mut batch.panels, side_m),
            ribbons: Records::new(gpu, layout, &mut batch.ribbons, side_m),
            blades: batch.blades.each_mut().map(|blades| Records::new(gpu, layout, blades, side_m)),
            sprays: if key.level == NEAR { batch.cards } else { Vec::new() },
            version: self.version_of(key),
            last_used: self.frame,
        }
    }

    pub fn end_frame(&mut self) {
        if self.tiles.values().map(Tile::bytes).sum::<usize>() > CACHE_BYTES {
            self.tiles.retain(|_, tile| tile.last_used == self.frame);
        }
        self.frame += 1;
    }
}

impl Tile {
    fn bytes(&self) -> usize {
        let blades: usize = self.blades.iter().map(|records| records.bytes).sum();
        blades + self.cards.bytes + self.panels.bytes + self.ribbons.bytes + size_of_val(&self.sprays[..])
    }

    /// The sprays in sight at which a pixel may be finer than `pixel_m`. The sun draws none as twigs.
    fn select_twigs(&self, viewpoint: &Viewpoint, pixel_m: f32, twigs: &mut Vec<(f32, PackedCard)>) {
        if viewpoint.pixel_rad == 0.0 || self.sprays.is_empty() {
            return;
        }
        let is_near = |bounds: &Bounds| viewpoint.pixel_range_m(bounds).0 < pixel_m && viewpoint.may_see(bounds);
        let chunks = self.cards.chunks.iter().filter(|chunk| is_near(&chunk.bounds));
        for spray in chunks.flat_map(|chunk| &self.sprays[chunk.range.clone()]) {
            let (centre_m, reach_m) = spray.sphere();
            let bounds = Bounds { min_m: centre_m - reach_m, max_m: centre_m + reach_m };
            let (depth_m, length_m) = (viewpoint.depth_m(&bounds), std::f32::consts::SQRT_2 * reach_m);
            let is_large = depth_m * viewpoint.pixel_rad < pixel_m * length_m.min(1.0);
            twigs.extend((is_large && viewpoint.may_see(&bounds)).then_some((depth_m, *spray)));
        }
    }
}

fn front_to_back<T>(mut by_depth: Vec<(f32, T)>) -> Vec<T> {
    by_depth.sort_by(|a, b| a.0.total_cmp(&b.0));
    by_depth.into_iter().map(|(_, item)| item).collect()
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
