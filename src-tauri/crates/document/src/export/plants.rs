//! The formats that hold plants: what each takes, and what it needs of the models.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ecotone_export::maps::{self, Maps};
use ecotone_export::{Cover, Engine, ProgressCounter, Scene, Selection, Variants, beside, gltf, lists, obj, usd};
use ecotone_growth::grow_specimens;
use ecotone_world::{Invalid, Patch, Plant, Progress, Raster, Region, Tile, Tiling, World, in_range, refuse};
use glam::{UVec2, Vec2};

use super::{Export, PlantLayer};
use crate::Error;
use crate::canopy::Layers;
use crate::fields::{Fields, MAX_GRASS_M, When};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Table,
    Usd,
    Gltf,
    Obj,
    Maps { is_png: bool },
}

pub fn write(
    export: &Export,
    format: Format,
    world: &World,
    path: &Path,
    progress: &dyn Progress,
) -> Result<Option<String>, Error> {
    check(export, format, world)?;
    let (meter, layers) = (ProgressCounter::new(progress), Layers::new(world));
    let mut selection = select(export, format, world, &meter, &layers)?;
    selection.extract_heroes(|plant| {
        export.heroes.contains(&plant.id)
            || export.plant == Some(plant.id) && format != Format::Table
            || export.locked_heroes && plant.is_locked()
    });
    let is_missing = |id: &&u64| selection.heroes.iter().all(|(plant, _)| plant.id != **id);
    if let Some(id) = export.heroes.iter().find(is_missing).filter(|_| world.settings.populate.tile.is_none()) {
        refuse!(
            "the plant {id} is not among those that go out: take its id from the plants' CSV, and check the filters"
        );
    }
    let tiling = export.tile_m.map(|side_m| Tiling::new(selection.area, side_m)).transpose()?;
    let tiles = tiling.map(|tiling| tiles(export, tiling, &selection)).transpose()?.unwrap_or_default();
    let ending = path.extension().unwrap_or_default().to_string_lossy();
    let mut parts: Vec<(PathBuf, &Selection)> =
        tiles.iter().map(|(tile, own)| (beside(path, &format!("_x{}_y{}.{ending}", tile.x, tile.y)), own)).collect();
    parts.extend(tiles.is_empty().then(|| (path.to_owned(), &selection)));
    let passes = match format {
        Format::Usd => usd::PASSES,
        Format::Gltf => gltf::PASSES,
        _ => 1,
    };
    meter.expect(passes * parts.iter().map(|(_, own)| own.count()).sum::<usize>());
    let species = species_of(export, world)?;
    let kinds = || {
        if tiling.is_some() && world.plants.iter().all(|plant| plant.module_count == 0 || plant.is_locked()) {
            Variants::catalogue(world, export.dead, grow_specimens(world, |own| species.contains(&own)))
        } else {
            Variants::choose(&selection, |wanted| grow_specimens(world, |own| wanted[usize::from(own)]))
        }
    };

    match (format, export.engine) {
        (Format::Table, None) if export.skeletons => {
            parts.iter().try_for_each(|(path, own)| lists::write_skeletons(path, own))?
        }
        (Format::Table, None) => {
            parts.iter().try_for_each(|(path, own)| lists::write_plants(path, own, |patch| layers.in_canopy(patch)))?
        }
        (Format::Table, Some(engine)) => {
            let kinds = kinds();
            let meshes = lists::write_models(path, &selection, &kinds, engine)?;
            parts.iter().try_for_each(|(path, own)| {
                lists::write_points(path, own, &kinds, &meshes, engine, maps::heights_m(world))
            })?;
        }
        (Format::Maps { is_png }, engine) => {
            let (engine, cover) = (engine.unwrap_or(Engine::Unreal), cover(world)?);
            let size_m = selection.area.size_m.min(Vec2::splat(export.tile_m.unwrap_or(f32::MAX)));
            let side = export.size.unwrap_or_else(|| Maps::side_for(engine, world, size_m));
            let maps = Maps { engine, side, layers: if tiling.is_some() { &species } else { &[] } };
            let figures: Vec<String> = parts
                .iter()
                .map(|(path, own)| maps.write(path, is_png, own, &selection, &cover))
                .collect::<Result<_, _>>()?;
            return Ok(figures.into_iter().next());
        }
        _ if export.plant.is_some() => {
            let (kinds, hero) = (kinds(), selection.heroes[0]);
            let (name, model) = (kinds.hero_name(hero.0), |level| kinds.hero_model(world, hero, level));
            match format {
                Format::Obj => obj::write_plant(path, world, &name, hero.0.species, &model(export.lod))?,
                _ => gltf::write_plant(path, world, &name, hero.0.species, model)?,
            }
        }
        _ => {
            let (kinds, cover) = rayon::join(kinds, || (!export.without_terrain).then(|| cover(world)).transpose());
            let cover = cover?;
            let scene = Scene { selection: &selection, kinds: &kinds, cover: cover.as_ref(), level: export.lod };
            match format {
                Format::Usd if tiles.is_empty() => usd::write(path, &scene)?,
                Format::Usd => usd::write_tiles(path, &scene, &parts)?,
                _ => parts.iter().try_for_each(|(path, selection)| gltf::write(path, &Scene { selection, ..scene }))?,
            }
        }
    }
    Ok(None)
}

