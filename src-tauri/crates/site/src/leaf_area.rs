//! The plants' leaves as a field, each plant's spread over the ground that its roots reach.

use ecotone_world::{Grid, Patch, PatchKey, Plant, Raster, World};
use glam::Vec2;
use rayon::prelude::*;

/// Roots reach this many crown radii. Ours: plants compete for water a little before their crowns touch.
const ROOT_REACH_RADII: f32 = 1.2;
/// Added to every reach, so that the smallest plant has weight in the cells about it.
const MIN_REACH_CELLS: f32 = 1.2;
/// The bell is cut off at this share of the reach, where it has fallen to an eighth, which saves a third of the cells.
const CUT_OFF_SHARE: f32 = 0.8;

/// What one patch's plants give to the cells from a column and a row on.
struct PatchLeafArea {
    west: usize,
    south: usize,
    columns: usize,
    leaf_area_index: Vec<f32>,
}

/// Leaf area over ground area.
pub fn leaf_area_index(world: &World, grid: Grid) -> Raster {
    let _span = tracing::debug_span!("leaf area").entered();
    let keys = PatchKey::at(grid.origin_m)..=PatchKey::at(grid.origin_m + grid.size_m());
    let patches: Vec<_> = world.plants.patches.range(keys).map(|(_, patch)| patch).collect();
    let mut leaf_area_index = Raster::filled(grid, 0.0);
    // They are added in order, so that the sums do not depend on the threads.
    for block in patches.into_par_iter().filter_map(|patch| PatchLeafArea::of(patch, grid)).collect::<Vec<_>>() {
        for (row, line) in (block.south..).zip(block.leaf_area_index.chunks(block.columns)) {
            leaf_area_index.values[row * grid.columns + block.west..]
                .iter_mut()
                .zip(line)
                .for_each(|(sum, part)| *sum += part);
        }
    }
    leaf_area_index
}

impl PatchLeafArea {
    fn of(patch: &Patch, grid: Grid) -> Option<Self> {
        let is_counted = |plant: &&Plant| plant.leaf_area_m2 > 0.0 && grid.contains(plant.position_m.truncate());
        let min_reach_m = MIN_REACH_CELLS * grid.cell_m.max_element();
        let disc = |plant: &Plant| (plant.position_m.truncate(), ROOT_REACH_RADII * plant.crown_radius_m + min_reach_m);
        let corners_m =
            |(foot_m, radius_m): (Vec2, f32)| [foot_m - CUT_OFF_SHARE * radius_m, foot_m + CUT_OFF_SHARE * radius_m];
        let all = patch.plants.iter().filter(is_counted).map(disc).map(corners_m);
        let [min_m, max_m] = all.reduce(|all, next| [all[0].min(next[0]), all[1].max(next[1])])?;
        let ((west, south), (east, north)) = (grid.cell_at(min_m), grid.cell_at(max_m));
        let columns = east + 1 - west;
        let (mut block, mut across) =
            (Self { west, south, columns, leaf_area_index: vec![0.0; columns * (north + 1 - south)] }, Vec::new());
        for plant in patch.plants.iter().filter(is_counted) {
            let (foot_m, radius_m) = disc(plant);
            let [(west, south), (east, north)] = corners_m((foot_m, radius_m)).map(|corner_m| grid.cell_at(corner_m));
            // A bell that is separable, so that only two lines of weights are worked out.
            let (first, step) = ((grid.centre_m(west, south) - foot_m) / radius_m, grid.cell_m / radius_m);
            let bell = |axis: usize, cell: usize| {
                (1.0 - (first[axis] + cell as i32 as f32 * step[axis]).powi(2)).max(0.0).powi(2)
            };
            let along = || (0..north + 1 - south).map(|row| bell(1, row));
            across.clear();
            across.extend((0..east + 1 - west).map(|column| bell(0, column)));
            let unit = plant.leaf_area_m2
                / (grid.cell_m.element_product() * across.iter().sum::<f32>() * along().sum::<f32>());
            for (row, row_weight) in (south - block.south..).zip(along()) {
                let cells = &mut block.leaf_area_index[row * columns + west - block.west..];
                cells.iter_mut().zip(&across).for_each(|(cell, weight)| *cell += unit * row_weight * weight);
            }
        }
        Some(block)
    }
}
