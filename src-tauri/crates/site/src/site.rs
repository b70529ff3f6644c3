//! The site's part of a year, on either back end.

use std::sync::{Arc, Mutex, PoisonError};

use ecotone_gpu::{Gpu, GpuError};
use ecotone_world::{FieldName, Raster, Terrain, WaterCycle, World};

use crate::TerrainAnalysis;
use crate::cycle::{Cycle, Land, WaterYear};
use crate::device::Device;
use crate::estimate::Estimate;
use crate::process::{DAILY_WATER, ROOT_ZONE_WATER, SITE_ESTIMATE};
use crate::root_zone::{FlowCoefficients, PlantCoupling, Rates, RootZoneWater, grid_for};
use crate::sun::{self, Period, Sunshine};

/// A year runs the root zone's water for only so long, from where the last left it. Loam takes a few years to follow a
/// change.
const STEP_DAYS: f32 = 2.0;
const RELAXATION_STEPS: u32 = 10;
const FIRST_RELAXATION_STEPS: u32 = 60;

/// Works out the fields of a world. It holds only caches and device buffers: the result depends on the world alone.
#[derive(Default)]
pub struct Site {
    device: Option<Device>,
    analysis: Option<Arc<TerrainAnalysis>>,
    estimate: Option<Arc<Estimate>>,
    /// With the root zone's elevations.
    coefficients: Option<(Arc<Terrain>, Raster, FlowCoefficients)>,
}

