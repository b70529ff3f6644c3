//! The weather model's sky as a cloud volume.

use ecotone_world::Sky;
use ecotone_world::noise::smoothstep;

use super::volume::{Volume, filtered};

/// Less than this, in kilograms for each of air, is left out.
const MIN_MIXING_RATIO: f32 = 5e-6;
/// Calm air makes sheets, and the thermals over heated ground make heaps.
const SHEET_HEAT_W_PER_M2: f32 = 10.0;
const HEAP_HEAT_W_PER_M2: f32 = 80.0;
/// A heap is spread into the cells about it by this weight, which hides their corners and joins neighbouring thermals.
/// It is made fuller by this gain, since the shader's noise then carves much of it away.
const HEAP_SPREAD: f32 = 0.25;
const HEAP_GAIN: f32 = 1.75;
/// A fuller core would leave the noise too thin a skin to carve, and the heap as smooth as a loaf.
const MAX_HEAP_FULLNESS: f32 = 0.95;
/// A heap's skirt keeps this share of its fullness with each layer down, spreads by this share of a cell, and ends
/// where it is too thin to see.
const SKIRT_SHARE: f32 = 0.92;
const SKIRT_SPREAD: f32 = 0.33;
const MIN_SKIRT: f32 = 0.05;
/// The base of the heaps is the lowest layer that has this share of the cloud of each of the next few. A few stray
/// cells, under this share of the cloudiest layer's, make no base.
const BASE_SHARE: f32 = 0.6;
const BASE_LAYERS: usize = 4;
const MIN_BASE_SHARE: f32 = 0.05;

/// None if the sky is clear.
pub fn volume(sky: &Sky) -> Option<Volume> {
    let [lowest_cloud_m, top_m] = sky.span_m(&sky.cloud, MIN_MIXING_RATIO)?;
    let lowest_rain_m = sky.span_m(&sky.rain, MIN_MIXING_RATIO).map_or(f32::MAX, |[low_m, _]| low_m);
    let billowiness = smoothstep(SHEET_HEAT_W_PER_M2, HEAP_HEAT_W_PER_M2, sky.settings.ground_heat_w_per_m2);
    let [cloud, rain] = [&sky.cloud, &sky.rain].map(|volume| grams_per_kg(sky, volume));
    let gain = 1.0 + billowiness * (HEAP_GAIN - 1.0);
    let most = MAX_HEAP_FULLNESS / billowiness.max(f32::EPSILON);
    let mut fullness = filtered(
        cloud.iter().map(|water| (gain * water.sqrt()).min(most)).collect(),
        sky.cells,
        |[before, at, after]| at + billowiness * HEAP_SPREAD * (before + after - 2.0 * at),
    );
    let base = base_layer(&cloud, sky.ground_cells.len());
    carry_down(&mut fullness, sky.cells, base, billowiness * SKIRT_SHARE);
    // Spreading and filtering each reach a cell further.
    let reach_m = 2.0 * sky.cell_m.z;
    Some(Volume {
        cells: sky.cells,
        origin_m: sky.origin_m,
        cell_m: sky.cell_m,
        fullness,
        rain,
        billowiness,
        sheet_per_m: 1e-3 * sky.cloud_extinction_per_m(),
        rain_per_m: 1e-3 * sky.rain_extinction_per_m(),
        scale: sky.settings.weather_scale,
        base_m: sky.origin_m.z + base as f32 * sky.cell_m.z,
        span_m: [lowest_cloud_m.min(lowest_rain_m) - reach_m, (top_m + reach_m).min(sky.origin_m.z + sky.size_m().z)],
    })
}

/// The air's ground is made of steps. Carried down through them, fog meets the real slope.
fn grams_per_kg(sky: &Sky, volume: &[f32]) -> Vec<f32> {
    let columns = sky.ground_cells.len();
    let in_air = |cell: usize| volume[cell.max(sky.ground_cells[cell % columns] as usize * columns + cell % columns)];
    (0..volume.len()).map(in_air).map(|value| if value > MIN_MIXING_RATIO { 1e3 * value } else { 0.0 }).collect()
}

/// On a coarse grid a thermal pinches off into a ball, where a real one keeps a broad foot on the condensation level.
/// So each layer from the base up takes on a share of the one above it, spread a little.
fn carry_down(fullness: &mut [f32], [width, height, layers]: [usize; 3], base: usize, share: f32) {
    for layer in (base.saturating_sub(1)..layers - 1).rev() {
        let (here, above) = fullness[layer * width * height..].split_at_mut(width * height);
        let skirt = filtered(above[..width * height].to_vec(), [width, height, 1], |[before, at, after]| {
            at + SKIRT_SPREAD * (before.max(after) - at).max(0.0)
        });
        for (here, skirt) in here.iter_mut().zip(skirt).filter(|(_, skirt)| share * skirt > MIN_SKIRT) {
            *here = here.max(share * skirt);
        }
    }
}

fn base_layer(cloud: &[f32], columns: usize) -> usize {
    let counts: Vec<f32> =
        cloud.chunks(columns).map(|layer| layer.iter().filter(|&&water| water > 0.0).count() as f32).collect();
    let most = counts.iter().copied().fold(0.0, f32::max);
    // An anvil is wider than the tower beneath it, so a layer need only rival the few above it.
    let is_base = |layer: &usize| {
        let above = counts[*layer..].iter().take(BASE_LAYERS).copied().fold(0.0, f32::max);
        counts[*layer] >= BASE_SHARE * above.max(MIN_BASE_SHARE * most)
    };
    (0..counts.len()).find(is_base).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_base_is_under_the_towers_and_not_under_a_wider_anvil_or_a_stray_cell() {
        let cloudy_cells = [0, 1, 0, 0, 0, 0, 20, 24, 20, 16, 16, 16, 90, 100];
        let layer = |count: usize| (0..100).map(move |column| f32::from(column < count));
        assert_eq!(base_layer(&cloudy_cells.into_iter().flat_map(layer).collect::<Vec<_>>(), 100), 6);
    }

    #[test]
    fn a_detached_thermal_gains_a_wider_foot_at_the_base() {
        let mut fullness = vec![0.0; 9 * 9 * 8];
        fullness[(6 * 9 + 4) * 9 + 4] = 1.0;
        carry_down(&mut fullness, [9, 9, 8], 2, SKIRT_SHARE);
        let cloudy: Vec<usize> =
            fullness.chunks(81).map(|layer| layer.iter().filter(|&&cell| cell > 0.3).count()).collect();
        assert!(cloudy[0] == 0 && cloudy[2] > cloudy[6] && cloudy[7] == 0, "{cloudy:?}");
    }
}
