//! Populate at three sizes, a live stroke, and the stand model.

use std::time::Instant;

use ecotone_document::populate::Preparation;
use ecotone_document::{Backend, Brush, Edit, Error, Populate, Tool};
use ecotone_world::{Mask, Progress, Region, Unwatched, World};
use serde::Serialize;

use super::landscapes;
use super::measure::{checked_scale, median_s, peak_memory_mb};

const SIDES_M: [f32; 3] = [1_024.0, 3_072.0, 5_376.0];
/// For each of those sizes. The larger take longer, and vary less.
const RUNS: [u32; 3] = [5, 3, 1];
const TIMED_STROKES: u32 = 9;
const TIMED_YEARS: u32 = 9;
/// So small that the stand model has nearly all the plants.
const DETAIL_REGION_M: f32 = 4.0;

/// On the CPU.
#[derive(Debug, Serialize)]
pub struct PopulateBench {
    /// Growing the specimens and simulating the understorey's statistics, once for a set of species.
    pub preparation_s: f64,
    pub sizes: Vec<PopulatedSize>,
    /// A stroke of 50 m with a brush of 15 m radius, painted and repopulated, on the middle size.
    pub stroke_s: f64,
    /// Measuring the species' responses, once, and the median of the years after that, on the least size.
    pub calibration_s: f64,
    pub stand_plants: usize,
    pub stand_years_per_s: f64,
    pub peak_memory_mb: Option<u64>,
}

#[derive(Debug, Serialize)]
pub struct PopulatedSize {
    pub side_m: f32,
    pub plants: usize,
    /// The median of whole edits. The site's estimate was made with the terrain.
    pub populate_s: f64,
}

/// The Sonoma preset, all dense, with a share `scale` of the areas.
pub fn populate(scale: f32, progress: &dyn Progress) -> Result<PopulateBench, Error> {
    let scale = checked_scale(scale, 3.0)?.sqrt();
    let edit = Edit::Populate(Populate { backend: Backend::Cpu, ..Populate::default() });
    let (mut sizes, mut preparation_s, mut stroke_s, mut stand) = (Vec::new(), 0.0, 0.0, (0.0, 0, 0.0));
    for (index, side_m) in SIDES_M.map(|side_m| side_m * scale).into_iter().enumerate() {
        progress.report(index as u64, SIDES_M.len() as u64);
        let (bare, start) = (landscapes::bare("sonoma", side_m)?, Instant::now());
        Preparation::of(&bare);
        preparation_s = start.elapsed().as_secs_f64().max(preparation_s);
        let mut world = bare.clone();
        let populate_s = median_s(RUNS[index], |_| {
            world = bare.clone();
            edit.apply_in_place(&mut world, &Unwatched).map(drop)
        })?;
        sizes.push(PopulatedSize { side_m, plants: world.plants.row_count(), populate_s });
        match index {
            0 => stand = time_stand(world)?,
            1 => stroke_s = time_stroke(world)?,
            _ => {}
        }
    }
    let (calibration_s, stand_plants, stand_years_per_s) = stand;
    Ok(PopulateBench {
        preparation_s,
        sizes,
        stroke_s,
        calibration_s,
        stand_plants,
        stand_years_per_s,
        peak_memory_mb: peak_memory_mb(),
    })
}

fn time_stroke(mut world: World) -> Result<f64, Error> {
    world.settings.populate.live_update = true;
    let size_m = world.terrain.size_m();
    median_s(TIMED_STROKES, |run| {
        // Each on new ground, along the diagonal.
        let [x, y] = (size_m * (0.1 + 0.08 * run as f32)).to_array();
        let (tool, brush) = (
            Tool::Paint { mask: Mask::Density, value: 0.15 },
            Brush { radius_m: 15.0, strength: 1.0, falloff: 0.4, seed: 0 },
        );
        world = Edit::Stroke { tool, brush, points: vec![[x, y, 1.0], [x + 40.0, y + 30.0, 1.0]] }.apply(&world)?.0;
        Ok(())
    })
}

/// The calibration's seconds, the plants, and the plant-years a second.
fn time_stand(mut world: World) -> Result<(f64, usize, f64), Error> {
    world.settings.region = Region::centred(world.terrain.size_m(), DETAIL_REGION_M);
    let mut year = || {
        let (plants, start) = (world.plants.living().count(), Instant::now());
        ecotone_growth::step_stand(&mut world);
        world.year += 1;
        (start.elapsed().as_secs_f64(), plants)
    };
    let first_s = year().0;
    let mut years: Vec<(f64, usize)> = (0..TIMED_YEARS).map(|_| year()).collect();
    years.sort_by(|a, b| (a.0 / a.1 as f64).total_cmp(&(b.0 / b.1 as f64)));
    let (year_s, plants) = years[years.len() / 2];
    Ok((first_s - year_s, plants, plants as f64 / year_s))
}
