//! The kinds of cloud, and the cloud that vegetation makes.

use ecotone_document::weather::{self, SkyInfo, SkyPreset, VISIBLE_CLOUD};
use ecotone_document::{Backend, Disturbance, Edit, Error};
use ecotone_world::{Environment, Sky, Unwatched, WeatherSettings, World};
use glam::Vec2;

use super::chart::{Chart, Style};
use super::reading::{Outcome, Range, Reading, Source};
use super::stands;
use super::statistics::mean;
use super::trial::{Trial, without_microclimate};

/// Without the microclimate, the map of vapour leaves the plants out, so both runs are the same one.
const NO_PLANTS: Source = Source::plumbing("Without the feedback, the air sees no plants");
const SAMPLE_MINUTES: f32 = 2.0;

fn under_sky(trial: Trial, preset: &SkyPreset, land: &World) -> World {
    let mut world = land.clone();
    preset.set(&mut world);
    world.settings.weather.weather_cells = trial.full_or_quick(48, 32);
    world
}

/// Runs the weather, and samples the sky in the last part of the run.
fn sample_skies(world: &mut World, minutes: f32, samples: u16) -> Result<Vec<Sky>, Error> {
    weather::run(world, minutes - SAMPLE_MINUTES * f32::from(samples), Backend::Cpu, &Unwatched)?;
    let next = |_| {
        weather::run(world, SAMPLE_MINUTES, Backend::Cpu, &Unwatched).map(|_| world.weather.sky.as_deref().cloned())
    };
    (0..samples).map(next).filter_map(Result::transpose).collect()
}

/// The percentage of each layer that is cloud, with its height.
fn cloud_by_height(skies: &[Sky]) -> impl Iterator<Item = (f64, f64)> {
    let (columns, layer_m) =
        (skies[0].ground_cells.len(), f64::from(skies[0].settings.weather_scale * skies[0].cell_m.z));
    (0..skies[0].cells[2]).map(move |layer| {
        let cells = skies.iter().flat_map(|sky| &sky.cloud[layer * columns..][..columns]);
        (100.0 * mean(cells.map(|&cloud| f64::from(cloud > VISIBLE_CLOUD))), (layer as f64 + 0.5) * layer_m)
    })
}

/// The liquid water path, in g/m², over each line of columns from west to east, with the line's x.
fn water_paths(skies: &[Sky]) -> Vec<(f64, f64)> {
    /// About the air's density at the height of these clouds.
    const AIR_G_PER_M3: f32 = 1_100.0;
    let [columns, rows, _] = skies[0].cells;
    let path = |sky: &Sky, column: usize| {
        let total: f32 = sky.cloud[column..].iter().step_by(columns).sum();
        f64::from(total * AIR_G_PER_M3 * sky.settings.weather_scale * sky.cell_m.z) / rows as f64
    };
    let x_m = |column: usize| f64::from(skies[0].origin_m.x + (column as f32 + 0.5) * skies[0].cell_m.x);
    (0..columns).map(|column| (x_m(column), mean(skies.iter().map(|sky| path(sky, column))))).collect()
}

