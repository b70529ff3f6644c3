//! A heightmap and weight maps at an engine's size, with the import settings to type in there.
//!
//! An engine's heights lie on vertices, so a map's outer pixels lie on the area's edge, and neighbouring tiles share
//! them.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;

use ecotone_formats::{FormatError, write_file, write_image};
use ecotone_world::{Grid, Raster, Region, World};
use glam::Vec2;
use image::{GrayImage, ImageBuffer, ImageFormat, Luma};

use crate::{Cover, Engine, Selection, beside, names};

/// The heights that Unreal's 16 bits span at a scale of 100.
const UNREAL_RANGE_M: f32 = 512.0;
/// The radius of a disc of about one cell.
const MIN_CROWN_CELLS: f32 = 0.6;

/// Which maps to write.
#[derive(Debug, Clone, Copy)]
pub struct Maps<'a> {
    pub engine: Engine,
    /// In pixels.
    pub side: u32,
    /// The species that get a map even if none of them grows, so that all tiles have the same layers.
    pub layers: &'a [u16],
}

/// The elevations of black and white. They are the whole terrain's, so that tiles meet.
pub fn heights_m(world: &World) -> [f32; 2] {
    [world.terrain.min_m(), world.terrain.max_m().max(world.terrain.min_m() + 1.0)]
}

impl Maps<'_> {
    /// The first of the engine's sides that loses no cell, or else its largest.
    pub fn side_for(engine: Engine, world: &World, size_m: Vec2) -> u32 {
        let (cells, sides) = ((size_m / world.terrain.elevation_m().grid.cell_m).max_element(), engine.sides());
        sides.iter().copied().find(|&side| side as f32 >= cells).unwrap_or(sides[sides.len() - 1])
    }

    fn grid(&self, area: Region) -> Grid {
        let cell_m = area.size_m / (self.side - 1) as f32;
        Grid { columns: self.side as usize, rows: self.side as usize, origin_m: area.origin_m - cell_m / 2.0, cell_m }
    }

    /// The heightmap is a 16-bit PNG or else little-endian RAW. Returns the import settings, which a text file holds
    /// too.
    ///
    /// The maps span `tile`'s area. Crowns come from `crowns`, so that those of the next tile can reach in.
    pub fn write(
        &self,
        path: &Path,
        is_png: bool,
        tile: &Selection,
        crowns: &Selection,
        cover: &Cover,
    ) -> Result<String, FormatError> {
        let _span = tracing::debug_span!("write maps").entered();
        let (world, grid, side) = (tile.world, self.grid(tile.area), self.side);
        let north_up = |x: u32, y: u32| grid.centre_m(x as usize, (side - 1 - y) as usize);
        let weights = |name: &str, raster: &Raster| {
            tile.check_cancelled().map_err(|error| FormatError::writing(path, &error))?;
            let picture =
                GrayImage::from_par_fn(side, side, |x, y| Luma([(255.0 * raster.sample(north_up(x, y)) + 0.5) as u8]));
            write_image(&beside(path, &format!("_{name}.png")), &picture.into(), ImageFormat::Png)
        };
        weights("grass", &cover.grass).and(weights("litter", &cover.litter)).and(weights("wetness", &cover.wetness))?;
        let species_names = names::of_species(&world.species);
        let groups = crowns.grouped(|plant| plant.species);
        for species in groups.keys().chain(self.layers).collect::<BTreeSet<_>>() {
            let cover =
                groups.get(species).map_or_else(|| Raster::filled(grid, 0.0), |plants| crown_cover(plants, grid));
            weights(&format!("species_{}", species_names[usize::from(*species)]), &cover)?;
        }
        let import_settings = self.import_settings(tile.area, heights_m(world));
        write_file(&beside(path, "_scale.txt"), |out| writeln!(out, "{import_settings}"))?;

        let [low_m, high_m] = heights_m(world);
        let heights = ImageBuffer::from_par_fn(side, side, |x, y| {
            Luma([(65_535.0 * (world.terrain.surface_m(north_up(x, y)) - low_m) / (high_m - low_m) + 0.5) as u16])
        });
        if is_png {
            write_image(path, &heights.into(), ImageFormat::Png)?;
        } else {
            let mut rows: Vec<&[u16]> = heights.chunks(side as usize).collect();
            if self.engine == Engine::Unity {
                rows.reverse();
            }
            write_file(path, |out| rows.iter().try_for_each(|row| out.write_all(bytemuck::cast_slice(row))))?;
        }
        Ok(import_settings)
    }

    fn import_settings(&self, area: Region, [low_m, high_m]: [f32; 2]) -> String {
        let (side, range_m, [x, y], [width_m, depth_m]) =
            (self.side, high_m - low_m, area.origin_m.to_array(), area.size_m.to_array());
        let step_m = self.grid(area).cell_m;
        let head = format!("{side} x {side} heights of 16 bits, from {low_m:.3} to {high_m:.3} m");
        match self.engine {
            Engine::Unreal => format!(
                "{head}\nUnreal: Scale X {:.4}, Y {:.4}, Z {:.4}\nLocation of the north-west corner: X {:.1}, Y {:.1}, Z {:.1}",
                100.0 * step_m.x,
                100.0 * step_m.y,
                100.0 * range_m / UNREAL_RANGE_M,
                100.0 * x,
                -100.0 * (y + depth_m),
                100.0 * (low_m + range_m / 2.0),
            ),
            Engine::Unity => format!(
                "{head}\nUnity: Byte Order Windows, Flip Vertically off, Terrain Size X {width_m:.3}, Y {range_m:.3}, Z {depth_m:.3}\nPosition: X {x:.3}, Y {low_m:.3}, Z {y:.3}"
            ),
            Engine::Godot | Engine::Houdini => format!(
                "{head}\nSize: X {width_m:.3}, Z {depth_m:.3}. Spacing: X {:.4}, Z {:.4}. Height scale {range_m:.3}\nThe middle: X {:.3}, Y {low_m:.3}, Z {:.3}",
                step_m.x,
                step_m.y,
                area.centre_m().x,
                -area.centre_m().y,
            ),
        }
    }
}

/// The share of each cell that lies under the crowns.
fn crown_cover(plants: &Selection, grid: Grid) -> Raster {
    let (mut cover, cell_m) = (Raster::filled(grid, 0.0), grid.cell_m.element_product().sqrt());
    for (plant, _) in plants.in_order().filter(|(plant, _)| plant.is_alive()) {
        let (foot_m, radius_m) = (plant.position_m.truncate(), plant.crown_radius_m.max(MIN_CROWN_CELLS * cell_m));
        // A crown that is smaller than a cell is spread over it.
        let density = (plant.crown_radius_m / radius_m).powi(2);
        for (column, row) in grid.cells_within(foot_m - radius_m, foot_m + radius_m) {
            let inside = (0.5 + (radius_m - grid.centre_m(column, row).distance(foot_m)) / cell_m).clamp(0.0, 1.0);
            let share = &mut cover.values[row * grid.columns + column];
            *share += (1.0 - *share) * density * inside;
        }
    }
    cover
}
