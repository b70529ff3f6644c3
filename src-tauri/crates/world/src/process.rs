//! What a process declares, and what follows from that: the order of a year, and when a kept result is out of date.

use std::sync::{Arc, Weak};

use bytemuck::cast_slice;
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::setting::Declaration;
use crate::{Climate, FieldName, Raster, Terrain, World};

/// A part of the world that a process reads or writes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Data {
    Field(FieldName),
    /// With their species, the ground that is painted for each, and the obstacles among them.
    Plants,
    Terrain,
    /// The climate graph, with all its settings.
    Climate,
    /// The clouds.
    Sky,
}

impl Data {
    pub fn name(self) -> &'static str {
        match self {
            Self::Field(field) => field.name(),
            Self::Plants => "plants",
            Self::Terrain => "terrain",
            Self::Climate => "climate",
            Self::Sky => "sky",
        }
    }

    pub fn field(self) -> Option<FieldName> {
        if let Self::Field(field) = self { Some(field) } else { None }
    }
}

impl Serialize for Data {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// One step of a year. The document's schedule runs it, in a span of its name.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Process {
    pub name: &'static str,
    pub help: &'static str,
    /// It runs after the processes that write these.
    pub reads: &'static [Data],
    /// It runs before the processes that write these.
    pub reads_last_year: &'static [Data],
    /// The keys of the settings that it reads.
    pub settings: &'static [&'static str],
    pub writes: &'static [Data],
    /// Without one, it always runs.
    pub switch: Option<Switch>,
}

/// The settings under which a process runs: each key must have one of its values.
pub type Switch = &'static [(&'static str, &'static [&'static str])];

impl Process {
    pub const fn new(name: &'static str, help: &'static str) -> Self {
        Self { name, help, reads: &[], reads_last_year: &[], settings: &[], writes: &[], switch: None }
    }

    pub const fn reads(self, reads: &'static [Data]) -> Self {
        Self { reads, ..self }
    }

    pub const fn reads_last_year(self, reads_last_year: &'static [Data]) -> Self {
        Self { reads_last_year, ..self }
    }

    pub const fn settings(self, settings: &'static [&'static str]) -> Self {
        Self { settings, ..self }
    }

    pub const fn writes(self, writes: &'static [Data]) -> Self {
        Self { writes, ..self }
    }

    pub const fn only_if(self, switch: Switch) -> Self {
        Self { switch: Some(switch), ..self }
    }

    pub fn is_on(&self, world: &World) -> bool {
        self.switch.unwrap_or_default().iter().all(|(key, values)| {
            let value = setting_value(key, world);
            values.contains(&value.as_str().unwrap_or(&value.to_string()))
        })
    }

    pub fn is_switched_by(&self, key: &str) -> bool {
        self.switch.unwrap_or_default().iter().any(|(switch_key, _)| *switch_key == key)
    }

    /// When it runs, in words such as `environment is site or ecoclimate`. It is empty if that is always.
    pub fn condition(&self) -> String {
        let terms = self.switch.unwrap_or_default().iter();
        terms.map(|(key, values)| format!("{key} is {}", values.join(" or "))).collect::<Vec<_>>().join(", and ")
    }

    /// This year's and last year's.
    pub fn all_reads(&self) -> impl Iterator<Item = Data> + use<> {
        self.reads.iter().chain(self.reads_last_year).copied()
    }

    pub fn written_fields(&self) -> impl Iterator<Item = FieldName> + use<> {
        self.writes.iter().filter_map(|data| data.field())
    }

    /// Whether the declarations put this one before the other. What both write decides nothing.
    fn precedes(&self, other: &Self) -> bool {
        let feeds = self.writes.iter().any(|data| other.reads.contains(data) && !other.writes.contains(data));
        feeds || self.reads_last_year.iter().any(|data| other.writes.contains(data) && !self.writes.contains(data))
    }
}

/// The indices of some processes in the order in which they must run. Where that leaves a choice, they keep the list's
/// order. The error names those that wait for one another.
pub fn running_order(processes: &[&Process]) -> Result<Vec<usize>, Vec<&'static str>> {
    let mut waiting: Vec<usize> = (0..processes.len()).collect();
    let mut order = Vec::new();
    while !waiting.is_empty() {
        let is_ready = |&index: &usize| {
            waiting.iter().all(|&other| {
                let shares_output = processes[other].writes.iter().any(|data| processes[index].writes.contains(data));
                let is_listed_first = other < index && shares_output && !processes[index].precedes(processes[other]);
                other == index || !(processes[other].precedes(processes[index]) || is_listed_first)
            })
        };
        match waiting.iter().position(is_ready) {
            Some(place) => order.push(waiting.remove(place)),
            None => return Err(waiting.iter().map(|&index| processes[index].name).collect()),
        }
    }
    Ok(order)
}

