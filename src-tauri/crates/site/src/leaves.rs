//! The plants' leaves as a field, each plant's spread over the ground that its roots reach.

use ecotone_world::{Grid, Patch, PatchKey, Plant, Raster, World};
use glam::Vec2;
use rayon::prelude::*;

/// Roots reach this much further than the crown.
const ROOT_REACH: f32 = 1.2;

/// What one patch's plants give to the cells from a column and a row on.
struct Spread {
    west: usize,
    south: usize,
    columns: usize,
    index: Vec<f32>,
}

/// Leaf area over ground area.
pub fn leaf_area_index(world: &World, grid: Grid) -> Raster {
    let keys = PatchKey::at(grid.origin_m)..=PatchKey::at(grid.origin_m + grid.size_m());
    let patches: Vec<_> = world.plants.patches.range(keys).map(|(_, patch)| patch).collect();
    let mut index = Raster::filled(grid, 0.0);
    // They are added in order, so that the sums do not depend on the threads.
    for spread in patches.into_par_iter().filter_map(|patch| Spread::of(patch, grid)).collect::<Vec<_>>() {
        for (row, own) in (spread.south..).zip(spread.index.chunks(spread.columns)) {
            index.values[row * grid.columns + spread.west..].iter_mut().zip(own).for_each(|(cell, own)| *cell += own);
        }
    }
    index
}

impl Spread {
    fn of(patch: &Patch, grid: Grid) -> Option<Self> {
        let is_near = |plant: &&Plant| plant.leaf_area_m2 > 0.0 && grid.contains(plant.position_m.truncate());
        let least_m = 1.2 * grid.cell_m.max_element();
        let disc = |plant: &Plant| (plant.position_m.truncate(), ROOT_REACH * plant.crown_radius_m + least_m);
        let corners_m = |(foot_m, radius_m): (Vec2, f32)| [foot_m - 0.8 * radius_m, foot_m + 0.8 * radius_m];
        let all = patch.plants.iter().filter(is_near).map(disc).map(corners_m);
        let [min_m, max_m] = all.reduce(|all, own| [all[0].min(own[0]), all[1].max(own[1])])?;
        let ((west, south), (east, north)) = (grid.cell_at(min_m), grid.cell_at(max_m));
        let columns = east + 1 - west;
        let (mut spread, mut across) =
            (Self { west, south, columns, index: vec![0.0; columns * (north + 1 - south)] }, Vec::new());
        for plant in patch.plants.iter().filter(is_near) {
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
            for (row, row_weight) in (south - spread.south..).zip(along()) {
                let cells = &mut spread.index[row * columns + west - spread.west..];
                cells.iter_mut().zip(&across).for_each(|(cell, weight)| *cell += unit * row_weight * weight);
            }
        }
        Some(spread)
    }
}
