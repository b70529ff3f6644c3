//! The site's heavy passes, on a terrain's own grid.

use std::path::Path;

use ecotone_document::Error;
use ecotone_formats::{TerrainScale, read_terrain};
use ecotone_site::drainage::{Drainage, Lakes};
use ecotone_site::sun::{self, Period};
use ecotone_world::Climate;
use ecotone_world::landform::Landform;
use serde::Serialize;

use super::measure::{checked_scale, median_s};

/// Medians, on the CPU.
#[derive(Debug, Serialize)]
pub struct SiteBench {
    pub columns: usize,
    pub rows: usize,
    /// Hours and radiation for all twelve months.
    pub sun_s: f64,
    /// Ordering the cells and finding the hollows, once.
    pub preparation_s: f64,
    /// A rain of 5 mm on every cell, into lakes that start empty.
    pub routing_s: f64,
    pub lake_cells: usize,
}

/// Without a terrain's file it generates a mountain of 1000 x 1000 cells.
pub fn site(terrain: Option<&Path>, scale: f32) -> Result<SiteBench, Error> {
    const GENERATED_SIDE_M: f32 = 1_000.0;
    const SLOW_RUNS: u32 = 3;
    const ROUTING_RUNS: u32 = 9;
    const RAIN_MM: f32 = 5.0;
    let terrain = match terrain {
        Some(path) => read_terrain(path, &TerrainScale::default())?.terrain,
        None => Landform::Mountain.generate(1, GENERATED_SIDE_M * checked_scale(scale, 9.0)?.sqrt(), 1.0)?,
    };
    let elevation_m = terrain.elevation_m();
    let timed = |runs, work: &mut dyn FnMut()| {
        median_s(runs, |_| {
            work();
            Ok(())
        })
    };
    let sun_s =
        timed(SLOW_RUNS, &mut || drop(sun::sunshine(elevation_m, Climate::default().latitude_deg, &Period::MONTHS)))?;
    let preparation_s = timed(SLOW_RUNS, &mut || drop(Drainage::new(elevation_m)))?;
    let (drainage, mut flow_mm, mut lake_cells) = (Drainage::new(elevation_m), vec![0.0; elevation_m.grid.cells()], 0);
    let routing_s = timed(ROUTING_RUNS, &mut || {
        let mut lakes = Lakes::empty(&drainage);
        drainage.route(&mut lakes, &mut flow_mm, |_, run_on_mm| run_on_mm + RAIN_MM);
        lake_cells = lakes.submerged(&drainage).len();
    })?;
    Ok(SiteBench {
        columns: elevation_m.grid.columns,
        rows: elevation_m.grid.rows,
        sun_s,
        preparation_s,
        routing_s,
        lake_cells,
    })
}
