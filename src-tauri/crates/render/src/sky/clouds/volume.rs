//! Clouds as the 3D texture that `cloud_shape.wgsl` samples, whether they are simulated or made up.

use ecotone_world::noise::smoothstep;
use glam::{Vec2, Vec3};
use half::f16;
use rayon::prelude::*;

/// Clear air is searched this far for the nearest cloud, which bounds the cost.
const FURTHEST_CELLS: u8 = 12;
/// A lower sun is taken to be this high, or its path through a layer would be endless. As in `sky.wgsl`.
pub const MIN_SUN_Z: f32 = 0.1;
/// Bounds the cost of the sun's depths at dusk.
const MAX_STEPS_PER_LAYER: f32 = 5.0;
/// Well within a half float's range, and as good as opaque.
const MAX_DEPTH: f32 = 1e4;
/// The extinction of a cumulus, which holds some 0.3 g/m3 in droplets of 10 micrometres.
pub const HEAP_PER_M: f32 = 0.045;
/// The shader's noise carves a heap's surface between these fullnesses.
const HEAP_SURFACE: [f32; 2] = [0.35, 0.85];

/// A box of air that repeats to every side. Its values run east, then north, then up.
pub struct Volume {
    pub cells: [usize; 3],
    pub origin_m: Vec3,
    pub cell_m: Vec3,
    /// The root of the cloud's water in g/kg. It rises from 0 at a cloud's outermost wisps to about 1 in its core.
    pub fullness: Vec<f32>,
    /// In g/kg. It is empty if none falls.
    pub rain: Vec<f32>,
    /// From 0 for a sheet of cloud to 1 for heaps.
    pub billowiness: f32,
    /// The extinction of a sheet and of rain, at 1 g/kg.
    pub sheet_per_m: f32,
    pub rain_per_m: f32,
    /// The air's metres in one of the terrain's.
    pub scale: f32,
    /// The elevation at which heaps condense, and so are cut off flat.
    pub base_m: f32,
    /// The elevations between which there is any cloud or rain.
    pub span_m: [f32; 2],
}

impl Volume {
    /// With no cloud, and no span for a ray to cross.
    pub fn clear() -> Self {
        Self {
            cells: [2; 3],
            origin_m: Vec3::ZERO,
            cell_m: Vec3::ONE,
            fullness: vec![0.0; 8],
            rain: Vec::new(),
            billowiness: 0.0,
            sheet_per_m: 0.0,
            rain_per_m: 0.0,
            scale: 1.0,
            base_m: 0.0,
            span_m: [0.0; 2],
        }
    }

    pub fn size_m(&self) -> Vec3 {
        self.cell_m * Vec3::from(self.cells.map(|count| count as f32))
    }

    pub fn columns(&self) -> usize {
        self.cells[0] * self.cells[1]
    }

    /// By cell: the fullness, or else minus the cells that a ray can skip; the rain; and the optical depths toward the
    /// sun and straight up.
    pub fn texels(&self, sun: Vec3) -> Vec<[u16; 4]> {
        let (toward_sun, overhead) = rayon::join(|| self.optical_depths(sun), || self.optical_depths(Vec3::Z));
        let clearance = self.clearance();
        let texel = |cell: usize| {
            let fullness = self.fullness[cell] - f32::from(clearance[cell].saturating_sub(1));
            [fullness, self.rain.get(cell).copied().unwrap_or(0.0), toward_sun[cell], overhead[cell]]
                .map(|value| f16::from_f32(value.min(MAX_DEPTH)).to_bits())
        };
        (0..self.fullness.len()).into_par_iter().map(texel).collect()
    }

    /// The optical depth of each column, from an elevation up.
    pub fn column_depths(&self, elevation_m: f32) -> Vec<f32> {
        let first = (((elevation_m - self.origin_m.z) / self.cell_m.z) as usize).min(self.cells[2] - 1);
        let mut depths = vec![0.0; self.columns()];
        for layer in self.fullness.chunks(self.columns()).skip(first) {
            depths.iter_mut().zip(layer).for_each(|(depth, &at)| *depth += self.extinction_per_m(at) * self.cell_m.z);
        }
        depths
    }

    /// The mean over the shader's noise.
    fn extinction_per_m(&self, fullness: f32) -> f32 {
        let solid = smoothstep(HEAP_SURFACE[0], HEAP_SURFACE[1], fullness);
        self.billowiness * HEAP_PER_M * self.scale * solid
            + (1.0 - self.billowiness) * self.sheet_per_m * fullness * fullness
    }