/// Refuses a choice that the format would pass over.
fn check(export: &Export, format: Format, world: &World) -> Result<(), Invalid> {
    let (is_scene, is_maps) = (matches!(format, Format::Usd | Format::Gltf), matches!(format, Format::Maps { .. }));
    let is_plain_table = format == Format::Table && export.engine.is_none();
    let choices = [
        (
            export.engine.is_some(),
            format == Format::Table || is_maps,
            "an engine's preset is for .csv, .png, .r16 and .raw",
        ),
        (export.size.is_some(), is_maps, "a size is for heightmaps"),
        (export.skeletons, is_plain_table, "skeletons go into a .csv, with no engine"),
        (
            !export.heroes.is_empty() || export.locked_heroes,
            is_scene && export.plant.is_none(),
            "heroes are for a scene in .usda or .glb",
        ),
        (
            export.plant.is_some(),
            (matches!(format, Format::Gltf | Format::Obj) || is_plain_table) && export.tile_m.is_none(),
            "one plant goes into one .glb, .obj or .csv",
        ),
        (
            export.lod > 0,
            matches!(format, Format::Usd | Format::Obj),
            "a level of detail is for .usda and .obj, since .glb has all",
        ),
        (export.without_terrain, is_scene, "only .usda and .glb have a terrain"),
    ];
    if let Some((.., rule)) = choices.into_iter().find(|(is_made, applies, _)| *is_made && !applies) {
        refuse!("{rule}: change the file's ending, or leave that choice out");
    }
    if export.tile.is_some() && export.tile_m.is_none() {
        refuse!("a tile's number says nothing without the tiles' side: give that too");
    }
    if format == Format::Obj && export.plant.is_none() {
        refuse!("an .obj holds one plant: give its id, or use .usda or .glb for the landscape");
    }
    if let Some(id) = export.plant.filter(|&id| world.plants.find(id).is_none()) {
        refuse!("the project has no plant {id}: take its id from the plants' CSV");
    }
    in_range("the level of detail", export.lod, 0..=2)?;
    export.size.map(|side| in_range("the maps' size", side, 17..=8_193)).transpose().map(drop)
}

/// The chosen tile, or else all.
fn tiles<'a>(export: &Export, tiling: Tiling, all: &Selection<'a>) -> Result<Vec<(UVec2, Selection<'a>)>, Invalid> {
    let tile = export.tile_m.zip(export.tile).map(|(side_m, number)| Tile { side_m, number });
    let only = tile.map(|tile| tile.on(all.world.terrain.size_m())).transpose()?;
    let tiles = all.tiles(tiling, |place| only.is_none_or(|(own, _)| own == *place));
    if tiles.is_empty() {
        refuse!("the tile lies outside the region: choose another tile, or leave the region out");
    }
    Ok(tiles)
}

/// The chosen species, or else all.
fn species_of(export: &Export, world: &World) -> Result<Vec<u16>, Invalid> {
    match &export.species[..] {
        [] => Ok((0..world.species.len() as u16).collect()),
        ids => ids.iter().map(|id| world.species_index(id.trim())).collect(),
    }
}

fn select<'a>(
    export: &Export,
    format: Format,
    world: &'a World,
    meter: &'a ProgressCounter,
    layers: &Layers,
) -> Result<Selection<'a>, Invalid> {
    let size_m = world.terrain.size_m();
    let region_m = export.region_m.filter(|_| export.plant.is_none());
    let area = region_m.map_or(Ok(Region::whole(size_m)), |own| Region::clipped("region", own, size_m))?;
    let mut species = species_of(export, world)?;
    species.sort_unstable();
    // The plants' own table has every row, and a column that tells the dead.
    let has_all_dead = format == Format::Table && export.engine.is_none() && !export.skeletons;
    let keep = |patch: &Patch| {
        let in_canopy = export.layer.map(|_| layers.in_canopy(patch));
        let is_kept = |(index, plant): (usize, &Plant)| match export.plant {
            Some(id) => plant.id == id,
            None => {
                species.binary_search(&plant.species).is_ok()
                    && (plant.is_alive() || has_all_dead || export.dead && !plant.is_fallen())
                    && in_canopy.as_ref().is_none_or(|own| own[index] == (export.layer == Some(PlantLayer::Canopy)))
            }
        };
        patch.plants.iter().enumerate().map(is_kept).collect()
    };
    let selection = Selection::new(world, area, meter, keep);
    if export.skeletons && selection.in_order().all(|(_, modules)| modules.is_empty()) {
        refuse!("none of these plants has branches of its own: grow a year, with the detail region over them");
    }
    Ok(selection)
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
    Ok(Cover { grass: Arc::new(grass_m.map(|own_m| own_m / MAX_GRASS_M)), litter, wetness: Arc::new(wetness) })
}
