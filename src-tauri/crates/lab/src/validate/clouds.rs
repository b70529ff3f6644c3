//! The kinds of cloud, and the cloud that vegetation makes.

use ecotone_document::weather::{self, SkyInfo, SkyPreset, VISIBLE_CLOUD};
use ecotone_document::{Backend, Disturbance, Edit, Error, NewProject};
use ecotone_world::{Sky, Unwatched, World};
use glam::Vec2;

use super::plot::{Chart, Style};
use super::statistics::mean;
use super::{Outcome, Range, Reading, Trial, stands};

fn under(id: &str, world: &World, trial: Trial) -> Result<(World, f32), Error> {
    let (mut world, preset) = (world.clone(), SkyPreset::named(id)?);
    preset.set(&mut world);
    world.settings.weather.weather_cells = if trial.quick { 32 } else { 48 };
    Ok((world, preset.minutes))
}

/// The skies of the last part of a run, two minutes apart.
fn watch(world: &mut World, minutes: f32, skies: u16) -> Result<Vec<Sky>, Error> {
    weather::run(world, minutes - 2.0 * f32::from(skies), Backend::Cpu, &Unwatched)?;
    let next = |_| weather::run(world, 2.0, Backend::Cpu, &Unwatched).map(|_| world.weather.sky.as_deref().cloned());
    (0..skies).map(next).filter_map(Result::transpose).collect()
}

/// The percentage of each layer that is cloud, with its height.
fn by_height(skies: &[Sky]) -> impl Iterator<Item = (f64, f64)> {
    let (columns, layer_m) =
        (skies[0].ground_cells.len(), f64::from(skies[0].settings.weather_scale * skies[0].cell_m.z));
    (0..skies[0].cells[2]).map(move |layer| {
        let cells = skies.iter().flat_map(|sky| &sky.cloud[layer * columns..][..columns]);
        (100.0 * mean(cells.map(|&cloud| f64::from(cloud > VISIBLE_CLOUD))), (layer as f64 + 0.5) * layer_m)
    })
}

/// The cloud's water over each line of columns from west to east, in g/m², with the line's x.
fn water_paths(skies: &[Sky]) -> Vec<(f64, f64)> {
    const AIR_G_PER_M3: f32 = 1_100.0;
    let [columns, rows, _] = skies[0].cells;
    let path = |sky: &Sky, column: usize| {
        let total: f32 = sky.cloud[column..].iter().step_by(columns).sum();
        f64::from(total * AIR_G_PER_M3 * sky.settings.weather_scale * sky.cell_m.z) / rows as f64
    };
    let x_m = |column: usize| f64::from(skies[0].origin_m.x + (column as f32 + 0.5) * skies[0].cell_m.x);
    (0..columns).map(|column| (x_m(column), mean(skies.iter().map(|sky| path(sky, column))))).collect()
}

pub fn clouds(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: &str = "Thesis Fig. 24, within 15%. Stratus, and fog's several dozen metres, are ours";
    let about = |height_m: f64| [0.85, 1.15].map(|share: f64| (share * height_m).round());
    let kinds: [(&str, Range, Range); 5] = [
        ("fog", [0.0, 10.0], [24.0, 100.0]),
        ("stratus", [100.0, 600.0], [400.0, 1_000.0]),
        ("stratocumulus", about(1_800.0), about(2_000.0)),
        ("cumulus", about(1_500.0), about(2_500.0)),
        ("cumulonimbus", about(1_500.0), about(8_000.0)),
    ];
    let (land, _) =
        NewProject { seed: Some(trial.seed), ..NewProject::from_preset("temperate-seasonal-forest") }.build()?;
    let (mut readings, mut charts) = (Vec::new(), Vec::new());
    for (id, base_m, top_m) in kinds {
        let (mut world, minutes) = under(id, &land, trial)?;
        let mut control = world.clone();
        let skies = watch(&mut world, minutes, 4)?;
        let height_m =
            |end: usize| mean(skies.iter().map(|sky| SkyInfo::of(sky).cloud_m.map_or(f32::NAN, |own| own[end]).into()));
        readings.push(Reading::new(format!("{id}-base-m"), height_m(0), base_m, SOURCE));
        readings.push(Reading::new(format!("{id}-top-m"), height_m(1), top_m, SOURCE));
        let chart = Chart::new(SkyPreset::named(id)?.name, "Cloud, %", "Height, m");
        charts.push(chart.with("", Style::Line, by_height(&skies)).pictured(&world));

        // A sheet of cloud needs air that is stirred past its base, and any other the ground's warmth or chill.
        let air = &mut control.settings.weather;
        (air.ground_heat_w_per_m2, air.mixed_layer_m) =
            (0.0, if id.starts_with("strat") { 0.0 } else { air.mixed_layer_m });
        let cover = SkyInfo::of(&watch(&mut control, minutes, 1)?[0]).cover;
        readings.push(Reading::new(
            format!("{id}-cover-without-its-cause"),
            cover.into(),
            [0.0, 0.01],
            "No cause, no cloud",
        ));
    }
    Ok(Outcome { readings, charts })
}

