//! Belts of vegetation on a mountain, as an ice age recedes.

use ecotone_document::Error;
use ecotone_world::{Plant, Region};
use glam::Vec2;

use super::chart::{Chart, Style};
use super::reading::{Outcome, Reading, Source};
use super::stands;
use super::statistics::quantile;
use super::trial::Trial;

const SOURCE: Source = Source::own_range("Makowski et al. 2019, Fig. 19. Altitudes are shares of the relief");
/// The preset's ice age ends in year 120, which leaves a century for the trees to climb.
const YEARS: u32 = 220;
const ALTITUDE_CLASSES: usize = 14;
/// Lower plants are scrub, which also grows above the tree line.
const UPRIGHT_TREE_M: f32 = 8.0;
/// A line lies above this share of the plants, so that one stray does not set it.
const LINE_QUANTILE: f64 = 0.99;
const PLOTTED_PLANTS: usize = 700;

/// A strip of the mountain preset from its foot to its top. Seeds of every species rain on all of it.
pub fn mountain(trial: Trial) -> Result<Outcome, Error> {
    let mut project = trial.project("mountain");
    project.scale.cell_m = Some(trial.full_or_quick(1.0, 4.0));
    let (mut world, _) = project.build()?;
    world.fields.clear();
    world.settings.stand_model = false;
    // In shares of the terrain: up its middle, from the southern edge to past the summit.
    let (size_m, west, width) =
        (world.terrain.size_m(), trial.full_or_quick(0.46, 0.5), trial.full_or_quick(0.12, 0.04));
    world.settings.region = Region { origin_m: size_m * Vec2::new(west, 0.0), size_m: size_m * Vec2::new(width, 0.75) };
    // The control is as warm at the top as at the foot, so that only cliffs can stop its trees.
    let mut control = world.clone();
    control.climate.lapse_c_per_km = 0.0;
    stands::grow_unobserved(&mut world, YEARS)?;
    stands::grow_unobserved(&mut control, YEARS)?;

    let (foot_m, top_m) = (world.terrain.min_m(), world.terrain.max_m());
    let altitude = |plant: &Plant| f64::from((plant.position_m.z - foot_m) / (top_m - foot_m));
    let [tree_line, control_tree_line] = [&world, &control].map(|world| {
        quantile(world.plants.living().filter(|plant| plant.height_m >= UPRIGHT_TREE_M).map(altitude), LINE_QUANTILE)
    });
    let plant_line = quantile(world.plants.living().map(altitude), LINE_QUANTILE);
    // By species and class of altitude.
    let mut leaves_m2 = vec![[0.0; ALTITUDE_CLASSES]; world.species.len()];
    for plant in world.plants.living() {
        let class = ((altitude(plant) * ALTITUDE_CLASSES as f64) as usize).min(ALTITUDE_CLASSES - 1);
        leaves_m2[usize::from(plant.species)][class] += f64::from(plant.leaf_area_m2);
    }
    let dominant_species = |class: usize| {
        (0..leaves_m2.len())
            .filter(|&species| leaves_m2[species][class] > 0.0)
            .max_by(|&a, &b| leaves_m2[a][class].total_cmp(&leaves_m2[b][class]))
    };
    let mut dominants: Vec<usize> = (0..ALTITUDE_CLASSES).filter_map(dominant_species).collect();
    dominants.sort_unstable();
    dominants.dedup();

    let mut belts = Chart::new("Belts", "altitude, from foot to top", "share of leaf area");
    for (species, species_m2) in world.species.iter().zip(&leaves_m2) {
        let share = |class: usize| species_m2[class] / leaves_m2.iter().map(|other_m2| other_m2[class]).sum::<f64>();
        let middle = |class: usize| (class as f64 + 0.5) / ALTITUDE_CLASSES as f64;
        belts.add(&species.id, Style::Line, (0..ALTITUDE_CLASSES).map(|class| (middle(class), share(class))));
    }
    let mut charts = vec![belts];
    for (title, world) in [("Tree line", &world), ("Without the lapse rate", &control)] {
        let sample = world.plants.living().step_by(world.plants.living().count() / PLOTTED_PLANTS + 1);
        let heights = sample.map(|plant| (altitude(plant), plant.height_m.into()));
        charts.push(Chart::new(title, "altitude, from foot to top", "height (m)").with("", Style::Dots, heights));
    }
    let readings = vec![
        Reading::new("tree-line", tree_line, [0.3, 0.85], SOURCE),
        Reading::new("tree-line-without-lapse", control_tree_line, [0.9, 1.0], SOURCE),
        Reading::new("plants-above-tree-line", plant_line - tree_line, [0.1, 1.0], SOURCE),
        Reading::new("belts", dominants.len() as f64, [3.0, ALTITUDE_CLASSES as f64], SOURCE),
    ];
    Ok(Outcome { readings, charts })
}
