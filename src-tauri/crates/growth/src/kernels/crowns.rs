//! Where a patch's foliage is: the input of the light and overlap kernels.

use bytemuck::{Pod, Zeroable};
use ecotone_world::{BranchOrder, Module, Obstacle, PATCH_M, Patch, PatchKey, Plant, Purpose, Random};
use glam::{Vec2, Vec3};

use super::light::LightGrid;
use crate::constants::{CELL_M, LAYER_M};
use crate::year::Year;

/// The leaf area index at which a cell counts as solid.
const OPAQUE_AREA_INDEX: f32 = 8.0;

/// A module's bounding volume, with x and y from the light grid's corner. A leafless module has no radius.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
pub struct Sphere {
    pub centre_m: Vec3,
    pub radius_m: f32,
}

impl Sphere {
    /// How far along its stem a module's foliage is centred.
    pub const CENTRE_SHARE: f32 = 0.6;
    pub const RADIUS_SHARE: f32 = 0.36;
    const MIN_RADIUS_M: f32 = 0.05;

    #[inline]
    fn of(module: &Module, order: &BranchOrder, foot_m: Vec3) -> Self {
        let radius_m = (Self::RADIUS_SHARE * module.grown_length_m()).max(Self::MIN_RADIUS_M);
        Self {
            centre_m: foot_m + module.along_m(Self::CENTRE_SHARE, order),
            radius_m: if module.leaf_area_m2 > 0.0 { radius_m } else { 0.0 },
        }
    }
}

/// Leaves at a point in a layer of the light grid.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
pub struct Leaves {
    /// In cells from the first cell's centre.
    pub cell: Vec2,
    /// Their area over a cell's.
    pub area_index: f32,
    /// The module that reads the light here, or [`Leaves::NO_MODULE`].
    pub owner: u32,
}

impl Leaves {
    pub const NO_MODULE: u32 = u32::MAX;
}

/// A rectangle about the centres of one plant's spheres.
pub struct Extent {
    pub modules: std::ops::Range<u32>,
    pub min_m: Vec2,
    pub max_m: Vec2,
}

pub struct Crowns {
    /// One for each module.
    pub spheres: Vec<Sphere>,
    pub plants: Vec<Extent>,
    pub max_radius_m: f32,
    /// The corners of a rectangle about the centres of all spheres and leaves. Inverted if there are none.
    pub min_m: Vec2,
    pub max_m: Vec2,
    leaves: Vec<Leaves>,
    layer_starts: Vec<u32>,
}

impl Crowns {
    pub fn new(year: &Year, grid: &LightGrid, key: PatchKey, patch: &Patch) -> Self {
        let mut spheres = Vec::with_capacity(patch.modules.len());
        let mut placed = Vec::with_capacity(patch.modules.len());
        let mut plants = Vec::with_capacity(patch.plants.len());
        let mut place = |point_m: Vec3, area_m2: f32, owner: u32, extent: &mut Extent| {
            (extent.min_m, extent.max_m) = (extent.min_m.min(point_m.truncate()), extent.max_m.max(point_m.truncate()));
            let (cell, layer) = grid.locate(point_m);
            placed.push((layer, Leaves { cell, area_index: area_m2 * (1.0 / (CELL_M * CELL_M)), owner }));
        };
        let nowhere = |modules| Extent { modules, min_m: Vec2::INFINITY, max_m: Vec2::NEG_INFINITY };
        for plant in &patch.plants {
            let foot_m = grid.local_m(plant.position_m);
            let form = &year.species(plant).form;
            let mut extent = nowhere(plant.first_module..plant.first_module + u32::from(plant.module_count));
            for module in patch.modules_of(plant) {
                let sphere = Sphere::of(module, form.order(module.order), foot_m);
                place(sphere.centre_m, module.leaf_area_m2, spheres.len() as u32, &mut extent);
                spheres.push(sphere);
            }
            if plant.module_count == 0 && plant.is_alive() {
                for (offset_m, area_m2) in scattered_crown(plant).filter(|(offset_m, _)| grid.covers(foot_m + offset_m))
                {
                    place(foot_m + offset_m, area_m2, Leaves::NO_MODULE, &mut extent);
                }
            }
            plants.push(extent);
        }
        let mut all = nowhere(0..0);
        for point_m in year.world.obstacles.iter().flat_map(|obstacle| opaque_points(obstacle, key, grid)) {
            place(grid.local_m(point_m), OPAQUE_AREA_INDEX * CELL_M * CELL_M, Leaves::NO_MODULE, &mut all);
        }
        let (min_m, max_m) = plants
            .iter()
            .fold((all.min_m, all.max_m), |(min_m, max_m), plant| (min_m.min(plant.min_m), max_m.max(plant.max_m)));
        let (leaves, layer_starts) = sort_by_layer(&placed);
        let max_radius_m = spheres.iter().fold(0.0, |most, sphere| sphere.radius_m.max(most));
        Self { spheres, plants, max_radius_m, min_m, max_m, leaves, layer_starts }
    }

    pub fn layers(&self) -> usize {
        self.layer_starts.len() - 1
    }

    pub fn layer(&self, layer: usize) -> &[Leaves] {
        match self.layer_starts.get(layer..layer + 2) {
            Some(&[start, end]) => &self.leaves[start as usize..end as usize],
            _ => &[],
        }
    }

    pub fn leaf_count(&self) -> usize {
        self.leaves.len()
    }
}

/// The leaves of a plant that has only its row, strewn through an ellipsoid of its crown's size.
fn scattered_crown(plant: &Plant) -> impl Iterator<Item = (Vec3, f32)> {
    const AREA_PER_POINT_M2: f32 = 3.0;
    let points = (plant.leaf_area_m2 / AREA_PER_POINT_M2).ceil().clamp(1.0, 500.0);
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
                (0..=u8::MAX).map(|layer| grid.ground_m.at(column, row) + (f32::from(layer) + 0.5) * LAYER_M);
            points_m.extend(layers_m.take_while(|&z| z < obstacle.top_m()).map(|z| centre_m.extend(z)));
        }
    }
    points_m
}

/// A counting sort, which keeps the order within a layer.
fn sort_by_layer(placed: &[(u8, Leaves)]) -> (Vec<Leaves>, Vec<u32>) {
    let mut next = [0_u32; 256];
    for (layer, _) in placed {
        next[usize::from(*layer)] += 1;
    }
    let layers = next.iter().rposition(|&count| count > 0).map_or(0, |top| top + 1);
    let mut starts = vec![0; layers + 1];
    for layer in 0..layers {
        starts[layer + 1] = starts[layer] + next[layer];
        next[layer] = starts[layer];
    }
    let mut sorted = vec![Leaves::zeroed(); placed.len()];
    for &(layer, leaves) in placed {
        let slot = &mut next[usize::from(layer)];
        sorted[*slot as usize] = leaves;
        *slot += 1;
    }
    (sorted, starts)
}
