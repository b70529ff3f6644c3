//! The passes that change no topology. Each has a twin of the same name in `shaders/growth`, which `device` runs.

pub mod ageing;
pub mod crowns;
pub mod device;
pub mod light;
pub mod overlap;
#[cfg(test)]
mod tests;
pub mod vigour;

use ecotone_world::Module;

use crate::year::Traits;

/// Runs the vigour and ageing passes on one plant. `flows` is scratch space.
pub fn metabolise(
    plant: &Traits,
    modules: &mut [Module],
    sky: &[f32],
    crowding: &[f32],
    flows: &mut Vec<vigour::Flow>,
) {
    if plant.alive != 0 {
        vigour::distribute(plant, modules, sky, crowding, flows);
        for (module, flow) in modules.iter_mut().zip(flows.iter()) {
            ageing::age(module, plant, flow, &flows[0]);
        }
    }
    for (module, &light) in modules.iter_mut().zip(sky) {
        module.light = light;
    }
}

/// The whole part of a value from 0 to 2^22. A cast would spend as long again on saturating.
#[inline(always)]
fn whole_part(value: f32) -> usize {
    // In double precision, adding 2^32 leaves 20 bits of fraction below the whole part.
    ((f64::from(value) + 4_294_967_296.0).to_bits() >> 20) as u32 as usize
}
