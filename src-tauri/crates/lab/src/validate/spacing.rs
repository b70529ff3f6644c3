//! Clusters or even spacing on a plain.

use ecotone_document::Error;
use ecotone_growth::trial_plot;
use glam::Vec2;

use super::chart::{Chart, Style};
use super::reading::{Outcome, Reading, Source};
use super::stands;
use super::statistics::clark_evans;
use super::trial::Trial;

const SOURCE: Source =
    Source::own_range("Makowski et al. 2019, Fig. 7, by the Clark-Evans index, which is 1 at random");
const YEARS: u32 = 120;
/// So thin that most trees are the offspring of a few founders.
const SEED_RAIN_PER_HA: f32 = 0.5;
/// Lower plants are seedlings, which have not competed yet.
const COUNTED_HEIGHT_M: f32 = 3.0;
const NEAR_RADIUS_M: f32 = 2.0;
const FAR_RADIUS_M: f32 = 25.0;
const TOLERANT: f32 = 0.8;
const INTOLERANT: f32 = 0.1;
const PLOTTED_SIDE_M: f32 = 70.0;

/// One species with two seeding radii and two shade tolerances.
pub fn spacing(trial: Trial) -> Result<Outcome, Error> {
    let mut charts = Vec::new();
    let mut spacing_index = |title: &str, seeding_radius_m: f32, shade_tolerance: f32| {
        let mut species = stands::species("english-oak")?;
        (species.seeding.radius_m, species.shade_tolerance) = (seeding_radius_m, shade_tolerance);
        let mut world = trial_plot(&species, trial.full_or_quick(130.0, 100.0), trial.seed);
        (world.settings.seed_rain_per_ha, world.settings.reproduction) = (SEED_RAIN_PER_HA, true);
        stands::grow_unobserved(&mut world, YEARS)?;
        let interior = stands::interior(&world);
        let stems_m: Vec<Vec2> = stands::living_in(&world, interior)
            .filter(|plant| plant.height_m >= COUNTED_HEIGHT_M)
            .map(|plant| plant.position_m.truncate() - interior.origin_m)
            .collect();
        let index = clark_evans(&stems_m, interior.size_m.x);
        let shown = stems_m
            .iter()
            .filter(|stem_m| stem_m.max_element() < PLOTTED_SIDE_M)
            .map(|stem_m| (stem_m.x.into(), stem_m.y.into()));
        charts.push(Chart::new(format!("{title}: {index:.2}"), "m", "m").with("", Style::Dots, shown));
        Ok::<_, Error>(index)
    };
    let near = spacing_index("Seeds fall near, tolerant", NEAR_RADIUS_M, TOLERANT)?;
    let far = spacing_index("Seeds fall far, tolerant", FAR_RADIUS_M, TOLERANT)?;
    let intolerant = spacing_index("Seeds fall far, intolerant", FAR_RADIUS_M, INTOLERANT)?;
    let readings = vec![
        Reading::new("small-radius-index", near, [0.0, 0.9], SOURCE),
        Reading::new("large-minus-small-radius", far - near, [0.1, 2.0], SOURCE),
        Reading::new("intolerant-index", intolerant, [1.05, 2.15], SOURCE),
        Reading::new("intolerant-minus-tolerant", intolerant - far, [0.0, 2.0], SOURCE),
    ];
    Ok(Outcome { readings, charts })
}