fn setting_value(key: &str, world: &World) -> Value {
    Declaration::named(key).map(|declaration| declaration.value(world)).expect("a process names only declared settings")
}

/// What a process has declared that it reads, as it stood. A kept result holds for as long as these are equal.
///
/// The plants and the sky change with every step, and are left out.
#[derive(Debug, Clone)]
pub struct Inputs {
    /// A weak pointer keeps an address from being reused, and lets the terrain's own cache hold this.
    terrain: Weak<Terrain>,
    climate: Climate,
    settings: Vec<Value>,
    fields: Vec<Option<Arc<Raster>>>,
}

impl Inputs {
    /// `climate` is the one that the process works with, which may be a rounded form of the year's.
    pub fn of(process: &Process, world: &World, climate: Climate) -> Self {
        Self {
            terrain: Arc::downgrade(&world.terrain),
            climate,
            settings: process.settings.iter().map(|key| setting_value(key, world)).collect(),
            fields: process.all_reads().filter_map(Data::field).map(|name| world.fields.get(&name).cloned()).collect(),
        }
    }

    pub fn climate(&self) -> &Climate {
        &self.climate
    }

    pub fn equal_but_for_fields(&self, other: &Self) -> bool {
        self.terrain.ptr_eq(&other.terrain) && self.climate == other.climate && self.settings == other.settings
    }

    /// A hash of these and of a result's rasters. Equality goes by addresses, but this holds in a saved project too.
    pub fn fingerprint<'a>(
        &'a self,
        world: &'a World,
        model_version: &str,
        results: impl Iterator<Item = &'a Raster>,
    ) -> String {
        // The ecoclimate's two fields are the yearly means of these.
        let months = world.weather.ecoclimate.iter().flat_map(|maps| maps.rain_shares.iter().chain(&maps.warming_c));
        let present = months.chain([world.terrain.elevation_m()]).chain(results);
        let rasters: Vec<Option<&Raster>> = self.fields.iter().map(Option::as_deref).chain(present.map(Some)).collect();
        let grids: Vec<_> = rasters.iter().map(|raster| raster.map(|raster| raster.grid)).collect();
        let mut hasher = blake3::Hasher::new();
        serde_json::to_writer(&mut hasher, &(model_version, &self.climate, &self.settings, grids))
            .expect("a hasher accepts any JSON");
        for raster in rasters.into_iter().flatten() {
            hasher.update(cast_slice(&raster.values));
        }
        hasher.finalize().to_hex()[..32].to_owned()
    }
}

impl PartialEq for Inputs {
    fn eq(&self, other: &Self) -> bool {
        let address = |field: &Option<Arc<Raster>>| field.as_ref().map(Arc::as_ptr);
        self.equal_but_for_fields(other) && self.fields.iter().map(address).eq(other.fields.iter().map(address))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIGHT: Data = Data::Field(FieldName::GroundLight);
    const WATER: Data = Data::Field(FieldName::Water);
    const GROW: Process = Process::new("grow", "").reads(&[WATER, Data::Plants]).writes(&[LIGHT, Data::Plants]);
    const RAIN: Process = Process::new("rain", "").reads_last_year(&[LIGHT]).writes(&[WATER]);

    #[test]
    fn a_process_runs_after_what_it_reads_and_before_what_it_reads_from_last_year() {
        let (count, recall) = (Process::new("count", "").reads(&[LIGHT]), Process::new("recall", ""));
        assert_eq!(running_order(&[&count, &GROW, &RAIN, &recall.reads_last_year(&[WATER])]), Ok(vec![3, 2, 1, 0]));
    }

    #[test]
    fn processes_that_write_the_same_thing_keep_the_order_of_the_list() {
        let graze = Process::new("graze", "").reads(&[Data::Plants]).writes(&[Data::Plants]);
        assert_eq!(running_order(&[&GROW, &graze, &RAIN]), Ok(vec![2, 0, 1]));
        assert_eq!(running_order(&[&graze, &GROW, &RAIN]), Ok(vec![0, 2, 1]));
    }

    #[test]
    fn processes_that_wait_for_one_another_are_named() {
        let rain = Process::new("rain", "").reads(&[LIGHT]).writes(&[WATER]);
        assert_eq!(running_order(&[&Process::new("idle", ""), &GROW, &rain]), Err(vec!["grow", "rain"]));
    }
}
