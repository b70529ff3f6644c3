//! Populate for a document: its inputs, and what is remembered from one stroke to the next.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use ecotone_canopy::Style;
use ecotone_formats::{TerrainScale, read_terrain};
use ecotone_gpu::Gpu;
use ecotone_populate::trees::Surveyor;
use ecotone_populate::understorey::Statistics;
use ecotone_populate::{Canopy, Ladder, Populator};
use ecotone_site::Site;
use ecotone_world::{Density, FieldName, Plant, PopulateSettings, Raster, Segment, Terrain, World, limits, refuse};
use glam::Vec2;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Backend, Error, Warnings, styles, weather};

/// Whatever is left out comes from the project's settings.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
#[serde(default)]
pub struct Populate {
    pub density: Option<Density>,
    /// A raster of heights above the ground, in the networks' place.
    pub canopy: Option<PathBuf>,
    /// Whether the understorey is moved until its spacing is the simulation's too.
    pub refine: bool,
    pub backend: Backend,
}

/// What takes a second or so to work out.
pub(crate) struct Preparation {
    /// The world that it is for, without its plants and fields, and that world's soil.
    world: World,
    soil: Option<Weak<Raster>>,
    pub ladder: Ladder,
    pub statistics: Statistics,
}

/// A style with the species' weights, for some settings.
type Brushwork = (PopulateSettings, Arc<(Style, Vec<f32>)>);

fn last() -> MutexGuard<'static, Option<(Arc<Preparation>, Option<Brushwork>)>> {
    static LAST: Mutex<Option<(Arc<Preparation>, Option<Brushwork>)>> = Mutex::new(None);
    LAST.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Preparation {
    pub fn of(world: &World) -> Arc<Self> {
        let soil = world.fields.get(&FieldName::SoilQuality).map(Arc::downgrade);
        let is_exact = |known: &Arc<Self>| {
            known.world.climate_now() == world.climate_now()
                && known.world.weather.ecoclimate == world.weather.ecoclimate
                && known.soil.as_ref().map(Weak::as_ptr) == soil.as_ref().map(Weak::as_ptr)
        };
        let preparation = Self::nearly_of(world).filter(is_exact).unwrap_or_else(|| {
            let ladder = Ladder::new(&world.species, &ecotone_growth::grow_specimens(world, |_| true));
            let bare = World {
                plants: Default::default(),
                fields: Default::default(),
                shares: Default::default(),
                ..world.clone()
            };
            Arc::new(Self { world: bare, soil, statistics: Statistics::of(world, &ladder), ladder })
        });
        *last() = Some((Arc::clone(&preparation), None));
        preparation
    }

    /// The last one, if only the year or the painted soil has changed since. That will do for a stroke.
    pub fn nearly_of(world: &World) -> Option<Arc<Self>> {
        let setting = |own: &World| {
            (
                Arc::as_ptr(&own.terrain),
                own.settings.weather.weather_scale,
                own.settings.environment,
                own.settings.site,
                own.settings.seed,
            )
        };
        let known = last().as_ref().map(|(known, _)| Arc::clone(known));
        known.filter(|known| {
            setting(&known.world) == setting(world)
                && (&known.world.species, &known.world.climate) == (&world.species, &world.climate)
        })
    }

    fn populator<'a>(&'a self, canopy: Canopy<'a>, density: Density, surveyor: &'a Surveyor) -> Populator<'a> {
        Populator {
            canopy,
            density,
            weights: &[],
            ladder: &self.ladder,
            statistics: &self.statistics,
            surveyor,
            refines: false,
        }
    }
}

impl Populate {
    pub(crate) fn apply(&self, world: &mut World) -> Result<Warnings, Error> {
        let (measured, mut warnings) =
            self.canopy.as_deref().map(|path| read_canopy(path, &world.terrain)).transpose()?.unzip();
        let style = styles::style(if measured.is_some() { Style::names()[0] } else { &world.settings.populate.style })?;
        let surveyor = match self.backend {
            Backend::Cpu => Surveyor::default(),
            Backend::Gpu => Surveyor::on_gpu(Gpu::open()?)?,
            Backend::Auto => {
                Gpu::open().ok().filter(Gpu::is_hardware).and_then(|gpu| Surveyor::on_gpu(gpu).ok()).unwrap_or_default()
            }
        };
        weather::refresh(world)?;
        Site::on_cpu().refresh(world)?;
        let preparation = Preparation::of(world);
        let canopy = measured.as_ref().map_or(Canopy::Learned(&style), Canopy::Measured);
        let unweighted =
            preparation.populator(canopy, self.density.unwrap_or(world.settings.populate.density), &surveyor);
        let (expected, mend) =
            (unweighted.expected_plants(world), "paint more of the density mask empty, or crop the terrain");
        if expected > limits::MAX_PLANTS as f64 {
            refuse!(
                "about {:.0} million plants is past the limit of {} million: {mend}",
                expected / 1e6,
                limits::MAX_PLANTS / 1_000_000
            );
        }
        limits::check_memory("this forest", (1.5 * expected) as u64 * size_of::<Plant>() as u64, mend)?;
        let weights = unweighted.fit_shares(world);
        Populator { weights: &weights, refines: self.refine, ..unweighted }.everywhere(world)?;
        if world.plants.row_count() == 0 {
            warnings
                .get_or_insert_default()
                .push("nothing was planted: paint some density, and choose species that suit the climate".into());
        }
        if !world.settings.stand_model && (world.terrain.size_m() - world.settings.region.size_m).max_element() > 1.0 {
            warnings.get_or_insert_default().push(
                "the plants outside the detail region will stay as they are, unless stand_model is turned on".into(),
            );
        }
        // The artist's graph is this forest's climate.
        ecotone_weather::ecoclimate::forget(world);
        weather::refresh(world)?;
        world.record_census();
        Ok(warnings.unwrap_or_default())
    }
}

