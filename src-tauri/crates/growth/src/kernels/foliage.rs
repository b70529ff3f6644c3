//! Where a patch's foliage is: the input of the light and overlap kernels.
//!
//! For the light, each module's leaves are a point, sorted by layer. For the overlap, they are a sphere, sorted into
//! the east-west strips of ground that it touches.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use ecotone_world::{Obstacle, PATCH_M, Patch, PatchKey, Plant, Purpose, Random};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, u32x16};
use glam::{Vec2, Vec3};

use super::bins::Bins;
use super::lanes::{self, LANES};
use super::light_grid::LightGrid;
use super::module_words::{INTEGERS, PARENT, PHYSIOLOGY};
use super::spheres::Sphere;
use crate::constants::{LIGHT_CELL_M, LIGHT_LAYER_M};
use crate::context::YearContext;

/// The leaf area index that makes a cell solid: it then passes under 2% of the light.
const OPAQUE_AREA_INDEX: f32 = 8.0;
/// A strip's width from south to north, a few times a sphere's. It is a power of two, so that dividing by it is exact,
/// and the scalar and the vector code put an edge in the same strip.
pub const STRIP_M: f32 = 4.0;
const LAST_STRIP: f32 = u16::MAX as f32;

/// A leafy module's sphere in a strip. Modules are numbered through all patches.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
pub struct ModuleSphere {
    pub sphere: Sphere,
    pub module: u32,
    pub parent: u32,
}

/// The strips that a sphere touches. The first takes in all to the south of the grid.
#[inline(always)]
pub fn strips_of(sphere: &Sphere) -> Range<usize> {
    let strip = |y_m: f32| (y_m * (1.0 / STRIP_M)) as u16 as usize;
    strip(sphere.centre_m.y - sphere.radius_m)..strip(sphere.centre_m.y + sphere.radius_m) + 1
}

/// Leaves, taken as one point in a layer of the light grid.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
pub struct LeafPoint {
    /// In cells from the first cell's centre.
    pub cell: Vec2,
    /// Their area over a cell's.
    pub leaf_area_index: f32,
    /// The index in its patch of the module that reads the light here, or [`LeafPoint::NO_MODULE`].
    pub module_index: u32,
}

impl LeafPoint {
    pub const NO_MODULE: u32 = u32::MAX;
}

/// One patch's leaf points by layer, and spheres by strip.
pub struct PatchFoliage {
    /// The numbers of the patch's modules among those of all patches.
    pub modules: Range<usize>,
    pub max_radius_m: f32,
    /// The southernmost and the northernmost leaves, in rows of the light grid. Inverted if there are none.
    pub rows: [f32; 2],
    layers: Bins<LeafPoint>,
    strips: Bins<ModuleSphere>,
}

impl PatchFoliage {
    /// The patch's modules are numbered from `first`.
    pub fn new(context: &YearContext, grid: &LightGrid, key: PatchKey, patch: &Patch, first: usize) -> Self {
        dispatch!(Level::new(), simd => {
            let mut builder = FoliageBuilder::new(grid, patch.modules.len());
            builder.add_modules(simd, context, patch);
            builder.add_points(simd, &points_without_modules(context, grid, key, patch));
            builder.finish(first..first + patch.modules.len())
        })
    }

    /// One more than the highest layer with leaves.
    pub fn layer_count(&self) -> usize {
        self.layers.end()
    }

    pub fn layer(&self, layer: usize) -> &[LeafPoint] {
        self.layers.get(layer)
    }

    pub fn point_count(&self) -> usize {
        self.layers.items.len()
    }

    /// One more than the northernmost strip with spheres.
    pub fn strips_end(&self) -> usize {
        self.strips.end()
    }

    pub fn strip(&self, strip: usize) -> &[ModuleSphere] {
        self.strips.get(strip)
    }

    /// One for each module. A leafless one has no radius.
    pub fn spheres(&self) -> Vec<Sphere> {
        let mut spheres = vec![Sphere::zeroed(); self.modules.len()];
        self.strips.items.iter().for_each(|entry| spheres[entry.module as usize - self.modules.start] = entry.sphere);
        spheres
    }
}

/// A patch's leaves and spheres in the modules' order, before they are sorted.
struct FoliageBuilder<'a> {
    grid: &'a LightGrid,
    leaves: Vec<LeafPoint>,
    layers: Vec<u32>,
    spheres: Vec<Sphere>,
    parents: Vec<u32>,
    /// A strip and a module for each sphere in each of its strips.
    strips: Vec<u32>,
    strip_modules: Vec<u32>,
}

