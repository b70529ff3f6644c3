//! The air's step against a copy of its state, and a century in `ecoclimate` against one in `site`.

use std::hint::black_box;
use std::time::Instant;

use ecotone_document::{Backend, Error, NewProject, Simulation};
use ecotone_weather::{Air, Domain, Ground, Lattice, Sounding, Stepper, sky, vapour};
use ecotone_world::{Environment, Progress, WeatherSettings};
use serde::Serialize;

use super::measure::{checked_scale, median_s};

const TIMED_STEPS: u32 = 21;
/// Cells along a side of the box.
const CUBE_SIDE: f32 = 100.0;
const LEAST_SIDE: usize = 8;
const YEARS: f32 = 100.0;
/// The air takes the valley to be this many times as large.
const WEATHER_SCALE: f32 = 10.0;

/// On the CPU.
#[derive(Debug, Serialize)]
pub struct WeatherBench {
    /// For the cube of 100 cells a side.
    #[serde(flatten)]
    pub cube: SteppedSize,
    /// With an eighth of its cells, and with eight times as many.
    pub sizes: Vec<SteppedSize>,
    pub years: u32,
    pub site_s: f64,
    pub ecoclimate_s: f64,
    pub ecoclimate_over_site: f64,
}

/// Medians. The copy is one thread's, of the seven volumes, into memory that is already there.
#[derive(Debug, Serialize)]
pub struct SteppedSize {
    pub cells: usize,
    pub step_s: f64,
    pub copy_s: f64,
    pub step_over_copy: f64,
}

pub fn weather(scale: f32, progress: &dyn Progress) -> Result<WeatherBench, Error> {
    let scale = checked_scale(scale, 9.0)?;
    let (valley, _) = NewProject::default().build()?;
    let stepped = |side: f32| {
        let side = ((side * scale.min(1.0).cbrt()) as usize).max(LEAST_SIDE);
        // The valley as a mountain range, under a deck of cloud that rains.
        let lattice = Lattice { columns: side, rows: side, layers: side };
        let (ground, _) =
            Ground::around(&valley.terrain, &vapour::map(&valley), WEATHER_SCALE, lattice, [7_000.0, 4_000.0]);
        let settings = WeatherSettings { humidity: 0.8, air_wind_m_per_s: 5.0, ..WeatherSettings::default() };
        let domain = Domain::new(&ground, &Sounding::new(settings, 0.0), &sky::forcing(&settings, 250.0, 1));
        let mut air = Air::background(&domain);
        let (mut stepper, mut copy) = (Stepper::new(&mut air, &domain), air.clone());
        let step_s = median_s(TIMED_STEPS, |_| {
            stepper.step(&mut air, 1e4);
            Ok(())
        })?;
        let copy_s = median_s(TIMED_STEPS, |_| {
            black_box(&mut copy)
                .volumes_mut()
                .into_iter()
                .zip(air.volumes())
                .for_each(|(to, from)| to.copy_from_slice(from));
            Ok(())
        })?;
        Ok::<_, Error>(SteppedSize { cells: lattice.cells(), step_s, copy_s, step_over_copy: step_s / copy_s })
    };
    let (cube, sizes) = (stepped(CUBE_SIDE)?, vec![stepped(CUBE_SIDE / 2.0)?, stepped(2.0 * CUBE_SIDE)?]);
    let years = (YEARS * scale.min(1.0)).ceil() as u32;
    let century_s = |environment| {
        let (mut world, start) = (valley.clone(), Instant::now());
        world.settings.environment = environment;
        Simulation::new(Backend::Cpu)?.grow(&mut world, years, progress).map(|()| start.elapsed().as_secs_f64())
    };
    let (site_s, ecoclimate_s) = (century_s(Environment::Site)?, century_s(Environment::Ecoclimate)?);
    Ok(WeatherBench { cube, sizes, years, site_s, ecoclimate_s, ecoclimate_over_site: ecoclimate_s / site_s })
}