/// The project's last estimate on the CPU. The models, the viewport and the edits each have a `Site`, and share it.
#[derive(Default)]
struct Shared(Mutex<Option<Arc<Estimate>>>);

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

    /// Runs the root zone's water for some steps.
    pub fn advance(
        &self,
        water: &mut RootZoneWater,
        coefficients: &FlowCoefficients,
        rates: &[Rates],
        steps: u32,
    ) -> Result<(), GpuError> {
        match &self.device {
            Some(device) => *water = device.advance(water, coefficients, rates, steps)?,
            None => water.advance(coefficients, rates, steps),
        }
        Ok(())
    }

    fn shared(&self, world: &World) -> Option<Arc<Estimate>> {
        let shared = world.cache().slot::<Shared>().0.lock().unwrap_or_else(PoisonError::into_inner).clone();
        shared.filter(|_| self.device.is_none())
    }

    fn known_analysis(&self, world: &World) -> Option<Arc<TerrainAnalysis>> {
        let shared = self.shared(world).and_then(|known| known.analysis.clone());
        let fits = |known: &Arc<TerrainAnalysis>| {
            std::ptr::eq(known.terrain.elevation_m(), world.terrain.elevation_m())
                && known.latitude_deg == world.climate.latitude_deg
        };
        self.analysis.clone().into_iter().chain(shared).find(fits)
    }

    pub fn terrain_analysis(&mut self, world: &World) -> Result<Arc<TerrainAnalysis>, GpuError> {
        self.analysis = self.known_analysis(world);
        if let Some(known) = &self.analysis {
            return Ok(Arc::clone(known));
        }
        let latitude_deg = world.climate.latitude_deg;
        let elevation_m = TerrainAnalysis::resample(&world.terrain);
        let radiation = self.sunshine(&elevation_m, latitude_deg, &Period::MONTHS)?.radiation_mj_per_m2;
        Ok(Arc::clone(self.analysis.insert(Arc::new(TerrainAnalysis::new(
            &world.terrain,
            latitude_deg,
            elevation_m,
            radiation,
        )))))
    }

    /// The present year of the water cycle, under the plants as they stand.
    pub fn record(&mut self, world: &World) -> Result<WaterYear, GpuError> {
        let cycle = Cycle::spun_up(Land::new(world, &self.terrain_analysis(world)?, world.climate_now(), true));
        let steps = cycle.weather(world.year, world.settings.site.water_cycle == WaterCycle::Daily);
        Ok(WaterYear::new(cycle, steps))
    }

    /// Brings the fields of the whole terrain up to date by the quick estimate, or removes all if there is no site.
    pub fn estimate(&mut self, world: &mut World) -> Result<(), GpuError> {
        if !SITE_ESTIMATE.is_on(world) {
            Self::remove_fields(world);
            return Ok(());
        }
        // A device's results differ in their last digits, so they are neither shared nor fingerprinted.
        let (inputs, is_on_cpu) = (Estimate::inputs_of(world), self.device.is_none());
        self.analysis = self.known_analysis(world);
        let known = self.estimate.take().into_iter().chain(self.shared(world)).find(|known| known.inputs == inputs);
        let saved = || is_on_cpu.then(|| Estimate::saved_in(world, self.analysis.clone()))?.map(Arc::new);
        let estimate = match known.or_else(saved) {
            Some(known) => known,
            None => Arc::new(Estimate::new(world, self.terrain_analysis(world)?)),
        };
        estimate.write(world, is_on_cpu);
        if is_on_cpu {
            *world.cache().slot::<Shared>().0.lock().unwrap_or_else(PoisonError::into_inner) =
                Some(Arc::clone(&estimate));
        }
        self.estimate = Some(estimate);
        Ok(())
    }

    /// Removes all that the site's processes write.
    pub fn remove_fields(world: &mut World) {
        for name in SITE_ESTIMATE.written_fields().chain(ROOT_ZONE_WATER.written_fields()) {
            world.fields.remove(&name);
        }
    }

    /// [`Self::estimate`], unless the daily cycle has given the world better fields.
    pub fn refresh(&mut self, world: &mut World) -> Result<(), GpuError> {
        let is_daily = world.settings.site.water_cycle == WaterCycle::Daily;
        if is_daily && world.fields.contains_key(&FieldName::RootWater) { Ok(()) } else { self.estimate(world) }
    }

    /// All the site's steps of a year, for a program that has no schedule. It returns the number of plants drowned.
    ///
    /// Only a GPU can fail, and the world is then unchanged.
    pub fn step(&mut self, world: &mut World) -> Result<usize, GpuError> {
        let mut next = world.clone();
        self.estimate(&mut next)?;
        if DAILY_WATER.is_on(&next) {
            self.run_daily_water(&mut next)?;
        }
        if ROOT_ZONE_WATER.is_on(&next) {
            self.run_root_zone_water(&mut next)?;
        }
        *world = next;
        Ok(Self::drown(world))
    }

    /// Runs [`DAILY_WATER`].
    pub fn run_daily_water(&mut self, world: &mut World) -> Result<(), GpuError> {
        let mut cycle = Cycle::spun_up(Land::new(world, &self.terrain_analysis(world)?, world.climate_now(), true));
        world.fields.extend(cycle.summarise(&cycle.weather(world.year, true)).fields);
        Ok(())
    }

    /// Runs [`DROWNING`](crate::process::DROWNING), and returns the number of plants removed.
    pub fn drown(world: &mut World) -> usize {
        let mut plants = std::mem::take(&mut world.plants);
        let water = world.field(FieldName::Water);
        let drowned = plants.par_retain(|plant| plant.is_locked() || water.at(plant.position_m.truncate()) < 0.5);
        world.plants = plants;
        drowned
    }

    /// Runs [`ROOT_ZONE_WATER`].
    pub fn run_root_zone_water(&mut self, world: &mut World) -> Result<(), GpuError> {
        let grid = grid_for(world);
        let known = self
            .coefficients
            .take()
            .filter(|(terrain, _, coefficients)| Arc::ptr_eq(terrain, &world.terrain) && coefficients.grid == grid);
        let (terrain, elevation_m, coefficients) = known.unwrap_or_else(|| {
            let elevation_m = Raster::from_fn(grid, |point_m| world.terrain.surface_m(point_m));
            let coefficients = FlowCoefficients::new(&elevation_m, STEP_DAYS);
            (Arc::clone(&world.terrain), elevation_m, coefficients)
        });
        let coupling = PlantCoupling::new(world, &elevation_m);
        let earlier = coupling.earlier_water(world).map(|water| (water, RELAXATION_STEPS));
        let (mut water, steps) =
            earlier.unwrap_or_else(|| (RootZoneWater::at_rest(&coupling.rates, STEP_DAYS), FIRST_RELAXATION_STEPS));
        self.advance(&mut water, &coefficients, &coupling.rates, steps)?;
        coupling.write(world, water);
        self.coefficients = Some((terrain, elevation_m, coefficients));
        Ok(())
    }
}
