//! The passes that change no topology. Each has a twin of the same name in `shaders/growth`, which `device` runs.

pub mod ageing;
mod bins;
pub mod crowns;
pub mod device;
pub mod lanes;
pub mod light;
pub mod overlap;
pub mod spheres;
#[cfg(test)]
mod tests;
pub mod vigour;

use ecotone_world::Module;
use fearless_simd::{Level, dispatch};

use crate::year::Traits;

/// Runs the vigour and ageing passes on one patch. `sky` and `crowding` reach to the end of the modules' last batch.
pub fn metabolise(plants: &[Traits], modules: &mut [Module], sky: &[f32], crowding: &[f32]) -> vigour::Flows {
    dispatch!(Level::new(), simd => {
        let flows = vigour::distribute(simd, plants, modules, sky, crowding);
        lanes::batches_mut(modules, #[inline(always)] |first, batch| ageing::age(simd, batch, first, plants, &flows, sky));
        flows
    })
}

/// The whole part of a value from 0 to 2^22. A cast would spend as long again on saturating.
#[inline(always)]
fn whole_part(value: f32) -> usize {
    // In double precision, adding 2^32 leaves 20 bits of fraction below the whole part.
    ((f64::from(value) + 4_294_967_296.0).to_bits() >> 20) as u32 as usize
}
