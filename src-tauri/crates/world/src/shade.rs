//! The light among plants, from their heights and crown sizes alone: a coarse version of the growth model's light that
//! is quick enough for whole terrains.
//!
//! [`Shade`] sums the crowns' leaf area in cells and layers. [`Shade::light`] then sweeps the sky's light down through
//! them over one patch, dimming and blurring it in each layer.

use std::collections::BTreeMap;
use std::f32::consts::PI;
use std::ops::{Add, Div, Mul};

use glam::{FloatExt, IVec2, Vec2};
use rayon::prelude::*;

#[allow(deprecated)]
pub use crate::deprecated::decay;
use crate::habitat::EXTINCTION;
use crate::{Grid, PATCH_M, PatchKey, Plant, PlantTable, Raster};

/// The width of a cell, about that of a young crown.
pub const CELL_M: f32 = 4.0;
/// The cells along a side of a patch.
pub const SIDE: usize = (PATCH_M / CELL_M) as usize;
/// The cells round a patch from which light spreads into it, and the side with them.
const LIGHT_MARGIN: usize = 2;
const LIGHT_SIDE: usize = SIDE + 2 * LIGHT_MARGIN;
/// The cells round a patch that its crowns can reach, enough for a radius of 18 m, and the side with them.
const CROWN_MARGIN: usize = 4;
const CROWN_SIDE: usize = SIDE + 2 * CROWN_MARGIN;
/// The heights between the layers. They are closest near the ground, so that herbs, shrubs and saplings shade each
/// other.
const LEVELS_M: [f32; 9] = [0.0, 0.75, 2.0, 4.5, 9.0, 15.0, 23.0, 34.0, 60.0];
const LAYERS: usize = LEVELS_M.len() - 1;
/// The share of a cell's light that goes to each neighbour in a metre of its way down. It stands for the growth model's
/// blur on these wider cells.
const SPREAD_PER_M: f32 = 0.055;
/// At this share a cell and its two neighbours are mixed evenly.
const MAX_SPREAD: f32 = 1.0 / 3.0;
/// The leaves of a dense crown hide each other: this share for each unit of the crown's leaf area index.
const CLUMPING: f32 = 0.06;
/// The growth model's light grid blurs every crown by about this much.
const BLUR_M: f32 = 1.0;
/// Half the side of a square with the area of a disc of radius 1: sqrt(pi) / 2.
const SQUARE_HALF_SIDE: f32 = 0.886;
/// A low plant with a smaller crown radius fits well within a cell. All its leaves go into that one, which is quicker.
const SMALL_CROWN_M: f32 = CELL_M / 2.5;
/// These keep a crown's box from being empty, so that shares of it are finite, and keep it inside the cells.
const MIN_CROWN_CELLS: f32 = 0.01;
const MIN_CROWN_TOP_M: f32 = 0.02;
const MAX_CROWN_BASE_SHARE: f32 = 0.9;
const EDGE_INSET_CELLS: f32 = 0.001;
/// The most cells along a side of a whole terrain's ground light.
const MAX_GROUND_SIDE: f32 = 2_048.0;
/// Ground light is rounded to so many steps, so that it compresses well in a project.
const GROUND_LIGHT_STEPS: f32 = 1_024.0;

type LightPlane = [f32; LIGHT_SIDE * LIGHT_SIDE];
type LeafPlanes = [[f32; CROWN_SIDE * CROWN_SIDE]; LAYERS];

/// Each patch's leaf area index, by layer.
pub struct Shade(BTreeMap<PatchKey, Box<LeafPlanes>>);

/// The share of the sky's light at each level over one patch.
pub struct Light {
    corner_m: Vec2,
    levels: [LightPlane; LAYERS + 1],
}

impl Shade {
    pub fn of(plants: &PlantTable) -> Self {
        let leafy = plants.patches.par_iter().filter(|(_, patch)| !patch.plants.is_empty());
        Self(leafy.map(|(&key, patch)| (key, leaf_planes(key, &patch.plants))).collect())
    }

