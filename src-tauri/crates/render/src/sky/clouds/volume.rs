//! A sky as the 3D texture that `clouds.wgsl` samples.

use ecotone_world::Sky;
use glam::{IVec3, Vec2, Vec3};
use rayon::prelude::*;

/// Less than this, in kilograms for each of air, is left out.
const MIN_MIXING_RATIO: f32 = 5e-6;
/// The noise moves a cloud's edge by up to this many cells.
const REACH_CELLS: u8 = 2;
/// Clear air is searched this far for the nearest cloud, which bounds the cost.
const FURTHEST_CELLS: u8 = 9;
/// A lower sun is taken to be this high, or its path through a layer would be endless.
const MIN_SUN_Z: f32 = 0.1;

pub struct Volume {
    /// By cell: the cloud in g/kg, or else minus the cells that a ray can safely skip; the rain in g/kg; and the
    /// optical depths toward the sun and straight up.
    pub texels: Vec<[f32; 4]>,
    /// The elevations between which there is cloud, and the lowest that rain reaches.
    pub cloud_m: [f32; 2],
    pub lowest_m: f32,
    /// The share of the sky that is under cloud, seen from the terrain's top.
    pub cover: f32,
}

impl Volume {
    /// None if the sky is clear.
    pub fn new(sky: &Sky, sun: Vec3, terrain_top_m: f32) -> Option<Self> {
        let [base_m, top_m] = sky.span_m(&sky.cloud, MIN_MIXING_RATIO)?;
        let [cloud, rain] = [&sky.cloud, &sky.rain].map(|volume| extend_below_ground(sky, volume));
        let [toward_sun, overhead] = [sun, Vec3::Z].map(|direction| optical_depths(sky, &cloud, direction));
        let clearance = clearance(sky, &cloud);
        let texel = |cell: usize| {
            let skip = f32::from(clearance[cell].saturating_sub(REACH_CELLS + 1));
            [1e3 * cloud[cell] - skip, 1e3 * rain[cell], toward_sun[cell], overhead[cell]]
        };
        let columns = sky.ground_cells.len();
        let layer = (((terrain_top_m - sky.origin_m.z) / sky.cell_m.z) as usize).min(sky.cells[2] - 1);
        let reach_m = f32::from(REACH_CELLS) * sky.cell_m.z;
        Some(Self {
            texels: (0..cloud.len()).map(texel).collect(),
            cloud_m: [base_m - reach_m, (top_m + reach_m).min(sky.origin_m.z + sky.size_m().z)],
            lowest_m: sky.span_m(&sky.rain, MIN_MIXING_RATIO).map_or(f32::MAX, |[low_m, _]| low_m).min(base_m)
                - reach_m,
            cover: overhead[layer * columns..][..columns].iter().map(|depth| 1.0 - (-depth).exp()).sum::<f32>()
                / columns as f32,
        })
    }
}

/// The air's ground is made of steps. Carried down through them, fog meets the real slope.
fn extend_below_ground(sky: &Sky, volume: &[f32]) -> Vec<f32> {
    let columns = sky.ground_cells.len();
    let in_air = |cell: usize| volume[cell.max(sky.ground_cells[cell % columns] as usize * columns + cell % columns)];
    (0..volume.len()).map(in_air).map(|value| if value > MIN_MIXING_RATIO { value } else { 0.0 }).collect()
}

fn wrapped(sky: &Sky, cell: IVec3) -> usize {
    let [columns, rows, layers] = sky.cells.map(|count| count as i32);
    sky.index(
        cell.x.rem_euclid(columns) as usize,
        cell.y.rem_euclid(rows) as usize,
        cell.z.clamp(0, layers - 1) as usize,
    )
}

fn coordinates(sky: &Sky, cell: usize) -> IVec3 {
    let [columns, rows, _] = sky.cells;
    IVec3::from([cell % columns, cell / columns % rows, cell / (columns * rows)].map(|index| index as i32))
}

/// Each layer takes over the depths of the one above, shifted along the light.
fn optical_depths(sky: &Sky, cloud: &[f32], toward: Vec3) -> Vec<f32> {
    let path_m = sky.cell_m.z / toward.z.max(MIN_SUN_Z);
    let (shift, per_cloud) =
        (toward.truncate() * path_m / sky.cell_m.truncate(), path_m * sky.cloud_extinction_per_m());
    let (whole, part) = (shift.floor().as_ivec2().extend(1), shift - shift.floor());
    let corners = [0, 1, 2, 3]
        .map(|i| IVec3::new(i % 2, i / 2, 0))
        .map(|corner| (whole + corner, (Vec2::ONE - (corner.truncate().as_vec2() - part).abs()).element_product()));
    let mut depths = vec![0.0; cloud.len()];
    for cell in (0..cloud.len() - sky.ground_cells.len()).rev() {
        let above = corners.map(|(offset, weight)| (wrapped(sky, coordinates(sky, cell) + offset), weight));
        depths[cell] = above
            .iter()
            .map(|&(other, weight)| weight * (depths[other] + 0.5 * per_cloud * (cloud[other] + cloud[cell])))
            .sum();
    }
    depths
}

/// The cells to the nearest cloud along the furthest of the three axes, one axis at a time.
fn clearance(sky: &Sky, cloud: &[f32]) -> Vec<u8> {
    let start = cloud.iter().map(|&water| if water > 0.0 { 0 } else { FURTHEST_CELLS }).collect();
    IVec3::AXES.into_iter().fold(start, |known: Vec<u8>, axis| {
        let nearest = |cell: usize| {
            let (at, reach) = (coordinates(sky, cell), i32::from(known[cell]));
            (-reach..=reach)
                .map(|steps| known[wrapped(sky, at + steps * axis)].max(steps.unsigned_abs() as u8))
                .min()
                .unwrap_or(0)
        };
        (0..known.len()).into_par_iter().map(nearest).collect()
    })
}
