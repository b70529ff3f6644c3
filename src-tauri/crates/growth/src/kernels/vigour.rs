//! The extended Borchert-Honda model (Eq. 2): light flows to the root, and comes back as vigour.

use ecotone_world::{Module, Socket};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};
use glam::{Vec4, Vec4Swizzles};

use super::lanes::{self, LANES};
use super::light::transmittance;
use crate::constants::{APICAL_GAIN, BARK_PER_DIAMETER, CROWDING_WEIGHT, MIN_DEMAND, OWN_PRIORITY};
use crate::year::Traits;

/// What passes through the base of each module of a patch. Past the modules' last batch lies the ground of each plant.
pub struct Flows {
    /// Each module's plant.
    pub owners: Vec<u32>,
    /// How well the module's own leaves work (Q_eff).
    pub exposures: Vec<f32>,
    /// Over the module and all that it carries: the leaf area weighted by exposure, the leaf area, the bark's area, and
    /// the denominator of Eq. 2.
    pub sums: Vec<Vec4>,
    pub vigours_m2: Vec<f32>,
    /// By plant: the share of what it catches that it can use.
    pub used: Vec<f32>,
}

/// From the word of a module that holds its socket.
#[inline(always)]
pub fn is_lateral<S: Simd>(kind: f32x16<S>) -> mask32x16<S> {
    lanes::bits(kind, 24, 8).simd_eq(Socket::Lateral as u32)
}

/// `sky` and `crowding` reach to the end of the last batch.
#[inline(always)]
pub fn distribute<S: Simd>(simd: S, plants: &[Traits], modules: &[Module], sky: &[f32], crowding: &[f32]) -> Flows {
    let (owners, ground) =
        (lanes::owners(plants.iter().map(Traits::module_range), modules.len()), modules.len().next_multiple_of(LANES));
    let (mut exposures, mut priorities) = (Vec::with_capacity(ground), Vec::with_capacity(ground));
    let (mut sums, mut parents) = (Vec::with_capacity(ground + plants.len()), Vec::with_capacity(ground));
    for (first, batch) in lanes::Batches::of(modules).iter() {
        lanes::read_ahead(batch);
        let (lanes, owners) = (first..first + LANES, &owners[first..first + LANES]);
        let [.., length_m] = lanes::quad(simd, batch, 0);
        let [development, .., diameter_m] = lanes::quad(simd, batch, 2);
        let [_, _, leaf_m2, _] = lanes::quad(simd, batch, 3);
        let [links, kind, ..] = lanes::quad(simd, batch, 4);
        let [root, apical_control, shade_tolerance, _] = lanes::load(simd, |lane| {
            let plant = &plants[owners[lane] as usize];
            [f32::from_bits(plant.first_module), plant.apical_control, plant.shade_tolerance, 0.0]
        });

        let lit = f32x16::from_slice(simd, &sky[lanes.clone()])
            * transmittance(f32x16::from_slice(simd, &crowding[lanes]) * CROWDING_WEIGHT);
        let exposure = lit / (lit + (1.0 - lit) * (1.0 - shade_tolerance));
        let (caught_m2, main) = (exposure * leaf_m2, (apical_control - 0.5) * APICAL_GAIN + 0.5);
        let bark_m2 = diameter_m * BARK_PER_DIAMETER * (length_m * development.min(1.0));
        exposures.extend(*exposure);
        priorities.extend(*is_lateral(kind).select(1.0 - main, main));
        sums.extend(
            lanes::unload([caught_m2, leaf_m2, bark_m2, caught_m2 * OWN_PRIORITY + MIN_DEMAND]).map(Vec4::from),
        );
        let root: u32x16<S> = root.bitcast();
        let is_root = root.simd_eq(u32x16::from_fn(simd, |lane| lane as u32) + first as u32);
        parents.extend(
            *is_root.select(u32x16::from_slice(simd, owners) + ground as u32, root + lanes::bits(links, 0, 16)),
        );
    }

    let links = || parents.iter().zip(&priorities).take(modules.len()).enumerate();
    sums.resize(ground + plants.len(), Vec4::W * MIN_DEMAND);
    for (index, (&parent, &priority)) in links().rev() {
        let carried = sums[index].xyzx() * Vec4::new(1.0, 1.0, 1.0, priority);
        sums[parent as usize] += carried;
    }
    let mut vigours_m2 = vec![0.0; ground];
    let earned = plants.iter().zip(&sums[ground..]);
    vigours_m2.extend(earned.map(|(plant, sum)| plant.condition * sum.x.min(plant.max_vigour_m2)));
    for (index, (&parent, &priority)) in links() {
        vigours_m2[index] = vigours_m2[parent as usize] * (priority * sums[index].x / sums[parent as usize].w);
    }
    let used =
        vigours_m2[ground..].iter().zip(&sums[ground..]).map(|(vigour_m2, sum)| vigour_m2 / (sum.x + MIN_DEMAND));
    Flows { used: used.collect(), owners, exposures, sums, vigours_m2 }
}
