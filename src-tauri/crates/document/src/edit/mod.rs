//! The changes that an artist makes to a world.

mod brush;
mod masks;
mod obstacles;
mod plants;
mod roads;
mod spares;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ecotone_formats::{TerrainEdits, TerrainScale, read_edited_terrain};
use ecotone_site::Site;
use ecotone_world::{Invalid, Mask, Progress, Region, Settings, Species, Unwatched, World, refuse};
use glam::Vec2;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub use self::brush::{Brush, Tool, prepare_planting};
pub use self::obstacles::Placement;
pub use self::plants::PlantChange;
pub use self::roads::smoothed;
use crate::populate::{self, Preparation};
use crate::{Backend, Error, Populate, Setting, Warnings, setting, weather};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Edit {
    Set {
        settings: Vec<Setting>,
    },
    /// Replaces a mask with an image, north up and stretched over the terrain.
    Paint {
        layer: Layer,
        image: PathBuf,
    },
    /// Sets out the seedlings of a CSV list.
    Plant {
        list: PathBuf,
    },
    /// Stands a box of a width, a depth and a height on the ground.
    AddObstacle {
        centre_m: [f32; 2],
        size_m: [f32; 3],
        heading_deg: f32,
    },
    ClearObstacles,
    /// Strikes a share of the plants in an area (X, Y, width, depth), or on the whole terrain.
    Disturb {
        kind: Disturbance,
        area_m: Option<[f32; 4]>,
        share: f32,
    },
    /// Starts again at year 0 on another terrain, with the same climate and species.
    ImportTerrain {
        path: PathBuf,
        cell_m: Option<f32>,
        height_m: Option<[f32; 2]>,
    },
    /// The same, with changes on the way in.
    ImportEditedTerrain {
        path: PathBuf,
        cell_m: Option<f32>,
        height_m: Option<[f32; 2]>,
        edits: TerrainEdits,
    },
    /// A dab, or a piece of a drag. Each point is x and y in metres, and the pen's pressure from 0 to 1.
    Stroke {
        tool: Tool,
        brush: Brush,
        points: Vec<[f32; 3]>,
    },
    /// Blocks a smooth track through the points.
    Road {
        points_m: Vec<[f32; 2]>,
        width_m: f32,
    },
    /// Paints all ground whose slope and elevation lie in these ranges.
    Fill {
        mask: Mask,
        value: f32,
        slope_deg: [f32; 2],
        elevation_m: [f32; 2],
    },
    /// Replaces any mask with an image, as `Paint` does, or clears it.
    ReplaceMask {
        mask: Mask,
        image: Option<PathBuf>,
    },
    ChangePlant {
        #[ts(type = "number")]
        id: u64,
        change: PlantChange,
    },
    /// Replaces an obstacle, counted from 0, or removes it.
    ChangeObstacle {
        index: usize,
        to: Option<Placement>,
    },
    /// Replaces the species with the same ids, whose plants stay, and adds the rest.
    PutSpecies {
        species: Vec<Species>,
    },
    /// Replaces all plants but the locked ones with a mature forest.
    Populate(Populate),
    /// Lets the sky run on, or start if there is none.
    RunWeather {
        minutes: f32,
    },
    ClearSky,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Layer {
    Blocked,
    Density,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Disturbance {
    ClearCut,
    Windthrow,
    Kill,
}

impl Edit {
    /// The world after the edit. A refused edit has changed nothing.
    pub fn apply(&self, before: &World) -> Result<(World, Warnings), Error> {
        self.apply_watched(before, &Unwatched)
    }

    pub fn apply_watched(&self, before: &World, progress: &dyn Progress) -> Result<(World, Warnings), Error> {
        let mut world = before.clone();
        let warnings = self.apply_in_place(&mut world, progress)?;
        if progress.cancelled() { Err(Error::Cancelled) } else { Ok((world, warnings)) }
    }

    /// A refusal may leave the world half changed.
    pub fn apply_in_place(&self, world: &mut World, progress: &dyn Progress) -> Result<Warnings, Error> {
        let mut warnings = Warnings::new();
        match *self {
            Self::Set { ref settings } => {
                let removed =
                    settings.iter().map(|setting| setting::apply(setting, world)).sum::<Result<usize, _>>()?;
                warnings.extend(counted(removed, "removed, since their species is no longer in the project"));
                if settings.iter().any(setting::switches_ecoclimate) {
                    world.check_settings()?;
                    weather::refresh(world)?;
                }
            }
            Self::Paint { layer, ref image } => warnings = masks::replace(world, &layer.into(), Some(image))?,
            Self::ReplaceMask { ref mask, ref image } => warnings = masks::replace(world, mask, image.as_deref())?,
            Self::Stroke { ref tool, brush, ref points } => {
                brush.draw(world, tool, points)?;
                if self.repopulates(world) {
                    populate::update_along(world, points, brush.radius_m)?;
                }
            }
            Self::Populate(ref populate) => {
                warnings = populate.apply_on(populate.backend.open()?.as_ref(), world, progress)?
            }
            Self::Road { ref points_m, width_m } => roads::lay(world, points_m, width_m)?,
            Self::Fill { ref mask, value, slope_deg, elevation_m } => {
                warnings = masks::fill(world, mask, value, slope_deg, elevation_m)?
            }
            Self::Plant { ref list } => {
                Site::on_cpu().refresh(world)?;
                warnings = plants::plant_list(world, list)?
            }
            Self::ChangePlant { id, change } => change.apply(world, id)?,
            Self::Disturb { kind, area_m, share } => warnings = plants::disturb(world, kind, area_m, share)?,
            Self::AddObstacle { centre_m, size_m, heading_deg } => {
                warnings = obstacles::add(world, Placement { centre_m, size_m, heading_deg })?
            }
            Self::ChangeObstacle { index, to } => warnings = obstacles::change(world, index, to)?,
            Self::RunWeather { minutes } => warnings = weather::run(world, minutes, Backend::Auto, progress)?,
            Self::ClearSky => world.weather.sky = None,
            Self::ClearObstacles => world.obstacles.clear(),
            Self::PutSpecies { ref species } => put_species(world, species)?,
            Self::ImportTerrain { ref path, cell_m, height_m } => {
                warnings =
                    import_terrain(world, path, &TerrainScale { cell_m, width_m: None, height_m }, &Default::default())?
            }
            Self::ImportEditedTerrain { ref path, cell_m, height_m, ref edits } => {
                warnings = import_terrain(world, path, &TerrainScale { cell_m, width_m: None, height_m }, edits)?
            }
        }
        world.check_settings()?;
        Ok(warnings)
    }

    pub fn replaces_terrain(&self) -> bool {
        matches!(self, Self::ImportTerrain { .. } | Self::ImportEditedTerrain { .. })
    }

    pub fn repopulates(&self, world: &World) -> bool {
        world.settings.populate.live_update
            && matches!(self, Self::Stroke { tool: Tool::Paint { mask: Mask::Density | Mask::Share { .. }, .. }, .. })
    }

    /// Whether it has to wait for the understorey's statistics.
    pub fn needs_preparation(&self, world: &World) -> bool {
        self.repopulates(world) && Preparation::close_enough_for_stroke(world).is_none()
    }

    /// Whether it is done in a moment, and means the same a year later.
    pub fn is_light(&self) -> bool {
        match self {
            Self::Set { settings } => !settings.iter().any(|one| {
                setting::switches_ecoclimate(one) || matches!(one, Setting::Region(_) | Setting::Species(_))
            }),
            _ => matches!(self, Self::Stroke { .. }),
        }
    }

    /// What Undo calls it.
    pub fn label(&self) -> &'static str {
        match self {
            Self::Set { settings } => settings.first().map_or("Settings", |setting| setting.declaration().undo),
            Self::Paint { .. } | Self::ReplaceMask { image: Some(_), .. } => "Import mask",
            Self::ReplaceMask { image: None, .. } => "Clear mask",
            Self::Stroke { tool: Tool::Paint { .. }, .. } => "Paint",
            Self::Stroke { tool: Tool::Plant { .. }, .. } | Self::Plant { .. } => "Plant",
            Self::Stroke { tool: Tool::Erase { .. }, .. } => "Erase",
            Self::Stroke { tool: Tool::Thin { .. }, .. } => "Thin",
            Self::Road { .. } => "Road",
            Self::Fill { .. } => "Fill",
            Self::ChangePlant { change: PlantChange::Remove, .. } => "Delete plant",
            Self::ChangePlant { change: PlantChange::Move { .. }, .. } => "Move plant",
            Self::ChangePlant { change: PlantChange::Lock { .. }, .. } => "Lock",
            Self::Disturb { .. } => "Disturbance",
            Self::AddObstacle { .. } | Self::ChangeObstacle { .. } | Self::ClearObstacles => "Obstacle",
            Self::PutSpecies { .. } => "Species",
            Self::Populate(_) => "Populate",
            Self::RunWeather { .. } | Self::ClearSky => "Weather",
            Self::ImportTerrain { .. } | Self::ImportEditedTerrain { .. } => "Import terrain",
        }
    }
}

impl From<Layer> for Mask {
    fn from(layer: Layer) -> Self {
        match layer {
            Layer::Blocked => Self::Blocked,
            Layer::Density => Self::Density,
        }
    }
}

fn counted(plants: usize, fate: &str) -> impl Iterator<Item = String> {
    (plants > 0)
        .then(|| format!("{plants} {} {fate}", if plants == 1 { "plant was" } else { "plants were" }))
        .into_iter()
}

fn off_terrain(world: &World, point_m: Vec2) -> Invalid {
    let ([x, y], [width, depth]) = (point_m.to_array(), world.terrain.size_m().to_array());
    Invalid(format!("{x}, {y} is off the terrain of {width} x {depth} m: give metres from its south-west corner"))
}

fn put_species(world: &mut World, new: &[Species]) -> Result<(), Invalid> {
    let mut species = world.species.to_vec();
    for one in new {
        if one.id != Species::id_from(&one.id) {
            refuse!("{:?} cannot be a species' id: use {:?}", one.id, Species::id_from(&one.id));
        }
        crate::species::check_extensions(one)?;
        match species.iter_mut().find(|known| known.id == one.id) {
            Some(known) => *known = one.clone(),
            None => species.push(one.clone()),
        }
    }
    world.species = species.into();
    Ok(())
}

fn import_terrain(
    world: &mut World,
    path: &Path,
    scale: &TerrainScale,
    edits: &TerrainEdits,
) -> Result<Warnings, Error> {
    let imported = read_edited_terrain(path, scale, edits)?;
    world.climate.reference_elevation_m = imported.terrain.median_m();
    world.climate.latitude_deg = imported.latitude_deg.unwrap_or(world.climate.latitude_deg);
    world.settings.region = Region::centred(imported.terrain.size_m(), Region::DEFAULT_SIDE_M);
    world.settings.stand_model = Settings::suits_stand_model(&imported.terrain);
    (world.terrain, world.year) = (Arc::new(imported.terrain), 0);
    world.plants.patches.clear();
    world.shares.clear();
    world.timeline.clear();
    world.fields.clear();
    world.obstacles.clear();
    world.weather = Default::default();
    weather::refresh(world)?;
    Site::on_cpu().estimate(world)?;
    Ok(imported.warnings.into_iter().chain(crate::create::holes_warning(world)).collect())
}
