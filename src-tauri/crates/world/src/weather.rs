//! What the weather model leaves in a project: a sky, and an ecoclimate.

use std::sync::Arc;

use glam::Vec3;
use serde::{Deserialize, Serialize};

use crate::{Climate, Invalid, Raster, WeatherSettings, refuse};

impl WeatherSettings {
    pub fn check(&self) -> Result<(), Invalid> {
        self.check_ranges()
    }
}

/// One moment of the air over the terrain. `V` is how a volume is held.
///
/// A volume runs east, then north, then up. Its box is in the terrain's metres, and repeats to every side.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Sky<V = Vec<f32>> {
    /// How long it has run, and with what it ran last.
    pub minutes: f32,
    pub settings: WeatherSettings,
    pub wind_from_deg: f32,
    pub origin_m: Vec3,
    pub cell_m: Vec3,
    pub cells: [usize; 3],
    /// On each cell's west, south and lower face.
    pub wind_m_per_s: [V; 3],
    /// The potential temperature that the air would have with its cloud evaporated.
    pub heat_k: V,
    /// In kilograms for each of air. `water` is vapour and cloud together.
    pub water: V,
    pub cloud: V,
    pub rain: V,
    /// By column: how many of its cells are ground.
    pub ground_cells: V,
}

impl<V> Sky<V> {
    pub fn size_m(&self) -> Vec3 {
        self.cell_m * Vec3::from(self.cells.map(|count| count as f32))
    }

    /// For each kilogram in one of air, and each of the terrain's metres. Real cloud is some times denser, but is also
    /// finer than the cells.
    pub fn cloud_extinction_per_m(&self) -> f32 {
        50.0 * self.settings.weather_scale
    }

    pub fn rain_extinction_per_m(&self) -> f32 {
        self.settings.weather_scale
    }

    pub fn index(&self, column: usize, row: usize, layer: usize) -> usize {
        (layer * self.cells[1] + row) * self.cells[0] + column
    }

    /// The same with its volumes held in another way.
    pub fn convert<'a, W>(&'a self, mut change: impl FnMut(&'a V) -> W) -> Sky<W> {
        let Self { minutes, settings, wind_from_deg, origin_m, cell_m, cells, .. } = *self;
        let [heat_k, water, cloud, rain, ground_cells] =
            [&self.heat_k, &self.water, &self.cloud, &self.rain, &self.ground_cells].map(&mut change);
        let wind_m_per_s = self.wind_m_per_s.each_ref().map(change);
        Sky {
            minutes,
            settings,
            wind_from_deg,
            origin_m,
            cell_m,
            cells,
            wind_m_per_s,
            heat_k,
            water,
            cloud,
            rain,
            ground_cells,
        }
    }
}

impl Sky {
    /// The elevations between which a volume exceeds a value anywhere.
    pub fn span_m(&self, volume: &[f32], least: f32) -> Option<[f32; 2]> {
        let layers = || volume.chunks(self.cells[0] * self.cells[1]);
        let holds = |layer: &[f32]| layer.iter().any(|&value| value > least);
        let faces = [layers().position(holds)?, layers().rposition(holds)? + 1];
        Some(faces.map(|face| self.origin_m.z + face as f32 * self.cell_m.z))
    }

    fn is_sound(&self) -> bool {
        let [columns, rows, layers] = self.cells;
        let mut volumes = self.wind_m_per_s.iter().chain([&self.heat_k, &self.water, &self.cloud, &self.rain]);
        self.cells.iter().all(|count| (2..=256).contains(count))
            && self.settings.check().is_ok()
            && self.cell_m.min_element() > 0.0
            && volumes
                .all(|volume| volume.len() == columns * rows * layers && volume.iter().all(|value| value.is_finite()))
            && self.ground_cells.len() == columns * rows
            && self.ground_cells.iter().all(|ground| (0.0..layers as f32).contains(ground))
    }
}

/// What the terrain and its plants make of the climate graph, month by month. `R` is how a map is held.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Ecoclimate<R = Raster> {
    /// Precipitation over the graph's, and what is added to its temperature.
    pub rain_shares: [R; 12],
    pub warming_c: [R; 12],
    /// What the days were sampled for.
    pub climate: Climate,
    pub seed: u64,
    pub weather_scale: f32,
    pub vapour: R,
    /// The vapour map under which the graph holds, and the rain that each month's days give under it.
    pub reference_vapour: R,
    pub reference_mm_per_h: [f32; 12],
}

impl<R> Ecoclimate<R> {
    /// The same with its maps held in another way.
    pub fn convert<'a, S>(&'a self, mut change: impl FnMut(&'a R) -> S) -> Ecoclimate<S> {
        Ecoclimate {
            rain_shares: self.rain_shares.each_ref().map(&mut change),
            warming_c: self.warming_c.each_ref().map(&mut change),
            climate: self.climate.clone(),
            seed: self.seed,
            weather_scale: self.weather_scale,
            vapour: change(&self.vapour),
            reference_vapour: change(&self.reference_vapour),
            reference_mm_per_h: self.reference_mm_per_h,
        }
    }
}

/// The weather model's results.
#[derive(Debug, Clone, Default)]
pub struct Weather {
    pub sky: Option<Arc<Sky>>,
    pub ecoclimate: Option<Arc<Ecoclimate>>,
}

impl Weather {
    pub fn check(&self) -> Result<(), Invalid> {
        if self.sky.as_ref().is_some_and(|sky| !sky.is_sound()) {
            refuse!("the sky's volumes are not whole and finite: clear it, or restore an earlier snapshot");
        }
        Ok(())
    }

    pub(crate) fn hash_into(&self, hasher: &mut blake3::Hasher) {
        let digest = |values: &[f32]| *blake3::hash(bytemuck::cast_slice(values)).as_bytes();
        let sky = self.sky.as_ref().map(|sky| sky.convert(|volume| digest(volume)));
        let ecoclimate = self.ecoclimate.as_ref().map(|maps| maps.convert(|map| (map.grid, digest(&map.values))));
        if sky.is_some() || ecoclimate.is_some() {
            serde_json::to_writer(hasher, &(sky, ecoclimate)).expect("a hasher accepts any JSON");
        }
    }
}
