//! How a forest's make-up changes over the centuries, and after a blow.

use ecotone_document::Error;
use ecotone_growth::Disturbance;
use ecotone_world::{Region, Settings, World};

use super::plot::{Chart, Style};
use super::statistics::{mean, quantile};
use super::{Outcome, Reading, Trial, stands};

/// Two shrubs, two pioneers and two shade-bearers.
const SPECIES: [&str; 6] =
    ["common-broom", "common-hazel", "silver-birch", "scots-pine", "norway-spruce", "european-beech"];
const GUILDS: [&str; 3] = ["shrubs", "pioneers", "shade-bearers"];
const PIONEERS: usize = 1;

/// The year and each guild's leaf area index.
type Record = (f64, [f64; 3]);

fn record(world: &World, area: Region) -> Record {
    let indices = stands::leaf_area_indices(world, area);
    (world.year.into(), [0, 2, 4].map(|first| indices[first] + indices[first + 1]))
}

fn share((_, indices): &Record, guild: usize) -> f64 {
    indices[guild] / indices.iter().sum::<f64>()
}

fn chart(title: &str, records: &[Record]) -> Chart {
    let line = |guild: usize| records.iter().map(move |(year, indices)| (*year, indices[guild]));
    (0..3).fold(Chart::new(title, "year", "leaf area index"), |chart, guild| {
        chart.with(GUILDS[guild], Style::Line, line(guild))
    })
}

pub fn succession(trial: Trial) -> Result<Outcome, Error> {
    let mut world = stands::open_ground(&SPECIES, 130.0, trial.seed)?;
    let mut records = Vec::new();
    stands::grow(&mut world, 300, 2, |world| records.push(record(world, stands::core(world))))?;
    let peak_year = |guild: usize| {
        records.iter().max_by(|a, b| a.1[guild].total_cmp(&b.1[guild])).map_or(f64::NAN, |record| record.0)
    };
    let greatest_share = |guild: usize| {
        quantile(records.iter().filter(|record| record.0 >= 6.0).map(|record| share(record, guild)), 1.0)
    };
    let source = "Makowski et al. 2019, Fig. 3: each stage leads in its turn";
    Ok(Outcome {
        readings: vec![
            Reading::new("shrubs-greatest-share", greatest_share(0), [0.5, 1.0], source),
            Reading::new("pioneers-greatest-share", greatest_share(PIONEERS), [0.5, 1.0], source),
            Reading::new(
                "shade-bearers-final-share",
                records.last().map_or(f64::NAN, |record| share(record, 2)),
                [0.7, 1.0],
                source,
            ),
            Reading::new("years-from-shrub-to-pioneer-peak", peak_year(PIONEERS) - peak_year(0), [10.0, 300.0], source),
            Reading::new("years-from-pioneer-to-shade-peak", peak_year(2) - peak_year(PIONEERS), [10.0, 300.0], source),
        ],
        charts: vec![chart("Succession on open ground", &records)],
    })
}

/// A gap is cut into old forest. The control is the same ground left uncut.
pub fn gaps(trial: Trial) -> Result<Outcome, Error> {
    const GAP_M: f32 = 70.0;
    const YEARS: u32 = 30;
    let mut uncut = stands::open_ground(&SPECIES, 130.0, trial.seed)?;
    stands::grow_unobserved(&mut uncut, 180)?;
    let gap = Region::centred(uncut.terrain.size_m(), GAP_M);
    let mut cut = uncut.clone();
    Disturbance::ClearCut.strike(&mut cut, gap, 1.0);
    let mut charts = Vec::new();
    let mut shares = Vec::new();
    for (title, world) in [("In a gap", &mut cut), ("On the same ground, uncut", &mut uncut)] {
        let mut records = Vec::new();
        stands::grow(world, YEARS, 1, |world| records.push(record(world, gap)))?;
        charts.push(chart(title, &records));
        let newcomers =
            stands::living_in(world, gap).filter(|plant| u32::from(plant.age_years) < YEARS && plant.species >= 2);
        let leaf_areas_m2: Vec<(bool, f64)> =
            newcomers.map(|plant| (usize::from(plant.species / 2) == PIONEERS, plant.leaf_area_m2.into())).collect();
        shares.push(
            mean(leaf_areas_m2.iter().map(|&(is_pioneer, area_m2)| f64::from(is_pioneer) * area_m2))
                / mean(leaf_areas_m2.iter().map(|leaves| leaves.1)),
        );
    }
    let source = "Gap dynamics (Makowski et al. 2019): pioneers' share of the new trees' leaves";
    let readings = vec![
        Reading::new("pioneer-share-in-gap", shares[0], [0.5, 1.0], source),
        Reading::new("pioneer-share-uncut", shares[1], [0.0, 0.1], source),
    ];
    Ok(Outcome { readings, charts })
}

