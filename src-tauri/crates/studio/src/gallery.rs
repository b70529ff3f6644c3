//! The manual's pictures: every species alone, and every landscape from above and from the ground.

use std::path::Path;
use std::sync::Arc;

use ecotone_formats::FormatError;
use ecotone_growth::{plot_for, set_out};
use ecotone_render::{Camera, Renderer, View};
use ecotone_world::{Colour, Moment, Plant, Progress, Region, Species, Unwatched, World, refuse};
use glam::{Vec2, Vec3};
use image::{RgbImage, imageops};

use crate::{Backend, Error, NewProject, Preset, Scenery, Simulation, Still};

const PORTRAIT_PX: [u32; 2] = [380, 480];
const LANDSCAPE_PX: [u32; 2] = [1120, 630];
const PORTRAIT_FIELD_OF_VIEW_RAD: f32 = 0.42;

/// Writes the pictures of the named species and presets, or of all if none is named.
pub fn make(
    renderer: &mut Renderer,
    folder: &Path,
    names: &[String],
    samples: u32,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let wanted = |id: &String| names.is_empty() || names.contains(id);
    let species: Vec<Species> = Species::built_in().into_iter().filter(|species| wanted(&species.id)).collect();
    let presets: Vec<Preset> =
        Preset::all().into_iter().filter(|preset| preset.mature_years > 0 && wanted(&preset.id)).collect();
    let is_known = |name: &&String| {
        species.iter().any(|species| species.id == **name) || presets.iter().any(|preset| preset.id == **name)
    };
    if let Some(name) = names.iter().find(|name| !is_known(name)) {
        refuse!("the gallery has nothing named {name:?}: give the ids of species or presets, or none for all");
    }
    std::fs::create_dir_all(folder).map_err(|error| FormatError::writing(folder, &error))?;
    let total = (species.len() + presets.len()) as u64;
    let mut done = 1..;
    for species in &species {
        Still::save(&portraits(renderer, species, samples)?, &folder.join(format!("{}.jpg", species.id)))?;
        progress.report(done.next().unwrap_or(total), total);
    }
    for preset in &presets {
        let (mut world, _) = NewProject::from_preset(&preset.id).build()?;
        Simulation::new(Backend::Cpu)?.grow(&mut world, preset.mature_years, &Unwatched)?;
        let (scene, still) =
            (Scenery::default().scene(&Arc::new(world)), Still::new(LANDSCAPE_PX[0], LANDSCAPE_PX[1], samples)?);
        for (view, name) in [(View::Overview, "above"), (View::Ground, "ground")] {
            let picture = still.take(renderer, &scene, view.camera(&scene.world, still.aspect()), &Unwatched)?;
            Still::save(&picture, &folder.join(format!("{}-{name}.jpg", preset.id)))?;
        }
        progress.report(done.next().unwrap_or(total), total);
    }
    Ok(())
}

/// One open-grown plant side by side: young, mature, and the mature one without its leaves.
fn portraits(renderer: &mut Renderer, species: &Species, samples: u32) -> Result<RgbImage, Error> {
    let mature_years =
        (2.3 * species.height_m / species.growth_m_per_year).max(12.0).min(0.75 * species.lifespan_years) as u32;
    let [young, mature] = lone_plant(species, [mature_years / 4 + 1, mature_years])?;
    // A deciduous plant is shown in a temperate winter's state, which keeps its twigs. So is an evergreen.
    let mut bare_species = species.clone();
    bare_species.appearance.foliage.autumn_colour = Some(Colour([0; 3]));
    let mut bare = World { species: [bare_species].into(), ..mature.clone() };
    bare.climate.temperature_c[6..8].fill(3.0);
    bare.climate.temperature_c[0] = 20.0;

    let [width, height] = PORTRAIT_PX;
    let still = Still::new(width, height, samples)?;
    let mut sheet = RgbImage::new(3 * width, height);
    for (column, world) in (0..).zip([young, mature, bare]) {
        let camera = facing(world.plants.iter().next().expect("a lone plant is alive"), still.aspect());
        let picture = still.take(renderer, &Scenery::default().scene(&Arc::new(world)), camera, &Unwatched)?;
        imageops::replace(&mut sheet, &picture, column * i64::from(width), 0);
    }
    Ok(sheet)
}

/// The same plant at two ages. One that dies by chance is grown again from the next seed.
fn lone_plant(species: &Species, ages_years: [u32; 2]) -> Result<[World; 2], Error> {
    const PLAIN_M: f32 = 4_000.0;
    for seed in 1..20 {
        let mut world = plot_for(species, PLAIN_M, seed);
        world.settings.region = Region::centred(world.terrain.size_m(), 2.0 * species.height_m + 4.0);
        world.settings.moment = Moment { day_of_year: 200.0, hour: 15.6 };
        set_out(&mut world, [(0, Vec2::splat(PLAIN_M / 2.0))]);
        let mut simulation = Simulation::new(Backend::Cpu)?;
        simulation.grow(&mut world, ages_years[0], &Unwatched)?;
        let young = world.clone();
        simulation.grow(&mut world, ages_years[1] - ages_years[0], &Unwatched)?;
        if world.plants.living().count() == 1 {
            let mut worlds = [young, world];
            for world in &mut worlds {
                // Summer, whatever the yearly mean.
                world.climate.temperature_c = world.climate.temperature_c.map(|month_c| month_c.max(14.0));
            }
            return Ok(worlds);
        }
    }
    refuse!("{} does not live to {} years even in its ideal climate: lower its upkeep", species.id, ages_years[1])
}

fn facing(plant: &Plant, aspect: f32) -> Camera {
    let height_m = (1.12 * plant.height_m + 0.3 * plant.crown_radius_m.min(5.0) + 0.3)
        .max((2.3 * plant.crown_radius_m + 0.6) / aspect);
    let distance_m = height_m / 2.0 / (PORTRAIT_FIELD_OF_VIEW_RAD / 2.0).tan();
    let eye_m = plant.position_m + Vec3::new(-0.35 * distance_m, -0.94 * distance_m, (0.2 * height_m).max(0.7));
    Camera::looking(eye_m, plant.position_m + Vec3::Z * 0.43 * height_m, PORTRAIT_FIELD_OF_VIEW_RAD)
}
