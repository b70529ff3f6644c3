//! The schedule of the models in a year.

use ecotone_gpu::Gpu;
use ecotone_growth::Growth;
use ecotone_site::Site;
use ecotone_weather::{Solver, ecoclimate};
use ecotone_world::{Module, Plant, Progress, World, in_range, limits, refuse};

use crate::backend::Kernels;
use crate::{Backend, Error, Warnings, job};

pub struct Simulation {
    growth: Kernels<Growth>,
    site: Kernels<Site>,
    air: Kernels<Solver>,
    warnings: Warnings,
}

impl Simulation {
    pub fn new(backend: Backend) -> Result<Self, Error> {
        Ok(Self::on(backend.open()?.as_ref()))
    }

    /// On the device if it is hardware and can run the kernels, and else on the CPU.
    pub fn on_hardware(gpu: Option<Gpu>) -> Self {
        Self::on(gpu.filter(Gpu::is_hardware).as_ref())
    }

    /// On any device, for as long as that works, and else on the CPU.
    pub fn on(gpu: Option<&Gpu>) -> Self {
        let mut warnings = Warnings::new();
        Self {
            growth: Kernels::new("growth", gpu, Growth::on_gpu, &mut warnings),
            site: Kernels::new("the work on sun and water", gpu, Site::on_gpu, &mut warnings),
            air: Kernels::new("the weather", gpu, Solver::on_gpu, &mut warnings),
            warnings,
        }
    }

    pub fn backend_name(&self) -> String {
        self.growth.own.gpu().map_or_else(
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

    pub fn check_years(world: &World, years: u32) -> Result<u32, Error> {
        Ok(in_range("the number of years", years, 0..=limits::MAX_YEAR - world.year)?)
    }

    /// The world a year on. Cancelling does not wait for that year, and leaves this simulation on the CPU.
    pub fn step_aside(&mut self, world: &World, progress: &dyn Progress) -> Result<World, Error> {
        let (mut own, mut next) = (std::mem::replace(self, Self::on(None)), world.clone());
        self.warnings = own.take_warnings();
        let (mut own, next) = job::aside(progress, move |_| {
            let stepped = own.step(&mut next);
            Ok((own, stepped.map(|()| next)))
        })?;
        own.warnings.splice(..0, self.take_warnings());
        *self = own;
        next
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

        self.air.run(&mut self.warnings, |air| ecoclimate::refresh(world, air))?;
        let drowned = self.site.run(&mut self.warnings, |site| site.step(world))?;
        // A shore takes a few in any year.
        if drowned > plants / 100 {
            self.warnings.push(format!(
                "{drowned} of {plants} plants drowned in year {}, in a stream or a lake: a locked plant is spared",
                world.year + 1
            ));
        }
        ecotone_growth::regrow_graphs(world);
        self.growth.run(&mut self.warnings, |growth| growth.step(world))?;
        ecotone_growth::step_stand(world);
        world.year += 1;
        world.record_census();
        Ok(())
    }
}
