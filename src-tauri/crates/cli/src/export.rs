//! The `export` command, whose flags are a contract like the rest.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use ecotone_document::fields::When;
use ecotone_document::{self as studio, Error};
use ecotone_world::{World, refuse};

use crate::flags::numbers;
use crate::output::say;
use crate::progress::Bar;

#[derive(Args)]
pub struct Export {
    pub project: PathBuf,
    pub out: PathBuf,
    /// Such as elevation_m, canopy_height_m, sun_hours, soil_water_mm or a mask. A wrong name lists them all
    #[arg(long, value_name = "NAME")]
    field: Option<String>,
    /// 1 to 12, for a field that changes over the year
    #[arg(long, requires = "field", allow_negative_numbers = true)]
    month: Option<usize>,
    /// 1 to 365. Without the daily water cycle it gives that day's month
    #[arg(long, requires = "field", conflicts_with = "month", allow_negative_numbers = true)]
    day: Option<usize>,
    /// Makes a .csv that engine's point list, and a .png, .r16 or .raw its heightmap with the weight maps
    #[arg(long)]
    engine: Option<Engine>,
    /// The side of the maps  [default: the engine's next above the terrain's cells]
    #[arg(long, value_name = "PIXELS", allow_negative_numbers = true)]
    size: Option<u32>,
    /// Makes a .csv the branch skeletons
    #[arg(long)]
    skeletons: bool,
    /// This plant alone
    #[arg(long, value_name = "ID", allow_negative_numbers = true)]
    plant: Option<u64>,
    /// Plants that keep their own geometry in a scene
    #[arg(long, value_name = "ID,ID", value_delimiter = ',', allow_negative_numbers = true)]
    heroes: Vec<u64>,
    /// So do all locked plants
    #[arg(long)]
    locked_heroes: bool,
    /// The level of detail in .usda and .obj: 0 for twigs, 1 for boughs, 2 for clumps
    #[arg(long, default_value_t = 0, allow_negative_numbers = true)]
    lod: u8,
    /// Leave the terrain out of a scene
    #[arg(long)]
    no_terrain: bool,
    /// Only this part of the terrain
    #[arg(long, value_name = "X,Y,W,H", value_parser = numbers::<4>, allow_hyphen_values = true)]
    region: Option<[f32; 4]>,
    #[arg(long)]
    layer: Option<Layer>,
    /// Only these
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    species: Vec<String>,
    /// The standing dead too, in a scene or a point list
    #[arg(long)]
    dead: bool,
    /// A file for each square of this side
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    tile_m: Option<f32>,
    /// Only this one of them, as `ecotone tiles` numbers it
    #[arg(long, value_name = "NUMBER", requires = "tile_m", allow_negative_numbers = true)]
    tile: Option<u32>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Engine {
    Unreal,
    Unity,
    Godot,
    Houdini,
}

#[derive(Clone, Copy, ValueEnum)]
enum Layer {
    Canopy,
    Understorey,
}

impl Export {
    pub fn run(self, world: &World) -> Result<(), Error> {
        let choices = studio::Export {
            region_m: self.region,
            layer: self.layer.map(|layer| match layer {
                Layer::Canopy => studio::PlantLayer::Canopy,
                Layer::Understorey => studio::PlantLayer::Understorey,
            }),
            species: self.species,
            dead: self.dead,
            tile_m: self.tile_m,
            tile: self.tile,
            engine: self.engine.map(|engine| match engine {
                Engine::Unreal => studio::Engine::Unreal,
                Engine::Unity => studio::Engine::Unity,
                Engine::Godot => studio::Engine::Godot,
                Engine::Houdini => studio::Engine::Houdini,
            }),
            size: self.size,
            skeletons: self.skeletons,
            heroes: self.heroes,
            locked_heroes: self.locked_heroes,
            plant: self.plant,
            lod: self.lod,
            without_terrain: self.no_terrain,
        };
        let bar = Bar::new("Exporting");
        if self.field.is_none() {
            let figures = choices.write(world, &self.out, &bar)?;
            drop(bar);
            figures.into_iter().for_each(say);
            return Ok(());
        }
        if choices != studio::Export::default() {
            refuse!("a field goes out whole: leave the other choices out, or the field");
        }
        let when = self.month.map(When::Month).or(self.day.map(When::Day)).unwrap_or(When::Year);
        studio::export_at(world, &self.out, self.field.as_deref(), when, &bar)
    }
}
