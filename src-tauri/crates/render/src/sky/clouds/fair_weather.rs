//! The cumulus of a fine day, made up for a world whose weather is not simulated.
//!
//! Their plan is a fractal noise above a threshold, which gives many small clouds and a few large ones, as in nature.
//! The wider are the taller, and each swells in billows as it rises.

use ecotone_meshing::Season;
use ecotone_world::noise::{NoiseSampler, smoothstep};
use ecotone_world::{Purpose, Random, World};
use glam::{FloatExt, IVec2, Vec2, Vec3};
use rayon::prelude::*;

use super::noise::{Lattice, MEAN_CREASE};
use super::volume::Volume;

const CELLS: [usize; 3] = [208, 208, 18];
const CELL_M: f32 = 75.0;

/// The share of the sky under cloud in a moist season, and the moisture over which it grows to that from none.
const MAX_COVER: f32 = 0.26;
const COVER_MOISTURE: [f32; 2] = [0.12, 0.75];
/// Even a desert has this share of the cirrus.
const DRY_CIRRUS: f32 = 0.45;
/// The base lies higher in dry air, and always clears the terrain's top.
const DRY_BASE_M: f32 = 2200.0;
const MOIST_BASE_M: f32 = 1200.0;
const SUMMIT_CLEARANCE_M: f32 = 500.0;
/// Cold ground drives weak thermals, whose clouds reach this share of the height. Over these temperatures they reach
/// all.
const COLD_VIGOUR: f32 = 0.5;
const VIGOUR_C: [f32; 2] = [0.0, 20.0];

/// The plan's noise: its features along a side, and its octaves. A broader one gathers the clouds into groups.
const PLAN_PERIOD: i32 = 8;
const PLAN_OCTAVES: u32 = 5;
const GROUP_PERIOD: i32 = 3;
const GROUP_WEIGHT: f32 = 0.25;
/// How far inside a cloud's edge a unit of that noise is.
const PLAN_DEPTH_M: f32 = 1250.0;
/// A cloud is a dome: at this height it has drawn in by as much.
const DOME_M: f32 = 1000.0;
const DOME_POWER: f32 = 1.25;
/// The wind aloft leans it over, by a cell in so many layers.
const LEAN_LAYERS: usize = 2;
/// Its towers and their shoulders: how many there are along a side, and how far they bulge once this far up.
const BILLOWS: [(i32, f32); 2] = [(24, 420.0), (54, 230.0)];
const BILLOW_HEIGHT_M: [f32; 2] = [-450.0, 300.0];
/// From a cloud's outermost wisps to its core.
const SKIN_M: f32 = 380.0;
/// The shader's noise puts the mean surface this far in.
const SURFACE_M: f32 = 0.45 * SKIN_M;
/// No cloud forms in the middle of the box, which is where the sun's rays to the detail region pass.
const CLEARING_M: f32 = 550.0;

/// What the climate makes of a fine day's sky.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FairWeather {
    seed: u64,
    cover: f32,
    base_m: f32,
    vigour: f32,
    cirrus: f32,
}

impl FairWeather {
    pub const CLOUDLESS: Self = Self { seed: 0, cover: 0.0, base_m: 0.0, vigour: 0.0, cirrus: 0.0 };

    pub fn of(world: &World) -> Self {
        let season = Season::of(world);
        let moistness =
            smoothstep(COVER_MOISTURE[0], COVER_MOISTURE[1], season.moisture.midpoint(season.year_moisture));
        // In steps, so that a climate that drifts from year to year seldom needs new clouds.
        let stepped = |share: f32| (8.0 * share).round() / 8.0;
        Self {
            seed: world.settings.seed,
            cover: MAX_COVER * stepped(moistness),
            base_m: (world.terrain.min_m() + DRY_BASE_M.lerp(MOIST_BASE_M, stepped(moistness)))
                .max(world.terrain.max_m() + SUMMIT_CLEARANCE_M),
            vigour: COLD_VIGOUR.lerp(1.0, stepped(smoothstep(VIGOUR_C[0], VIGOUR_C[1], season.temperature_c))),
            cirrus: DRY_CIRRUS.lerp(1.0, stepped(moistness)),
        }
    }

    /// How much cirrus there is, from 0 to 1, and where in the noise it lies.
    pub fn cirrus(&self) -> (f32, Vec2) {
        (self.cirrus, Random::new(self.seed, 0, 0, Purpose::Drawing).in_cube().truncate())
    }

