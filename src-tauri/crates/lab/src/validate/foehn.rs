//! A ridge across the wind, alike on both sides.

use std::sync::Arc;

use ecotone_document::fields::{Fields, When};
use ecotone_document::{Error, NewProject};
use ecotone_world::{Environment, Region, World};
use glam::Vec2;

use super::chart::{Chart, Style};
use super::reading::{Outcome, Reading, Source};
use super::stands::{self, TREE_HEIGHT_M};
use super::statistics::mean;
use super::trial::Trial;

const SOURCE: Source = Source::own_range("Thesis Fig. 44. The ranges are ours");
const UNIFORM: Source = Source::plumbing("Without weather, the field is the same at equal heights");
const GRAPH: Source = Source::plumbing("The climate graph, over unchanged vegetation");
/// The ridge is a bell curve across the middle of a strip from west to east.
const STRIP_M: f32 = 1_000.0;
const RIDGE_HEIGHT_M: f32 = 110.0;
const RIDGE_HALF_WIDTH_M: f32 = 210.0;
/// Where the windward side and the lee begin. They span the same heights.
const SIDES_WEST_M: [f32; 2] = [200.0, 600.0];
const SIDE_M: f32 = 200.0;
const TRANSECT_STEP_M: f32 = 5.0;
const YEARS_UNDER_THE_GRAPH: u32 = 10;

/// A field along the middle of the strip, with each point's x.
fn transect(world: &World, field: &str) -> Result<Vec<(f64, f64)>, Error> {
    let raster = Fields::default().exact(&Arc::new(world.clone()), field, When::Year)?;
    Ok((0..(STRIP_M / TRANSECT_STEP_M) as u16)
        .map(|step| TRANSECT_STEP_M * (f32::from(step) + 0.5))
        .map(|x_m| (x_m.into(), raster.sample(Vec2::new(x_m, world.terrain.size_m().y / 2.0)).into()))
        .collect())
}

/// The means to windward and to lee.
fn by_side(transect: &[(f64, f64)]) -> [f64; 2] {
    SIDES_WEST_M.map(|west_m| {
        let within = transect.iter().filter(|(x_m, _)| (west_m..west_m + SIDE_M).contains(&(*x_m as f32)));
        mean(within.map(|(_, value)| *value))
    })
}

/// The fir's share of the leaves on one side.
fn fir_share(world: &World, west_m: f32) -> f64 {
    let side = Region { origin_m: Vec2::new(west_m, 0.0), size_m: Vec2::new(SIDE_M, world.terrain.size_m().y) };
    let indices = stands::leaf_area_indices(world, side);
    indices[0] / (indices[0] + indices[1])
}

fn treetops(title: &str, world: &World) -> Chart {
    let mut chart = Chart::new(format!("{title}: treetops in year {}", world.year), "m", "Elevation, m");
    for (index, species) in (0..).zip(world.species.iter()) {
        let trees = world.plants.living().filter(|plant| plant.species == index && plant.height_m > TREE_HEIGHT_M);
        let tops = trees.map(|tree| (tree.position_m.x.into(), (tree.position_m.z + tree.height_m).into()));
        chart.add(&species.name, Style::Dots, tops);
    }
    chart.pictured(world)
}

/// The mean rain over the graph's, once the graph holds for this forest, as for one that is given an ecoclimate.
fn rain_over_the_graph(mut world: World) -> Result<f64, Error> {
    ecotone_weather::ecoclimate::clear(&mut world);
    stands::grow_unobserved(&mut world, YEARS_UNDER_THE_GRAPH)?;
    let rain_mm = mean(transect(&world, "precipitation_mm")?.into_iter().map(|(_, rain_mm)| rain_mm));
    Ok(rain_mm / f64::from(world.climate.yearly_precipitation_mm()))
}

/// The control has the same wind, but no model of the air.
pub fn foehn(trial: Trial) -> Result<Outcome, Error> {
    let species = Some(vec!["silver-fir".into(), "english-oak".into()]);
    let ridge_m = |point_m: Vec2| RIDGE_HEIGHT_M * (-((point_m.x - STRIP_M / 2.0) / RIDGE_HALF_WIDTH_M).powi(2)).exp();
    let size_m = Vec2::new(STRIP_M, trial.full_or_quick(48.0, 24.0));
    let mut ridge = trial.on_terrain(NewProject { species, ..trial.project("foehn-ridge") }, size_m, ridge_m)?;
    ridge.climate.reference_elevation_m = ridge.terrain.median_m();

    let (mut readings, mut charts) = (Vec::new(), Vec::new());
    let mut rains = Chart::new("Rain, with the wind from the west", "m, at a twelfth of the air's scale", "mm a year");
    let mut temperatures = Chart::new("Temperature", "m", "°C");
    for (environment, label, suffix, field_source, [rain_range, warming_range, species_range]) in [
        (Environment::Ecoclimate, "With weather", "", SOURCE, [[1.3, 10.0], [0.5, 6.0], [0.3, 1.0]]),
        (Environment::Site, "Without", "-without-weather", UNIFORM, [[0.99, 1.01], [-0.05, 0.05], [-0.15, 0.15]]),
    ] {
        let mut world = ridge.clone();
        world.settings.environment = environment;
        stands::grow_unobserved(&mut world, trial.full_or_quick(200, 100))?;
        let (rain_mm, temperature_c) = (transect(&world, "precipitation_mm")?, transect(&world, "temperature_c")?);
        let ([windward_mm, lee_mm], [windward_c, lee_c]) = (by_side(&rain_mm), by_side(&temperature_c));
        let [windward_fir, lee_fir] = SIDES_WEST_M.map(|west_m| fir_share(&world, west_m));
        readings.extend([
            Reading::new(format!("windward-over-lee-rain{suffix}"), windward_mm / lee_mm, rain_range, field_source),
            Reading::new(format!("lee-warming-c{suffix}"), lee_c - windward_c, warming_range, field_source),
            Reading::new(format!("fir-share-windward-less-lee{suffix}"), windward_fir - lee_fir, species_range, SOURCE),
        ]);
        rains.add(label, Style::Line, rain_mm);
        temperatures.add(label, Style::Line, temperature_c);
        charts.push(treetops(label, &world));
        if environment == Environment::Ecoclimate {
            readings.push(Reading::new("rain-over-the-graph", rain_over_the_graph(world)?, [0.98, 1.02], GRAPH));
        }
    }
    charts.extend([rains, temperatures]);
    Ok(Outcome { readings, charts })
}
