//! The extended Borchert-Honda model (Eq. 2): a plant's light flows to its root, and comes back as vigour.
//!
//! At each module the vigour is shared among its leaves and its children, by the light that each catches, times a
//! priority. Apical control gives the child that continues the stem a higher priority than the branches. Light and
//! vigour are both measured in square metres of fully lit leaf.

use bytemuck::{Pod, Zeroable};
use ecotone_world::Module;
use ecotone_world::shade::transmittance;
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, u32x16};
use glam::{Vec4, Vec4Swizzles};
use tracing::debug_span;

use super::lanes::{self, LANES};
use super::module_words::{INTEGERS, PARENT, PHYSIOLOGY, PLACEMENT, SIZE, is_lateral};
use crate::constants::{
    APICAL_GAIN, BARK_PER_DIAMETER, LEAF_PRIORITY, MIN_DEMAND, NEUTRAL_APICAL_CONTROL, OVERLAP_WEIGHT,
};
use crate::params::GrowthParams;

/// What passes through the base of one module. The layout is shared with `module.wgsl`.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
pub struct Flow {
    /// The share of their full production that the module's leaves reach (Q_eff).
    pub light_response: f32,
    /// Of the module and all that it carries: the leaf area times its light response (Q), the leaf area, and the bark's
    /// area.
    pub lit_leaf_m2: f32,
    pub leaf_m2: f32,
    pub bark_m2: f32,
    /// The denominator of Eq. 2: the lit leaf area of its leaves and of each child, each times its priority.
    pub demand: f32,
    /// The vigour that reaches it (v).
    pub vigour_m2: f32,
}

/// The [`Flow`]s of a patch's modules, as a list for each part, padded to whole batches.
pub struct Flows {
    /// Each module's plant.
    pub plant_indices: Vec<u32>,
    pub light_responses: Vec<f32>,
    /// `lit_leaf_m2`, `leaf_m2`, `bark_m2` and `demand`. After the modules comes an entry for each plant, which acts as
    /// its root's parent, so that a root needs no special case.
    pub sums: Vec<Vec4>,
    /// With the same entries for the plants.
    pub vigours_m2: Vec<f32>,
    /// By plant: the share of the light that it catches which becomes vigour.
    pub usable_shares: Vec<f32>,
}

/// For one patch. `sky_light` and `overlaps` are by module, and padded to whole batches.
pub fn distribute_vigour(plants: &[GrowthParams], modules: &[Module], sky_light: &[f32], overlaps: &[f32]) -> Flows {
    let _span = debug_span!("vigour").entered();
    dispatch!(Level::new(), simd => distribute(simd, plants, modules, sky_light, overlaps))
}

#[inline(always)]
fn distribute<S: Simd>(
    simd: S,
    plants: &[GrowthParams],
    modules: &[Module],
    sky_light: &[f32],
    overlaps: &[f32],
) -> Flows {
    let plant_indices = lanes::plant_indices(plants.iter().map(GrowthParams::module_range), modules.len());
    let padded = modules.len().next_multiple_of(LANES);
    let (mut light_responses, mut priorities) = (Vec::with_capacity(padded), Vec::with_capacity(padded));
    let (mut sums, mut parents) = (Vec::with_capacity(padded + plants.len()), Vec::with_capacity(padded));

    // Each module by itself. Its record is read in groups of four words, which `module_words` names.
    for (first, batch) in lanes::Batches::of(modules).iter() {
        lanes::prefetch(batch);
        let (range, plant_indices) = (first..first + LANES, &plant_indices[first..first + LANES]);
        let [.., length_m] = lanes::load_group(simd, batch, PLACEMENT);
        let [development, .., diameter_m] = lanes::load_group(simd, batch, SIZE);
        let [_, _, leaf_m2, _] = lanes::load_group(simd, batch, PHYSIOLOGY);
        let [parent_word, socket_word, ..] = lanes::load_group(simd, batch, INTEGERS);
        let [root, apical_control, shade_tolerance, _] = lanes::transpose(simd, |lane| {
            let plant = &plants[plant_indices[lane] as usize];
            [f32::from_bits(plant.first_module), plant.apical_control, plant.shade_tolerance, 0.0]
        });

        let light = f32x16::from_slice(simd, &sky_light[range.clone()])
            * transmittance(f32x16::from_slice(simd, &overlaps[range]) * OVERLAP_WEIGHT);
        // As `habitat::light_response`.
        let light_response = light / (light + (1.0 - light) * (1.0 - shade_tolerance));
        let lit_leaf_m2 = light_response * leaf_m2;
        let stem_priority = (apical_control - NEUTRAL_APICAL_CONTROL) * APICAL_GAIN + NEUTRAL_APICAL_CONTROL;
        let bark_m2 = diameter_m * BARK_PER_DIAMETER * (length_m * development.min(1.0));
        let demand = lit_leaf_m2 * LEAF_PRIORITY + MIN_DEMAND;
        light_responses.extend(*light_response);
        priorities.extend(*is_lateral(socket_word).select(1.0 - stem_priority, stem_priority));
        sums.extend(lanes::untranspose([lit_leaf_m2, leaf_m2, bark_m2, demand]).map(Vec4::from));

        let root: u32x16<S> = root.bitcast();
        let is_root = root.simd_eq(u32x16::from_fn(simd, |lane| lane as u32) + first as u32);
        let plant_entry = u32x16::from_slice(simd, plant_indices) + padded as u32;
        parents.extend(*is_root.select(plant_entry, root + PARENT.unpack(parent_word)));
    }
    let links = || parents.iter().zip(&priorities).take(modules.len()).enumerate();
    let (lit_leaf_m2, demand) = (|sum: Vec4| sum.x, |sum: Vec4| sum.w);

    // From the tips to the root: a child adds its three areas to its parent's, and its claim to the parent's demand.
    sums.resize(padded + plants.len(), Vec4::W * MIN_DEMAND);
    for (index, (&parent, &priority)) in links().rev() {
        // The claim is the lit leaf area once more, times the priority.
        let carried = sums[index].xyzx() * Vec4::new(1.0, 1.0, 1.0, priority);
        sums[parent as usize] += carried;
    }

    // From the root to the tips: a child gets its claim's share of its parent's vigour.
    let mut vigours_m2 = vec![0.0; padded];
    let totals = plants.iter().zip(&sums[padded..]);
    vigours_m2.extend(totals.map(|(plant, &sum)| plant.productivity * lit_leaf_m2(sum).min(plant.max_vigour_m2)));
    for (index, (&parent, &priority)) in links() {
        let claim = priority * lit_leaf_m2(sums[index]);
        vigours_m2[index] = vigours_m2[parent as usize] * (claim / demand(sums[parent as usize]));
    }

    let totals = vigours_m2[padded..].iter().zip(&sums[padded..]);
    let usable_shares = totals.map(|(vigour_m2, &sum)| vigour_m2 / (lit_leaf_m2(sum) + MIN_DEMAND)).collect();
    Flows { plant_indices, light_responses, sums, vigours_m2, usable_shares }
}