/// The most living wood lost within thirty years by an even-aged birch stand, and by old forest of all ages.
pub fn cohort(trial: Trial) -> Result<Outcome, Error> {
    const YEARS: u32 = 160;
    let mut even_aged = stands::plantation(&stands::species("silver-birch")?, 130.0, 2.5, trial.seed);
    (even_aged.settings.seed_rain_per_ha, even_aged.settings.reproduction) = (Settings::SEED_RAIN_PER_HA, true);
    let mut all_aged = stands::open_ground(&SPECIES, 130.0, trial.seed)?;
    stands::grow_unobserved(&mut all_aged, 450)?;
    let mut chart = Chart::new("Cohort senescence", "years", "living wood (m³/ha)");
    let mut losses = Vec::new();
    for (label, mut world) in [("even-aged birch", even_aged), ("old forest of all ages", all_aged)] {
        let (core, first_year, mut wood) = (stands::core(&world), world.year, Vec::new());
        stands::grow(&mut world, YEARS, 2, |world| {
            let wood_m3: f64 = stands::living_in(world, core).map(|tree| f64::from(tree.wood_m3)).sum();
            wood.push((f64::from(world.year - first_year), wood_m3 / stands::hectares(core)));
        })?;
        losses.push(quantile(wood.windows(16).map(|window| 1.0 - window[15].1 / window[0].1), 1.0));
        chart.add(label, Style::Line, wood);
    }
    let source = "Cohort senescence (Makowski et al. 2019): living wood lost in 30 years";
    let readings = vec![
        Reading::new("even-aged-loss", losses[0], [0.5, 1.0], source),
        Reading::new("all-aged-loss", losses[1], [-1.0, 0.35], source),
    ];
    Ok(Outcome { readings, charts: vec![chart] })
}

/// All but one plant in a thousand are killed, and the seed rain is stopped, so that only the survivors can reseed.
pub fn recovery(trial: Trial) -> Result<Outcome, Error> {
    let mut world = stands::open_ground(&SPECIES, if trial.quick { 220.0 } else { 300.0 }, trial.seed)?;
    let (area, mut records) = (world.settings.region, Vec::new());
    stands::grow(&mut world, 70, 2, |world| records.push(record(world, area)))?;
    let total = |records: &[Record]| records.last().map_or(f64::NAN, |(_, indices)| indices.iter().sum());
    let (leaves_before, plants_before) = (total(&records), world.plants.living().count());
    let killed = Disturbance::Kill.strike(&mut world, area, 0.999);
    world.settings.seed_rain_per_ha = 0.0;
    stands::grow(&mut world, 360, 2, |world| records.push(record(world, area)))?;
    let source = "Our own range: the forest comes back from its survivors";
    Ok(Outcome {
        readings: vec![
            Reading::new("share-killed", killed as f64 / plants_before as f64, [0.998, 1.0], source),
            Reading::new("leaf-area-regained", total(&records) / leaves_before, [0.7, 2.0], source),
        ],
        charts: vec![chart("99.9% killed in year 70", &records)],
    })
}
