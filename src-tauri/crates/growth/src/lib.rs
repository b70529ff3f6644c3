//! Plants grown from branch modules (Makowski et al. 2019). Equation numbers are those of Makowski's thesis.
//!
//! Reads the painted masks and the site's fields, and writes `ground_light`.
//!
//! A year has two halves. The `kernels` (light, overlap, vigour, ageing) change no topology, and run on either back
//! end. `life` (shedding, sprouting, death, seeding) does, and runs on the CPU.

mod constants;
mod deprecated;
mod disturbance;
mod kernels;
mod life;
mod memory;
mod needs;
mod nursery;
mod rearing;
mod stand;
mod step;
mod year;

#[allow(deprecated)]
pub use deprecated::{plot_for, rear, set_out, years_spared};
pub use disturbance::Disturbance;

pub use life::years_before_background_death;
pub use needs::Needs;
pub use nursery::{fit_graphs_to_region, grow_specimens, plant_seedlings, transplant, trial_plot};
pub use rearing::regrow_graphs;
pub use stand::step_stand;
pub use step::{Growth, ground_light, mean_overlap};