/// A sky's preset, the ranges of its base and its top in metres, and how its control takes its cause away.
type CloudKind = (&'static str, Range, Range, fn(&mut WeatherSettings));

pub fn clouds(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: Source =
        Source::own_range("Thesis Fig. 24, within 15%. Stratus, and fog's several dozen metres, are ours");
    const NO_CAUSE: Source = Source::own_range("No cause, no cloud");
    const SAMPLES: u16 = 4;
    let about = |height_m: f64| [0.85, 1.15].map(|share: f64| (share * height_m).round());
    // A sheet of cloud needs air that is stirred past its base, and any other the ground's warmth or chill.
    let unstirred = |air: &mut WeatherSettings| air.mixed_layer_m = 0.0;
    let unheated = |air: &mut WeatherSettings| air.ground_heat_w_per_m2 = 0.0;
    let kinds: [CloudKind; 5] = [
        ("fog", [0.0, 10.0], [24.0, 100.0], unheated),
        ("stratus", [100.0, 600.0], [400.0, 1_000.0], unstirred),
        ("stratocumulus", about(1_800.0), about(2_000.0), unstirred),
        ("cumulus", about(1_500.0), about(2_500.0), unheated),
        ("cumulonimbus", about(1_500.0), about(8_000.0), unheated),
    ];
    let (land, _) = trial.project("temperate-seasonal-forest").build()?;
    let (mut readings, mut charts) = (Vec::new(), Vec::new());
    for (id, base_range_m, top_range_m, remove_cause) in kinds {
        let preset = SkyPreset::named(id)?;
        let mut world = under_sky(trial, &preset, &land);
        let mut control = world.clone();
        remove_cause(&mut control.settings.weather);
        let skies = sample_skies(&mut world, preset.minutes, SAMPLES)?;
        let [base_m, top_m] = [0, 1].map(|end| {
            mean(skies.iter().map(|sky| SkyInfo::of(sky).cloud_m.map_or(f32::NAN, |span_m| span_m[end]).into()))
        });
        let control_cover = SkyInfo::of(&sample_skies(&mut control, preset.minutes, 1)?[0]).cover;
        readings.extend([
            Reading::new(format!("{id}-base-m"), base_m, base_range_m, SOURCE),
            Reading::new(format!("{id}-top-m"), top_m, top_range_m, SOURCE),
            Reading::new(format!("{id}-cover-without-its-cause"), control_cover.into(), [0.0, 0.01], NO_CAUSE),
        ]);
        let chart = Chart::new(preset.name, "Cloud, %", "Height, m");
        charts.push(chart.with("", Style::Line, cloud_by_height(&skies)).pictured(&world));
    }
    Ok(Outcome { readings, charts })
}

/// Damp, calm air with a low base, in which the land's own vapour matters within the hour.
fn muggy_skies(trial: Trial, land: &World) -> Result<(World, Vec<Sky>), Error> {
    const MINUTES: f32 = 60.0;
    const SAMPLES: u16 = 12;
    let mut world = under_sky(trial, &SkyPreset::named("cumulus")?, land);
    world.settings.weather = WeatherSettings {
        humidity: 0.8,
        humidity_aloft: 0.85,
        mixed_layer_m: 400.0,
        inversion_m: 900.0,
        ground_heat_w_per_m2: 70.0,
        air_wind_m_per_s: 0.0,
        weather_cells: trial.full_or_quick(48, 20),
        ..world.settings.weather
    };
    let skies = sample_skies(&mut world, MINUTES, SAMPLES)?;
    Ok((world, skies))
}

pub fn forest_clouds(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: Source = Source::own_range("Thesis Fig. 39. The ranges are ours");
    const SIDE_M: f32 = 96.0;
    const YEARS: u32 = 35;
    let planted = |species_id: &str, spacing_m: f32| {
        let mut land = stands::plantation(&stands::species(species_id)?, SIDE_M, spacing_m, trial.seed);
        stands::grow_unobserved(&mut land, YEARS)?;
        // The same soil under all.
        (land.climate, land.settings.environment) = (Default::default(), Environment::Climate);
        land.fields.clear();
        Ok::<_, Error>(land)
    };
    let (dense, sparse, shrubs) =
        (planted("scots-pine", 3.0)?, planted("scots-pine", 13.0)?, planted("common-juniper", 9.0)?);
    let mean_path = |skies: &[Sky]| mean(water_paths(skies).into_iter().map(|(_, path)| path));
    let (mut paths, mut chart) = (Vec::new(), Chart::new("Cloud over each cover", "Cloud, %", "Height, m"));
    for (title, land) in [("Dense pines", &dense), ("Sparse pines", &sparse), ("Shrubs", &shrubs)] {
        let (world, skies) = muggy_skies(trial, land)?;
        let label = format!("{title}, leaf area index {:.1}", stands::leaf_area_indices(land, land.settings.region)[0]);
        paths.push(mean_path(&skies));
        chart = chart.with(&label, Style::Line, cloud_by_height(&skies)).pictured(&world);
    }
    let control_path = |land| muggy_skies(trial, &without_microclimate(land)).map(|(_, skies)| mean_path(&skies));
    let control_ratio = control_path(&dense)? / control_path(&shrubs)?;
    let readings = vec![
        Reading::new("dense-forest-over-shrubs", paths[0] / paths[2], [1.5, 100.0], SOURCE),
        Reading::new("dense-over-sparse-forest", paths[0] / paths[1], [1.2, 100.0], SOURCE),
        Reading::new("forest-over-shrubs-without-feedback", control_ratio, [0.9, 1.1], NO_PLANTS),
    ];
    Ok(Outcome { readings, charts: vec![chart] })
}

pub fn clearing(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: Source = Source::own_range("Thesis Fig. 41. The ranges are ours");
    const SIZE_M: Vec2 = Vec2::new(320.0, 64.0);
    const CUT_WEST_M: f32 = 80.0;
    const CUT_WIDTH_M: f32 = 160.0;
    /// The air then takes the clearing to be about 2 km wide.
    const WEATHER_SCALE: f32 = 12.0;
    /// Before the cut, and again after it.
    const YEARS: u32 = 50;
    let mut land = trial.on_terrain(trial.project("tropical-rainforest"), SIZE_M, |_| 0.0)?;
    (land.settings.environment, land.settings.weather.weather_scale) = (Environment::Ecoclimate, WEATHER_SCALE);
    stands::grow_unobserved(&mut land, YEARS)?;

    let mut chart = Chart::new(
        "Cloud across the clearing, from 80 to 240 m",
        "m, at a twelfth of the air's scale",
        "Cloud water, g/m²",
    );
    let mut path_over_the_cut = |label: &str, land: &World| {
        let (world, skies) = muggy_skies(trial, land)?;
        let paths = water_paths(&skies);
        let inside = paths.iter().filter(|(x_m, _)| (CUT_WEST_M..CUT_WEST_M + CUT_WIDTH_M).contains(&(*x_m as f32)));
        let path = mean(inside.map(|(_, path)| *path));
        chart.add(label, Style::Line, paths);
        Ok::<_, Error>((path, world))
    };
    let (forest, forest_world) = path_over_the_cut("Forest", &land)?;
    let (forest_control, _) = path_over_the_cut("Forest, no feedback", &without_microclimate(&land))?;
    let area_m = Some([CUT_WEST_M, 0.0, CUT_WIDTH_M, SIZE_M.y]);
    Edit::Disturb { kind: Disturbance::ClearCut, area_m, share: 1.0 }.apply_in_place(&mut land, &Unwatched)?;
    let (cleared, cleared_world) = path_over_the_cut("Cleared", &land)?;
    let (cleared_control, _) = path_over_the_cut("Cleared, no feedback", &without_microclimate(&land))?;
    stands::grow_unobserved(&mut land, YEARS)?;
    let (regrown, regrown_world) = path_over_the_cut("50 years on", &land)?;
    let readings = vec![
        Reading::new("cleared-over-forest", cleared / forest, [0.0, 0.6], SOURCE),
        Reading::new("regrown-over-forest", regrown / forest, [0.75, 1.33], SOURCE),
        Reading::new("cleared-over-forest-without-feedback", cleared_control / forest_control, [0.9, 1.1], NO_PLANTS),
    ];
    let chart = chart.pictured(&forest_world).pictured(&cleared_world).pictured(&regrown_world);
    Ok(Outcome { readings, charts: vec![chart] })
}