    fn around(&self, key: PatchKey) -> impl Iterator<Item = (IVec2, &LeafPlanes)> {
        let offsets = (0..9).map(|index| IVec2::new(index % 3 - 1, index / 3 - 1));
        offsets.filter_map(move |offset| Some((offset, &**self.0.get(&key.beside(offset)?)?)))
    }

    /// Whether any plant stands in a patch or beside it.
    pub fn reaches(&self, key: PatchKey) -> bool {
        self.around(key).next().is_some()
    }

    /// Sweeps the light down over one patch.
    pub fn light(&self, key: PatchKey) -> Light {
        let mut area_index = [[0.0; LIGHT_SIDE * LIGHT_SIDE]; LAYERS];
        for (offset, source) in self.around(key) {
            // Where the two overlap: in this patch's cells, in the source's, and how many.
            let overlap = |offset: i32| match offset {
                0 => (0, CROWN_MARGIN - LIGHT_MARGIN, LIGHT_SIDE),
                1 => (LIGHT_SIDE - LIGHT_MARGIN - CROWN_MARGIN, 0, LIGHT_MARGIN + CROWN_MARGIN),
                _ => (0, CROWN_SIDE - LIGHT_MARGIN - CROWN_MARGIN, LIGHT_MARGIN + CROWN_MARGIN),
            };
            let ((column, their_column, columns), (row, their_row, rows)) = (overlap(offset.x), overlap(offset.y));
            for (target, source) in area_index.iter_mut().zip(source) {
                for step in 0..rows {
                    let cells = target[(row + step) * LIGHT_SIDE + column..][..columns].iter_mut();
                    cells
                        .zip(&source[(their_row + step) * CROWN_SIDE + their_column..])
                        .for_each(|(cell, source)| *cell += source);
                }
            }
        }
        let mut levels = [[1.0; LIGHT_SIDE * LIGHT_SIDE]; LAYERS + 1];
        for layer in (0..LAYERS).rev() {
            let dimmed: LightPlane = std::array::from_fn(|cell| {
                levels[layer + 1][cell] * transmittance(EXTINCTION * area_index[layer][cell])
            });
            let share = (SPREAD_PER_M * (LEVELS_M[layer + 1] - LEVELS_M[layer])).min(MAX_SPREAD);
            levels[layer] = spread(&spread(&dimmed, 1, share), LIGHT_SIDE, share);
        }
        Light { corner_m: key.origin_m() - LIGHT_MARGIN as f32 * CELL_M, levels }
    }

    /// The light on the ground of a whole terrain, on at most 2,048 cells a side.
    pub fn ground(&self, terrain_size_m: Vec2) -> Raster {
        let keys: Vec<PatchKey> = PatchKey::covering(Vec2::ZERO, terrain_size_m).collect();
        Light::gather(
            terrain_size_m,
            keys.into_par_iter().filter(|&key| self.reaches(key)).map(|key| (key, self.light(key).ground())).collect(),
        )
    }
}

impl Light {
    /// At a height above the ground.
    #[inline]
    pub fn at(&self, point_m: Vec2, height_m: f32) -> f32 {
        let layer = LEVELS_M[1..LAYERS].iter().filter(|&&level_m| level_m < height_m).count();
        let rise = ((height_m - LEVELS_M[layer]) / (LEVELS_M[layer + 1] - LEVELS_M[layer])).min(1.0);
        let cell = ((point_m - self.corner_m) * (1.0 / CELL_M)).as_uvec2().min([LIGHT_SIDE as u32 - 1; 2].into());
        let cell = cell.y as usize * LIGHT_SIDE + cell.x as usize;
        self.levels[layer][cell].lerp(self.levels[layer + 1][cell], rise)
    }

    /// At the middle of a plant's crown.
    #[inline]
    pub fn in_crown(&self, plant: &Plant) -> f32 {
        self.at(plant.position_m.truncate(), plant.crown_base_m.midpoint(plant.height_m))
    }

    /// On the ground of the patch's cells, row by row.
    pub fn ground(&self) -> [f32; SIDE * SIDE] {
        std::array::from_fn(|cell| {
            self.levels[0][(cell / SIDE + LIGHT_MARGIN) * LIGHT_SIDE + cell % SIDE + LIGHT_MARGIN]
        })
    }

