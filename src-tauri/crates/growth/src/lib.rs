//! Grows plants from branch modules, a year at a time (Makowski et al. 2019).
//!
//! ```
//! use ecotone_growth::{Growth, plant_seedlings, trial_plot};
//! use ecotone_world::Species;
//! use glam::Vec2;
//!
//! // One birch seedling in the middle of 20 x 20 m of level ground, in its ideal climate.
//! let birch = Species::built_in().into_iter().find(|species| species.id == "silver-birch").unwrap();
//! let mut world = trial_plot(&birch, 20.0, 1);
//! plant_seedlings(&mut world, [(0, Vec2::splat(10.0))]);
//!
//! let mut growth = Growth::on_cpu();
//! for _ in 0..15 {
//!     growth.step(&mut world)?;
//!     world.year += 1;
//! }
//!
//! let tree = world.plants.living().next().unwrap();
//! assert_eq!(tree.age_years, 15);
//! assert!(tree.height_m > 5.0 && tree.module_count > 10);
//! # Ok::<(), ecotone_gpu::GpuError>(())
//! ```
//!
//! # A year
//!
//! Inside the detail region each plant has a *graph*: a tree of modules, each a length of stem with its side shoots.
//! Outside it a plant is only a row of the plant table. A year is three calls:
//!
//! 1. [`regrow_graphs`] gives a graph to each plant in the region that lacks one, as after Populate.
//! 2. [`Growth::step`] is the module model, for the region. Start reading at `step.rs`. The `kernels` (light, overlap,
//!    vigour, ageing) change only the modules' values, on the CPU or the GPU. The stages of `life` (death, shedding,
//!    sprouting, seeding) add and remove modules and plants, on the CPU.
//! 3. [`step_stand`] is the stand model, for all the rest. It is calibrated on the module model.
//!
//! Both models read the climate, the painted masks and the site's fields. They write the plants, and the light on the
//! ground as `ground_light` and `canopy_light`.
//!
//! Equation and section numbers are those of Makowski's thesis. A constant that cites nothing is Ecotone's own, tuned
//! against the pictures and the validation experiments, and its comment gives its effect.

mod constants;
mod context;
mod deprecated;
mod disturbance;
mod graphs;
mod kernels;
mod life;
mod needs;
mod params;
mod planting;
pub mod process;
mod region_patches;
mod regrowth;
mod regrowth_targets;
mod species_cache;
mod specimens;
mod stand;
mod step;

#[allow(deprecated)]
pub use deprecated::{plot_for, rear, set_out, years_spared};
pub use disturbance::Disturbance;
pub use graphs::{fit_graphs_to_region, transplant};
pub use life::death::years_before_background_death;
pub use needs::Needs;
pub use planting::{plant_seedlings, trial_plot};
pub use region_patches::{ground_light, mean_overlap};
pub use regrowth::regrow_graphs;
pub use specimens::grow_specimens;
pub use stand::step_stand;
pub use step::Growth;