/// Populates the surroundings of a stroke, whose points are x, y and the pen's pressure.
pub(crate) fn update_along(world: &mut World, points: &[[f32; 3]], radius_m: f32) -> Result<(), Error> {
    let preparation = match Preparation::nearly_of(world) {
        Some(known) => known,
        None => Site::on_cpu().refresh(world).map(|()| Preparation::of(world))?,
    };
    let (settings, surveyor) = (world.settings.populate.clone(), Surveyor::default());
    let known = last().as_ref().and_then(|(_, brushwork)| brushwork.clone()).filter(|(own, _)| *own == settings);
    let brushwork = match known {
        Some((_, brushwork)) => brushwork,
        None => {
            let style = styles::style(&settings.style)?;
            let weights = preparation.populator(Canopy::Learned(&style), settings.density, &surveyor).fit_shares(world);
            let fresh = Arc::new((style, weights));
            *last() = Some((Arc::clone(&preparation), Some((settings.clone(), Arc::clone(&fresh)))));
            fresh
        }
    };
    let ends = points.iter().zip(points.iter().skip(usize::from(points.len() > 1)));
    let line: Vec<Segment> =
        ends.map(|(from, to)| Segment::new(Vec2::from_slice(from), Vec2::from_slice(to))).collect();
    let populator = Populator {
        weights: &brushwork.1,
        ..preparation.populator(Canopy::Learned(&brushwork.0), settings.density, &surveyor)
    };
    Ok(populator.along(world, &line, radius_m)?)
}

/// Lays a canopy's heights on a terrain: by the coordinates of both if they overlap, and else stretched over it.
fn read_canopy(path: &Path, terrain: &Terrain) -> Result<(Raster, Warnings), Error> {
    let imported = read_terrain(path, &TerrainScale::default())?;
    let (file, name) = (&imported.terrain, path.display());
    if imported.image_span.is_some() {
        refuse!(
            "{name} is an image, which holds no heights: give the canopy as a GeoTIFF or an ESRI ASCII grid, in metres"
        );
    }
    if file.median_m() > 120.0 {
        refuse!("{name} is mostly over 120 m high: give the canopy's height above the ground, and not its elevation");
    }
    let tall = file.elevation_m().map(|height_m| f32::from(height_m > 90.0)).mean();
    let doubt = (tall > 0.01).then(|| {
        format!(
            "{:.0}% of {name} is over 90 m high, and all over 150 m is left out: check that it is in metres",
            100.0 * tall
        )
    });
    let mut heights_m = file.elevation_m().map(|height_m| if height_m < 150.0 { height_m } else { 0.0 });
    let corners = file.georeference().zip(terrain.georeference()).map(|(own, ground)| {
        let on_terrain =
            |axis: usize, at: f64| ((at - ground.south_west[axis]) / ground.size[axis]) as f32 * terrain.size_m()[axis];
        [0.0, 1.0]
            .map(|end| Vec2::from([0, 1].map(|axis| on_terrain(axis, own.south_west[axis] + end * own.size[axis]))))
    });
    let overlapping =
        corners.filter(|[min_m, max_m]| min_m.cmplt(terrain.size_m()).all() && max_m.cmpgt(Vec2::ZERO).all());
    let is_stretched = overlapping.is_none() && !file.size_m().abs_diff_eq(terrain.size_m(), 0.02 * terrain.size_m().x);
    let [min_m, max_m] = overlapping.unwrap_or([Vec2::ZERO, terrain.size_m()]);
    heights_m.grid = ecotone_world::Grid {
        origin_m: min_m,
        ..ecotone_world::Grid::stretched(heights_m.grid.columns, heights_m.grid.rows, max_m - min_m)
    };
    let stretching = is_stretched.then(|| format!("{name} does not lie on the terrain, and was stretched over it"));
    Ok((heights_m, doubt.into_iter().chain(stretching).collect()))
}