    /// Puts the [`Self::ground`] of some patches together. All other ground is open.
    pub fn gather(terrain_size_m: Vec2, grounds: Vec<(PatchKey, [f32; SIDE * SIDE])>) -> Raster {
        let coarseness =
            ((terrain_size_m.max_element() / CELL_M / MAX_GROUND_SIDE).ceil() as usize).next_power_of_two();
        let grid = Grid::covering(Vec2::ZERO, terrain_size_m, CELL_M * coarseness as f32);
        let mut shade = Raster::filled(grid, 0.0);
        for (key, cells) in grounds {
            for (cell, light) in cells.into_iter().enumerate() {
                let [column, row] = [(key.column, cell % SIDE), (key.row, cell / SIDE)]
                    .map(|(patch, cell)| (usize::from(patch) * SIDE + cell) / coarseness);
                if column < grid.columns && row < grid.rows {
                    shade.values[row * grid.columns + column] += 1.0 - light;
                }
            }
        }
        let scale = 1.0 / (coarseness * coarseness) as f32;
        shade.map(|sum| ((1.0 - scale * sum) * GROUND_LIGHT_STEPS + 0.5) as u32 as f32 / GROUND_LIGHT_STEPS)
    }
}

/// A plant's leaf area, less the leaves that hide behind others.
#[inline]
fn shading_area_m2(plant: &Plant) -> f32 {
    let disc_m2 = PI * (plant.crown_radius_m.powi(2) + BLUR_M * BLUR_M);
    plant.leaf_area_m2 * disc_m2 / (disc_m2 + CLUMPING * plant.leaf_area_m2)
}

/// A patch's leaf area index by layer. Each crown is a box of its disc's area.
fn leaf_planes(key: PatchKey, plants: &[Plant]) -> Box<LeafPlanes> {
    let mut planes = Box::new([[0.0; CROWN_SIDE * CROWN_SIDE]; LAYERS]);
    let overlap = |low: f32, high: f32, from: f32, to: f32| (high.min(to) - low.max(from)) / (high - low);
    for plant in plants.iter().filter(|plant| plant.leaf_area_m2 > 0.0) {
        let middle = (plant.position_m.truncate() - key.origin_m()) * (1.0 / CELL_M) + CROWN_MARGIN as f32;
        let area = shading_area_m2(plant) * (1.0 / (CELL_M * CELL_M));
        if plant.height_m < LEVELS_M[2] && plant.crown_radius_m < SMALL_CROWN_M {
            let cell = middle.as_uvec2();
            let (cell, low) =
                (cell.y as usize * CROWN_SIDE + cell.x as usize, (LEVELS_M[1] / plant.height_m).min(1.0).powi(2));
            (planes[0][cell], planes[1][cell]) = (planes[0][cell] + low * area, planes[1][cell] + (1.0 - low) * area);
            continue;
        }
        let reach = (SQUARE_HALF_SIDE * plant.crown_radius_m / CELL_M)
            .clamp(MIN_CROWN_CELLS, CROWN_MARGIN as f32 - MIN_CROWN_CELLS);
        let (low, high) =
            ((middle - reach).max(Vec2::ZERO), (middle + reach).min(Vec2::splat(CROWN_SIDE as f32 - EDGE_INSET_CELLS)));
        let top_m = plant.height_m.clamp(MIN_CROWN_TOP_M, LEVELS_M[LAYERS]);
        let base_m = plant.crown_base_m.min(MAX_CROWN_BASE_SHARE * top_m);
        for (plane, ends_m) in planes
            .iter_mut()
            .zip(LEVELS_M.windows(2))
            .take_while(|(_, ends_m)| ends_m[0] < top_m)
            .filter(|(_, ends_m)| ends_m[1] > base_m)
        {
            let index = area * overlap(base_m, top_m, ends_m[0], ends_m[1]);
            for row in low.y as usize..high.y as usize + 1 {
                let in_row = index * overlap(low.y, high.y, row as f32, row as f32 + 1.0);
                for column in low.x as usize..high.x as usize + 1 {
                    plane[row * CROWN_SIDE + column] +=
                        in_row * overlap(low.x, high.x, column as f32, column as f32 + 1.0);
                }
            }
        }
    }
    planes
}

