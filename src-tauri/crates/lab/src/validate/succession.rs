//! How a forest's make-up changes over the centuries, and after a disturbance.

use ecotone_document::Error;
use ecotone_growth::Disturbance;
use ecotone_world::{Plant, Region, World};

use super::chart::{Chart, Style};
use super::reading::{Outcome, Reading, Source};
use super::stands;
use super::statistics::{mean, quantile};
use super::trial::{Trial, with_seeding};

/// Two of each guild, in the guilds' order.
const SPECIES: [&str; 6] =
    ["common-broom", "common-hazel", "silver-birch", "scots-pine", "norway-spruce", "european-beech"];
const GUILDS: [&str; 3] = ["shrubs", "pioneers", "shade-bearers"];
const SHRUBS: usize = 0;
const PIONEERS: usize = 1;
const SHADE_BEARERS: usize = 2;
const FOREST_SIDE_M: f32 = 130.0;
const CENSUS_YEARS: u32 = 2;
/// The mixed forest's age when a gap is cut into it. By then the shade-bearers have taken over.
const GAP_YEAR: u32 = 180;

fn guild_of(plant: &Plant) -> usize {
    usize::from(plant.species / 2)
}

struct Census {
    year: f64,
    /// Of each guild.
    leaf_area_indices: [f64; 3],
}

impl Census {
    fn of(world: &World, area: Region) -> Self {
        let by_species = stands::leaf_area_indices(world, area);
        let leaf_area_indices = std::array::from_fn(|guild| by_species[2 * guild] + by_species[2 * guild + 1]);
        Self { year: world.year.into(), leaf_area_indices }
    }

    fn leaf_area_index(&self) -> f64 {
        self.leaf_area_indices.iter().sum()
    }

    fn share(&self, guild: usize) -> f64 {
        self.leaf_area_indices[guild] / self.leaf_area_index()
    }
}

fn guild_chart(title: &str, censuses: &[Census]) -> Chart {
    let mut chart = Chart::new(title, "year", "leaf area index");
    for (guild, label) in GUILDS.into_iter().enumerate() {
        chart.add(label, Style::Line, censuses.iter().map(|census| (census.year, census.leaf_area_indices[guild])));
    }
    chart
}

/// The succession experiment's forest at some age. If that has run, its years are not grown again.
fn mixed_forest(trial: Trial, years: u32) -> Result<World, Error> {
    let mut world = trial.kept_mixed_forest(years).map_or_else(|| trial.open_ground(&SPECIES, FOREST_SIDE_M), Ok)?;
    let years_left = years - world.year;
    stands::grow_unobserved(&mut world, years_left)?;
    Ok(world)
}

pub fn succession(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: Source = Source::own_range("Makowski et al. 2019, Fig. 3: each stage leads in its turn");
    const YEARS: u32 = 300;
    /// Before this, a few seedlings decide the shares.
    const FIRST_COUNTED_YEAR: f64 = 6.0;
    let (mut world, mut censuses) = (mixed_forest(trial, 0)?, Vec::new());
    stands::grow(&mut world, YEARS, CENSUS_YEARS, |world| {
        censuses.push(Census::of(world, stands::interior(world)));
        if [GAP_YEAR, YEARS].contains(&world.year) {
            trial.keep_mixed_forest(world);
        }
    })?;
    let [shrub_peak, pioneer_peak, shade_peak] = [SHRUBS, PIONEERS, SHADE_BEARERS].map(|guild| {
        let peak = censuses.iter().max_by(|a, b| a.leaf_area_indices[guild].total_cmp(&b.leaf_area_indices[guild]));
        peak.map_or(f64::NAN, |census| census.year)
    });
    let greatest_share = |guild: usize| {
        let counted = censuses.iter().filter(|census| census.year >= FIRST_COUNTED_YEAR);
        quantile(counted.map(|census| census.share(guild)), 1.0)
    };
    let final_share = censuses.last().map_or(f64::NAN, |census| census.share(SHADE_BEARERS));
    let readings = vec![
        Reading::new("shrubs-greatest-share", greatest_share(SHRUBS), [0.5, 1.0], SOURCE),
        Reading::new("pioneers-greatest-share", greatest_share(PIONEERS), [0.5, 1.0], SOURCE),
        Reading::new("shade-bearers-final-share", final_share, [0.7, 1.0], SOURCE),
        Reading::new("years-from-shrub-to-pioneer-peak", pioneer_peak - shrub_peak, [10.0, 300.0], SOURCE),
        Reading::new("years-from-pioneer-to-shade-peak", shade_peak - pioneer_peak, [10.0, 300.0], SOURCE),
    ];
    Ok(Outcome { readings, charts: vec![guild_chart("Succession on open ground", &censuses)] })
}

