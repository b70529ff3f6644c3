//! Where plants end up: belts on a mountain, and clusters or even spacing on a plain.

use ecotone_document::{Error, NewProject};
use ecotone_growth::trial_plot;
use ecotone_world::{Plant, Region};
use glam::Vec2;

use super::plot::{Chart, Style};
use super::statistics::{clark_evans, quantile};
use super::{Outcome, Reading, Trial, stands};

/// A strip of the mountain preset from its foot to its top. Seeds of every species rain on all of it.
pub fn mountain(trial: Trial) -> Result<Outcome, Error> {
    const BANDS: usize = 14;
    const TREE_M: f32 = 8.0;
    let (mut world, _) = NewProject { seed: Some(trial.seed), ..NewProject::from_preset("mountain") }.build()?;
    world.fields.clear();
    world.settings.stand_model = false;
    let size_m = world.terrain.size_m();
    world.settings.region = Region { origin_m: size_m * Vec2::new(0.46, 0.0), size_m: size_m * Vec2::new(0.12, 0.75) };
    // The control is as warm at the top as at the foot, so that only cliffs can stop its trees.
    let mut control = world.clone();
    (control.climate.lapse_c_per_km, control.climate.changes) = (0.0, Vec::new());
    stands::grow_unobserved(&mut world, 220)?;
    stands::grow_unobserved(&mut control, 50)?;

    let (foot_m, top_m) = (world.terrain.min_m(), world.terrain.max_m());
    let altitude = |plant: &Plant| f64::from((plant.position_m.z - foot_m) / (top_m - foot_m));
    let [tree_line, control_line] = [&world, &control]
        .map(|world| quantile(world.plants.living().filter(|plant| plant.height_m >= TREE_M).map(altitude), 0.99));
    let plant_line = quantile(world.plants.living().map(altitude), 0.99);
    let mut leaves_m2 = vec![[0.0; BANDS]; world.species.len()];
    for plant in world.plants.living() {
        leaves_m2[usize::from(plant.species)][((altitude(plant) * BANDS as f64) as usize).min(BANDS - 1)] +=
            f64::from(plant.leaf_area_m2);
    }
    let leader = |band: usize| {
        (0..leaves_m2.len())
            .filter(|&one| leaves_m2[one][band] > 0.0)
            .max_by(|&a, &b| leaves_m2[a][band].total_cmp(&leaves_m2[b][band]))
    };
    let mut leaders: Vec<usize> = (0..BANDS).filter_map(leader).collect();
    leaders.sort_unstable();
    leaders.dedup();

    let mut belts = Chart::new("Belts", "altitude, from foot to top", "share of leaf area");
    for (species, own_m2) in world.species.iter().zip(&leaves_m2) {
        let share = |band: usize| own_m2[band] / leaves_m2.iter().map(|other_m2| other_m2[band]).sum::<f64>();
        belts.add(&species.id, Style::Line, (0..BANDS).map(|band| ((band as f64 + 0.5) / BANDS as f64, share(band))));
    }
    let some = world.plants.living().step_by(world.plants.living().count() / 700 + 1);
    let heights = Chart::new("Tree line", "altitude, from foot to top", "height (m)").with(
        "",
        Style::Dots,
        some.map(|plant| (altitude(plant), plant.height_m.into())),
    );
    let source = "Makowski et al. 2019, Fig. 19. Altitudes are shares of the relief";
    Ok(Outcome {
        readings: vec![
            Reading::new("tree-line", tree_line, [0.3, 0.85], source),
            Reading::new("tree-line-without-lapse", control_line, [0.9, 1.0], source),
            Reading::new("plants-above-tree-line", plant_line - tree_line, [0.1, 1.0], source),
            Reading::new("belts", leaders.len() as f64, [3.0, BANDS as f64], source),
        ],
        charts: vec![belts, heights],
    })
}

/// One species with two seeding radii and two shade tolerances, as in Fig. 7 of the paper.
pub fn spacing(trial: Trial) -> Result<Outcome, Error> {
    const SIDE_M: f32 = 130.0;
    let mut charts = Vec::new();
    let mut index = |title: &str, radius_m: f32, shade_tolerance: f32, years: u32| {
        let mut species = stands::species("english-oak")?;
        (species.seeding.radius_m, species.shade_tolerance) = (radius_m, shade_tolerance);
        let mut world = trial_plot(&species, SIDE_M, trial.seed);
        (world.settings.seed_rain_per_ha, world.settings.reproduction) = (0.5, true);
        stands::grow_unobserved(&mut world, years)?;
        let core = stands::core(&world);
        let stems_m: Vec<Vec2> = stands::living_in(&world, core)
            .filter(|plant| plant.height_m >= 3.0)
            .map(|plant| plant.position_m.truncate() - core.origin_m)
            .collect();
        let index = clark_evans(&stems_m, core.size_m.x);
        let shown = stems_m
            .iter()
            .filter(|stem_m| stem_m.max_element() < 70.0)
            .map(|stem_m| (stem_m.x.into(), stem_m.y.into()));
        charts.push(Chart::new(format!("{title}: {index:.2}"), "m", "m").with("", Style::Dots, shown));
        Ok::<_, Error>(index)
    };
    let near = index("Seeds fall near, tolerant", 2.0, 0.8, 120)?;
    let far = index("Seeds fall far, tolerant", 25.0, 0.8, 120)?;
    let intolerant = index("Seeds fall far, intolerant", 25.0, 0.1, 120)?;
    let source = "Makowski et al. 2019, Fig. 7, by the Clark-Evans index, which is 1 at random";
    Ok(Outcome {
        readings: vec![
            Reading::new("small-radius-index", near, [0.0, 0.9], source),
            Reading::new("large-minus-small-radius", far - near, [0.1, 2.0], source),
            Reading::new("intolerant-index", intolerant, [1.05, 2.15], source),
            Reading::new("intolerant-minus-tolerant", intolerant - far, [0.0, 2.0], source),
        ],
        charts,
    })
}