/// Damp, calm air with a low base, in which the land's own vapour matters within the hour.
fn muggy_skies(land: &World, trial: Trial) -> Result<(World, Vec<Sky>), Error> {
    let (mut world, _) = under("cumulus", land, trial)?;
    let air = &mut world.settings.weather;
    (air.humidity, air.mixed_layer_m, air.inversion_m) = (0.8, 400.0, 900.0);
    (air.ground_heat_w_per_m2, air.air_wind_m_per_s) = (70.0, 0.0);
    air.humidity_aloft = 0.85;
    let skies = watch(&mut world, 60.0, 12)?;
    Ok((world, skies))
}

fn without_microclimate(world: &World) -> World {
    let mut control = world.clone();
    control.settings.site.microclimate = false;
    control
}

pub fn forest_clouds(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: &str = "Thesis Fig. 39. The ranges are ours";
    let covers =
        [("Dense pines", "scots-pine", 3.0), ("Sparse pines", "scots-pine", 13.0), ("Shrubs", "common-juniper", 9.0)];
    let (mut paths, mut chart) = (Vec::new(), Chart::new("Cloud over each cover", "Cloud, %", "Height, m"));
    for (title, id, spacing_m) in covers {
        let mut land = stands::plantation(&stands::species(id)?, 96.0, spacing_m, trial.seed);
        stands::grow_unobserved(&mut land, 35)?;
        // The same soil under all.
        (land.climate, land.settings.environment) = (Default::default(), ecotone_world::Environment::Climate);
        land.fields.clear();
        let ((world, skies), (_, control)) =
            (muggy_skies(&land, trial)?, muggy_skies(&without_microclimate(&land), trial)?);
        let [own, control] = [&skies, &control].map(|skies| mean(water_paths(skies).into_iter().map(|(_, path)| path)));
        let label =
            format!("{title}, leaf area index {:.1}", stands::leaf_area_indices(&land, land.settings.region)[0]);
        paths.push([own, control]);
        chart = chart.with(&label, Style::Line, by_height(&skies)).pictured(&world);
    }
    let readings = vec![
        Reading::new("dense-forest-over-shrubs", paths[0][0] / paths[2][0], [1.5, 100.0], SOURCE),
        Reading::new("dense-over-sparse-forest", paths[0][0] / paths[1][0], [1.2, 100.0], SOURCE),
        Reading::new("forest-over-shrubs-without-feedback", paths[0][1] / paths[2][1], [0.9, 1.1], SOURCE),
    ];
    Ok(Outcome { readings, charts: vec![chart] })
}

pub fn clearing(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: &str = "Thesis Fig. 41. The ranges are ours";
    const SIZE_M: Vec2 = Vec2::new(320.0, 64.0);
    const CUT_M: [f32; 4] = [80.0, 0.0, 160.0, SIZE_M.y];
    let (mut land, _) =
        NewProject { seed: Some(trial.seed), ..NewProject::from_preset("tropical-rainforest") }.build()?;
    stands::reshape(&mut land, SIZE_M, |_| 0.0)?;
    (land.settings.environment, land.settings.weather.weather_scale) = (ecotone_world::Environment::Ecoclimate, 12.0);
    stands::grow_unobserved(&mut land, 50)?;

    let mut along = Chart::new(
        "Cloud across the clearing, from 80 to 240 m",
        "m, at a twelfth of the air's scale",
        "Cloud water, g/m²",
    );
    let mut over_the_cut = |label: &str, land: &World| {
        let (world, skies) = muggy_skies(land, trial)?;
        let paths = water_paths(&skies);
        let inside = paths.iter().filter(|(x_m, _)| (CUT_M[0]..CUT_M[0] + CUT_M[2]).contains(&(*x_m as f32)));
        let path = mean(inside.map(|(_, path)| *path));
        along.add(label, Style::Line, paths);
        Ok::<_, Error>((path, world))
    };
    let (forest, control) =
        (over_the_cut("Forest", &land)?, over_the_cut("Forest, no feedback", &without_microclimate(&land))?);
    Edit::Disturb { kind: Disturbance::ClearCut, area_m: Some(CUT_M), share: 1.0 }
        .apply_in_place(&mut land, &Unwatched)?;
    let (cut, cut_control) =
        (over_the_cut("Cleared", &land)?, over_the_cut("Cleared, no feedback", &without_microclimate(&land))?);
    stands::grow_unobserved(&mut land, 50)?;
    let regrown = over_the_cut("50 years on", &land)?;
    let readings = vec![
        Reading::new("cleared-over-forest", cut.0 / forest.0, [0.0, 0.6], SOURCE),
        Reading::new("regrown-over-forest", regrown.0 / forest.0, [0.75, 1.33], SOURCE),
        Reading::new("cleared-over-forest-without-feedback", cut_control.0 / control.0, [0.9, 1.1], SOURCE),
    ];
    Ok(Outcome { readings, charts: vec![along.pictured(&forest.1).pictured(&cut.1).pictured(&regrown.1)] })
}