/// Blurs along the rows or the columns. The outermost cells, which nobody reads, may mix with the wrong neighbours.
fn spread(plane: &LightPlane, stride: usize, share: f32) -> LightPlane {
    let mut mixed = *plane;
    for ((cell, behind), ahead) in mixed[stride..].iter_mut().zip(plane).zip(&plane[2 * stride..]) {
        *cell += share * (behind + ahead - 2.0 * *cell);
    }
    if stride == 1 {
        (0..LIGHT_SIDE)
            .flat_map(|row| [row * LIGHT_SIDE, row * LIGHT_SIDE + LIGHT_SIDE - 1])
            .for_each(|cell| mixed[cell] = plane[cell]);
    }
    mixed
}

/// exp(-x) for x >= 0, to within 1e-5, for a number or a vector, in arithmetic that is the same on every machine.
#[inline(always)]
pub fn transmittance<T>(x: T) -> T
where
    T: Copy + Add<f32, Output = T> + Mul<f32, Output = T> + Mul<Output = T>,
    f32: Div<T, Output = T>,
{
    // The Taylor series of exp(x / 8), inverted, and squared three times.
    const THIRD: f32 = 1.0 / 6.0;
    const FOURTH: f32 = 1.0 / 24.0;
    const FIFTH: f32 = 1.0 / 120.0;
    let y = x * 0.125;
    let root = 1.0 / (y * (y * (y * (y * (y * FIFTH + FOURTH) + THIRD) + 0.5) + 1.0) + 1.0);
    let square = root * root;
    let fourth = square * square;
    fourth * fourth
}

#[cfg(test)]
mod tests {
    use bytemuck::Zeroable;

    use super::*;

    #[test]
    fn an_even_canopy_follows_beers_law_across_the_patches_and_leaves_the_sky_above_it() {
        let (mut table, size_m) = (PlantTable::default(), Vec2::splat(160.0));
        for index in 0..32 * 32 {
            let position_m = (5.0 * Vec2::new((index % 32) as f32, (index / 32) as f32) + 2.5).extend(0.0);
            let tree = Plant {
                position_m,
                height_m: 15.0,
                crown_base_m: 9.0,
                crown_radius_m: 2.5 / SQUARE_HALF_SIDE,
                leaf_area_m2: 75.0,
                ..Plant::zeroed()
            };
            table.insert(tree, &[], size_m);
        }
        let (shade, under) =
            (Shade::of(&table), (-EXTINCTION * shading_area_m2(table.iter().next().unwrap()) / 25.0).exp());
        let ground = shade.ground(size_m);
        assert!(
            (8..32)
                .all(|cell| (ground.at(cell, 20) - under).abs() < 2e-3 && (ground.at(cell, cell) - under).abs() < 2e-3)
        );
        assert!(ground.at(0, 20) > 1.3 * under);
        assert_eq!(shade.light(PatchKey { row: 2, column: 2 }).at(Vec2::splat(70.0), 15.1), 1.0);
    }

    #[test]
    fn a_wide_crown_shades_all_the_ground_under_it_alike_wherever_it_stands_in_its_patch() {
        for x_m in [64.5, 80.0, 95.5] {
            let (mut table, size_m) = (PlantTable::default(), Vec2::splat(160.0));
            let crown = Plant { height_m: 4.0, crown_radius_m: 17.0, leaf_area_m2: 1_800.0, ..Plant::zeroed() };
            table.insert(Plant { position_m: Vec2::new(x_m, 80.0).extend(0.0), ..crown }, &[], size_m);
            let ground = Shade::of(&table).ground(size_m);
            let light = |east_m: f32| ground.sample(Vec2::new(x_m + east_m, 80.0));
            assert!([-9.0, 0.0, 9.0].iter().all(|&east_m| (0.4..0.48).contains(&light(east_m))), "{x_m}");
            assert!(light(-24.0) > 0.98 && light(24.0) > 0.98, "{x_m}");
        }
    }
}
