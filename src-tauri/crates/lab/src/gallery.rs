//! The manual's pictures: every species alone, every landscape from above and from the ground, and ten views.

use std::path::Path;
use std::sync::Arc;

use ecotone_document::portrait::{self, facing, lone_plant};
use ecotone_document::{Backend, Error, Preset, Scenery, Simulation, Still};
use ecotone_formats::FormatError;

use ecotone_render::{Renderer, View};
use ecotone_world::{Environment, Progress, Species, Unwatched, refuse};

use image::{RgbImage, imageops};

use crate::views::ReferenceView;

/// The name that stands for all the views.
const VIEWS: &str = "views";
const VIEW_PX: [u32; 2] = [1280, 720];
const PORTRAIT_PX: [u32; 2] = [380, 480];
const LANDSCAPE_PX: [u32; 2] = [1120, 630];
const CARD_PX: [u32; 2] = [384, 216];
/// A lower plant would be hidden by the grass, which is mown for it.
const MOWN_BELOW_M: f32 = 2.0;
/// In July and August, this is cold enough for any deciduous plant to drop its leaves.
const LEAFLESS_C: f32 = 3.0;

/// Writes the pictures of the named species, presets and views, or of all if none is named.
///
/// The folder `thumbnails` within gets the small ones that the studio shows.
pub fn make(
    renderer: &mut Renderer,
    folder: &Path,
    names: &[String],
    samples: u32,
    progress: &dyn Progress,
) -> Result<(), Error> {
    let wanted = |id: &String| names.is_empty() || names.contains(id);
    let species: Vec<Species> = Species::built_in().into_iter().filter(|species| wanted(&species.id)).collect();
    let presets: Vec<Preset> = Preset::all()
        .into_iter()
        .filter(|preset| (preset.mature_years > 0 || preset.is_populated) && wanted(&preset.id))
        .collect();
    let mut views = ReferenceView::all();
    let view_name = |view: &ReferenceView| format!("view-{}", view.id);
    views.retain(|view| wanted(&view_name(view)) || wanted(&VIEWS.to_owned()));
    let ids = species.iter().map(|species| species.id.clone()).chain(presets.iter().map(|preset| preset.id.clone()));
    let known: Vec<String> = ids.chain(views.iter().map(view_name)).chain([VIEWS.to_owned()]).collect();
    let is_known = |name: &&String| known.contains(name);
    if let Some(name) = names.iter().find(|name| !is_known(name)) {
        refuse!("the gallery has nothing named {name:?}: give the ids of species or presets, {VIEWS}, or none for all");
    }
    let thumbnails = folder.join("thumbnails");
    std::fs::create_dir_all(&thumbnails).map_err(|error| FormatError::writing(folder, &error))?;
    let save_small = |picture: &RgbImage, [width, height]: [u32; 2], id: &str| {
        Still::save(&imageops::thumbnail(picture, width, height), &thumbnails.join(format!("{id}.jpg")))
    };
    let total = (species.len() + presets.len() + views.len()) as u64;
    let mut done = 1..;
    for species in &species {
        let (sheet, [width, height]) = (portraits(renderer, species, samples)?, PORTRAIT_PX);
        Still::save(&sheet, &folder.join(format!("{}.jpg", species.id)))?;
        save_small(
            &imageops::crop_imm(&sheet, width, 0, width, height).to_image(),
            portrait::THUMBNAIL_PX,
            &species.id,
        )?;
        progress.report(done.next().unwrap_or(total), total);
    }
    for preset in &presets {
        let mut world = preset.first_world()?;
        Simulation::new(Backend::Cpu)?.grow(&mut world, preset.mature_years, &Unwatched)?;
        let (scene, still) = (Scenery::fresh_scene(&world), Still::new(LANDSCAPE_PX[0], LANDSCAPE_PX[1], samples)?);
        // An ecoclimate shows in the whole terrain, and not in its detail region.
        let is_wide = world.settings.environment == Environment::Ecoclimate;
        let views = if is_wide {
            &[(View::Terrain, "above")][..]
        } else {
            &[(View::Overview, "above"), (View::Ground, "ground")]
        };
        for &(view, name) in views {
            let mut camera = view.camera(&scene.world, still.aspect());
            if view != View::Ground {
                camera.zoom(preset.overview_zoom, &scene.world.terrain);
            }
            let picture = still.take(renderer, &scene, camera, &Unwatched)?;
            Still::save(&picture, &folder.join(format!("{}-{name}.jpg", preset.id)))?;
            if view != View::Overview {
                save_small(&picture, CARD_PX, &preset.id)?;
            }
        }
        progress.report(done.next().unwrap_or(total), total);
    }
    for view in &views {
        let (scene, still) = (Scenery::fresh_scene(&view.world()?), Still::new(VIEW_PX[0], VIEW_PX[1], samples)?);
        let picture = still.take(renderer, &scene, view.camera(&scene.world), &Unwatched)?;
        Still::save(&picture, &folder.join(view_name(view) + ".jpg"))?;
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
        third.climate.temperature_c[6..8].fill(LEAFLESS_C);
    }

    let [width, height] = PORTRAIT_PX;
    let still = Still::new(width, height, samples)?.of_one_plant();
    let still = if species.height_m < MOWN_BELOW_M { still.mown() } else { still };
    let mut sheet = RgbImage::new(3 * width, height);
    for (column, (world, from_above)) in (0..).zip([(young, false), (mature, false), (third, !has_twigs)]) {
        let camera =
            facing(world.plants.iter().next().expect("a lone plant is alive"), species, from_above, still.aspect());
        let picture = still.take(renderer, &Scenery::default().scene(&Arc::new(world)), camera, &Unwatched)?;
        imageops::replace(&mut sheet, &picture, column * i64::from(width), 0);
    }
    Ok(sheet)
}