impl<'a> FoliageBuilder<'a> {
    fn new(grid: &'a LightGrid, modules: usize) -> Self {
        fn with_padding<T>(count: usize) -> Vec<T> {
            Vec::with_capacity(count + 2 * LANES)
        }
        // Some spheres lie in two strips.
        let [leaves, strip_modules] = [modules, modules + modules / 2];
        Self {
            grid,
            leaves: with_padding(leaves),
            layers: with_padding(leaves),
            spheres: with_padding(modules),
            parents: with_padding(modules),
            strips: with_padding(strip_modules),
            strip_modules: with_padding(strip_modules),
        }
    }

    #[inline(always)]
    fn add_modules<S: Simd>(&mut self, simd: S, context: &YearContext, patch: &Patch) {
        let plant_indices = lanes::plant_indices(patch.plants.iter().map(Plant::module_range), patch.modules.len());
        let foot = |plant: &Plant| {
            (
                self.grid.local_m(plant.position_m).extend(f32::from_bits(plant.first_module)).into(),
                context.tropisms(plant),
            )
        };
        let plant_bases: Vec<([f32; 4], _)> = patch.plants.iter().map(foot).collect();
        for (first, batch) in lanes::Batches::of(&patch.modules).iter() {
            lanes::prefetch(batch);
            let plant_indices = &plant_indices[first..first + LANES];
            let [foot_m @ .., root] = lanes::transpose(simd, |lane| plant_bases[plant_indices[lane] as usize].0);
            let tropism =
                f32x16::from_fn(simd, |lane| plant_bases[plant_indices[lane] as usize].1.of(batch[lane].order));
            let [x_m, y_m, z_m, radius_m] = Sphere::of_batch(simd, batch, foot_m, tropism);
            let ([_, _, leaf_area_m2, _], [links, ..]) =
                (lanes::load_group(simd, batch, PHYSIOLOGY), lanes::load_group(simd, batch, INTEGERS));
            let indices = u32x16::from_fn(simd, |lane| lane as u32) + first as u32;
            self.add_leaves(simd, [x_m, y_m, z_m, leaf_area_m2], indices);
            self.spheres.extend(bytemuck::cast::<_, [Sphere; LANES]>(lanes::untranspose([x_m, y_m, z_m, radius_m])));
            self.parents.extend(*(root.bitcast::<u32x16<S>>() + PARENT.unpack(links)));

            let [south, north] = [y_m - radius_m, y_m + radius_m];
            let mut strip: u32x16<S> = (south * (1.0 / STRIP_M)).max(0.0).min(LAST_STRIP).to_int();
            let last: u32x16<S> = (north * (1.0 / STRIP_M)).max(0.0).min(LAST_STRIP).to_int();
            let mut is_in = leaf_area_m2.simd_gt(0.0) & indices.simd_lt(patch.modules.len() as u32);
            while is_in.any_true() {
                lanes::append(&mut self.strips, strip, is_in);
                lanes::append(&mut self.strip_modules, indices, is_in);
                (is_in, strip) = (is_in & strip.simd_lt(last), strip + 1);
            }
        }
        self.cut_to(patch.modules.len());
    }

    /// Each is x, y, z and a leaf area.
    #[inline(always)]
    fn add_points<S: Simd>(&mut self, simd: S, points: &[[f32; 4]]) {
        let end = self.leaves.len() + points.len();
        for (_, batch) in lanes::Batches::of(points).iter() {
            self.add_leaves(simd, lanes::load_group(simd, batch, 0), u32x16::splat(simd, LeafPoint::NO_MODULE));
        }
        self.cut_to(end);
    }

    #[inline(always)]
    fn add_leaves<S: Simd>(&mut self, simd: S, [point_m @ .., area_m2]: [f32x16<S>; 4], modules: u32x16<S>) {
        let ([column, row], layers) = self.grid.locate(simd, point_m);
        let leaves =
            lanes::untranspose([column, row, area_m2 * (1.0 / (LIGHT_CELL_M * LIGHT_CELL_M)), modules.bitcast()]);
        self.leaves.extend(bytemuck::cast::<_, [LeafPoint; LANES]>(leaves));
        self.layers.extend(*layers);
    }

