//! The site's part of a year, on either back end.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ecotone_gpu::{Gpu, GpuError};
use ecotone_world::{Climate, Environment, FieldName, Raster, SiteSettings, Terrain, WaterCycle, World};

use crate::Survey;
use crate::cycle::{Cycle, Land, Record, Summary, sun_warming_c};
use crate::device::Device;
use crate::plot::{Coupling, Rates, Slopes, Water, grid_for};
use crate::sun::{self, Period, Sunshine};

/// A year runs the plot's water for only so long, from where the last left it. Loam takes a few years to follow a change.
const STEP_DAYS: f32 = 2.0;
const STEPS_PER_YEAR: u32 = 10;
const FIRST_STEPS: u32 = 60;

/// Works out the fields of a world. It holds only caches and device buffers: the result depends on the world alone.
#[derive(Default)]
pub struct Site {
    device: Option<Device>,
    survey: Option<Arc<Survey>>,
    summary: Option<Arc<(Inputs, Summary)>>,
    /// With the plot's elevations.
    slopes: Option<(Arc<Terrain>, Raster, Slopes)>,
}

/// The last estimate on the CPU. The models, the viewport and the edits of one studio each have a `Site`, and share it.
static LAST: Mutex<Option<Arc<(Inputs, Summary)>>> = Mutex::new(None);

fn last() -> MutexGuard<'static, Option<Arc<(Inputs, Summary)>>> {
    LAST.lock().unwrap_or_else(PoisonError::into_inner)
}

/// All that the quick estimate depends on.
struct Inputs {
    survey: Arc<Survey>,
    climate: Climate,
    settings: SiteSettings,
    /// The two masks, and the weather's rain, which is new whenever its months are.
    masks: [Option<Arc<Raster>>; 3],
}

impl Inputs {
    fn summarise(&self, world: &World) -> Summary {
        let Self { survey, climate, .. } = self;
        let mut cycle = Cycle::spun_up(Land::new(world, survey, climate.clone(), false));
        let mut summary = cycle.summarise(&cycle.weather(0, false));
        summary.fields.extend([
            (FieldName::Sunlight, Arc::clone(&survey.sunlight)),
            (FieldName::SunWarming, Arc::new(survey.sunlight.map(sun_warming_c))),
            (FieldName::WindShelter, Arc::new(survey.shelter(climate.wind_from_deg))),
        ]);
        summary
    }
}

impl PartialEq for Inputs {
    fn eq(&self, other: &Self) -> bool {
        let masks = |inputs: &Self| inputs.masks.each_ref().map(|mask| mask.as_ref().map(Arc::as_ptr));
        Arc::ptr_eq(&self.survey, &other.survey)
            && (&self.climate, self.settings, masks(self)) == (&other.climate, other.settings, masks(other))
    }
}

impl Site {
    pub fn on_cpu() -> Self {
        Self::default()
    }

    pub fn on_gpu(gpu: Gpu) -> Result<Self, GpuError> {
        Ok(Self { device: Some(Device::new(gpu)?), ..Self::default() })
    }

    pub fn sunshine(&self, elevation_m: &Raster, latitude_deg: f32, periods: &[Period]) -> Result<Sunshine, GpuError> {
        match self.device.as_ref().filter(|device| device.holds(elevation_m)) {
            Some(device) => device.sunshine(elevation_m, latitude_deg, periods),
            None => Ok(sun::sunshine(elevation_m, latitude_deg, periods)),
        }
    }

    /// Runs the plot's water for some steps.
    pub fn advance(&self, water: &mut Water, slopes: &Slopes, rates: &[Rates], steps: u32) -> Result<(), GpuError> {
        match &self.device {
            Some(device) => *water = device.advance(water, slopes, rates, steps)?,
            None => water.advance(slopes, rates, steps),
        }
        Ok(())
    }

    fn shared(&self) -> Option<Arc<(Inputs, Summary)>> {
        last().clone().filter(|_| self.device.is_none())
    }

    pub fn survey(&mut self, world: &World) -> Result<Arc<Survey>, GpuError> {
        let latitude_deg = world.climate.latitude_deg;
        let shared = self.shared().map(|known| Arc::clone(&known.0.survey));
        let fits = |own: &Arc<Survey>| Arc::ptr_eq(&own.terrain, &world.terrain) && own.latitude_deg == latitude_deg;
        if let Some(known) = self.survey.take().into_iter().chain(shared).find(fits) {
            return Ok(Arc::clone(self.survey.insert(known)));
        }
        let elevation_m = Survey::resample(&world.terrain);
        let radiation = self.sunshine(&elevation_m, latitude_deg, &Period::MONTHS)?.radiation_mj_per_m2;
        Ok(Arc::clone(self.survey.insert(Arc::new(Survey::new(&world.terrain, latitude_deg, elevation_m, radiation)))))
    }

