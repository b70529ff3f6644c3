//! What the trees about each place drop on it.

use ecotone_world::{Grid, LeafShape, Species, World};
use glam::{Vec3, Vec4};
use rayon::prelude::*;

use crate::colour::linear;
use crate::textures::Image;

/// Leaves drift about this far, so a finer map would show nothing more.
const MIN_CELL_M: f32 = 4.0;
const MAX_SIDE: f32 = 384.0;
/// Fallen leaves weather to this, and keep a share of their autumn's hue at the same brightness.
const WEATHERED_LEAF: Vec3 = Vec3::new(0.18, 0.115, 0.07);
const AUTUMN_HUE_SHARE: f32 = 0.42;
const WEATHERED_NEEDLE: Vec3 = Vec3::new(0.17, 0.105, 0.06);
/// Lower plants drop too little to count.
const MIN_HEIGHT_M: f32 = 2.0;
/// The cover of a plain litter that is added everywhere, so that a mean is defined where no tree stands.
const TRACE_COVER: f32 = 0.002;
/// The age that fills its channel.
pub(super) const OLD_YEARS: f32 = 200.0;

/// Two images that are stretched over the terrain. Each value is a mean over the crowns nearby, by their area.
#[non_exhaustive]
pub struct LitterMap {
    /// The square root of the litter's albedo, and the share of needles in it.
    pub albedo: Image,
    /// The share of lobed leaves, the crowns' cover, and their age as a share of two centuries.
    pub stand: Image,
}

/// The albedo and whether it is of needles; then whether it is lobed.
fn litter_of(species: &Species) -> (Vec4, f32) {
    let foliage = &species.appearance.foliage;
    if matches!(foliage.shape, LeafShape::NeedleSpray | LeafShape::NeedleTuft) {
        return (WEATHERED_NEEDLE.extend(1.0), 0.0);
    }
    let autumn = foliage.autumn_colour.map_or(WEATHERED_LEAF, linear).max(Vec3::splat(0.01));
    let albedo = WEATHERED_LEAF.lerp(autumn * WEATHERED_LEAF.element_sum() / autumn.element_sum(), AUTUMN_HUE_SHARE);
    (albedo.extend(0.0), f32::from(matches!(foliage.shape, LeafShape::Lobed | LeafShape::Palmate)))
}

impl LitterMap {
    pub(super) fn new(world: &World) -> Self {
        let size_m = world.terrain.size_m();
        let cells = (size_m / MIN_CELL_M.max(size_m.max_element() / MAX_SIDE)).ceil();
        let grid = Grid::stretched(cells.x as usize, cells.y as usize, size_m);
        let litters: Vec<_> = world.species.iter().map(litter_of).collect();
        let trace = [WEATHERED_LEAF.extend(0.0) * TRACE_COVER, Vec4::Y * TRACE_COVER];
        let mut sums = vec![trace; grid.cells()];
        for plant in world.plants.living().filter(|plant| plant.height_m > MIN_HEIGHT_M) {
            let (column, row) = grid.cell_at(plant.position_m.truncate());
            let cover = std::f32::consts::PI * plant.crown_radius_m.powi(2) / grid.cell_m.element_product();
            let ((albedo, lobed), sum) = (litters[usize::from(plant.species)], &mut sums[row * grid.columns + column]);
            sum[0] += cover * albedo;
            sum[1] += cover * Vec4::new(lobed, 1.0, f32::from(plant.age_years) / OLD_YEARS, 0.0);
        }
        let (albedo, stand) = spread(&grid, &spread(&grid, &sums))
            .into_par_iter()
            .map(|[albedo, stand]| {
                let albedo = albedo / stand.y;
                (albedo.truncate().map(f32::sqrt).extend(albedo.w), (stand / stand.y).with_y(stand.y).saturate())
            })
            .unzip();
        Self { albedo: Image::new(grid.columns, albedo), stand: Image::new(grid.columns, stand) }
    }
}

/// The mean over each cell and its neighbours.
fn spread(grid: &Grid, sums: &[[Vec4; 2]]) -> Vec<[Vec4; 2]> {
    let about = |at: usize, count: usize| [at.saturating_sub(1), at, (at + 1).min(count - 1)];
    let mean = |cell: usize| {
        let mut total = [Vec4::ZERO; 2];
        for row in about(cell / grid.columns, grid.rows) {
            for column in about(cell % grid.columns, grid.columns) {
                let [albedo, stand] = sums[row * grid.columns + column];
                total = [total[0] + albedo, total[1] + stand];
            }
        }
        total.map(|sum| sum / 9.0)
    };
    (0..sums.len()).into_par_iter().map(mean).collect()
}
