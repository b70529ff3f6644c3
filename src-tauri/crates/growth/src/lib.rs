//! Plants grown from branch modules (Makowski et al. 2019). Equation numbers are those of Makowski's thesis.
//!
//! Reads the painted masks and the site's fields, and writes `ground_light`.
//!
//! A year has two halves. The `kernels` (light, overlap, vigour, ageing) change no topology, and run on either back
//! end. `life` (shedding, sprouting, death, seeding) does, and runs on the CPU.

mod constants;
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

pub use disturbance::Disturbance;

pub use life::years_spared;
pub use needs::Needs;
pub use nursery::{fit_graphs_to_region, grow_specimens, plot_for, set_out, transplant};
pub use rearing::rear;
pub use stand::step_stand;
pub use step::{Growth, ground_light, mean_overlap};