    /// Each layer takes over the depths of the one above, shifted along the light.
    fn optical_depths(&self, toward: Vec3) -> Vec<f32> {
        let [width, height, layers] = self.cells;
        let path_m = self.cell_m.z / toward.z.max(MIN_SUN_Z);
        // A low sun crosses many cells from layer to layer, and would leap over whole clouds in one step.
        let shift = toward.truncate() * path_m / self.cell_m.truncate();
        let steps = shift.length().ceil().clamp(1.0, MAX_STEPS_PER_LAYER);
        let extinction = |layer: usize| -> Vec<f32> {
            let cells = &self.fullness[layer * width * height..][..width * height];
            cells.iter().map(|&fullness| self.extinction_per_m(fullness) * path_m / steps).collect()
        };
        let mut depths = vec![0.0; self.fullness.len()];
        let (mut above, mut depth) = (extinction(layers - 1), vec![0.0; width * height]);
        for layer in (0..layers - 1).rev() {
            let here = extinction(layer);
            for step in 0..steps as usize {
                let add_half = |depth: &mut [f32], share: f32| {
                    for ((depth, above), here) in depth.iter_mut().zip(&above).zip(&here) {
                        *depth += 0.5 * (above + share * (here - above));
                    }
                };
                add_half(&mut depth, step as f32 / steps);
                depth = shifted(&depth, width, shift / steps);
                add_half(&mut depth, (step + 1) as f32 / steps);
            }
            depths[layer * width * height..][..width * height].copy_from_slice(&depth);
            above = here;
        }
        depths
    }

    /// The cells to the nearest cloud along the furthest of the three axes, by growing the cloud a cell at a time.
    fn clearance(&self) -> Vec<u8> {
        let mut is_clear: Vec<u8> = self.fullness.iter().map(|&fullness| u8::from(fullness <= 0.0)).collect();
        let mut clearance = is_clear.clone();
        for _ in 1..FURTHEST_CELLS {
            is_clear = filtered(is_clear, self.cells, |[before, at, after]| before & at & after);
            clearance.iter_mut().zip(&is_clear).for_each(|(cells, is_clear)| *cells += is_clear);
        }
        clearance
    }
}

/// A map that repeats, read at an offset in cells.
fn shifted(map: &[f32], width: usize, offset: Vec2) -> Vec<f32> {
    let (whole, part) = (offset.floor().as_ivec2(), offset - offset.floor());
    let mut result = Vec::with_capacity(map.len());
    let mut mixed = vec![0.0; width + 1];
    for row in 0..(map.len() / width) as i32 {
        let [south, north] = [0, 1].map(|next| {
            &map[(row + whole.y + next).rem_euclid((map.len() / width) as i32) as usize * width..][..width]
        });
        mixed.iter_mut().zip(south.iter().zip(north)).for_each(|(out, (a, b))| *out = a + part.y * (b - a));
        mixed[..width].rotate_left(whole.x.rem_euclid(width as i32) as usize);
        mixed[width] = mixed[0];
        result.extend(mixed.windows(2).map(|pair| pair[0] + part.x * (pair[1] - pair[0])));
    }
    result
}

/// Applies a filter of three cells along each axis in turn. The sides repeat, and the top and the bottom extend.
pub fn filtered<T: Copy>(mut values: Vec<T>, [width, height, _]: [usize; 3], filter: impl Fn([T; 3]) -> T) -> Vec<T> {
    for (stride, period, repeats) in
        [(1, width, true), (width, width * height, true), (width * height, values.len(), false)]
    {
        let (mut before, mut after) = (values.clone(), values.clone());
        if repeats {
            before.chunks_mut(period).for_each(|run| run.rotate_right(stride));
            after.chunks_mut(period).for_each(|run| run.rotate_left(stride));
        } else {
            before.copy_within(..period - stride, stride);
            after.copy_within(stride.., 0);
        }
        for ((at, before), after) in values.iter_mut().zip(before).zip(after) {
            *at = filter([before, *at, after]);
        }
    }
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    /// One full cell at (4, 4, 4), whose optical depth straight down is 1.
    fn one_cell() -> Volume {
        let mut fullness = vec![0.0; 16 * 16 * 8];
        fullness[(4 * 16 + 4) * 16 + 4] = 1.0;
        Volume { cells: [16, 16, 8], cell_m: Vec3::splat(100.0), fullness, sheet_per_m: 0.01, ..Volume::clear() }
    }

    #[test]
    fn a_shadow_falls_away_from_the_sun_and_holds_the_whole_optical_depth() {
        let sun = Vec3::new(0.6, 0.0, 0.8);
        let ground = &one_cell().optical_depths(sun)[..256];
        let darkest = (0..256).max_by(|&a, &b| ground[a].total_cmp(&ground[b]));
        assert_eq!(darkest, Some(4 * 16 + 1));
        assert!((ground.iter().sum::<f32>() - 1.0 / sun.z).abs() < 1e-4);
    }

    #[test]
    fn clearance_counts_the_cells_to_the_cloud_also_across_the_sides() {
        let clearance = one_cell().clearance();
        let at = |x: usize, y: usize, z: usize| clearance[(z * 16 + y) * 16 + x];
        assert_eq!([at(4, 4, 4), at(5, 5, 3), at(4, 6, 0), at(15, 4, 4)], [0, 1, 4, 5]);
    }
}
