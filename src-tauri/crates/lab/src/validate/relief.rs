//! What the lie of the land does: valleys gather water, and slopes face the sun or turn from it.

use ecotone_document::Error;
use ecotone_world::{Plant, Region, SoilType, World};
use glam::Vec2;

use super::plot::{Chart, Style};
use super::{Outcome, Reading, Trial, stands};

/// Gullies run down a crusted hillside. Seeds of a broom and of an alder, which needs more than the rain, fall on all.
pub fn valleys(trial: Trial) -> Result<Outcome, Error> {
    const SIDE_M: f32 = 160.0;
    const SPACING_M: f32 = 40.0;
    const ALDER: u16 = 0;
    // From 0 in a gully to 1 on a spur.
    let height = |x_m: f32| (2.0 * (x_m / SPACING_M).fract() - 1.0).abs();
    let mut history = Chart::new("Leaves in the gullies", "year", "leaf area index");
    let mut charts = Vec::new();
    let mut run = |title: &str, ids: &[&str], has_feedback: bool| {
        let mut world = stands::open_ground(ids, SIDE_M, trial.seed)?;
        stands::reshape(&mut world, Vec2::splat(SIDE_M), |point_m| 1.5 * height(point_m.x).powi(2) - 0.4 * point_m.y)?;
        world.climate.set_yearly_precipitation_mm(330.0)?;
        (world.settings.site.soil, world.settings.site.microclimate) = (SoilType::Crusted, has_feedback);
        world.settings.seed_rain_per_ha = 20.0;
        // Each species' leaf area index on the lower third of the ground, and on the upper.
        let leaves = |world: &World, species: u16, is_gully: bool| {
            let is_there = |plant: &&Plant| {
                plant.species == species && ((height(plant.position_m.x) - f32::from(!is_gully)).abs() < 1.0 / 3.0)
            };
            f64::from(
                world.plants.living().filter(is_there).map(|plant| plant.leaf_area_m2).sum::<f32>()
                    / (SIDE_M * SIDE_M / 3.0),
            )
        };
        let mut years = Vec::new();
        stands::grow(&mut world, 200, 5, |world| {
            years.push((f64::from(world.year), [0, 1].map(|species| leaves(world, species, true))))
        })?;
        let mut map = Chart::new(title, "m, with gullies at 20, 60, 100 and 140", "m, downhill");
        for (index, species) in (0..).zip(world.species.iter()) {
            let trees = world.plants.living().filter(|plant| plant.species == index && plant.height_m > 1.0);
            map.add(
                &species.id,
                Style::Dots,
                trees.map(|plant| (plant.position_m.x.into(), plant.position_m.y.into())),
            );
            let label = format!("{}: {}", species.id, title.to_lowercase());
            history.add(&label, Style::Line, years.iter().map(|(year, indices)| (*year, indices[usize::from(index)])));
        }
        let corners_m = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y, Vec2::ZERO].map(|corner| SIDE_M * corner);
        charts.push(map.with("", Style::Reference, corners_m.map(|corner_m| (corner_m.x.into(), corner_m.y.into()))));
        let half_year = |species: usize| {
            let most = years.iter().map(|(_, indices)| indices[species]).fold(0.0, f64::max);
            years.iter().find(|(_, indices)| indices[species] >= most / 2.0).map_or(f64::NAN, |(year, _)| *year)
        };
        Ok::<_, Error>(([true, false].map(|is_gully| leaves(&world, ALDER, is_gully)), half_year(0) - half_year(1)))
    };
    let ([gullies, spurs], delay_years) = run("With the feedback", &["black-alder", "common-broom"], true)?;
    let ([without, _], _) = run("Without the feedback", &["black-alder", "common-broom"], false)?;
    let ([alone, _], _) = run("Without pioneers", &["black-alder"], true)?;
    charts.push(history);
    let source = "Thesis Fig. 42. The ranges are ours";
    let readings = vec![
        Reading::new("alder-leaf-area-in-gullies", gullies, [0.5, 10.0], source),
        Reading::new("spurs-over-gullies", spurs / gullies, [0.0, 0.2], source),
        Reading::new("years-behind-the-pioneer", delay_years, [5.0, 200.0], source),
        Reading::new("without-over-with-feedback", without / gullies, [0.0, 0.2], source),
        Reading::new("without-over-with-pioneers", alone / gullies, [0.0, 0.5], source),
    ];
    Ok(Outcome { readings, charts })
}

/// Pines are planted on both sides of a ridge that runs from west to east. The control is at the equator.
pub fn aspect(trial: Trial) -> Result<Outcome, Error> {
    const SIZE_M: Vec2 = Vec2::new(100.0, 160.0);
    let mut charts = Vec::new();
    let mut south_over_north = |title: &str, latitude_deg: f32, temperature_c: f32, rain_mm: f32| {
        let mut world = stands::open_ground(&["scots-pine"], SIZE_M.x, trial.seed)?;
        stands::reshape(&mut world, SIZE_M, |point_m| -0.55 * (point_m.y - SIZE_M.y / 2.0).abs())?;
        world.climate.latitude_deg = latitude_deg;
        world.climate.set_mean_temperature_c(temperature_c)?;
        world.climate.set_yearly_precipitation_mm(rain_mm)?;
        stands::plant_evenly(&mut world, 3.0);
        let sides =
            [15.0, 95.0].map(|south_m| Region { origin_m: Vec2::new(15.0, south_m), size_m: Vec2::new(70.0, 50.0) });
        let mut years = Vec::new();
        stands::grow(&mut world, 60, 3, |world| {
            let wood = |side| {
                stands::living_in(world, side).map(|plant| f64::from(plant.wood_m3)).sum::<f64>()
                    / stands::hectares(side)
            };
            years.push((f64::from(world.year), sides.map(wood)));
        })?;
        let mut chart = Chart::new(title, "year", "living wood (m³/ha)");
        for (side, label) in ["facing south", "facing north"].into_iter().enumerate() {
            chart.add(label, Style::Line, years.iter().map(|(year, wood)| (*year, wood[side])));
        }
        charts.push(chart);
        Ok::<_, Error>(years.last().map_or(f64::NAN, |(_, [south, north])| south / north))
    };
    let source = "Our own ranges: the sunny side leads where it is cold, and the shady side where it is dry";
    let readings = vec![
        Reading::new(
            "south-over-north-cold",
            south_over_north("Cold, at 47° north", 47.0, 1.0, 800.0)?,
            [1.2, 20.0],
            source,
        ),
        Reading::new(
            "south-over-north-dry",
            south_over_north("Warm and dry, at 47° north", 47.0, 10.0, 420.0)?,
            [0.0, 0.83],
            source,
        ),
        Reading::new(
            "south-over-north-at-the-equator",
            south_over_north("Cold, at the equator", 0.0, 1.0, 800.0)?,
            [0.83, 1.2],
            source,
        ),
    ];
    Ok(Outcome { readings, charts })
}
