//! Growing a world year by year. `schedule` has the processes of a year.

use ecotone_gpu::Gpu;
use ecotone_world::{Module, Plant, Progress, World, in_range, limits, refuse};

use crate::schedule::{self, Models};
use crate::{Backend, Error, Warnings, job};

pub struct Simulation {
    models: Models,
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
        Self { models: Models::on(gpu) }
    }

    pub fn backend_name(&self) -> String {
        self.models.growth.current.gpu().map_or_else(
            || format!("CPU, {} threads", rayon::current_num_threads()),
            |gpu| format!("GPU, {}", gpu.name()),
        )
    }

    /// What has happened since this was last called.
    pub fn take_warnings(&mut self) -> Warnings {
        std::mem::take(&mut self.models.warnings)
    }

    /// Grows whole years until there are `years` of them or the work is cancelled.
    ///
    /// [`Document::grow`](crate::Document::grow) does the same for an open project, and is what `ecotone grow` calls.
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
    pub(crate) fn step_cancellably(&mut self, world: &World, progress: &dyn Progress) -> Result<World, Error> {
        let (mut worker, mut next) = (std::mem::replace(self, Self::on(None)), world.clone());
        self.models.warnings = worker.take_warnings();
        let (mut worker, next) = job::run_cancellable(progress, move |_| {
            let stepped = worker.step(&mut next);
            Ok((worker, stepped.map(|()| next)))
        })?;
        worker.models.warnings.splice(..0, self.take_warnings());
        *self = worker;
        next
    }

    /// Grows one year. A year that would pass a limit is refused before anything has changed.
    pub fn step(&mut self, world: &mut World) -> Result<(), Error> {
        let _span = tracing::info_span!("year", year = world.year + 1).entered();
        check_room_for_a_year(world)?;
        for scheduled in schedule::in_order() {
            scheduled.run(world, &mut self.models)?;
        }
        world.year += 1;
        tracing::debug_span!("census").in_scope(|| world.record_census());
        Ok(())
    }
}

fn check_room_for_a_year(world: &World) -> Result<(), Error> {
    let plants = world.plants.row_count();
    if plants > limits::MAX_PLANTS {
        refuse!("{plants} plants is past the limit of {}: erase some, or paint a lower density", limits::MAX_PLANTS);
    }
    // Next year's table may have to stand beside this year's, with the foliage and the light as scratch.
    let modules: usize = world.plants.patches.values().map(|patch| patch.modules.len()).sum();
    let bytes = 2 * modules * size_of::<Module>() + (1 + usize::from(world.has_stand())) * plants * size_of::<Plant>();
    Ok(limits::check_memory("another year", bytes as u64, "make the detail region smaller")?)
}
