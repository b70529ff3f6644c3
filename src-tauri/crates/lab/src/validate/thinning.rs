//! Self-thinning of a dense, even-aged pine stand.

use std::f64::consts::FRAC_PI_4;

use ecotone_document::Error;
use ecotone_world::World;

use super::chart::{Chart, Style};
use super::reading::{Outcome, Reading, Source};
use super::stands;
use super::statistics::{fit_line, fit_logistic, mean};
use super::trial::Trial;

/// The first two bracket published slopes, but with margins of our own that are wider than the measurements' spread.
const REINEKE: Source = Source::own_range("About the -1.25 to -1.6 of the NW-FVA yield tables");
const YODA: Source = Source::own_range("The -3/2 power law of self-thinning");
const CLOSED_STANDS: Source = Source::own_range("Closed stands of 100 years, thinned or not");
const LOGISTIC: Source = Source::own_range("Makowski et al. 2019: a stand's biomass is logistic");
const YEARS: u32 = 100;
const CENSUS_YEARS: u32 = 2;
/// 6,400 seedlings to the hectare.
const SPACING_M: f32 = 1.25;
/// The stand counts as self-thinning once it has lost a third of its stems.
const THINNING_SHARE: f64 = 2.0 / 3.0;
/// It only scales the charts' axes.
const WOOD_KG_PER_M3: f64 = 420.0;

struct Census {
    year: f64,
    stems_per_ha: f64,
    /// The quadratic mean.
    diameter_m: f64,
    mass_kg: f64,
}

impl Census {
    fn of(world: &World) -> Self {
        let interior = stands::interior(world);
        let trees = || stands::living_in(world, interior);
        Self {
            year: world.year.into(),
            stems_per_ha: trees().count() as f64 / stands::hectares(interior),
            diameter_m: mean(trees().map(|tree| f64::from(tree.trunk_diameter_m).powi(2))).sqrt(),
            mass_kg: WOOD_KG_PER_M3 * mean(trees().map(|tree| tree.wood_m3.into())),
        }
    }

    fn basal_area_m2_per_ha(&self) -> f64 {
        self.stems_per_ha * FRAC_PI_4 * self.diameter_m.powi(2)
    }
}

pub fn self_thinning(trial: Trial) -> Result<Outcome, Error> {
    let mut world =
        stands::plantation(&stands::species("scots-pine")?, trial.full_or_quick(100.0, 70.0), SPACING_M, trial.seed);
    let mut censuses = Vec::new();
    stands::grow(&mut world, YEARS, CENSUS_YEARS, |world| censuses.push(Census::of(world)))?;

    let onset =
        censuses.iter().position(|census| census.stems_per_ha < THINNING_SHARE * censuses[0].stems_per_ha).unwrap_or(0);
    let log_log = |title, x_axis, y_axis, point: fn(&Census) -> (f64, f64)| {
        let points: Vec<(f64, f64)> = censuses.iter().map(point).map(|(x, y)| (x.ln(), y.ln())).collect();
        let (slope, intercept) = fit_line(&points[onset..]);
        let line = points[onset..].iter().map(|(x, _)| (*x, intercept + slope * x));
        let chart = Chart::new(title, x_axis, y_axis).with("every second year", Style::Dots, points.iter().copied());
        (slope, chart.with(&format!("slope {slope:.2}"), Style::Reference, line))
    };
    let (stems_on_diameter, by_diameter) =
        log_log("Stems against diameter", "ln diameter (cm)", "ln stems per ha", |census| {
            (100.0 * census.diameter_m, census.stems_per_ha)
        });
    let (mass_on_stems, by_stems) = log_log("Mean mass against stems", "ln stems per ha", "ln mass (kg)", |census| {
        (census.stems_per_ha, census.mass_kg)
    });
    let biomass: Vec<(f64, f64)> =
        censuses.iter().map(|census| (census.year, census.stems_per_ha * census.mass_kg / 1000.0)).collect();
    let (logistic, explained) = fit_logistic(&biomass);
    let basal_area = censuses.last().map_or(f64::NAN, Census::basal_area_m2_per_ha);
    Ok(Outcome {
        readings: vec![
            Reading::new("stems-on-diameter", stems_on_diameter, [-1.9, -1.2], REINEKE),
            Reading::new("mass-on-stems", mass_on_stems, [-1.75, -1.25], YODA),
            Reading::new("basal-area-m2-per-ha", basal_area, [25.0, 70.0], CLOSED_STANDS),
            Reading::new("logistic-r2", explained, [0.97, 1.0], LOGISTIC),
        ],
        charts: vec![
            by_diameter,
            by_stems,
            Chart::new("Stand biomass", "year", "wood (t/ha)").with("model", Style::Dots, biomass).with(
                "logistic fit",
                Style::Reference,
                logistic,
            ),
        ],
    })
}
