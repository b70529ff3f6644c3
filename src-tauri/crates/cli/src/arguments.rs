//! The command line's grammar. Commands and flags are a contract: add, but never rename or remove.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use ecotone_document::{FORMATS, Setting};

use crate::bench::Bench;
use crate::export::Export;
use crate::flags::{Compute, numbers};

/// Grows forests on terrain. Positions are metres east and north of the terrain's south-west corner.
#[derive(Parser)]
#[command(name = "ecotone", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print the log on standard error too, with the time that each process takes
    #[arg(long, short, global = true)]
    pub verbose: bool,
    /// Record where the time goes, in Chrome's trace format
    #[arg(long, value_name = "FILE", global = true)]
    pub trace: Option<PathBuf>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Make a project
    New(New),
    /// Describe a project
    Info {
        project: PathBuf,
        #[arg(long)]
        json: bool,
    },
    /// List the settings, the fields, the processes of a year and the export formats
    Describe {
        #[arg(long)]
        json: bool,
    },
    /// Change settings
    #[command(after_help = settings_help())]
    Set {
        project: PathBuf,
        #[arg(required = true, value_name = "KEY=VALUE")]
        settings: Vec<String>,
    },
    /// Replace a mask with an image: north up, stretched over the terrain, white for full
    Paint {
        project: PathBuf,
        #[arg(long)]
        layer: Layer,
        /// The species whose share is painted
        #[arg(long, value_name = "ID", required_if_eq("layer", "share"))]
        species: Option<String>,
        #[arg(long, value_name = "IMAGE")]
        from: PathBuf,
    },
    /// Take the climate from a table of twelve months, or from a NOAA, DWD, Open-Meteo, Meteostat or EPW file
    Climate {
        project: PathBuf,
        #[arg(long, value_name = "FILE")]
        from: PathBuf,
        /// Its id or name, if the file has several
        #[arg(long, value_name = "NAME")]
        station: Option<String>,
    },
    /// Set out seedlings from a list with the columns species,x_m,y_m
    Plant {
        project: PathBuf,
        #[arg(long, value_name = "CSV")]
        from: PathBuf,
    },
    /// Add the species of a JSON library, or replace those with the same ids
    Species {
        project: PathBuf,
        #[arg(long, value_name = "JSON")]
        from: PathBuf,
    },
    /// Give a species your own picture of a leaf or of its bark, or take it away
    Image {
        project: PathBuf,
        /// The species' id
        species: String,
        part: ImagePart,
        /// A PNG, JPEG, TIFF, EXR, TGA, WebP, GIF or BMP
        #[arg(long, value_name = "IMAGE", required_unless_present = "clear")]
        from: Option<PathBuf>,
        /// Go back to the built-in look
        #[arg(long, conflicts_with = "from")]
        clear: bool,
    },
    /// Add and remove boxes that plants grow around
    Obstacle {
        project: PathBuf,
        #[command(subcommand)]
        action: ObstacleAction,
    },
    /// Cut, throw down or kill plants
    Disturb {
        project: PathBuf,
        kind: Disturbance,
        /// [default: the whole terrain]
        #[arg(long, value_name = "X,Y,W,H", value_parser = numbers::<4>, allow_hyphen_values = true)]
        area: Option<[f32; 4]>,
        /// The share of the plants there that is struck, from 0 to 1
        #[arg(long, default_value_t = 1.0, allow_negative_numbers = true)]
        share: f32,
    },
    /// Run time forward. Ctrl-C stops, and saves the finished years
    Grow {
        project: PathBuf,
        #[arg(long, allow_negative_numbers = true)]
        years: u32,
        #[command(flatten)]
        compute: Compute,
    },
    /// Replace the plants with a mature forest, by the painted density
    Populate(Populate),
    /// List the tiles of a terrain, which `populate` and `export` take as separate jobs
    Tiles {
        project: PathBuf,
        /// Their side
        #[arg(long, value_name = "N", allow_negative_numbers = true)]
        tile_m: f32,
        #[arg(long)]
        json: bool,
    },
    /// Make clouds, or let those that are there run on. Ctrl-C stops and saves
    Weather {
        project: PathBuf,
        /// Start anew with the air of fog, stratus, stratocumulus, cumulus or cumulonimbus
        sky: Option<String>,
        /// [default: as long as that sky takes to form, or 30]
        #[arg(long, value_name = "N", allow_negative_numbers = true)]
        minutes: Option<f32>,
        /// Remove the clouds
        #[arg(long, conflicts_with_all = ["sky", "minutes"])]
        clear: bool,
        #[command(flatten)]
        compute: Compute,
    },
    /// Learn a canopy style from lidar. Ctrl-C stops and saves
    Train(Train),
    /// Keep, bring back and compare versions
    Snapshot {
        project: PathBuf,
        #[command(subcommand)]
        action: SnapshotAction,
    },
    /// Verify the working state and every snapshot
    Check { project: PathBuf },
    /// Write a scene, plants, maps, a field, the species or the clouds, as the file's ending says
    #[command(after_help = formats_help())]
    Export(Export),
    /// Take a picture (.png, .jpg, or .exr with linear light, depth, normals and species)
    Render(Render),
    /// Take pictures of the built-in species and presets
    Gallery {
        folder: PathBuf,
        /// Ids of species and presets, or `views` for ten landscapes to hold against photographs [default: all]
        names: Vec<String>,
        #[arg(long, default_value_t = 6)]
        samples: u32,
    },
    /// Run the ecological experiments. The exit code is 1 if a check fails that is no known miss
    Validate {
        /// All of them if none is named
        name: Option<String>,
        #[arg(long)]
        json: bool,
        /// Write each experiment's plots there, as SVG, and any pictures as JPEG
        #[arg(long, value_name = "FOLDER")]
        plots: Option<PathBuf>,
        /// One seed in place of three, on less ground or for fewer years
        #[arg(long)]
        quick: bool,
    },
    /// Measure speed
    Bench(Bench),
}

