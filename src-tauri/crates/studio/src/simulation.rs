//! The schedule of the models in a year, and the choice of back end.

use ecotone_gpu::Gpu;
use ecotone_growth::Growth;
use ecotone_site::Site;
use ecotone_weather::{Solver, ecoclimate};
use ecotone_world::{Module, Plant, Progress, World, in_range, limits, refuse};

use crate::{Error, Warnings};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize, ts_rs::TS)]
#[serde(rename_all = "snake_case")]
pub enum Backend {
    /// The GPU if it is hardware, and else the CPU.
    #[default]
    Auto,
    Cpu,
    Gpu,
}

pub struct Simulation {
    growth: Growth,
    site: Site,
    air: Solver,
    warnings: Warnings,
}

impl Simulation {
    pub fn new(backend: Backend) -> Result<Self, Error> {
        Ok(match backend {
            Backend::Cpu => Self::on_cpu(),
            Backend::Gpu => Self::on_gpu(Gpu::open()?)?,
            Backend::Auto => Self::on_hardware(Gpu::open().ok()),
        })
    }

    /// On the device if it is hardware and can run the kernels, and else on the CPU.
    pub fn on_hardware(gpu: Option<Gpu>) -> Self {
        gpu.filter(Gpu::is_hardware).and_then(|gpu| Self::on_gpu(gpu).ok()).unwrap_or_else(Self::on_cpu)
    }

    fn on_cpu() -> Self {
        Self { growth: Growth::on_cpu(), site: Site::on_cpu(), air: Solver::on_cpu(), warnings: Warnings::new() }
    }

    fn on_gpu(gpu: Gpu) -> Result<Self, Error> {
        Ok(Self {
            growth: Growth::on_gpu(gpu.clone())?,
            site: Site::on_gpu(gpu.clone())?,
            air: Solver::on_gpu(gpu)?,
            warnings: Warnings::new(),
        })
    }

    pub fn backend_name(&self) -> String {
        self.growth.gpu().map_or_else(
            || format!("CPU, {} threads", rayon::current_num_threads()),
            |gpu| format!("GPU, {}", gpu.name()),
        )
    }

    /// What has happened since this was last called.
    pub fn take_warnings(&mut self) -> Warnings {
        std::mem::take(&mut self.warnings)
    }

    /// Grows whole years until there are `years` of them or the work is cancelled.
    pub fn grow(&mut self, world: &mut World, years: u32, progress: &dyn Progress) -> Result<(), Error> {
        Self::check_years(world, years)?;
        for done in (0..years).take_while(|_| !progress.cancelled()) {
            self.step(world)?;
            progress.report(u64::from(done) + 1, years.into());
        }
        Ok(())
    }

    pub(crate) fn check_years(world: &World, years: u32) -> Result<u32, Error> {
        Ok(in_range("the number of years", years, 0..=limits::MAX_YEAR - world.year)?)
    }

    /// One year. If it is refused, the world is unchanged.
    pub fn step(&mut self, world: &mut World) -> Result<(), Error> {
        let plants = world.plants.row_count();
        if plants > limits::MAX_PLANTS {
            refuse!(
                "{plants} plants is past the limit of {}: erase some, or paint a lower density",
                limits::MAX_PLANTS
            );
        }
        // Next year's table may have to stand beside this year's, with the foliage and the light as scratch.
        let modules: usize = world.plants.patches.values().map(|patch| patch.modules.len()).sum();
        let bytes = (2 * modules * size_of::<Module>()
            + (1 + usize::from(world.has_stand())) * plants * size_of::<Plant>()) as u64;
        limits::check_memory("another year", bytes, "make the detail region smaller")?;

        ecoclimate::refresh(world, &self.air).or_else(|error| {
            self.warnings.push(format!("the weather goes on on the CPU, since {error}"));
            self.air = Solver::on_cpu();
            ecoclimate::refresh(world, &self.air)
        })?;
        let drowned = self.site.step(world).or_else(|error| {
            self.warnings.push(format!("sun and water go on on the CPU, since {error}"));
            self.site = Site::on_cpu();
            self.site.step(world)
        })?;
        // A shore takes a few in any year.
        if drowned > plants / 100 {
            self.warnings.push(format!(
                "{drowned} of {plants} plants drowned in year {}, in a stream or a lake: a locked plant is spared",
                world.year + 1
            ));
        }
        ecotone_growth::rear(world);
        if let Err(error) = self.growth.step(world) {
            self.warnings.push(format!("growth goes on on the CPU, since {error}"));
            self.growth = Growth::on_cpu();
            self.growth.step(world)?;
        }
        ecotone_growth::step_stand(world);
        world.year += 1;
        world.record_census();
        Ok(())
    }
}
