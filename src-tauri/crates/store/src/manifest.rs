//! A world as a manifest and the chunks that it names, and back.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::Arc;

use ecotone_world::{
    Climate, Ecoclimate, FieldName, Georeference, Grid, Obstacle, Patch, PatchKey, PlantTable, Progress, Prototype,
    Raster, Settings, Sky, Species, Terrain, Weather, World, limits,
};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::chunk::{Chunk, Hash, StoredChunk};
use crate::error::Fault;

/// Rasters are cut into squares, so that a small edit changes few chunks.
const TILE_SIDE: usize = 256;

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    year: u32,
    settings: Settings,
    climate: Climate,
    species: Arc<[Species]>,
    prototypes: Arc<[Prototype]>,
    elevation_m: TiledRaster,
    georeference: Option<Georeference>,
    fields: BTreeMap<FieldName, TiledRaster>,
    obstacles: Vec<Obstacle>,
    patches: Vec<PatchEntry>,
    #[serde(default)]
    shares: BTreeMap<String, TiledRaster>,
    #[serde(default)]
    timeline: BTreeMap<String, Hash>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    sky: Option<Sky<Hash>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ecoclimate: Option<Ecoclimate<TiledRaster>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    site_seal: Option<String>,
}

impl Manifest {
    pub fn read(chunk: &StoredChunk, base: Option<&StoredChunk>) -> Result<Self, Fault> {
        serde_json::from_slice(&chunk.records(base)?).map_err(Fault::damaged)
    }

    /// Pairs of this manifest's chunks with the earlier one's that they are likely to be small edits of.
    pub fn predecessors(&self, earlier: &Self) -> Vec<(Hash, Hash)> {
        fn tiles<K: Ord>(new: &BTreeMap<K, TiledRaster>, old: &BTreeMap<K, TiledRaster>) -> Vec<(Hash, Hash)> {
            let alike =
                new.iter().filter_map(|(key, new)| Some((new, old.get(key).filter(|old| old.grid == new.grid)?)));
            alike.flat_map(|(new, old)| new.tiles.iter().copied().zip(old.tiles.iter().copied())).collect()
        }
        // A year's growth changes every module.
        if self.year != earlier.year {
            return Vec::new();
        }
        let old: HashMap<PatchKey, &PatchEntry> = earlier.patches.iter().map(|entry| (entry.key, entry)).collect();
        let patches = self.patches.iter().filter_map(|new| Some((new, old.get(&new.key)?)));
        let patches = patches.flat_map(|(new, old)| [(new.plants, old.plants), (new.modules, old.modules)]);
        patches.chain(tiles(&self.fields, &earlier.fields)).chain(tiles(&self.shares, &earlier.shares)).collect()
    }
}

#[derive(Serialize, Deserialize)]
struct TiledRaster {
    grid: Grid,
    /// Row by row from the south-west.
    tiles: Vec<Hash>,
}

#[derive(Serialize, Deserialize)]
struct PatchEntry {
    key: PatchKey,
    births: u64,
    plants: Hash,
    modules: Hash,
}

/// A world's manifest and its chunks, the last of which is that manifest.
pub fn to_chunks(world: &World) -> (Manifest, Vec<Chunk<'_>>) {
    let mut chunks = Vec::new();
    let mut tiled = |raster: &Raster| {
        let cut = |rows: Vec<Range<usize>>| {
            Chunk::owned(&rows.into_iter().flat_map(|row| &raster.values[row]).copied().collect::<Vec<_>>())
        };
        let tiles: Vec<Chunk> = tile_rows(&raster.grid).into_par_iter().map(cut).collect();
        let tiled = TiledRaster { grid: raster.grid, tiles: tiles.iter().map(|tile| tile.hash).collect() };
        chunks.extend(tiles);
        tiled
    };
    let elevation_m = tiled(world.terrain.elevation_m());
    let fields = world.fields.iter().map(|(name, raster)| (*name, tiled(raster))).collect();
    let shares = world.shares.iter().map(|(species, raster)| (species.clone(), tiled(raster))).collect();
    let ecoclimate = world.weather.ecoclimate.as_ref().map(|maps| maps.convert(tiled));
    let sky = world.weather.sky.as_ref().map(|sky| {
        sky.convert(|volume| {
            chunks.push(Chunk::borrowed(volume));
            chunks[chunks.len() - 1].hash
        })
    });
    let series: Vec<Chunk> = world.timeline.values().map(|series| Chunk::borrowed(series)).collect();
    let entry = |(key, patch): (&PatchKey, &'_ Arc<Patch>), [plants, modules]: &[Chunk; 2]| PatchEntry {
        key: *key,
        births: patch.births,
        plants: plants.hash,
        modules: modules.hash,
    };
    let pairs: Vec<[Chunk; 2]> = world
        .plants
        .patches
        .par_iter()
        .map(|(_, patch)| [Chunk::borrowed(&patch.plants), Chunk::borrowed(&patch.modules)])
        .collect();
    let manifest = Manifest {
        year: world.year,
        obstacles: world.obstacles.clone(),
        settings: world.settings.clone(),
        climate: world.climate.clone(),
        species: Arc::clone(&world.species),
        prototypes: Arc::clone(&world.prototypes),
        elevation_m,
        georeference: world.terrain.georeference().cloned(),
        shares,
        timeline: world.timeline.keys().cloned().zip(series.iter().map(|chunk| chunk.hash)).collect(),
        fields,
        sky,
        ecoclimate,
        site_seal: world.site_seal.clone(),
        patches: world.plants.patches.iter().zip(&pairs).map(|(patch, pair)| entry(patch, pair)).collect(),
    };
    chunks.extend(pairs.into_iter().flatten().chain(series));
    chunks.push(Chunk::owned(&serde_json::to_vec(&manifest).expect("a manifest is plain data")));
    (manifest, chunks)
}

