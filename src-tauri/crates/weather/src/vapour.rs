//! The vapour map: the share of the air's demand for water that the land meets (thesis 4.5.5.1).

use ecotone_world::habitat::EXTINCTION;
use ecotone_world::{FieldName, Grid, Raster, World};
use glam::Vec2;

/// A cell is wider than a crown, so that a plant's leaves can all be counted at its stem.
const MIN_CELL_M: f32 = 32.0;
/// The ecoclimate's box has fewer cells than this along a side.
const MAX_SIDE_CELLS: f32 = 48.0;
/// The share that soil and grass meet where rain never lacks. Ours: a cleared forest gives well under half of its
/// vapour.
const OPEN_GROUND_SHARE: f32 = 0.3;
/// De Martonne's aridity index from which that is so.
const HUMID_ARIDITY_INDEX: f32 = 40.0;

/// Leaves meet the demand by the share of the light that they catch, and open water meets all of it. With
/// `microclimate` off, leaves count for nothing.
pub fn map(world: &World) -> Raster {
    let _span = tracing::debug_span!("vapour map").entered();
    let size_m = world.terrain.size_m();
    let counts = (size_m / MIN_CELL_M.max(size_m.max_element() / MAX_SIDE_CELLS)).round().max(Vec2::ONE);
    let grid = Grid::stretched(counts.x as usize, counts.y as usize, size_m);
    let mut leaves_m2 = Raster::filled(grid, 0.0);
    for plant in world.plants.living().filter(|_| world.settings.site.microclimate) {
        let (column, row) = grid.cell_at(plant.position_m.truncate());
        leaves_m2.values[row * grid.columns + column] += plant.leaf_area_m2;
    }
    let (wetness, moistness) =
        ((world.climate_now().aridity_index() / HUMID_ARIDITY_INDEX).min(1.0), world.field(FieldName::Moistness));
    let open_at = |point_m: Vec2| match moistness.at(point_m) {
        _ if world.is_water(point_m) => 1.0,
        // In a hole it is NaN, which `min` passes over.
        moistness => OPEN_GROUND_SHARE * (wetness * moistness).min(1.0),
    };
    Raster::from_fn(grid, |centre_m| {
        // Four by four in each cell.
        let samples_m =
            (0..16).map(|i| centre_m + (Vec2::new((i % 4) as f32, (i / 4) as f32) - 1.5) / 4.0 * grid.cell_m);
        let gap_fraction = (-EXTINCTION * leaves_m2.nearest(centre_m) / grid.cell_m.element_product()).exp();
        1.0 - gap_fraction * (1.0 - samples_m.map(open_at).sum::<f32>() / 16.0)
    })
}
