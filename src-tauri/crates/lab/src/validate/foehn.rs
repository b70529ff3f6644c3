//! A ridge across the wind, alike on both sides (thesis Fig. 44).

use std::sync::Arc;

use ecotone_document::fields::{Fields, When};
use ecotone_document::{Error, NewProject};
use ecotone_world::{Environment, Region, World};
use glam::Vec2;

use super::plot::{Chart, Style};
use super::statistics::mean;
use super::{Outcome, Reading, Trial, stands};

const SOURCE: &str = "Thesis Fig. 44. The ranges are ours";
const SIZE_M: Vec2 = Vec2::new(1_000.0, 48.0);
const HEIGHT_M: f32 = 110.0;
/// The same heights to windward and to lee.
const SIDES: [Region; 2] = [
    Region { origin_m: Vec2::new(200.0, 0.0), size_m: Vec2::new(200.0, SIZE_M.y) },
    Region { origin_m: Vec2::new(600.0, 0.0), size_m: Vec2::new(200.0, SIZE_M.y) },
];

/// A field along the middle of the strip.
fn transect(world: &World, name: &str) -> Result<Vec<(f64, f64)>, Error> {
    let raster = Fields::default().exact(&Arc::new(world.clone()), name, When::Year)?;
    Ok((0..200_u8)
        .map(|step| 5.0 * f32::from(step) + 2.5)
        .map(|x_m| (x_m.into(), raster.sample(Vec2::new(x_m, SIZE_M.y / 2.0)).into()))
        .collect())
}

fn by_side(transect: &[(f64, f64)]) -> [f64; 2] {
    SIDES.map(|side| {
        mean(transect.iter().filter(|(x_m, _)| side.contains(Vec2::new(*x_m as f32, 1.0))).map(|(_, value)| *value))
    })
}

pub fn foehn(trial: Trial) -> Result<Outcome, Error> {
    let species = Some(vec!["silver-fir".into(), "english-oak".into()]);
    let (mut land, _) =
        NewProject { seed: Some(trial.seed), species, ..NewProject::from_preset("foehn-ridge") }.build()?;
    stands::reshape(&mut land, SIZE_M, |point_m| HEIGHT_M * (-((point_m.x - SIZE_M.x / 2.0) / 210.0).powi(2)).exp())?;
    land.climate.reference_elevation_m = land.terrain.median_m();

    let (mut readings, mut charts) = (Vec::new(), Vec::new());
    let mut rains = Chart::new("Rain, with the wind from the west", "m, at a twelfth of the air's scale", "mm a year");
    let mut warmths = Chart::new("Temperature", "m", "°C");
    let runs = [
        (Environment::Ecoclimate, "With weather", "", [[1.3, 10.0], [0.5, 6.0], [0.3, 1.0]]),
        (Environment::Site, "Calm, without", "-without-weather", [[0.99, 1.01], [-0.05, 0.05], [-0.15, 0.15]]),
    ];
    for (environment, label, suffix, [rain_range, warmth_range, species_range]) in runs {
        let mut world = land.clone();
        world.settings.environment = environment;
        // The site alone would let the wind dry the windward side.
        world.climate.wind_m_per_s *= f32::from(environment == Environment::Ecoclimate);
        stands::grow_unobserved(&mut world, if trial.quick { 100 } else { 200 })?;
        let (rain_mm, temperature_c) = (transect(&world, "precipitation_mm")?, transect(&world, "temperature_c")?);
        let ([wet_mm, dry_mm], [windward_c, lee_c]) = (by_side(&rain_mm), by_side(&temperature_c));
        let [windward, lee] =
            SIDES.map(|side| stands::leaf_area_indices(&world, side)).map(|own| own[0] / (own[0] + own[1]));
        readings.extend([
            Reading::new(format!("windward-over-lee-rain{suffix}"), wet_mm / dry_mm, rain_range, SOURCE),
            Reading::new(format!("lee-warming-c{suffix}"), lee_c - windward_c, warmth_range, SOURCE),
            Reading::new(format!("fir-share-windward-less-lee{suffix}"), windward - lee, species_range, SOURCE),
        ]);
        rains.add(label, Style::Line, rain_mm);
        warmths.add(label, Style::Line, temperature_c);
        let mut trees = Chart::new(format!("{label}: treetops in year {}", world.year), "m", "Elevation, m");
        for (index, species) in (0..).zip(world.species.iter()) {
            let own = world.plants.living().filter(|plant| plant.species == index && plant.height_m > 5.0);
            trees.add(
                &species.name,
                Style::Dots,
                own.map(|plant| (plant.position_m.x.into(), (plant.position_m.z + plant.height_m).into())),
            );
        }
        charts.push(trees.pictured(&world));
        if environment == Environment::Ecoclimate {
            // The graph holds for this forest from here on, as it does for one that the artist gives an ecoclimate.
            ecotone_weather::ecoclimate::clear(&mut world);
            stands::grow_unobserved(&mut world, 10)?;
            let share = mean(transect(&world, "precipitation_mm")?.into_iter().map(|(_, own)| own))
                / f64::from(world.climate.yearly_precipitation_mm());
            readings.push(Reading::new(
                "rain-over-the-graph",
                share,
                [0.98, 1.02],
                "The climate graph, over unchanged vegetation",
            ));
        }
    }
    charts.extend([rains, warmths]);
    Ok(Outcome { readings, charts })
}
