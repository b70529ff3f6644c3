//! The manual's pictures: every species alone, and every landscape from above and from the ground.

use std::path::Path;
use std::sync::Arc;

use ecotone_formats::FormatError;
use ecotone_growth::{plot_for, set_out};
use ecotone_render::{Camera, Renderer, View};
use ecotone_world::{Plant, Progress, Region, Species, Unwatched, World, refuse};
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
            let mut camera = view.camera(&scene.world, still.aspect());
            if view == View::Overview {
                camera.zoom(preset.overview_zoom, &scene.world.terrain);
            }
            let picture = still.take(renderer, &scene, camera, &Unwatched)?;
            Still::save(&picture, &folder.join(format!("{}-{name}.jpg", preset.id)))?;
        }
        progress.report(done.next().unwrap_or(total), total);
    }
    Ok(())
}

/// One open-grown plant side by side: young, mature, and bare. One that is never bare is shown from above instead.
fn portraits(renderer: &mut Renderer, species: &Species, samples: u32) -> Result<RgbImage, Error> {
    let [young, mature] = lone_plant(species)?;
    let foliage = &species.appearance.foliage;
    let has_twigs = foliage.fullness > 0.0 && !foliage.shape.is_rosette();
    let mut third = mature.clone();
    if has_twigs {
        // Any species stands bare once it is deciduous and the day is cold.
        let mut deciduous = species.clone();
        deciduous.appearance.foliage.autumn_colour = Some(foliage.colour);
        third.species = [deciduous].into();
        third.climate.temperature_c[6..8].fill(3.0);
    }

    let [width, height] = PORTRAIT_PX;
    let still = Still::new(width, height, samples)?;
    let still = if species.height_m < 2.0 { still.mown() } else { still };
    let mut sheet = RgbImage::new(3 * width, height);
    for (column, (world, from_above)) in (0..).zip([(young, false), (mature, false), (third, !has_twigs)]) {
        let camera =
            facing(world.plants.iter().next().expect("a lone plant is alive"), species, from_above, still.aspect());
        let picture = still.take(renderer, &Scenery::default().scene(&Arc::new(world)), camera, &Unwatched)?;
        imageops::replace(&mut sheet, &picture, column * i64::from(width), 0);
    }
    Ok(sheet)
}

/// The same plant at two fifths of its height and full grown, in summer. One that dies by chance is grown again.
fn lone_plant(species: &Species) -> Result<[World; 2], Error> {
    const PLAIN_M: f32 = 4_000.0;
    let years =
        (2.3 * species.height_m / species.growth_m_per_year).max(12.0).min(0.75 * species.lifespan_years) as u32;
    for seed in 1..20 {
        let mut world = plot_for(species, PLAIN_M, seed);
        world.settings.region = Region::centred(world.terrain.size_m(), 2.0 * species.height_m + 4.0);
        set_out(&mut world, [(0, Vec2::splat(PLAIN_M / 2.0))]);
        let (mut simulation, mut young) = (Simulation::new(Backend::Cpu)?, world.clone());
        for _ in 0..years {
            simulation.step(&mut world)?;
            if world.plants.living().all(|plant| plant.height_m < 0.42 * species.height_m) {
                young = world.clone();
            }
        }
        if world.plants.living().count() == 1 {
            return Ok([young, world].map(|mut world| {
                world.climate.temperature_c = world.climate.temperature_c.map(|month_c| month_c.max(13.0));
                world.climate.precipitation_mm = world.climate.precipitation_mm.map(|month_mm| 1.15 * month_mm);
                world
            }));
        }
    }
    refuse!("{} does not live to {years} years even in its ideal climate: lower its upkeep", species.id)
}

fn facing(plant: &Plant, species: &Species, from_above: bool, aspect: f32) -> Camera {
    let foliage = &species.appearance.foliage;
    let leaves_m = if foliage.basal { 0.3 * plant.height_m } else { 0.8 * foliage.spray_m.min(plant.height_m) };
    let top_m = plant.height_m + leaves_m;
    let frame_m = (1.14 * top_m).max((2.35 * plant.crown_radius_m + leaves_m) / aspect);
    let distance_m = frame_m / 2.0 / (PORTRAIT_FIELD_OF_VIEW_RAD / 2.0).tan();
    let (eye_m, target_m) = if from_above {
        (Vec3::new(0.3, -0.62, 0.6) * distance_m + Vec3::Z * 0.5 * top_m, Vec3::Z * 0.55 * top_m)
    } else {
        (
            Vec3::new(-0.35, -0.94, 0.0) * distance_m + Vec3::Z * (0.2 * frame_m).max((0.3 * frame_m).min(0.6)),
            Vec3::Z * 0.43 * frame_m,
        )
    };
    Camera::looking(plant.position_m + eye_m, plant.position_m + target_m, PORTRAIT_FIELD_OF_VIEW_RAD)
}
