//! The processes of a year. Their order follows from what each declares that it reads and writes.

use ecotone_gpu::{Gpu, GpuError};
use ecotone_growth::Growth;
use ecotone_site::Site;
use ecotone_weather::{Solver, ecoclimate};
use ecotone_world::process::{Process, running_order};
use ecotone_world::{FieldName, World};

use crate::Warnings;
use crate::backend::WithCpuFallback;

/// A process with the code that runs it. This is a macro because a span's name must be a constant.
macro_rules! scheduled {
    ($process:path, $run:expr) => {
        Scheduled { process: &$process, run: $run, span: || tracing::info_span!($process.name), when_off: |_| {} }
    };
}

/// Of the processes that write the same thing, as four write the plants, the one that is listed first runs first.
const SCHEDULE: &[Scheduled] = &[
    // Always on the CPU: its days are small, and run side by side.
    scheduled!(ecotone_weather::process::ECOCLIMATE, |world, _| {
        ecoclimate::refresh(world, &Solver::on_cpu())?;
        Ok(())
    })
    .when_off(ecoclimate::clear),
    scheduled!(ecotone_site::process::SITE_ESTIMATE, |world, models| {
        models.site.run(&mut models.warnings, |site| site.estimate(world))
    })
    .when_off(Site::remove_fields),
    scheduled!(ecotone_site::process::DAILY_WATER, |world, models| {
        models.site.run(&mut models.warnings, |site| site.run_daily_water(world))
    }),
    scheduled!(ecotone_site::process::ROOT_ZONE_WATER, |world, models| {
        models.site.run(&mut models.warnings, |site| site.run_root_zone_water(world))
    }),
    scheduled!(ecotone_site::process::DROWNING, drown),
    scheduled!(ecotone_growth::process::BRANCH_REGROWTH, |world, _| {
        ecotone_growth::regrow_graphs(world);
        Ok(())
    }),
    scheduled!(ecotone_growth::process::GROWTH, |world, models| {
        models.growth.run(&mut models.warnings, |growth| growth.step(world))
    }),
    scheduled!(ecotone_growth::process::STAND_DYNAMICS, |world, _| {
        ecotone_growth::step_stand(world);
        Ok(())
    }),
];

pub struct Scheduled {
    pub process: &'static Process,
    /// If it fails, it has changed nothing.
    run: fn(&mut World, &mut Models) -> Result<(), GpuError>,
    span: fn() -> tracing::Span,
    /// Removes results that would mislead once it has been switched off.
    when_off: fn(&mut World),
}

/// What the processes keep from year to year, such as buffers on the GPU, and what they have to tell the artist.
pub struct Models {
    pub growth: WithCpuFallback<Growth>,
    site: WithCpuFallback<Site>,
    pub warnings: Warnings,
}

impl Models {
    pub fn on(gpu: Option<&Gpu>) -> Self {
        let mut warnings = Warnings::new();
        Self {
            growth: WithCpuFallback::new("growth", gpu, Growth::on_gpu, &mut warnings),
            site: WithCpuFallback::new("the work on sun and water", gpu, Site::on_gpu, &mut warnings),
            warnings,
        }
    }
}

impl Scheduled {
    const fn when_off(self, when_off: fn(&mut World)) -> Self {
        Self { when_off, ..self }
    }

    pub fn run(&self, world: &mut World, models: &mut Models) -> Result<(), GpuError> {
        if !self.process.is_on(world) {
            (self.when_off)(world);
            return Ok(());
        }
        let _span = (self.span)().entered();
        (self.run)(world, models)
    }
}

/// In the order in which they run.
pub fn in_order() -> impl Iterator<Item = &'static Scheduled> {
    let processes: Vec<_> = SCHEDULE.iter().map(|scheduled| scheduled.process).collect();
    let order = running_order(&processes).expect("no processes wait for one another: one may read last year's");
    order.into_iter().map(|index| &SCHEDULE[index])
}

/// The first process of the year that writes a field. A painted mask has none.
pub fn writer_of(field: FieldName) -> Option<&'static Process> {
    in_order()
        .map(|scheduled| scheduled.process)
        .find(|process| process.written_fields().any(|written| written == field))
}

/// Removes the results of the processes that a setting has just switched off.
pub fn clear_after(key: &str, world: &mut World) {
    for scheduled in SCHEDULE.iter().filter(|scheduled| scheduled.process.is_switched_by(key)) {
        if !scheduled.process.is_on(world) {
            (scheduled.when_off)(world);
        }
    }
}

fn drown(world: &mut World, models: &mut Models) -> Result<(), GpuError> {
    /// A shore takes a few in any year, which is no news.
    const USUAL_PERCENT: usize = 1;
    let plants = world.plants.row_count();
    let drowned = Site::drown(world);
    if drowned > plants * USUAL_PERCENT / 100 {
        models.warnings.push(format!(
            "{drowned} of {plants} plants drowned in year {}, in a stream or a lake: a locked plant is spared",
            world.year + 1
        ));
    }
    Ok(())
}

#[cfg(test)]
mod tests;
