//! The writers of the formats that hold plants.

use std::sync::Arc;

use ecotone_export::maps::{self, Maps};
use ecotone_export::{Cover, Engine, Scene, gltf, lists, obj, usd};
use ecotone_world::{Raster, World, refuse};
use glam::Vec2;

use super::batch::{Batch, Selecting, with_batch};
use super::{Request, Written};
use crate::Error;
use crate::fields::{Fields, MAX_GRASS_M, When};

pub(super) fn write_table(request: &Request) -> Written {
    // It has a row for every plant, and a column that tells the dead.
    with_batch(request, Selecting { all_dead: true, ..Selecting::ROWS }, |batch| {
        for (path, plants) in &batch.files {
            lists::write_plants(path, plants, |patch| batch.layers.in_canopy(patch))?;
        }
        Ok(None)
    })
}

pub(super) fn write_skeletons(request: &Request) -> Written {
    with_batch(request, Selecting::ROWS, |batch| {
        if batch.selection.in_order().all(|(_, modules)| modules.is_empty()) {
            refuse!("none of these plants has branches of its own: grow a year, with the detail region over them");
        }
        batch.files.iter().try_for_each(|(path, plants)| lists::write_skeletons(path, plants))?;
        Ok(None)
    })
}

pub(super) fn write_points(request: &Request) -> Written {
    with_batch(request, Selecting::ROWS, |batch| {
        let (engine, variants) = (engine_of(request), batch.variants());
        let meshes = lists::write_models(request.path, batch.selection, &variants, engine)?;
        for (path, plants) in &batch.files {
            lists::write_points(path, plants, &variants, &meshes, engine, maps::heights_m(request.world))?;
        }
        Ok(None)
    })
}

/// Returns the figures that the artist has to type into the engine.
pub(super) fn write_maps(request @ Request { export, world, .. }: &Request) -> Written {
    let is_png = request.ending() == "png";
    if is_png && export.engine.is_none() {
        refuse!("a PNG holds a mask or a heightmap: name the mask as the field, or name an engine");
    }
    with_batch(request, Selecting::ROWS, |batch| {
        let (engine, cover) = (engine_of(request), cover(world)?);
        let size_m = batch.selection.area.size_m.min(Vec2::splat(export.tile_m.unwrap_or(f32::MAX)));
        let side = export.size.unwrap_or_else(|| Maps::side_for(engine, world, size_m));
        let maps = Maps { engine, side, layers: if batch.is_tiled() { &batch.species } else { &[] } };
        let figures =
            batch.files.iter().map(|(path, plants)| maps.write(path, is_png, plants, batch.selection, &cover));
        Ok(figures.collect::<Result<Vec<_>, _>>()?.into_iter().next())
    })
}

pub(super) fn write_usd_scene(request: &Request) -> Written {
    with_scene(request, usd::PASSES, |batch, scene| {
        Ok(if batch.is_tiled() {
            usd::write_tiles(request.path, scene, &batch.files)
        } else {
            usd::write(request.path, scene)
        }?)
    })
}

pub(super) fn write_gltf_scene(request: &Request) -> Written {
    with_scene(request, gltf::PASSES, |batch, scene| {
        Ok(batch.files.iter().try_for_each(|(path, selection)| gltf::write(path, &Scene { selection, ..*scene }))?)
    })
}

pub(super) fn write_gltf_plant(request @ Request { world, path, .. }: &Request) -> Written {
    with_batch(request, Selecting::meshes(gltf::PASSES), |batch| {
        let (variants, hero @ (plant, _)) = (batch.variants(), batch.selection.heroes[0]);
        let model = |level| variants.hero_model(world, hero, level);
        gltf::write_plant(path, world, &variants.hero_name(plant), plant.species, model)?;
        Ok(None)
    })
}

pub(super) fn write_obj_plant(request @ Request { export, world, path, .. }: &Request) -> Written {
    with_batch(request, Selecting::meshes(1), |batch| {
        let (variants, hero @ (plant, _)) = (batch.variants(), batch.selection.heroes[0]);
        let model = variants.hero_model(world, hero, export.lod);
        obj::write_plant(path, world, &variants.hero_name(plant), plant.species, &model)?;
        Ok(None)
    })
}

fn with_scene(request: &Request, passes: usize, write: impl FnOnce(&Batch, &Scene) -> Result<(), Error>) -> Written {
    let Request { export, world, .. } = request;
    with_batch(request, Selecting::meshes(passes), |batch| {
        let (variants, cover) =
            rayon::join(|| batch.variants(), || (!export.without_terrain).then(|| cover(world)).transpose());
        let cover = cover?;
        write(
            batch,
            &Scene { selection: batch.selection, kinds: &variants, cover: cover.as_ref(), level: export.lod },
        )?;
        Ok(None)
    })
}

fn engine_of(request: &Request) -> Engine {
    request.export.engine.unwrap_or(Engine::Unreal)
}

fn cover(world: &World) -> Result<Cover, Error> {
    let (world, mut fields) = (Arc::new(world.clone()), Fields::default());
    let mut field = |name| fields.quick(&world, name, When::Year);
    let (grass_m, litter, bank, moistness) =
        (field("grass_height_m")?, field("litter")?, field("bank_wetness")?, field("moistness")?);
    // Ground that is as moist as the terrain on the whole is not wet at all.
    let wetness = Raster::from_fn(bank.grid, |point_m| {
        bank.nearest(point_m).max(moistness.nearest(point_m) - 1.0).clamp(0.0, 1.0)
    });
    Ok(Cover { grass: Arc::new(grass_m.map(|height_m| height_m / MAX_GRASS_M)), litter, wetness: Arc::new(wetness) })
}
