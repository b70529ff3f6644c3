//! The `bench` command.

mod report;

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use ecotone_document::{Error, Simulation};
use ecotone_gpu::Gpu;
use ecotone_lab::bench;
use ecotone_render::Renderer;
use serde_json::{Map, Value};

use self::report::Renders;
use crate::flags::Compute;
use crate::output::{say, warn};
use crate::progress::Bar;
use crate::report::Report;

#[derive(Args)]
pub struct Bench {
    /// All of them but endurance, if none is named
    name: Option<Benchmark>,
    #[arg(long)]
    json: bool,
    /// The landscape's area, or the length of endurance, as a share of the full benchmark's
    #[arg(long, default_value_t = 1.0)]
    scale: f32,
    /// For the site benchmark, in place of a generated one
    #[arg(long, value_name = "FILE")]
    terrain: Option<PathBuf>,
    #[command(flatten)]
    compute: Compute,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Benchmark {
    Growth,
    Render,
    Stroke,
    Site,
    Populate,
    Weather,
    Export,
    Scaling,
    /// It takes over an hour
    Endurance,
}

impl Bench {
    pub fn run(self) -> Result<(), Error> {
        let mut simulation = Simulation::new(self.compute.start()?)?;
        let mut results = Map::new();
        let is_wanted = |one: &&Benchmark| self.name.map_or(**one != Benchmark::Endurance, |name| name == **one);
        for benchmark in Benchmark::value_variants().iter().filter(is_wanted) {
            let result = self.measure(*benchmark, &mut simulation)?;
            match benchmark.to_possible_value().filter(|_| self.json && self.name.is_none()) {
                Some(key) => drop(results.insert(key.get_name().into(), result.parse().unwrap_or_default())),
                None => say(result),
            }
        }
        if !results.is_empty() {
            say(format_args!("{:#}", Value::Object(results)));
        }
        warn(simulation.take_warnings());
        Ok(())
    }

    fn measure(&self, benchmark: Benchmark, simulation: &mut Simulation) -> Result<String, Error> {
        let (json, scale, bar) = (self.json, self.scale, &Bar::new("Measuring"));
        Ok(match benchmark {
            Benchmark::Growth => bench::growth(simulation, scale, bar)?.render(json),
            Benchmark::Render => {
                let renderer = &mut Renderer::new(Gpu::open()?)?;
                let overview = bench::render(renderer, scale, bar)?;
                Renders { overview, woods: bench::woods(renderer, scale, bar)? }.render(json)
            }
            Benchmark::Stroke => bench::stroke(scale, bar)?.render(json),
            Benchmark::Site => bench::site(self.terrain.as_deref(), scale)?.render(json),
            Benchmark::Populate => bench::populate(scale, bar)?.render(json),
            Benchmark::Weather => bench::weather(scale, bar)?.render(json),
            Benchmark::Export => bench::export(scale, bar)?.render(json),
            Benchmark::Scaling => bench::scaling(scale, bar)?.render(json),
            Benchmark::Endurance => bench::endurance(scale, bar)?.render(json),
        })
    }
}
