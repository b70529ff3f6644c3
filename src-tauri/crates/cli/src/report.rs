//! Results as text for people and as JSON for programs.

use std::fmt::Write;

use ecotone_studio::bench::{
    ExportBench, GrowthBench, Latency, PopulateBench, RenderBench, SiteBench, StrokeBench, WeatherBench,
};
use ecotone_studio::validate::Check;
use ecotone_studio::weather::SkyInfo;
use ecotone_studio::{Diff, Info, SnapshotInfo};
use serde::Serialize;

#[derive(Serialize)]
pub struct ProjectInfo {
    #[serde(flatten)]
    pub info: Info,
    pub state_hash: String,
    pub snapshots: Vec<String>,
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

impl Report for GrowthBench {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        writeln!(
            out,
            "growth: {} plants of {} modules in year {} ({})",
            self.plants, self.modules, self.year, self.backend
        )?;
        write!(out, "  {:.3} s a year, {:.2} million modules a second", self.step_s, self.modules_per_s / 1e6)?;
        self.peak_memory_mb.map_or(Ok(()), |peak_mb| write!(out, ", {peak_mb} MB at most"))
    }
}

impl Report for RenderBench {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        writeln!(out, "render: an orbiting overview at {} x {} ({})", self.width_px, self.height_px, self.adapter)?;
        writeln!(out, "  {:.3} s a frame for the bare terrain", self.terrain_s)?;
        writeln!(out, "  {:.3} s with {} plants", self.few_s, self.few_plants)?;
        writeln!(
            out,
            "  {:.3} s with {}: {:.2} times the few, {:.2} times the terrain",
            self.many_s, self.many_plants, self.many_over_few, self.many_over_terrain
        )
    }
}

impl Report for StrokeBench {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        writeln!(out, "stroke: blocking soil on a mask of {0} x {0}, among {1} plants", self.mask_side, self.plants)?;
        let playing = format!("while {} years grew", self.years_grown);
        for (Latency { median_ms, percentile_99_ms, max_ms }, when) in
            [(&self.paused, "paused"), (&self.playing, &playing)]
        {
            writeln!(out, "  {median_ms:.1} ms, 99% under {percentile_99_ms:.1} and at most {max_ms:.1}, {when}")?;
        }
        Ok(())
    }
}

impl Report for SiteBench {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        writeln!(out, "site: a terrain of {} x {} cells", self.columns, self.rows)?;
        writeln!(out, "  {:.3} s for the sun of twelve months", self.sun_s)?;
        writeln!(out, "  {:.3} s to prepare the drainage", self.preparation_s)?;
        writeln!(out, "  {:.3} s to route a rain, which leaves {} cells under lakes", self.routing_s, self.lake_cells)
    }
}

impl Report for WeatherBench {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        writeln!(out, "weather: on the CPU")?;
        for size in [&self.cube].into_iter().chain(&self.sizes) {
            write!(out, "  {:.1} ms for a step of {} cells: ", 1e3 * size.step_s, size.cells)?;
            writeln!(
                out,
                "{:.0} ns a cell, and {:.0} copies of the state",
                1e9 * size.step_s / size.cells as f64,
                size.step_over_copy
            )?;
        }
        writeln!(
            out,
            "  {:.1} s for {} years of the valley in ecoclimate, and {:.1} s in site",
            self.ecoclimate_s, self.years, self.site_s
        )
    }
}

impl Report for ExportBench {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        writeln!(out, "export: the populated Sonoma preset")?;
        for run in &self.runs {
            write!(out, "  {:.2} s for {} plants as {} MB of .{}", run.export_s, run.plants, run.file_mb, run.format)?;
            writeln!(
                out,
                "{}",
                run.extra_memory_mb.map(|own_mb| format!(", with {own_mb} MB more memory")).unwrap_or_default()
            )?;
        }
        Ok(())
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

impl Report for PopulateBench {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        writeln!(out, "populate: the Sonoma preset on the CPU, after {:.2} s of preparation", self.preparation_s)?;
        for size in &self.sizes {
            writeln!(out, "  {:.2} s for {} plants on a square of {:.0} m", size.populate_s, size.plants, size.side_m)?;
        }
        writeln!(out, "  {:.0} ms for a live stroke of 50 m", 1e3 * self.stroke_s)?;
        let millions = self.stand_years_per_s / 1e6;
        writeln!(
            out,
            "  {millions:.1} million plant-years a second in the stand model, after {:.2} s of calibration",
            self.calibration_s
        )?;
        self.peak_memory_mb.map_or(Ok(()), |peak_mb| writeln!(out, "  {peak_mb} MB at most"))
    }
}

#[derive(Serialize)]
pub struct Benchmarks {
    pub growth: GrowthBench,
    pub render: RenderBench,
    pub stroke: StrokeBench,
    pub site: SiteBench,
    pub populate: PopulateBench,
    pub weather: WeatherBench,
    pub export: ExportBench,
}

impl Report for Benchmarks {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        writeln!(
            out,
            "{}",
            [
                self.growth.render(false),
                self.render.render(false),
                self.stroke.render(false),
                self.site.render(false),
                self.populate.render(false),
                self.weather.render(false),
                self.export.render(false)
            ]
            .join("\n")
        )
    }
}

impl Report for Vec<Check> {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        for Check { name, measured, low, high, passed, by_seed, source } in self {
            let seeds: Vec<String> = by_seed.iter().map(|value| format!("{value:.3}")).collect();
            let (verdict, range) = (if *passed { "pass" } else { "FAIL" }, format!("{low} to {high}"));
            writeln!(out, "{verdict}  {name:<56}{measured:>8.3}  in {range:<15} seeds {}  {source}", seeds.join(", "))?;
        }
        let passed = self.iter().filter(|check| check.passed).count();
        writeln!(out, "{passed} of {} checks pass", self.len())
    }
}

pub fn snapshot_line(snapshot: &SnapshotInfo) -> String {
    let from = snapshot.parent.as_ref().map_or(String::new(), |parent| format!(", from {parent}"));
    let note = if snapshot.note.is_empty() { String::new() } else { format!(", {:?}", snapshot.note) };
    format!("{}: year {}, {} plants{from}{note}", snapshot.name, snapshot.year, snapshot.plants)
}
