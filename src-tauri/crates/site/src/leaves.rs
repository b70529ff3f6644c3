//! The plants' leaves as a field, each plant's spread over the ground that its roots reach.

use ecotone_world::{Grid, Plant, Raster, World};

/// Roots reach this much further than the crown.
const ROOT_REACH: f32 = 1.2;

/// Leaf area over ground area.
pub fn leaf_area_index(world: &World, grid: Grid) -> Raster {
    let mut index = Raster::filled(grid, 0.0);
    let least_m = 1.2 * grid.cell_m.max_element();
    let mut weights = Vec::new();
    let is_near = |plant: &&Plant| plant.leaf_area_m2 > 0.0 && grid.contains(plant.position_m.truncate());
    for plant in world.plants.iter().filter(is_near) {
        let (foot_m, radius_m) = (plant.position_m.truncate(), ROOT_REACH * plant.crown_radius_m + least_m);
        let ((west, south), (east, north)) =
            (grid.cell_at(foot_m - 0.8 * radius_m), grid.cell_at(foot_m + 0.8 * radius_m));
        // A bell that is separable, so that only two lines of weights are worked out.
        let bell = |offset_m: f32| (1.0 - (offset_m / radius_m).powi(2)).max(0.0).powi(2);
        weights.clear();
        weights.extend((west..=east).map(|column| bell(grid.centre_m(column, 0).x - foot_m.x)));
        weights.extend((south..=north).map(|row| bell(grid.centre_m(0, row).y - foot_m.y)));
        let (across, along) = weights.split_at(east + 1 - west);
        let unit = plant.leaf_area_m2
            / (grid.cell_m.element_product() * across.iter().sum::<f32>() * along.iter().sum::<f32>());
        for (row, row_weight) in (south..).zip(along) {
            let cells = &mut index.values[row * grid.columns + west..];
            cells.iter_mut().zip(across).for_each(|(cell, weight)| *cell += unit * row_weight * weight);
        }
    }
    index
}
