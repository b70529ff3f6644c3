//! The state that a step changes.

use crate::Domain;
use crate::lattice::{HERE, along};

/// Volumes on a [`crate::Lattice`], with the meanings that they have in a `Sky`.
#[derive(Debug, Clone, PartialEq)]
pub struct Air {
    /// East, north and up, on each cell's west, south and lower face.
    pub wind_m_per_s: [Vec<f32>; 3],
    /// The liquid-water potential temperature, which condensation does not change.
    pub heat_k: Vec<f32>,
    /// Mixing ratios, in kilograms for each of air. `water` is vapour and cloud together.
    pub water: Vec<f32>,
    pub cloud: Vec<f32>,
    pub rain: Vec<f32>,
    /// A map: the rain that has reached the ground.
    pub fallen_mm: Vec<f32>,
}

impl Air {
    /// The background itself, with its wind, which has yet to find its way round the ground.
    pub fn background(domain: &Domain) -> Self {
        let Domain { lattice, levels, .. } = domain;
        let by_layer = |value: fn(&crate::Level) -> f32| lattice.volume(|_, _, layer| value(&levels[layer]));
        let mut air = Self {
            wind_m_per_s: domain.wind_m_per_s.to_array().map(|speed| lattice.volume(|_, _, _| speed)),
            heat_k: by_layer(|level| level.heat_k),
            water: by_layer(|level| level.water),
            cloud: by_layer(|level| level.cloud),
            rain: lattice.zeros(),
            fallen_mm: lattice.map(|_, _| 0.0),
        };
        air.fit_to(domain);
        air
    }

    /// Stops the wind at the ground, and takes cloud and rain out of it.
    pub fn fit_to(&mut self, domain: &Domain) {
        let Domain { lattice, open, .. } = domain;
        let behind = [along(0, -1), along(1, -1), along(2, -1), HERE, HERE];
        for (volume, offset) in self.wind_m_per_s.iter_mut().chain([&mut self.cloud, &mut self.rain]).zip(behind) {
            lattice.for_rows(volume, |row, body| {
                let sides = lattice.shifted(open, row, HERE).iter().zip(lattice.shifted(open, row, offset));
                body.iter_mut().zip(sides).for_each(|(value, (here, other))| *value *= here * other);
            });
        }
    }

    /// The three winds, the heat, the water, the cloud and the rain.
    pub fn volumes(&self) -> [&Vec<f32>; 7] {
        let [east, north, up] = &self.wind_m_per_s;
        [east, north, up, &self.heat_k, &self.water, &self.cloud, &self.rain]
    }

    pub fn volumes_mut(&mut self) -> [&mut Vec<f32>; 7] {
        let [east, north, up] = &mut self.wind_m_per_s;
        [east, north, up, &mut self.heat_k, &mut self.water, &mut self.cloud, &mut self.rain]
    }
}
