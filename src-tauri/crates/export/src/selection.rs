//! The plants that go out, and the streaming of them.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ecotone_world::{Module, Patch, PatchKey, Plant, Progress, Region, Tiling, World};
use glam::UVec2;
use rayon::prelude::*;

/// Text is made for about this many plants at a time, which bounds the memory.
const PLANTS_PER_BATCH: usize = 100_000;

/// The plants of one patch that are chosen, by their places in it.
struct Part<'a> {
    patch: &'a Patch,
    chosen: Vec<u32>,
}

/// A plant, with its graph if it has one.
pub type Chosen<'a> = (&'a Plant, &'a [Module]);

/// The plants of an area that go out.
pub struct Selection<'a> {
    pub world: &'a World,
    pub area: Region,
    parts: Vec<Part<'a>>,
    /// Those that go out with their own geometry. They are not among the rest.
    pub heroes: Vec<Chosen<'a>>,
    counter: &'a ProgressCounter<'a>,
}

/// Counts the plants that have been written, against all passes over them.
pub struct ProgressCounter<'a> {
    progress: &'a dyn Progress,
    done: AtomicU64,
    total: AtomicU64,
}

impl<'a> ProgressCounter<'a> {
    pub fn new(progress: &'a dyn Progress) -> Self {
        Self { progress, done: 0.into(), total: 0.into() }
    }

    /// Sets the total: the plants, times the passes that the writer makes over them.
    pub fn expect(&self, plants: usize) {
        self.total.store(plants as u64, Relaxed);
    }

    fn count(&self, plants: usize) -> io::Result<()> {
        let (done, total) = (self.done.fetch_add(plants as u64, Relaxed) + plants as u64, self.total.load(Relaxed));
        self.progress.report(done.min(total), total);
        // Not `Interrupted`, which a writer would try again.
        if self.progress.cancelled() { Err(io::Error::other("cancelled")) } else { Ok(()) }
    }
}

impl<'a> Selection<'a> {
    /// `keep` is given each patch, and says of each of its plants whether it goes out.
    pub fn new(
        world: &'a World,
        area: Region,
        counter: &'a ProgressCounter<'a>,
        keep: impl Fn(&Patch) -> Vec<bool> + Sync,
    ) -> Self {
        let _span = tracing::debug_span!("select plants").entered();
        let part = |(_, patch): (&PatchKey, &'a std::sync::Arc<Patch>)| {
            let inside: Vec<u32> = (0..)
                .zip(&patch.plants)
                .filter(|(_, plant)| area.contains(plant.position_m.truncate()))
                .map(|(index, _)| index)
                .collect();
            let kept = (!inside.is_empty()).then(|| keep(patch))?;
            Some(Part { patch, chosen: inside.into_iter().filter(|&index| kept[index as usize]).collect() })
        };
        Self {
            world,
            area,
            parts: world.plants.patches.par_iter().filter_map(part).collect(),
            heroes: Vec::new(),
            counter,
        }
    }

    /// Moves some plants from the rest to the heroes.
    pub fn extract_heroes(&mut self, is_hero: impl Fn(&Plant) -> bool) {
        for Part { patch, chosen } in &mut self.parts {
            let heroes = chosen.extract_if(.., |index| is_hero(&patch.plants[*index as usize]));
            self.heroes.extend(
                heroes.map(|index| &patch.plants[index as usize]).map(|plant| (plant, patch.modules_of(plant))),
            );
        }
    }

    /// Without the heroes, as are the iterators.
    pub fn count(&self) -> usize {
        self.parts.iter().map(|part| part.chosen.len()).sum()
    }

