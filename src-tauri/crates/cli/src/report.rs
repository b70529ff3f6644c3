//! Results as text for people and as JSON for programs.

use std::collections::BTreeMap;
use std::fmt::Write;

use ecotone_document::weather::SkyInfo;
use ecotone_document::{Diff, Info, SnapshotInfo, setting_values};
use ecotone_lab::validate::{Basis, Check, Finding, Tally, Verdict};
use ecotone_world::World;
use serde::Serialize;
use serde_json::Value;

#[derive(Serialize)]
pub struct ProjectInfo {
    #[serde(flatten)]
    info: Info,
    /// The declared settings that `Info` has no key for.
    #[serde(flatten)]
    other_settings: BTreeMap<&'static str, Value>,
    state_hash: String,
    snapshots: Vec<String>,
}

impl ProjectInfo {
    pub fn new(world: &World, snapshots: Vec<String>) -> Self {
        let (info, mut other_settings) = (Info::of(world), setting_values(world));
        let known = serde_json::to_value(&info).unwrap_or_default();
        let has_key =
            |key: &str| [&known, &known["climate"], &known["species"][0]].iter().any(|part| part.get(key).is_some());
        other_settings.retain(|key, value| !value.is_null() && !has_key(key));
        Self { info, other_settings, state_hash: world.state_hash(), snapshots }
    }
}

pub trait Report: Serialize {
    fn write_text(&self, out: &mut String) -> std::fmt::Result;

    fn render(&self, json: bool) -> String {
        if json {
            return serde_json::to_string_pretty(self).expect("a report is plain data");
        }
        let mut text = String::new();
        self.write_text(&mut text).expect("a string accepts any text");
        text.trim_end().to_owned()
    }
}

impl Report for ProjectInfo {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        let Info { year, plants, modules, terrain, climate, region: [x, y, width, depth], species, .. } = &self.info;
        writeln!(out, "Year       {year}")?;
        writeln!(out, "Plants     {plants}, of {modules} modules")?;
        write!(
            out,
            "Terrain    {:.0} x {:.0} m in {} x {} cells, ",
            terrain.width_m, terrain.depth_m, terrain.columns, terrain.rows
        )?;
        writeln!(out, "{:.0} to {:.0} m high", terrain.min_m, terrain.max_m)?;
        writeln!(out, "Region     {width:.0} x {depth:.0} m from {x:.0}, {y:.0}")?;
        write!(
            out,
            "Climate    {:.1} °C and {:.0} mm a year ",
            climate.mean_temperature_c, climate.yearly_precipitation_mm
        )?;
        writeln!(out, "at {:.0} m, latitude {:.1}°", climate.reference_elevation_m, climate.latitude_deg)?;
        writeln!(
            out,
            "Snapshots  {}",
            if self.snapshots.is_empty() { "none".to_owned() } else { self.snapshots.join(", ") }
        )?;
        writeln!(out, "State      {}\n", self.state_hash)?;
        writeln!(
            out,
            "{:<24}{:>9}{:>9}{:>9}{:>10}{:>10}{:>9}",
            "Species", "plants", "modules", "mean m", "tallest m", "wood m³", "climate"
        )?;
        for one in species {
            write!(
                out,
                "{:<24}{:>9}{:>9}{:>9.1}{:>10.1}",
                one.id, one.plants, one.modules, one.mean_height_m, one.max_height_m
            )?;
            writeln!(out, "{:>10.0}{:>8.0}%", one.wood_m3, 100.0 * one.adaptation)?;
        }
        Ok(())
    }
}

impl Report for Diff {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        writeln!(out, "year: {} to {}", self.year[0], self.year[1])?;
        writeln!(
            out,
            "plants: {} to {} ({} new, {} dead, {} grown)",
            self.plants[0], self.plants[1], self.new, self.dead, self.grown
        )?;
        for (id, [before, after]) in &self.species {
            writeln!(out, "  {id}: {before} to {after}")?;
        }
        for (key, [before, after]) in &self.settings {
            writeln!(out, "{key}: {before} to {after}")?;
        }
        let fields = self.fields.iter().copied().chain(self.obstacles.then_some("obstacles")).map(str::to_owned);
        let shares = self.shares.iter().map(|id| format!("share:{id}"));
        fields.chain(shares).chain(self.edited_species.clone()).try_for_each(|name| writeln!(out, "{name}: changed"))
    }
}

impl Report for SkyInfo {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        write!(out, "After {:.0} minutes: ", self.minutes)?;
        let Some([base_m, top_m]) = self.cloud_m else { return write!(out, "no cloud") };
        write!(
            out,
            "{:.0}% cloud from {base_m:.0} to {top_m:.0} m{}",
            100.0 * self.cover,
            if self.is_raining { ", with rain" } else { "" }
        )
    }
}

#[derive(Serialize)]
pub struct TileInfo {
    pub number: u32,
    pub column: u32,
    pub row: u32,
    pub region: [f32; 4],
}

impl Report for Vec<TileInfo> {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        self.iter().try_for_each(|TileInfo { number, column, row, region: [x, y, width, depth] }| {
            writeln!(out, "{number}\tx{column}_y{row}\t{x},{y},{width},{depth}")
        })
    }
}

impl Report for Vec<Finding> {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        for Finding { check, basis, verdict, .. } in self {
            let Check { name, measured, low, high, by_seed, source, .. } = check;
            let verdict = match verdict {
                Verdict::Pass => "pass",
                Verdict::KnownMiss => "MISS",
                _ => "FAIL",
            };
            let seeds: Vec<String> = by_seed.iter().map(|value| format!("{value:.3}")).collect();
            write!(out, "{verdict}  {name:<60}{measured:>8.3}  in {:<15} ", format!("{low} to {high}"))?;
            writeln!(out, "{:<10} seeds {}  {source}", basis.label(), seeds.join(", "))?;
        }
        writeln!(out, "\n{:<42}{:>6}{:>12}{:>6}", "Rests on", "pass", "known miss", "fail")?;
        for (basis, meaning) in [
            (Basis::HeldOut, "measurements kept out of tuning"),
            (Basis::Tuned, "measurements tuned to"),
            (Basis::OwnRange, "a range that we chose"),
            (Basis::Plumbing, "true by construction"),
        ] {
            let Tally { passed, known_misses, failed, .. } = Tally::of(self.iter().filter(|one| one.basis == basis));
            writeln!(out, "{:<42}{passed:>6}{known_misses:>12}{failed:>6}", format!("{}: {meaning}", basis.label()))?;
        }
        for Finding { check, verdict, known_miss, .. } in self {
            let Some(reason) = known_miss else { continue };
            let heading = match verdict {
                Verdict::Pass => "A known miss that passed in this run",
                Verdict::KnownMiss => "Known miss",
                _ => "A known miss that has become worse",
            };
            write!(out, "\n{heading}: {}\n  {reason}\n", check.name)?;
        }
        writeln!(out, "\n{} of {} checks pass", Tally::of(self).passed, self.len())
    }
}

pub fn snapshot_line(snapshot: &SnapshotInfo) -> String {
    let from = snapshot.parent.as_ref().map_or(String::new(), |parent| format!(", from {parent}"));
    let note = if snapshot.note.is_empty() { String::new() } else { format!(", {:?}", snapshot.note) };
    format!("{}: year {}, {} plants{from}{note}", snapshot.name, snapshot.year, snapshot.plants)
}
