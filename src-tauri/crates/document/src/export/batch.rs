//! The plants that an export asks for, shared out among its files.

use std::path::PathBuf;

use ecotone_export::{ProgressCounter, Selection, Variants, beside};
use ecotone_growth::grow_specimens;
use ecotone_world::{Invalid, Patch, Plant, Region, Tile, Tiling, World, in_range, refuse};
use glam::UVec2;

use super::{Export, PlantLayer, Request, Written};
use crate::canopy::Layers;

/// The coarsest level of detail, and the sides of the smallest and the largest heightmap that an engine takes.
const MAX_LOD: u8 = 2;
const MAP_SIDE_PX: std::ops::RangeInclusive<u32> = 17..=8_193;

/// How a format wants its plants.
#[derive(Clone, Copy)]
pub struct Selecting {
    /// Fallen ones too, whether or not the dead are asked for.
    pub all_dead: bool,
    /// Whether a single plant gets a mesh of its own.
    pub has_meshes: bool,
    /// How often the writer goes through the plants, for the progress bar.
    pub passes: usize,
}

impl Selecting {
    pub const ROWS: Self = Self { all_dead: false, has_meshes: false, passes: 1 };

    pub fn meshes(passes: usize) -> Self {
        Self { all_dead: false, has_meshes: true, passes }
    }
}

pub struct Batch<'a> {
    export: &'a Export,
    pub selection: &'a Selection<'a>,
    /// One for each tile, or else one in all.
    pub files: Vec<(PathBuf, &'a Selection<'a>)>,
    /// The chosen species, or else all.
    pub species: Vec<u16>,
    pub layers: &'a Layers<'a>,
}

impl Batch<'_> {
    pub fn is_tiled(&self) -> bool {
        self.export.tile_m.is_some()
    }

    /// The meshes that stand in for the plants. Tiles that are written by separate jobs must all get the same ones.
    pub fn variants(&self) -> Variants {
        let world = self.selection.world;
        if self.is_tiled() && world.plants.iter().all(|plant| plant.module_count == 0 || plant.is_locked()) {
            Variants::catalogue(world, self.export.dead, grow_specimens(world, |index| self.species.contains(&index)))
        } else {
            Variants::choose(self.selection, |wanted| grow_specimens(world, |index| wanted[usize::from(index)]))
        }
    }
}

pub(super) fn with_batch(request: &Request, selecting: Selecting, write: impl FnOnce(&Batch) -> Written) -> Written {
    let Request { world, path, progress, .. } = *request;
    let export = &within_project_tile(request.export, world)?;
    check(export, world)?;
    let (counter, layers, species) = (ProgressCounter::new(progress), Layers::new(world), species_of(export, world)?);
    let mut selection = select(export, selecting, world, &counter, &layers)?;
    selection.extract_heroes(|plant| {
        export.heroes.contains(&plant.id)
            || export.plant == Some(plant.id) && selecting.has_meshes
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
    let mut files: Vec<(PathBuf, &Selection)> = tiles
        .iter()
        .map(|(tile, plants)| (beside(path, &format!("_x{}_y{}.{ending}", tile.x, tile.y)), plants))
        .collect();
    files.extend(tiles.is_empty().then(|| (path.to_owned(), &selection)));
    counter.expect(selecting.passes * files.iter().map(|(_, plants)| plants.count()).sum::<usize>());
    write(&Batch { export, selection: &selection, files, species, layers: &layers })
}

/// Keeps the plants around a project's one tile from going out as if they were whole tiles too.
fn within_project_tile(export: &Export, world: &World) -> Result<Export, Invalid> {
    let Some(Tile { side_m, number }) = world.settings.populate.tile.filter(|_| export.plant.is_none()) else {
        return Ok(export.clone());
    };
    if export.tile_m.is_some_and(|asked_m| asked_m != side_m) || export.tile.is_some_and(|asked| asked != number) {
        refuse!("the project holds only tile {number} of {side_m} m: leave the choice of tiles out");
    }
    Ok(Export { tile_m: Some(side_m), tile: Some(number), ..export.clone() })
}

fn check(export: &Export, world: &World) -> Result<(), Invalid> {
    if export.tile.is_some() && export.tile_m.is_none() {
        refuse!("a tile's number says nothing without the tiles' side: give that too");
    }
    if export.plant.is_some() && export.tile_m.is_some() {
        refuse!("one plant goes into one file: leave the tiles out");
    }
    if let Some(id) = export.plant.filter(|&id| world.plants.find(id).is_none()) {
        refuse!("the project has no plant {id}: take its id from the plants' CSV");
    }
    in_range("the level of detail", export.lod, 0..=MAX_LOD)?;
    export.size.map(|side| in_range("the maps' size", side, MAP_SIDE_PX)).transpose().map(drop)
}

/// The chosen tile, or else all.
fn tiles<'a>(export: &Export, tiling: Tiling, all: &Selection<'a>) -> Result<Vec<(UVec2, Selection<'a>)>, Invalid> {
    let tile = export.tile_m.zip(export.tile).map(|(side_m, number)| Tile { side_m, number });
    let only = tile.map(|tile| tile.on(all.world.terrain.size_m())).transpose()?;
    let tiles = all.tiles(tiling, |place| only.is_none_or(|(wanted, _)| wanted == *place));
    if tiles.is_empty() {
        refuse!("the tile lies outside the region: choose another tile, or leave the region out");
    }
    Ok(tiles)
}

fn species_of(export: &Export, world: &World) -> Result<Vec<u16>, Invalid> {
    match &export.species[..] {
        [] => Ok((0..world.species.len() as u16).collect()),
        ids => ids.iter().map(|id| world.species_index(id.trim())).collect(),
    }
}

fn select<'a>(
    export: &Export,
    selecting: Selecting,
    world: &'a World,
    counter: &'a ProgressCounter,
    layers: &Layers,
) -> Result<Selection<'a>, Invalid> {
    let size_m = world.terrain.size_m();
    let region_m = export.region_m.filter(|_| export.plant.is_none());
    let area = region_m.map_or(Ok(Region::whole(size_m)), |area_m| Region::clipped("region", area_m, size_m))?;
    let mut species = species_of(export, world)?;
    species.sort_unstable();
    let keep = |patch: &Patch| {
        let in_canopy = export.layer.map(|_| layers.in_canopy(patch));
        let is_kept = |(index, plant): (usize, &Plant)| match export.plant {
            Some(id) => plant.id == id,
            None => {
                species.binary_search(&plant.species).is_ok()
                    && (plant.is_alive() || selecting.all_dead || export.dead && !plant.is_fallen())
                    && in_canopy.as_ref().is_none_or(|flags| flags[index] == (export.layer == Some(PlantLayer::Canopy)))
            }
        };
        patch.plants.iter().enumerate().map(is_kept).collect()
    };
    Ok(Selection::new(world, area, counter, keep))
}