    pub fn plants(&self) -> impl ParallelIterator<Item = Chosen<'a>> {
        self.parts.par_iter().flat_map_iter(Part::plants)
    }

    pub fn in_order(&self) -> impl Iterator<Item = Chosen<'a>> {
        self.parts.iter().flat_map(Part::plants)
    }

    /// The plants by some key. Each is in one group, and keeps its order. Heroes are left out.
    pub fn grouped<K: Ord + Send>(&self, key: impl Fn(&Plant) -> K + Sync) -> BTreeMap<K, Self> {
        let _span = tracing::debug_span!("group plants").entered();
        let split = |part: &Part<'a>| {
            let mut groups: BTreeMap<K, Vec<u32>> = BTreeMap::new();
            part.chosen
                .iter()
                .for_each(|&index| groups.entry(key(&part.patch.plants[index as usize])).or_default().push(index));
            Vec::from_iter(groups.into_iter().map(|(key, chosen)| (key, Part { patch: part.patch, chosen })))
        };
        let mut groups = BTreeMap::new();
        for (key, part) in self.parts.par_iter().flat_map_iter(split).collect::<Vec<_>>() {
            groups.entry(key).or_insert_with(|| self.emptied(self.area)).parts.push(part);
        }
        groups
    }

    fn emptied(&self, area: Region) -> Self {
        Self { area, parts: Vec::new(), heroes: Vec::new(), ..*self }
    }

    /// Those of its tiles that are wanted, by column and row. Each plant is in one tile.
    pub fn tiles(&self, tiling: Tiling, is_wanted: impl Fn(&UVec2) -> bool) -> Vec<(UVec2, Self)> {
        let place_of = |plant: &Plant| tiling.place_of(plant.position_m.truncate());
        let mut groups = self.grouped(|plant| place_of(plant).to_array());
        let cut = |place: UVec2| {
            let mut tile = self.emptied(tiling.area_of(place));
            tile.parts = groups.remove(&place.to_array()).map(|group| group.parts).unwrap_or_default();
            tile.heroes = self.heroes.iter().filter(|(plant, _)| place_of(plant) == place).copied().collect();
            (place, tile)
        };
        tiling.places().filter(is_wanted).map(cut).collect()
    }

    /// Fails if the work has been cancelled.
    pub fn check_cancelled(&self) -> io::Result<()> {
        self.counter.count(0)
    }

    /// Writes what `put` makes of each plant, in order.
    pub fn stream(&self, out: &mut dyn Write, put: impl Fn(Chosen, &mut Vec<u8>) + Sync) -> io::Result<()> {
        self.stream_with(out, |_| (), |(), _, chosen, text| put(chosen, text))
    }

    /// [`Self::stream`] with something that is worked out once for each patch, and each plant's place in its patch.
    pub fn stream_with<T>(
        &self,
        out: &mut dyn Write,
        prepare: impl Fn(&Patch) -> T + Sync,
        put: impl Fn(&T, usize, Chosen, &mut Vec<u8>) + Sync,
    ) -> io::Result<()> {
        let write = |part: &Part| {
            let (known, mut text) = (prepare(part.patch), Vec::new());
            part.chosen
                .iter()
                .zip(part.plants())
                .for_each(|(&index, chosen)| put(&known, index as usize, chosen, &mut text));
            text
        };
        let mut rest = &self.parts[..];
        while !rest.is_empty() {
            // A graph may give as much text as hundreds of rows.
            let mut room = PLANTS_PER_BATCH as isize;
            let fits = |part: &&Part| {
                room -= (part.chosen.len() + part.patch.modules.len()) as isize;
                room > 0
            };
            let batch;
            (batch, rest) = rest.split_at(rest.iter().take_while(fits).count().max(1));
            batch.par_iter().map(write).collect::<Vec<_>>().iter().try_for_each(|text| out.write_all(text))?;
            self.counter.count(batch.iter().map(|part| part.chosen.len()).sum())?;
        }
        Ok(())
    }
}

impl<'a> Part<'a> {
    fn plants(&self) -> impl Iterator<Item = Chosen<'a>> {
        self.chosen
            .iter()
            .map(|&index| &self.patch.plants[index as usize])
            .map(|plant| (plant, self.patch.modules_of(plant)))
    }
}
