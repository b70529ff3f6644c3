//! A lidar scan, on the networks' cells and with the sketch that an artist might have painted of it.

use ecotone_world::{Raster, Terrain};
use glam::{IVec2, Vec2};

use crate::inputs::{CELL_M, Window, centre_m, relief};
use crate::{MIN_HEIGHT_M, sketch};

/// A sketch follows the cover within about this many cells, as a broad brush would. It is sparse between these covers,
/// which are those of scattered trees and of a canopy that starts to close.
const SKETCH_REACH: i32 = 6;
const SPARSE_COVER: [f32; 2] = [0.08, 0.65];
/// A scan that is a rounding error short of its last cell still gets that cell.
const SLACK_CELLS: f32 = 0.01;

/// A measured canopy to learn from.
pub struct Scan {
    /// The share of each cell that is under canopy. NaN is no data.
    pub cover: Raster,
    /// Of the highest crown in each cell that is half covered or more, and else 0.
    pub heights_m: Raster,
    pub sketch: Raster,
    /// Absent if the scan has no terrain.
    pub(crate) relief: Option<Vec<[f32; 4]>>,
}

impl Scan {
    /// The canopy's heights lie on the terrain, from its south-west corner.
    pub fn new(canopy_m: &Raster, terrain: Option<&Terrain>, is_southern: bool) -> Self {
        let _span = tracing::debug_span!("prepare scan").entered();
        let window = Window {
            first: IVec2::ZERO,
            size: (canopy_m.grid.size_m() / CELL_M + SLACK_CELLS).as_ivec2().max(IVec2::ONE),
        };
        // One in each square metre of a cell.
        let samples_m = |centre_m: Vec2| {
            let offset_m = |index: u8| Vec2::new((index % 4).into(), (index / 4).into()) - 1.5;
            (0..16).map(move |index| canopy_m.nearest(centre_m + offset_m(index)))
        };
        let cover = Raster::from_fn(window.grid(), |centre_m| {
            samples_m(centre_m).map(|height_m| f32::from(height_m > MIN_HEIGHT_M) + 0.0 * height_m).sum::<f32>() / 16.0
        });
        let heights_m = Raster::from_fn(window.grid(), |centre_m| match cover.nearest(centre_m) {
            share if share >= 0.5 => samples_m(centre_m).fold(0.0, f32::max),
            share => 0.0 * share,
        });
        let level = |cover: f32| {
            [sketch::EMPTY, sketch::SPARSE, sketch::DENSE][SPARSE_COVER.partition_point(|&limit| limit <= cover)]
        };
        Self {
            sketch: blurred(&blurred(&cover, SKETCH_REACH), SKETCH_REACH / 2).map(level),
            relief: terrain.map(|terrain| window.cells().map(|cell| relief(terrain, is_southern, cell)).collect()),
            cover,
            heights_m,
        }
    }

    /// How much it counts in training: by the root of its area, so that a small scan is neither lost nor learned by
    /// heart.
    pub fn weight(&self) -> f32 {
        (self.cover.grid.cells() as f32).sqrt()
    }

    pub(crate) fn size(&self) -> IVec2 {
        IVec2::new(self.cover.grid.columns as i32, self.cover.grid.rows as i32)
    }

    pub(crate) fn index(&self, cell: IVec2) -> usize {
        let (column, row) = self.cover.grid.cell_at(centre_m(cell));
        row * self.cover.grid.columns + column
    }
}

/// The mean of the cells with data in a square about each.
fn blurred(raster: &Raster, reach: i32) -> Raster {
    [Vec2::X, Vec2::Y].into_iter().fold(raster.clone(), |raster, axis| {
        Raster::from_fn(raster.grid, |centre_m| {
            let line = (-reach..=reach)
                .map(|step| raster.nearest(centre_m + axis * step as f32 * CELL_M))
                .filter(|value| !value.is_nan());
            let (sum, count) = line.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
            sum / count
        })
    })
}