    /// Centred on the origin. None if the air is too dry for cloud.
    pub fn volume(&self) -> Option<Volume> {
        let _span = tracing::debug_span!("make up clouds").entered();
        let plan_m = (self.cover > 0.0).then(|| self.plan_m())?;
        let billows = BILLOWS.map(|(period, bulge_m)| (Lattice::new(self.seed, period), bulge_m));
        let (side_m, top_m) = (CELLS[0] as f32 * CELL_M, (CELLS[2] - 2) as f32 * CELL_M);
        let mut fullness = vec![0.0; plan_m.len() * CELLS[2]];
        fullness.par_chunks_mut(plan_m.len()).enumerate().for_each(|(layer, cells)| {
            let height_m = layer as f32 * CELL_M;
            let drawn_in_m = DOME_M * (height_m / (self.vigour * DOME_M)).powf(DOME_POWER);
            let swell = smoothstep(BILLOW_HEIGHT_M[0], BILLOW_HEIGHT_M[1], height_m);
            let most_m = swell * MEAN_CREASE * BILLOWS.iter().map(|(_, bulge_m)| bulge_m).sum::<f32>();
            for (column, cell) in cells.iter_mut().enumerate() {
                let plan_m = plan_m[column - column % CELLS[0] + (column + layer / LEAN_LAYERS) % CELLS[0]];
                let inside_m = (plan_m - drawn_in_m).min(top_m - height_m - most_m) + SURFACE_M;
                if inside_m > -0.5 * most_m {
                    let point = place(column).extend(height_m / side_m);
                    let bulge = |(lattice, bulge_m): &(Lattice, f32)| bulge_m * (MEAN_CREASE - lattice.crease(point));
                    *cell = ((inside_m + swell * billows.iter().map(bulge).sum::<f32>()) / SKIN_M).clamp(0.0, 1.5);
                }
            }
        });
        Some(Volume {
            cells: CELLS,
            origin_m: Vec2::splat(-0.5 * side_m).extend(self.base_m - 0.5 * CELL_M),
            cell_m: Vec3::splat(CELL_M),
            fullness,
            rain: Vec::new(),
            billowiness: 1.0,
            sheet_per_m: 0.0,
            rain_per_m: 0.0,
            scale: 1.0,
            base_m: self.base_m,
            span_m: [self.base_m, self.base_m + top_m],
        })
    }

    /// By column: how far inside a cloud's edge it is.
    fn plan_m(&self) -> Vec<f32> {
        let noise_at = |sampler: &mut NoiseSampler, column: usize| {
            let noise = |seed: u64, period: i32, octaves| {
                sampler.fractal_tiling(seed, place(column) * period as f32, IVec2::splat(period), octaves)
            };
            let from_middle_m = (place(column) - 0.5).length() * CELLS[0] as f32 * CELL_M;
            noise(self.seed, PLAN_PERIOD, PLAN_OCTAVES) + GROUP_WEIGHT * noise(!self.seed, GROUP_PERIOD, 1)
                - smoothstep(2.0 * CLEARING_M, 0.0, from_middle_m)
        };
        let noise: Vec<f32> =
            (0..CELLS[0] * CELLS[1]).into_par_iter().map_init(NoiseSampler::default, noise_at).collect();
        let rank = ((1.0 - self.cover) * noise.len() as f32) as usize;
        let threshold = *noise.clone().select_nth_unstable_by(rank, f32::total_cmp).1;
        noise.iter().map(|value| PLAN_DEPTH_M * (value - threshold)).collect()
    }
}

/// A column's middle, in the unit square.
fn place(column: usize) -> Vec2 {
    (Vec2::new((column % CELLS[0]) as f32, (column / CELLS[0]) as f32) + 0.5) / CELLS[0] as f32
}

#[cfg(test)]
mod tests {
    use ecotone_world::landform::Landform;

    use super::super::Cover;
    use super::*;

    fn sky_with_rain(monthly_mm: f32) -> FairWeather {
        let mut world = World::new(Landform::Flat.generate(1, 100.0, 10.0).unwrap(), Vec::new(), 1);
        world.climate.precipitation_mm = [monthly_mm; 12];
        FairWeather::of(&world)
    }

    #[test]
    fn a_desert_has_no_cumulus_and_a_moist_land_a_broken_sky_with_a_clearing_in_its_middle() {
        assert!(sky_with_rain(1.0).volume().is_none());
        let volume = sky_with_rain(120.0).volume().unwrap();
        let depths = volume.column_depths(0.0);
        assert!((0.15..0.45).contains(&Cover::of(&depths).opacity));
        assert_eq!(depths[CELLS[0] * (CELLS[1] + 1) / 2], 0.0);
        assert!(volume.fullness[volume.columns() * (CELLS[2] - 1)..].iter().all(|&top| top == 0.0), "a top is cut off");
    }
}
