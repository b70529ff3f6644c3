//! How a tree grows while its graph is regrown: toward a known size, in a fixed number of steps whatever its age.

use std::collections::HashMap;

use ecotone_world::Plant;

use crate::params::GrowthParams;

/// The steps from seed to the target. Each costs as much as a year, and fewer would leave too few for a crown to
/// branch.
pub const REGROWTH_STEPS: u32 = 30;
/// The limit of the path over the target's height. Growth slows toward that limit, so it must lie well above a height
/// that is to be reached in so few steps.
const PATH_HEADROOM: f32 = 1.12;
/// How many times a leader at its full rate would cover that path in all the steps. The excess makes up for the
/// seedling's slow start, for shade, and for the slowing near the limit.
const SPEED_MARGIN: f32 = 2.4;
/// A step adds the wood of the years that it stands for, times this. The trunk is scaled to the target's afterwards, so
/// this only sets the upkeep of bark on the way, and with it how soon shaded branches are shed.
const THICKENING_SHARE: f32 = 0.7;
/// A step adds at least so many years' wood, so that the branches of a young tree are not threads.
const MIN_THICKENING_YEARS: f32 = 0.5;
/// A regrown tree counts as this share of the target's age times its share of the target's height. It is under 1
/// because trees gain their height early in life.
const AGE_SHARE: f32 = 0.8;

/// The plants that the regrown trees are to become, by id.
pub type Targets = HashMap<u64, Plant>;

/// The parameters that take a tree to its target in [`REGROWTH_STEPS`].
pub fn accelerated(params: GrowthParams, target: &Plant) -> GrowthParams {
    let max_path_m = PATH_HEADROOM * target.height_m;
    let thickening_years = THICKENING_SHARE * f32::from(target.age_years) / REGROWTH_STEPS as f32;
    GrowthParams {
        max_path_m,
        growth_m_per_year: SPEED_MARGIN * max_path_m / REGROWTH_STEPS as f32,
        pipe_m2_per_m2: params.pipe_m2_per_m2 * thickening_years.max(MIN_THICKENING_YEARS),
        ..params
    }
}

/// About the age at which the target had this tree's height. It decides when the tree takes its mature habit.
#[inline]
pub fn apparent_age_years(tree: &Plant, target: &Plant) -> f32 {
    AGE_SHARE * f32::from(target.age_years) * tree.height_m / target.height_m
}
