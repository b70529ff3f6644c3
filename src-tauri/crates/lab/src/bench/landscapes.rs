//! The landscapes that the benchmarks share.

use ecotone_document::{Error, NewProject, Preset, Simulation};
use ecotone_world::{Progress, Settings, World, refuse};

use super::measure::checked_scale;

/// The largest scene of Makowski et al. has 468,199 plants and 2.27 million modules.
pub const GROWTH_PLANTS: usize = 450_000;
pub const GROWTH_MODULES: usize = 2_200_000;
/// The valley holds those counts at this size.
const FULL_SIDE_M: f32 = 1_080.0;
/// A landscape counts as grown from this year on, when its first trees are some 20 m tall.
pub const GROWN_YEAR: u32 = 35;
/// One that is still short of its counts by now will never reach them.
const LAST_YEAR: u32 = 120;

/// A preset's bare ground, of another size.
pub fn bare(preset: &str, side_m: f32) -> Result<World, Error> {
    let mut project = NewProject::from_preset(preset);
    project.scale.width_m = Some(side_m.round());
    Ok(project.build()?.0)
}

/// Grows the default valley, enlarged and with broom and fern, until it has a share `scale` of the counts.
pub fn grown_landscape(
    simulation: &mut Simulation,
    counts: [usize; 2],
    scale: f32,
    progress: &dyn Progress,
) -> Result<World, Error> {
    let side_m = (FULL_SIDE_M * checked_scale(scale, 9.0)?.sqrt()).round();
    let species = [Preset::named(Preset::DEFAULT)?.species, vec!["common-broom".into(), "male-fern".into()]].concat();
    let mut project =
        NewProject { region_m: Some([0.0, 0.0, side_m, side_m]), species: Some(species), ..NewProject::default() };
    project.scale.width_m = Some(side_m);
    let (mut world, _) = project.build()?;
    // No meadows, and a thick seed rain, fill the ground soonest.
    world.fields.clear();
    world.settings.seed_rain_per_ha = Settings::SEED_RAIN_PER_HA;
    let [plants, modules] = counts.map(|full| (full as f32 * scale) as usize);
    while world.year < GROWN_YEAR || world.plants.living().count() < plants || world.plants.module_count() < modules {
        if world.year == LAST_YEAR {
            refuse!("the landscape never reached {plants} plants and {modules} modules: try a larger scale");
        }
        simulation.step(&mut world)?;
        progress.report(world.year.into(), (world.year + 1).max(GROWN_YEAR).into());
    }
    Ok(world)
}
