//! The benchmarks' results as text.

use std::fmt::Write;

use ecotone_lab::bench::{
    EnduranceBench, ExportBench, GrowthBench, Latency, PopulateBench, RenderBench, ScalingBench, SiteBench,
    StrokeBench, WeatherBench, WoodView,
};
use serde::Serialize;

use crate::report::Report;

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

#[derive(Serialize)]
pub struct Renders {
    #[serde(flatten)]
    pub overview: RenderBench,
    pub woods: Vec<WoodView>,
}

impl Report for Renders {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        self.overview.write_text(out)?;
        for view in &self.woods {
            write!(out, "  {:.3} s a sample inside {} in year {}: ", view.sample_s, view.preset, view.year)?;
            writeln!(
                out,
                "{:.2} times its bare ground, and {:.3} s the first",
                view.sample_over_bare, view.first_sample_s
            )?;
        }
        Ok(())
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
                run.extra_memory_mb.map(|extra_mb| format!(", with {extra_mb} MB more memory")).unwrap_or_default()
            )?;
        }
        Ok(())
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

impl Report for ScalingBench {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        writeln!(out, "scaling: the usual size and ten times its area, on the CPU")?;
        for work in &self.works {
            let ([usual, large], name) = (&work.runs, work.name);
            write!(out, "  {name:<9}{:>8} to {:>8} plants, ", usual.plants, large.plants)?;
            write!(out, "{:.3} to {:.3} s ({:.1} times)", usual.time_s, large.time_s, work.time_ratio)?;
            if let (Some(usual_mb), Some(large_mb), Some(ratio)) =
                (usual.peak_memory_mb, large.peak_memory_mb, work.memory_ratio)
            {
                write!(out, ", {usual_mb} to {large_mb} MB ({ratio:.1} times)")?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

impl Report for EnduranceBench {
    fn write_text(&self, out: &mut String) -> std::fmt::Result {
        writeln!(out, "endurance: the most memory in each tenth of a run, in MB")?;
        writeln!(out, "  {:?} in {} years of the valley", self.growing_mb, self.years)?;
        writeln!(
            out,
            "  {:?} in {} strokes and {} undos, over {:.0} minutes",
            self.painting_mb, self.strokes, self.undos, self.minutes
        )
    }
}
