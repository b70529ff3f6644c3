//! The vapour map: the share of the air's demand for water that the land meets (thesis 4.5.5.1).

use ecotone_world::habitat::EXTINCTION;
use ecotone_world::{FieldName, Grid, Raster, World};
use glam::Vec2;

/// A cell is wider than a crown.
const LEAST_CELL_M: f32 = 32.0;
const MAX_SIDE: f32 = 48.0;
/// What soil and grass give where rain never lacks, and the aridity index from which that is so.
const OPEN_GROUND: f32 = 0.3;
const HUMID: f32 = 40.0;

/// Leaves give all that the light they catch asks of them, and so does open water. Without a microclimate they count
/// for nothing.
pub fn map(world: &World) -> Raster {
    let size_m = world.terrain.size_m();
    let counts = (size_m / LEAST_CELL_M.max(size_m.max_element() / MAX_SIDE)).round().max(Vec2::ONE);
    let grid = Grid::stretched(counts.x as usize, counts.y as usize, size_m);
    let mut leaves_m2 = Raster::filled(grid, 0.0);
    for plant in world.plants.living().filter(|_| world.settings.site.microclimate) {
        let (column, row) = grid.cell_at(plant.position_m.truncate());
        leaves_m2.values[row * grid.columns + column] += plant.leaf_area_m2;
    }
    let (wetness, moistness) =
        ((world.climate_now().aridity_index() / HUMID).min(1.0), world.field(FieldName::Moistness));
    let open_at = |point_m: Vec2| match moistness.at(point_m) {
        _ if world.is_water(point_m) => 1.0,
        // In a hole it is NaN, which `min` passes over.
        own => OPEN_GROUND * (wetness * own).min(1.0),
    };
    Raster::from_fn(grid, |centre_m| {
        let spots = (0..16).map(|i| centre_m + (Vec2::new((i % 4) as f32, (i / 4) as f32) - 1.5) / 4.0 * grid.cell_m);
        let lit = (-EXTINCTION * leaves_m2.nearest(centre_m) / grid.cell_m.element_product()).exp();
        1.0 - lit * (1.0 - spots.map(open_at).sum::<f32>() / 16.0)
    })
}
