//! An upright cut through the sky.

use ecotone_weather::physics::{LATENT_K, saturation};
use ecotone_world::Sky;
use glam::Vec3;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Cut {
    WestToEast,
    SouthToNorth,
}

/// Cells run along the cut and then up. Lengths are the air's.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Slice {
    pub columns: usize,
    pub size_m: [f32; 2],
    /// None in the ground.
    pub cells: Vec<Option<SliceCell>>,
}

#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct SliceCell {
    /// Along the cut, and up.
    pub wind_m_per_s: [f32; 2],
    pub speed_m_per_s: f32,
    /// Against the incoming air at the same height.
    pub warming_c: f32,
    pub humidity_percent: f32,
    pub is_cloud: bool,
}

impl Slice {
    /// `across` is where it lies in the sky, from 0 to 1.
    pub fn of(sky: &Sky, cut: Cut, across: f32) -> Self {
        let (axis, levels) = (cut as usize, ecotone_weather::sky::levels(sky));
        let (columns, place) =
            (sky.cells[axis], ((across * sky.cells[1 - axis] as f32) as usize).min(sky.cells[1 - axis] - 1));
        let cell = |index: usize| {
            let (along, layer) = (index % columns, index / columns);
            let [column, row] = if axis == 0 { [along, place] } else { [place, along] };
            let (cell, level) = (sky.index(column, row, layer), levels[layer]);
            let wind = Vec3::from(sky.wind_m_per_s.each_ref().map(|volume| volume[cell]));
            let temperature_k = level.exner * sky.heat_k[cell] + LATENT_K * sky.cloud[cell];
            (layer as f32 >= sky.ground_cells[sky.index(column, row, 0)]).then(|| SliceCell {
                wind_m_per_s: [wind[axis], wind.z],
                speed_m_per_s: wind.length(),
                warming_c: temperature_k - level.temperature_k(),
                humidity_percent: 100.0 * (sky.water[cell] - sky.cloud[cell])
                    / saturation(temperature_k, level.pressure_pa).0,
                is_cloud: sky.cloud[cell] > super::VISIBLE_CLOUD,
            })
        };
        let size_m = sky.settings.weather_scale * sky.size_m();
        Self { columns, size_m: [size_m[axis], size_m.z], cells: (0..columns * sky.cells[2]).map(cell).collect() }
    }
}