/// Puts a world together from its chunks, and checks it.
pub fn from_chunks(
    manifest: Hash,
    chunks: &HashMap<Hash, StoredChunk>,
    progress: &dyn Progress,
) -> Result<World, Fault> {
    let (chunk, base) = find(chunks, &manifest)?;
    let manifest = Manifest::read(chunk, base)?;
    let raster = |TiledRaster { grid, tiles }: &TiledRaster| {
        limits::check_raster(grid.columns as u64, grid.rows as u64)?;
        let decoded: Vec<Vec<f32>> = tiles.par_iter().map(|hash| records(chunks, hash)).collect::<Result<_, _>>()?;
        let layout = tile_rows(grid);
        if !decoded.iter().map(Vec::len).eq(layout.iter().map(|rows| rows.len() * rows[0].len())) {
            return Err(Fault::damaged("a raster's tiles do not fill it"));
        }
        let mut raster = Raster::filled(*grid, 0.0);
        for (rows, tile) in layout.into_iter().zip(decoded) {
            for (values, row) in tile.chunks(rows[0].len()).zip(rows) {
                raster.values[row].copy_from_slice(values);
            }
        }
        Ok(raster)
    };
    let patch = |entry: &PatchEntry| {
        if progress.cancelled() {
            return Err(Fault::Cancelled);
        }
        let patch = Patch {
            plants: records(chunks, &entry.plants)?,
            modules: records(chunks, &entry.modules)?,
            births: entry.births,
        };
        Ok((entry.key, Arc::new(patch)))
    };
    let mut faults = Vec::new();
    let sky = manifest
        .sky
        .map(|sky| sky.convert(|hash| records(chunks, hash).map_err(|fault| faults.push(fault)).unwrap_or_default()));
    let ecoclimate = manifest.ecoclimate.map(|maps| {
        maps.convert(|map| {
            raster(map).map_err(|fault| faults.push(fault)).unwrap_or(Raster { grid: map.grid, values: Vec::new() })
        })
    });
    faults.pop().map_or(Ok(()), Err)?;
    let world = World {
        weather: Weather { sky: sky.map(Arc::new), ecoclimate: ecoclimate.map(Arc::new) },
        terrain: Arc::new(Terrain::new(raster(&manifest.elevation_m)?, manifest.georeference).map_err(Fault::damaged)?),
        fields: manifest
            .fields
            .iter()
            .map(|(name, tiled)| Ok((*name, Arc::new(raster(tiled)?))))
            .collect::<Result<_, Fault>>()?,
        plants: PlantTable { patches: manifest.patches.par_iter().map(patch).collect::<Result<_, Fault>>()? },
        shares: manifest
            .shares
            .iter()
            .map(|(id, tiled)| Ok((id.clone(), Arc::new(raster(tiled)?))))
            .collect::<Result<_, Fault>>()?,
        timeline: manifest
            .timeline
            .iter()
            .map(|(id, hash)| Ok((id.clone(), records(chunks, hash)?.into())))
            .collect::<Result<_, Fault>>()?,
        year: manifest.year,
        obstacles: manifest.obstacles,
        settings: manifest.settings,
        climate: manifest.climate,
        species: manifest.species,
        prototypes: manifest.prototypes,
        site_seal: manifest.site_seal,
    };
    world.check().map_err(Fault::damaged)?;
    Ok(world)
}

/// A chunk and its base.
fn find<'a>(
    chunks: &'a HashMap<Hash, StoredChunk>,
    hash: &Hash,
) -> Result<(&'a StoredChunk, Option<&'a StoredChunk>), Fault> {
    let get = |hash: &Hash| chunks.get(hash).ok_or_else(|| Fault::damaged("a chunk is missing"));
    let chunk = get(hash)?;
    Ok((chunk, chunk.base.as_ref().map(get).transpose()?))
}

pub fn records<T: bytemuck::Pod>(chunks: &HashMap<Hash, StoredChunk>, hash: &Hash) -> Result<Vec<T>, Fault> {
    find(chunks, hash).and_then(|(chunk, base)| chunk.records(base))
}

/// For each tile, the raster's cells in each of its rows.
fn tile_rows(grid: &Grid) -> Vec<Vec<Range<usize>>> {
    let spans = |count: usize| (0..count).step_by(TILE_SIDE).map(move |first| first..(first + TILE_SIDE).min(count));
    let cells =
        |row: usize, columns: &Range<usize>| row * grid.columns + columns.start..row * grid.columns + columns.end;
    spans(grid.rows)
        .flat_map(|rows| spans(grid.columns).map(move |columns| rows.clone().map(|row| cells(row, &columns)).collect()))
        .collect()
}
