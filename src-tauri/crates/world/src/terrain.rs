//! The ground.

use std::sync::Arc;

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};

use crate::{Cache, Invalid, Raster, in_range, limits, refuse};

/// Where an imported terrain lies on Earth, in its file's own units, kept for export.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Georeference {
    pub south_west: [f64; 2],
    pub size: [f64; 2],
    /// The three GeoTIFF tags that name the coordinate system. Empty where the file named none.
    pub keys: Vec<u16>,
    pub doubles: Vec<f64>,
    pub text: String,
}

/// Elevations in metres, sampled at cell centres. A clone shares them.
#[derive(Debug, Clone)]
pub struct Terrain {
    elevation_m: Arc<Raster>,
    georeference: Option<Georeference>,
    min_m: f32,
    max_m: f32,
    cache: Cache,
}

impl Terrain {
    pub fn new(elevation_m: Raster, georeference: Option<Georeference>) -> Result<Self, Invalid> {
        let grid = elevation_m.grid;
        for (cell_m, side_m) in grid.cell_m.to_array().into_iter().zip(grid.size_m().to_array()) {
            in_range("the cell size in metres", cell_m, limits::CELL_M)?;
            in_range("the terrain's side in metres", side_m, limits::TERRAIN_SIDE_M)?;
        }
        let Some((min_m, max_m)) = elevation_m.range() else {
            refuse!("every cell is marked as having no data: give a terrain that holds heights");
        };
        if let Some(height) = [min_m, max_m].into_iter().find(|height| !limits::ELEVATION_M.contains(height)) {
            refuse!(
                "a height of {height} m is no terrain's: declare it as the no-data value, or give the height range"
            );
        }
        Ok(Self { elevation_m: Arc::new(elevation_m), georeference, min_m, max_m, cache: Cache::default() })
    }

    /// For a scratch world, which can then use what its project has worked out.
    pub fn sharing(self, cache: &Cache) -> Self {
        Self { cache: cache.clone(), ..self }
    }

    pub(crate) fn cache(&self) -> &Cache {
        &self.cache
    }

    pub fn elevation_m(&self) -> &Raster {
        &self.elevation_m
    }

    pub fn georeference(&self) -> Option<&Georeference> {
        self.georeference.as_ref()
    }

    pub fn size_m(&self) -> Vec2 {
        self.elevation_m.grid.size_m()
    }

    pub fn min_m(&self) -> f32 {
        self.min_m
    }

    pub fn max_m(&self) -> f32 {
        self.max_m
    }

    /// The median elevation, of about a million cells on a larger terrain.
    pub fn median_m(&self) -> f32 {
        let values = &self.elevation_m.values;
        let known = values.iter().copied().filter(|height| !height.is_nan());
        let mut sample: Vec<f32> = known.step_by((values.len() >> 20) | 1).collect();
        let middle = sample.len() / 2;
        *sample.select_nth_unstable_by(middle, f32::total_cmp).1
    }

    /// The ground's elevation, or `None` in a hole or off the terrain.
    #[inline]
    pub fn ground_m(&self, point_m: Vec2) -> Option<f32> {
        let height = self.elevation_m.sample(point_m);
        (self.elevation_m.grid.contains(point_m) && !height.is_nan()).then_some(height)
    }

    /// The ground's elevation, continued level past the edge, with holes at the lowest elevation.
    #[inline]
    pub fn surface_m(&self, point_m: Vec2) -> f32 {
        self.elevation_m.sample(point_m).max(self.min_m)
    }

    /// Where a ray first meets the ground, if it does so over the terrain.
    pub fn hit(&self, from_m: Vec3, direction: Vec3) -> Option<Vec3> {
        // The ray marches in steps of half a cell, or longer ones on a large terrain, and the last step is then
        // bisected.
        const MAX_STEPS: f32 = 4_000.0;
        const BISECTIONS: u32 = 16;
        let corners = [Vec3::new(0.0, 0.0, self.min_m - 1.0), self.size_m().extend(self.max_m + 1.0)];
        let [a, b] = corners.map(|corner_m| (corner_m - from_m) / direction);
        let (enter_m, leave_m) = (a.min(b).max_element().max(0.0), a.max(b).min_element());
        let step_m = (self.elevation_m.grid.cell_m.min_element() / 2.0).max((leave_m - enter_m) / MAX_STEPS);
        let is_under = |distance_m: f32| {
            let point_m = from_m + direction * distance_m;
            point_m.z <= self.surface_m(point_m.truncate())
        };
        let steps = ((leave_m - enter_m) / step_m).ceil() as i32;
        let mut under_m = (1..=steps).map(|step| leave_m.min(enter_m + step as f32 * step_m)).find(|&m| is_under(m))?;
        // A ray that enters under the ground has met the terrain's cut side.
        let mut over_m = Some(enter_m.max(under_m - step_m)).filter(|&distance_m| !is_under(distance_m))?;
        for _ in 0..BISECTIONS {
            let middle_m = (over_m + under_m) / 2.0;
            *if is_under(middle_m) { &mut under_m } else { &mut over_m } = middle_m;
        }
        Some(from_m + direction * under_m)
    }

    /// The upward normal, from differences over `span_m` or one cell, whichever is longer.
    pub fn normal(&self, point_m: Vec2, span_m: f32) -> Vec3 {
        let step_m = self.elevation_m.grid.cell_m.max(Vec2::splat(span_m));
        let slope = |step: Vec2| {
            let rise = self.elevation_m.sample(point_m + step) - self.elevation_m.sample(point_m - step);
            if rise.is_nan() { 0.0 } else { rise / (2.0 * step.length()) }
        };
        Vec3::new(-slope(step_m * Vec2::X), -slope(step_m * Vec2::Y), 1.0).normalize()
    }
}