#[derive(Args)]
pub struct New {
    pub project: PathBuf,
    /// The landscape to start from [default: valley]
    #[arg(long, value_name = "NAME")]
    pub preset: Option<String>,
    /// GeoTIFF, ESRI ASCII, .hgt, PNG, EXR or RAW, in place of the preset's terrain
    #[arg(long, value_name = "FILE")]
    pub terrain: Option<PathBuf>,
    /// The size of the terrain's cells
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub cell_m: Option<f32>,
    /// The elevations of black and white in an image, or of the lowest and highest cell of another file
    #[arg(long, value_name = "LO,HI", value_parser = numbers::<2>, allow_hyphen_values = true)]
    pub height_m: Option<[f32; 2]>,
    /// The terrain's width
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub size_m: Option<f32>,
    /// The file's heights are feet
    #[arg(long)]
    pub feet: bool,
    /// Of a RAW file that is not square
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub columns: Option<usize>,
    /// Keep this part of the file, in metres from its south-west corner
    #[arg(long, value_name = "X,Y,W,H", value_parser = numbers::<4>, allow_hyphen_values = true)]
    pub crop: Option<[f32; 4]>,
    /// Give it square cells of this size
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub resample_m: Option<f32>,
    /// Smooth the terraces of coarse heights away
    #[arg(long)]
    pub smooth: bool,
    /// Negative in the south
    #[arg(long, value_name = "DEG", allow_negative_numbers = true)]
    pub latitude: Option<f32>,
    /// A table of twelve months, or a NOAA, DWD, Open-Meteo, Meteostat or EPW file
    #[arg(long, value_name = "FILE")]
    pub climate: Option<PathBuf>,
    /// Its id or name, if the climate's file has several
    #[arg(long, value_name = "NAME", requires = "climate")]
    pub station: Option<String>,
    /// Species ids, in place of the preset's
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    pub species: Option<Vec<String>>,
    /// Where plants grow branch by branch [default: the middle 500 x 500 m]
    #[arg(long, value_name = "X,Y,W,H", value_parser = numbers::<4>, allow_hyphen_values = true)]
    pub region: Option<[f32; 4]>,
    /// Chooses the generated terrain and every random event  [default: the preset's]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub seed: Option<u64>,
    /// Replace the project if it exists
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct Populate {
    pub project: PathBuf,
    /// The most, whatever is painted  [default: the setting's]
    #[arg(long)]
    pub density: Option<Density>,
    /// Measured heights above the ground, in place of the learned style
    #[arg(long, value_name = "CHM")]
    pub canopy: Option<PathBuf>,
    /// Space the understorey as its simulation does, which takes longer
    #[arg(long)]
    pub refine: bool,
    /// Write a new project, without the snapshots, and only read this one
    #[arg(long, value_name = "FILE")]
    pub into: Option<PathBuf>,
    /// Replace that project if it exists
    #[arg(long, requires = "into")]
    pub force: bool,
    /// Only this tile, as `ecotone tiles` numbers it
    #[arg(long, value_name = "NUMBER", requires_all = ["tile_m", "into"], allow_negative_numbers = true)]
    pub tile: Option<u32>,
    /// The tiles' side
    #[arg(long, value_name = "N", requires = "tile", allow_negative_numbers = true)]
    pub tile_m: Option<f32>,
    #[command(flatten)]
    pub compute: Compute,
}

#[derive(Args)]
pub struct Render {
    pub project: PathBuf,
    pub out: PathBuf,
    #[arg(long, default_value = "overview")]
    pub view: View,
    #[arg(long, value_name = "PIXELS", default_value_t = 1280, allow_negative_numbers = true)]
    pub width: u32,
    #[arg(long, value_name = "PIXELS", default_value_t = 720, allow_negative_numbers = true)]
    pub height: u32,
    /// More samples give smoother edges
    #[arg(long, default_value_t = 6, allow_negative_numbers = true)]
    pub samples: u32,
    /// Where the camera stands, in place of a view. H is the height above the ground
    #[arg(long, value_name = "X,Y,H", value_parser = numbers::<3>, allow_hyphen_values = true, requires = "target", conflicts_with = "view")]
    pub eye: Option<[f32; 3]>,
    /// What it looks at
    #[arg(long, value_name = "X,Y,H", value_parser = numbers::<3>, allow_hyphen_values = true, requires = "eye")]
    pub target: Option<[f32; 3]>,
    /// Take numbered frames while a copy of the landscape grows for so long
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub years: Option<u32>,
    /// [default: one for each year]
    #[arg(long, value_name = "N", requires = "years", allow_negative_numbers = true)]
    pub frames: Option<u32>,
    /// For each colour: 8 or 16 in a PNG, and 16 or 32 in an EXR  [default: the fewest]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub bits: Option<u32>,
    /// Write depth, normals and species as PNGs beside the picture. An EXR always holds them
    #[arg(long)]
    pub passes: bool,
    /// End the land at the terrain's edge
    #[arg(long)]
    pub no_horizon: bool,
}

#[derive(Args)]
pub struct Train {
    /// The style's file. The state of the training is kept beside it
    pub out: PathBuf,
    /// A terrain and its canopy's height above the ground. Give it once for each scan
    #[arg(long, num_args = 2, value_names = ["DEM", "CHM"], required_unless_present = "canopy")]
    pub pair: Vec<PathBuf>,
    /// A canopy that has no terrain
    #[arg(long, value_name = "CHM")]
    pub canopy: Vec<PathBuf>,
    /// The steps to have done in all
    #[arg(long, default_value_t = 6_000, allow_negative_numbers = true)]
    pub steps: u32,
    /// Go on from where an earlier run stopped
    #[arg(long)]
    pub resume: bool,
    /// The scans lie south of the equator
    #[arg(long)]
    pub southern: bool,
}

#[derive(Subcommand)]
pub enum SnapshotAction {
    /// Keep the working state under a name
    Save {
        name: String,
        #[arg(long, value_name = "TEXT")]
        note: Option<String>,
    },
    /// Replace the working state with a snapshot
    Restore { name: String },
    /// Remove a snapshot and give its space back
    Delete { name: String },
    /// List the snapshots, oldest first
    List,
    /// Say what changed from one snapshot to another
    Diff {
        a: String,
        b: String,
        #[arg(long)]
        json: bool,
    },
}

#[derive(Subcommand)]
pub enum ObstacleAction {
    /// Stand a box on the ground
    Add {
        /// The middle of its floor
        #[arg(long, value_name = "X,Y", value_parser = numbers::<2>, allow_hyphen_values = true)]
        at: [f32; 2],
        #[arg(long, value_name = "W,D,H", value_parser = numbers::<3>, allow_hyphen_values = true)]
        size: [f32; 3],
        /// Its turn clockwise from north
        #[arg(long, value_name = "DEG", default_value_t = 0.0, allow_negative_numbers = true)]
        heading: f32,
    },
    /// Remove them all
    Clear,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Disturbance {
    /// Take the plants away
    ClearCut,
    /// Throw tall trees down with the wind
    Windthrow,
    /// Leave them standing dead
    Kill,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Layer {
    Blocked,
    Density,
    SoilQuality,
    /// Greys of 20%, 40% and so on are loam, sand, clay, crusted and stony soil
    SoilType,
    Crop,
    /// The share of the ground that is kept for one species
    Share,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ImagePart {
    /// One leaf with its stalk at the bottom, on a clear or a plain background
    Leaf,
    /// A patch of bark with the grain running up it
    Bark,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Density {
    Sparse,
    Dense,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum View {
    /// The detail region from above
    Overview,
    /// The detail region as a map, north up
    Top,
    /// From a walker's height
    Ground,
    /// The whole terrain from above
    Terrain,
    /// Across the terrain to the clouds
    Sky,
}

fn settings_help() -> String {
    let lines =
        Setting::DECLARATIONS.iter().map(|setting| format!("  {:<23}{}\n", setting.name, setting.accepted_values()));
    format!("Keys:\n{}\n`ecotone describe` says what each means.", lines.collect::<String>())
}

fn formats_help() -> String {
    let lines = FORMATS.iter().map(|format| {
        let needs = format.needs.map_or(String::new(), |choice| format!(", with {}", choice.words()));
        format!("  {:<17}{}{needs}\n", format!(".{}", format.endings.join(" .")), format.label)
    });
    format!("Formats:\n{}", lines.collect::<String>())
}