    /// Drops the padding of the last batch.
    fn cut_to(&mut self, leaves: usize) {
        self.leaves.truncate(leaves);
        self.layers.truncate(leaves);
    }

    #[inline(always)]
    fn finish(self, modules: Range<usize>) -> PatchFoliage {
        let first = modules.start as u32;
        let entry = |&at: &u32| ModuleSphere {
            sphere: self.spheres[at as usize],
            module: first + at,
            parent: first + self.parents[at as usize],
        };
        // Positive numbers have the order of their bits, which the compiler can compare many at a time.
        let rows = || self.leaves.iter().map(|leaves| leaves.cell.y.to_bits());
        PatchFoliage {
            modules,
            max_radius_m: f32::from_bits(self.spheres.iter().fold(0, |most, each| each.radius_m.to_bits().max(most))),
            rows: [rows().fold(f32::MAX.to_bits(), u32::min), rows().fold(0, u32::max)].map(f32::from_bits),
            layers: Bins::new(&self.layers, self.leaves.iter().copied()),
            strips: Bins::new(&self.strips, self.strip_modules.iter().map(entry)),
        }
    }
}

/// The places and areas of the leaves that belong to no module: those of plants without graphs, and obstacles.
fn points_without_modules(context: &YearContext, grid: &LightGrid, key: PatchKey, patch: &Patch) -> Vec<[f32; 4]> {
    let mut points = Vec::new();
    for plant in patch.plants.iter().filter(|plant| plant.module_count == 0 && plant.is_alive()) {
        let crown =
            scattered_crown(plant).map(|(offset_m, area_m2)| (grid.local_m(plant.position_m) + offset_m, area_m2));
        points.extend(crown.filter(|(point_m, _)| grid.covers(*point_m)));
    }
    let solid = context.world.obstacles.iter().flat_map(|obstacle| opaque_points(obstacle, key, grid));
    points.extend(solid.map(|point_m| (grid.local_m(point_m), OPAQUE_AREA_INDEX * LIGHT_CELL_M * LIGHT_CELL_M)));
    points.into_iter().map(|(point_m, area_m2)| point_m.extend(area_m2).into()).collect()
}

/// The leaves of a plant that has no graph, strewn through an ellipsoid of its crown's size.
fn scattered_crown(plant: &Plant) -> impl Iterator<Item = (Vec3, f32)> {
    /// A little more than a cell of the light grid, whose blur then hides the single points.
    const AREA_PER_POINT_M2: f32 = 3.0;
    /// Bounds the work for a giant tree.
    const MAX_POINTS: f32 = 500.0;
    let points = (plant.leaf_area_m2 / AREA_PER_POINT_M2).ceil().clamp(1.0, MAX_POINTS);
    let half_depth_m = (plant.height_m - plant.crown_base_m) / 2.0;
    let radii_m = Vec3::new(plant.crown_radius_m, plant.crown_radius_m, half_depth_m);
    let centre_m = Vec3::Z * (plant.height_m - half_depth_m);
    let area_m2 = plant.leaf_area_m2 / points;
    let mut random = Random::new(0, plant.id, 0, Purpose::Drawing);
    std::iter::repeat_with(move || random.in_cube())
        .filter(|point| point.length_squared() <= 1.0)
        .take(points as usize)
        .map(move |point| (centre_m + point * radii_m, area_m2))
}

/// The centres of the light grid's cells that lie in an obstacle, over one patch.
fn opaque_points(obstacle: &Obstacle, key: PatchKey, grid: &LightGrid) -> Vec<Vec3> {
    if !obstacle.covers(key.origin_m() + PATCH_M / 2.0, PATCH_M) {
        return Vec::new();
    }
    let ((west, south), (east, north)) =
        (grid.grid().cell_at(key.origin_m()), grid.grid().cell_at(key.origin_m() + PATCH_M));
    let mut points_m = Vec::new();
    for (column, row) in (south..=north).flat_map(|row| (west..=east).map(move |column| (column, row))) {
        let centre_m = grid.grid().centre_m(column, row);
        if PatchKey::at(centre_m) == key && obstacle.covers(centre_m, 0.0) {
            let layers_m =
                (0..=u8::MAX).map(|layer| grid.ground_m.at(column, row) + (f32::from(layer) + 0.5) * LIGHT_LAYER_M);
            points_m.extend(layers_m.take_while(|&z| z < obstacle.top_m()).map(|z| centre_m.extend(z)));
        }
    }
    points_m
}