    /// The present year of the water cycle, under the plants as they stand.
    pub fn record(&mut self, world: &World) -> Result<Record, GpuError> {
        let cycle = Cycle::spun_up(Land::new(world, &self.survey(world)?, world.climate_now(), true));
        let steps = cycle.weather(world.year, world.settings.site.water_cycle == WaterCycle::Daily);
        Ok(Record::new(cycle, steps))
    }

    /// Brings the fields of the whole terrain up to date by the quick estimate, or removes all if there is no site.
    pub fn estimate(&mut self, world: &mut World) -> Result<(), GpuError> {
        if world.settings.environment == Environment::Climate {
            world.fields.retain(|name, _| !FieldName::SITE.contains(name));
            return Ok(());
        }
        let inputs = Inputs {
            survey: self.survey(world)?,
            climate: coarse_climate(world),
            settings: world.settings.site,
            masks: [FieldName::SoilType, FieldName::Crop, FieldName::RainShare]
                .map(|name| world.fields.get(&name).cloned()),
        };
        let known = self.summary.take().into_iter().chain(self.shared()).find(|known| known.0 == inputs);
        let summary = known.unwrap_or_else(|| {
            let summary = inputs.summarise(world);
            Arc::new((inputs, summary))
        });
        world.fields.extend(summary.1.fields.iter().cloned());
        if self.device.is_none() {
            *last() = Some(Arc::clone(&summary));
        }
        self.summary = Some(summary);
        Ok(())
    }

    /// [`Self::estimate`], unless the daily cycle has given the world better fields.
    pub fn refresh(&mut self, world: &mut World) -> Result<(), GpuError> {
        let is_daily = world.settings.site.water_cycle == WaterCycle::Daily;
        if is_daily && world.fields.contains_key(&FieldName::RootWater) { Ok(()) } else { self.estimate(world) }
    }

    /// Works out what the plants will read this year, and returns the number that it has drowned.
    ///
    /// Only a GPU can fail, and the world is then unchanged.
    pub fn step(&mut self, world: &mut World) -> Result<usize, GpuError> {
        let mut next = world.clone();
        self.estimate(&mut next)?;
        if next.settings.environment != Environment::Climate {
            if next.settings.site.water_cycle == WaterCycle::Daily {
                let mut cycle = Cycle::spun_up(Land::new(world, &self.survey(world)?, world.climate_now(), true));
                next.fields.extend(cycle.summarise(&cycle.weather(world.year, true)).fields);
            }
            self.water_plot(&mut next)?;
        }
        world.fields = next.fields;
        drop(next.plants);
        let mut plants = std::mem::take(&mut world.plants);
        let water = world.field(FieldName::Water);
        let drowned = plants.par_retain(|plant| plant.is_locked() || water.at(plant.position_m.truncate()) < 0.5);
        world.plants = plants;
        Ok(drowned)
    }

    fn water_plot(&mut self, world: &mut World) -> Result<(), GpuError> {
        let grid = grid_for(world);
        let known = self
            .slopes
            .take()
            .filter(|(terrain, _, slopes)| Arc::ptr_eq(terrain, &world.terrain) && slopes.grid == grid);
        let (terrain, elevation_m, slopes) = known.unwrap_or_else(|| {
            let elevation_m = Raster::from_fn(grid, |point_m| world.terrain.surface_m(point_m));
            let slopes = Slopes::new(&elevation_m, STEP_DAYS);
            (Arc::clone(&world.terrain), elevation_m, slopes)
        });
        let coupling = Coupling::new(world, &elevation_m);
        let earlier = coupling.earlier_water(world).map(|water| (water, STEPS_PER_YEAR));
        let (mut water, steps) = earlier.unwrap_or_else(|| (Water::at_rest(&coupling.rates, STEP_DAYS), FIRST_STEPS));
        self.advance(&mut water, &slopes, &coupling.rates, steps)?;
        coupling.write(world, water);
        self.slopes = Some((terrain, elevation_m, slopes));
        Ok(())
    }
}

/// The present climate, with its change over the years in steps, so that the estimate is not run again every year.
fn coarse_climate(world: &World) -> Climate {
    const STEP_C: f32 = 1.0;
    const STEP_FACTOR: f32 = 0.1;
    let (warming_c, factor) = world.climate.change_in(world.year);
    world
        .climate
        .changed((warming_c / STEP_C).round() * STEP_C, ((factor.ln() / STEP_FACTOR).round() * STEP_FACTOR).exp())
}