/// A gap is cut into old forest. The control is the same ground left uncut.
pub fn gaps(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: Source =
        Source::own_range("Gap dynamics (Makowski et al. 2019): pioneers' share of the new trees' leaves");
    const GAP_M: f32 = 70.0;
    const YEARS: u32 = 30;
    let uncut = mixed_forest(trial, GAP_YEAR)?;
    let (gap, mut cut) = (Region::centred(uncut.terrain.size_m(), GAP_M), uncut.clone());
    Disturbance::ClearCut.strike(&mut cut, gap, 1.0);
    let (mut readings, mut charts) = (Vec::new(), Vec::new());
    for (quantity, title, mut world, range) in [
        ("pioneer-share-in-gap", "In a gap", cut, [0.5, 1.0]),
        ("pioneer-share-uncut", "On the same ground, uncut", uncut, [0.0, 0.1]),
    ] {
        let mut censuses = Vec::new();
        stands::grow(&mut world, YEARS, 1, |world| censuses.push(Census::of(world, gap)))?;
        charts.push(guild_chart(title, &censuses));
        let is_new_tree = |plant: &&Plant| u32::from(plant.age_years) < YEARS && guild_of(plant) != SHRUBS;
        let new_trees = || stands::living_in(&world, gap).filter(is_new_tree);
        let pioneers_m2 = new_trees().map(|tree| f64::from(guild_of(tree) == PIONEERS) * f64::from(tree.leaf_area_m2));
        let share = mean(pioneers_m2) / mean(new_trees().map(|tree| tree.leaf_area_m2.into()));
        readings.push(Reading::new(quantity, share, range, SOURCE));
    }
    Ok(Outcome { readings, charts })
}

/// Trees of one age die together. The control is the same birch stand, generations later, when its ages could have
/// mixed.
///
/// Old mixed forest is measured too. It is no control, since its species and its climate are others.
pub fn cohort(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: Source = Source::own_range("Cohort senescence (Makowski et al. 2019): living wood lost in 30 years");
    /// Each stand is searched for its worst 30 years among this many, which outlast a generation of birches.
    const SEARCHED_YEARS: u32 = 160;
    const LOSS_YEARS: u32 = 30;
    const SPACING_M: f32 = 2.5;
    let grow_wood = |mut world: World, years: u32| {
        let (interior, first_year, mut wood) = (stands::interior(&world), world.year, Vec::new());
        stands::grow(&mut world, years, CENSUS_YEARS, |world| {
            wood.push((f64::from(world.year - first_year), stands::living_wood_m3_per_ha(world, interior)));
        })?;
        Ok::<_, Error>(wood)
    };
    let greatest_loss = |wood: &[(f64, f64)]| {
        let lag = (LOSS_YEARS / CENSUS_YEARS) as usize;
        quantile(wood.windows(lag + 1).map(|window| 1.0 - window[lag].1 / window[0].1), 1.0)
    };
    let birch_side_m = trial.full_or_quick(FOREST_SIDE_M, 70.0);
    let birches = stands::plantation(&stands::species("silver-birch")?, birch_side_m, SPACING_M, trial.seed);
    let birch_wood = grow_wood(with_seeding(birches), 600)?;
    let mixed_wood = grow_wood(mixed_forest(trial, trial.full_or_quick(450, 300))?, SEARCHED_YEARS)?;
    let searched = (SEARCHED_YEARS / CENSUS_YEARS) as usize;
    let [first_loss, later_loss] =
        [&birch_wood[..searched], &birch_wood[birch_wood.len() - searched..]].map(greatest_loss);
    let readings = vec![
        Reading::new("even-aged-loss", first_loss, [0.5, 1.0], SOURCE),
        Reading::new("mixed-ages-over-first", later_loss / first_loss, [0.0, 0.75], SOURCE),
        Reading::new("all-aged-loss", greatest_loss(&mixed_wood), [-1.0, 0.35], SOURCE),
    ];
    let charts = [("Birches of one age, and their offspring", birch_wood), ("Old mixed forest", mixed_wood)]
        .map(|(title, wood)| Chart::new(title, "years", "living wood (m³/ha)").with("", Style::Line, wood));
    Ok(Outcome { readings, charts: charts.into() })
}

/// All but one plant in a thousand are killed, and the seed rain is stopped, so that only the survivors can reseed.
pub fn recovery(trial: Trial) -> Result<Outcome, Error> {
    const SOURCE: Source = Source::own_range("Our own range: the forest comes back from its survivors");
    const AS_ASKED: Source = Source::plumbing("The share that the experiment asks to be killed");
    const YEARS_BEFORE: u32 = 70;
    const KILLED_SHARE: f32 = 0.999;
    let mut world = trial.open_ground(&SPECIES, trial.full_or_quick(300.0, 150.0))?;
    let (area, mut censuses) = (world.settings.region, Vec::new());
    stands::grow(&mut world, YEARS_BEFORE, CENSUS_YEARS, |world| censuses.push(Census::of(world, area)))?;
    let (leaves_before, plants_before) = (Census::of(&world, area).leaf_area_index(), world.plants.living().count());
    let killed = Disturbance::Kill.strike(&mut world, area, KILLED_SHARE);
    world.settings.seed_rain_per_ha = 0.0;
    let years_after = trial.full_or_quick(360, 240);
    stands::grow(&mut world, years_after, CENSUS_YEARS, |world| censuses.push(Census::of(world, area)))?;
    let regained = Census::of(&world, area).leaf_area_index() / leaves_before;
    let readings = vec![
        Reading::new("share-killed", killed as f64 / plants_before as f64, [0.998, 1.0], AS_ASKED),
        Reading::new("leaf-area-regained", regained, [0.7, 2.0], SOURCE),
    ];
    Ok(Outcome { readings, charts: vec![guild_chart("99.9% killed in year 70", &censuses)] })
}
