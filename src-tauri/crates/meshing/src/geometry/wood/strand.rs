//! A trunk or a bough: limbs that continue each other, as one curve.

use glam::{FloatExt, Vec3};

use super::records::Ring;
use crate::geometry::skeleton::Limb;

pub struct Strand<'a> {
    /// Each with the way along the strand at which it ends.
    limbs: Vec<(Limb<'a>, f32)>,
    /// That of the wood from whose middle it starts, or 0 at the plant's foot.
    pub bearer_radius_m: f32,
    /// It rises from the foot, and the plant's other stems rise from it.
    pub is_trunk: bool,
    /// Thinner wood goes on from its end.
    pub goes_on: bool,
}

impl<'a> Strand<'a> {
    pub fn new(limb: &Limb<'a>, bearer_radius_m: f32) -> Self {
        let is_trunk = limb.previous.is_none() && limb.continues;
        let mut strand = Self { limbs: Vec::new(), bearer_radius_m, is_trunk, goes_on: false };
        strand.push(limb);
        strand
    }

    pub fn push(&mut self, limb: &Limb<'a>) {
        let length_m = (limb.grown * limb.start.centre_m.distance(limb.end.centre_m)).max(1e-4);
        self.limbs.push((limb.clone(), self.length_m() + length_m));
    }

    pub fn first(&self) -> &Limb<'a> {
        &self.limbs[0].0
    }

    pub fn length_m(&self) -> f32 {
        self.limbs.last().map_or(0.0, |(_, end_m)| *end_m)
    }

    /// At a distance from its start.
    pub fn ring(&self, way_m: f32) -> Ring {
        let index = self.limbs.partition_point(|(_, end_m)| *end_m < way_m).min(self.limbs.len() - 1);
        let start_m = index.checked_sub(1).map_or(0.0, |before| self.limbs[before].1);
        let (limb, end_m) = &self.limbs[index];
        limb.ring(limb.grown * f32::inverse_lerp(start_m, *end_m, way_m).clamp(0.0, 1.0))
    }
}

/// Points each ring along the line between its neighbours. The ends keep their directions.
pub fn aim(rings: &mut [Ring]) {
    for index in 1..rings.len().saturating_sub(1) {
        let toward = |other: usize| -> Vec3 { (rings[other].centre_m - rings[index].centre_m).normalize_or_zero() };
        rings[index].direction = (toward(index + 1) - toward(index - 1)).normalize_or(rings[index].direction);
    }
}
