//! The extended Borchert-Honda model (Eq. 2): light flows to the root, and comes back as vigour.

use bytemuck::{Pod, Zeroable};
use ecotone_world::Module;
pub use ecotone_world::habitat::exposure;

use super::light::decay;
use crate::constants::{APICAL_GAIN, BARK_PER_DIAMETER, CROWDING_WEIGHT, MIN_DEMAND, OWN_PRIORITY};
use crate::year::Traits;

/// What passes through a module's base. Areas are sums over the module and all that it carries.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
pub struct Flow {
    /// How well the module's own leaves work (Q_eff).
    pub exposure: f32,
    /// Leaf area weighted by exposure.
    pub caught_m2: f32,
    pub leaf_m2: f32,
    pub bark_m2: f32,
    /// The denominator of Eq. 2.
    pub demand: f32,
    pub vigour_m2: f32,
}

pub fn distribute(plant: &Traits, modules: &[Module], sky: &[f32], crowding: &[f32], flows: &mut Vec<Flow>) {
    let main = 0.5 + APICAL_GAIN * (plant.apical_control - 0.5);
    let priority = |module: &Module| if module.is_lateral() { 1.0 - main } else { main };

    flows.clear();
    flows.extend(modules.iter().zip(sky).zip(crowding).map(|((module, sky), crowding)| {
        let exposure = exposure(sky * decay(CROWDING_WEIGHT * crowding), plant.shade_tolerance);
        let caught_m2 = exposure * module.leaf_area_m2;
        Flow {
            exposure,
            caught_m2,
            leaf_m2: module.leaf_area_m2,
            bark_m2: BARK_PER_DIAMETER * module.diameter_m * module.grown_length_m(),
            demand: OWN_PRIORITY * caught_m2 + MIN_DEMAND,
            vigour_m2: 0.0,
        }
    }));
    for (index, module) in modules.iter().enumerate().skip(1).rev() {
        let flow = flows[index];
        let parent = &mut flows[usize::from(module.parent)];
        parent.caught_m2 += flow.caught_m2;
        parent.leaf_m2 += flow.leaf_m2;
        parent.bark_m2 += flow.bark_m2;
        parent.demand += priority(module) * flow.caught_m2;
    }
    if let Some(root) = flows.first_mut() {
        root.vigour_m2 = plant.condition * root.caught_m2.min(plant.max_vigour_m2);
    }
    for (index, module) in modules.iter().enumerate().skip(1) {
        let parent = flows[usize::from(module.parent)];
        let flow = &mut flows[index];
        flow.vigour_m2 = parent.vigour_m2 * (priority(module) * flow.caught_m2) / parent.demand;
    }
}
