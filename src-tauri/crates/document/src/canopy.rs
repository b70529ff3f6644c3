//! The canopy's height, and which plants are part of it.

use ecotone_world::{Grid, Invalid, PATCH_M, Patch, PatchKey, Plant, Raster, World, limits};

/// Coarser cells of the terrain are split for the exported height.
const MAX_CELL_M: f32 = 2.0;
/// Lower plants are understorey even in the open.
const MIN_CANOPY_M: f32 = 2.0;
/// A plant is overtopped if it is lower than this share of a crown above its stem.
const OVERTOPPED_SHARE: f32 = 0.8;

/// The height of a crown's surface at a share of its radius: an egg from the top down to a third of its depth.
fn surface_m(plant: &Plant, radius_share: f32) -> f32 {
    plant.height_m - (plant.height_m - plant.crown_base_m) * (2.0 / 3.0) * radius_share * radius_share
}

/// The height of the highest living crown over each cell of the terrain, or of a finer grid if its cells are coarse.
pub fn height_m(world: &World) -> Result<Raster, Invalid> {
    const MAX_SIDE: f32 = 4_096.0;
    let ground = world.terrain.elevation_m();
    let split =
        |cell_m: f32, count: usize| count * ((cell_m / MAX_CELL_M).ceil().min(MAX_SIDE / count as f32) as usize).max(1);
    let (columns, rows) =
        (split(ground.grid.cell_m.x, ground.grid.columns), split(ground.grid.cell_m.y, ground.grid.rows));
    limits::check_raster(columns as u64, rows as u64)?;
    let grid = if (columns, rows) == (ground.grid.columns, ground.grid.rows) {
        ground.grid
    } else {
        Grid::stretched(columns, rows, ground.grid.size_m())
    };
    Ok(heights_on(world, grid))
}

/// The height of the highest living crown over each cell of a grid.
pub fn heights_on(world: &World, grid: Grid) -> Raster {
    let mut raster =
        Raster::from_fn(
            grid,
            |point_m| if world.terrain.elevation_m().nearest(point_m).is_nan() { f32::NAN } else { 0.0 },
        );
    for plant in world.plants.living() {
        stamp(&mut raster, plant);
    }
    raster
}

fn stamp(raster: &mut Raster, plant: &Plant) {
    let (grid, foot_m) = (raster.grid, plant.position_m.truncate());
    let radius_m = plant.crown_radius_m.max(0.01);

    let own_cell = grid.contains(foot_m).then(|| grid.cell_at(foot_m));
    for cell in grid.cells_within(foot_m - radius_m, foot_m + radius_m) {
        let share =
            if Some(cell) == own_cell { 0.0 } else { grid.centre_m(cell.0, cell.1).distance(foot_m) / radius_m };
        let height_m = &mut raster.values[cell.1 * grid.columns + cell.0];
        if share <= 1.0 && *height_m < surface_m(plant, share) {
            *height_m = surface_m(plant, share);
        }
    }
}

/// Tells the canopy from the understorey.
pub struct Layers<'a> {
    world: &'a World,
    /// The widest crown's radius.
    reach_m: f32,
}

impl<'a> Layers<'a> {
    pub fn new(world: &'a World) -> Self {
        Self { world, reach_m: world.plants.living().fold(1.0, |most, plant| plant.crown_radius_m.max(most)) }
    }

    /// For each plant of a patch, by the canopy's height on cells of a metre.
    pub fn in_canopy(&self, patch: &Patch) -> Vec<bool> {
        let Some(first) = patch.plants.first() else { return Vec::new() };
        let min_m = PatchKey::at(first.position_m.truncate()).origin_m();
        let (centre_m, mut heights_m) =
            (min_m + PATCH_M / 2.0, Raster::filled(Grid::covering(min_m, min_m + PATCH_M, 1.0), 0.0));
        let reaches = |plant: &&Plant| {
            plant.height_m >= MIN_CANOPY_M
                && plant.is_alive()
                && (plant.position_m.truncate() - centre_m).abs().max_element() <= PATCH_M / 2.0 + plant.crown_radius_m
        };
        self.world
            .plants
            .around(centre_m, PATCH_M / 2.0 + self.reach_m)
            .filter(reaches)
            .for_each(|plant| stamp(&mut heights_m, plant));
        let is_canopy = |plant: &Plant| {
            plant.height_m >= MIN_CANOPY_M.max(OVERTOPPED_SHARE * heights_m.nearest(plant.position_m.truncate()))
        };
        patch.plants.iter().map(is_canopy).collect()
    }
}
