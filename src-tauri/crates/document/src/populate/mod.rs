//! Populate for a document: as an edit, and along a stroke.

mod preparation;

use std::path::PathBuf;

use ecotone_canopy::Style;
use ecotone_gpu::Gpu;
use ecotone_populate::trees::CrownRasteriser;
use ecotone_populate::{Canopy, Populator};
use ecotone_site::Site;
use ecotone_world::{Density, Plant, Progress, Region, Segment, Tile, Unwatched, World, limits, refuse};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub use self::preparation::Preparation;
use crate::backend::WithCpuFallback;
use crate::scans::read_canopy;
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
    /// The only one to populate. It gets the plants that the whole would give it, and the project keeps no others.
    #[ts(optional)]
    pub tile: Option<Tile>,
}

impl Populate {
    pub fn apply(&self, world: &mut World) -> Result<Warnings, Error> {
        self.apply_on(self.backend.open()?.as_ref(), world, &Unwatched)
    }

    /// On any device, for as long as that works, and else on the CPU.
    pub fn apply_on(&self, gpu: Option<&Gpu>, world: &mut World, progress: &dyn Progress) -> Result<Warnings, Error> {
        let (measured, warnings) =
            self.canopy.as_deref().map(|path| read_canopy(path, &world.terrain)).transpose()?.unzip();
        let mut warnings = warnings.unwrap_or_default();
        let style = styles::style(if measured.is_some() { Style::names()[0] } else { &world.settings.populate.style })?;
        let size_m = world.terrain.size_m();
        let area = self.tile.map(|tile| tile.on(size_m)).transpose()?.map_or(Region::whole(size_m), |(_, area)| area);
        let mut surveyor = WithCpuFallback::new("placing the trees", gpu, CrownRasteriser::on_gpu, &mut warnings);
        weather::refresh(world)?;
        Site::on_cpu().refresh(world)?;
        let preparation = Preparation::of(world);
        let canopy = measured.as_ref().map_or(Canopy::Learned(&style), Canopy::Measured);
        let on_cpu = CrownRasteriser::default();
        let unweighted =
            preparation.populator(canopy, self.density.unwrap_or(world.settings.populate.density), &on_cpu);
        let expected = unweighted.expected_plants(world, area);
        let mend = "paint more of the density mask empty, or populate it in smaller tiles";
        if expected > limits::MAX_PLANTS as f64 {
            refuse!(
                "about {:.0} million plants is past the limit of {} million: {mend}",
                expected / 1e6,
                limits::MAX_PLANTS / 1_000_000
            );
        }
        limits::check_memory("this forest", (1.5 * expected) as u64 * size_of::<Plant>() as u64, mend)?;
        let weights = unweighted.fit_shares(world);
        surveyor.run(&mut warnings, |surveyor| {
            Populator { weights: &weights, refines: self.refine, surveyor, progress, ..unweighted }.fill(world, area)
        })?;
        if progress.cancelled() {
            return Err(Error::Cancelled);
        }
        world.settings.populate.tile = self.tile;
        if world.plants.row_count() == 0 {
            warnings.push("nothing was planted: paint some density, and choose species that suit the climate".into());
        }
        if !world.settings.stand_model && (world.terrain.size_m() - world.settings.region.size_m).max_element() > 1.0 {
            warnings.push(
                "the plants outside the detail region will stay as they are, unless stand_model is turned on".into(),
            );
        }
        // The artist's graph is this forest's climate.
        ecotone_weather::ecoclimate::clear(world);
        weather::refresh(world)?;
        world.record_census();
        Ok(warnings)
    }
}

/// Populates the surroundings of a stroke, whose points are x, y and the pen's pressure.
pub(crate) fn update_along(world: &mut World, points: &[[f32; 3]], radius_m: f32) -> Result<(), Error> {
    let preparation = match Preparation::close_enough_for_stroke(world) {
        Some(known) => known,
        None => Site::on_cpu().refresh(world).map(|()| Preparation::of(world))?,
    };
    let (brush_style, surveyor) = (preparation.brush_style(world)?, CrownRasteriser::default());
    let (style, weights) = &*brush_style;
    let line: Vec<Segment> = Segment::of_stroke(points).map(|(segment, _)| segment).collect();
    let populator = Populator {
        weights,
        ..preparation.populator(Canopy::Learned(style), world.settings.populate.density, &surveyor)
    };
    Ok(populator.along(world, &line, radius_m)?)
}
