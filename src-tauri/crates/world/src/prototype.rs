//! Module prototypes: the small branching patterns from which plants are assembled (thesis 2.5.2).

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Invalid, Module, Socket, in_range, refuse};

// What all recipes share. These only shape the prototypes, and are tuned for the look of the trees.
/// Each tier of side shoots stands this far up its share of the stem, so that none sits on a joint between modules.
const TIER_OFFSET: f32 = 0.7;
/// The development that a side shoot takes to grow. The top tier's are then grown at about
/// [`Module::FULL_DEVELOPMENT`].
const SHOOT_DEVELOPMENT: f32 = 0.55;
/// The share of the last tier's swerve that is left at the stem's end, so that the next module starts near the axis.
const END_SWERVE_SHARE: f32 = 0.3;
/// Factors on the angle and the length of a fork. The two kinds alternate, so that a crown is not symmetrical.
const STEEP_LONG_FORK: (f32, f32) = (0.7, 1.0);
const FLAT_SHORT_FORK: (f32, f32) = (1.25, 0.85);
/// Turns the forks out of line with the first tier's shoots.
const FORK_TURN_RAD: f32 = 0.4;

/// The far end of a segment. Lengths are in module lengths, with z along the module's axis.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
pub struct Node {
    /// An earlier node, or `None` for a segment that starts at the module's base.
    pub parent: Option<u8>,
    #[ts(as = "[f32; 3]")]
    pub position: Vec3,
    /// The module's development at which this segment is fully grown. It starts when its parent is (Eq. 9).
    pub reached: f32,
}

/// A node at which a child module can attach.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, TS)]
pub struct Terminal {
    pub node: u8,
    pub socket: Socket,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Prototype {
    pub id: String,
    /// Apical control and determinacy. Without them the prototype is used only where a species names it.
    #[ts(as = "Option<[f32; 2]>")]
    pub morphospace: Option<Vec2>,
    pub nodes: Vec<Node>,
    pub terminals: Vec<Terminal>,
}

/// A prototype as `presets/prototypes.json` describes it.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Recipe {
    id: String,
    morphospace: Option<Vec2>,
    /// Nodes along the stem, and the side shoots at each.
    tiers: u8,
    shoots_per_tier: u8,
    /// The turn about the stem from one tier to the next.
    divergence_deg: f32,
    shoot_angle_deg: f32,
    shoot_length: f32,
    /// How far the stem swerves away from each tier's first shoot.
    zigzag: f32,
    /// Equal successors at the stem's end. Without any, the stem continues as one axis.
    forks: u8,
    fork_angle_deg: f32,
    fork_length: f32,
}

impl Prototype {
    pub const MAX_TERMINALS: usize = 16;
    pub const MAX_NODES: usize = 32;

    pub fn built_in() -> Vec<Self> {
        let recipes: Vec<Recipe> =
            serde_json::from_str(crate::presets::prototypes()).expect("the built-in prototypes are valid");
        recipes.into_iter().map(Recipe::build).collect()
    }

    /// The prototype whose Voronoi cell in the morphospace holds a point (thesis 2.5.2.1).
    pub fn nearest(prototypes: &[Self], point: Vec2) -> usize {
        let distance = |prototype: &Self| prototype.morphospace.map_or(f32::INFINITY, |at| at.distance_squared(point));
        // Positive numbers have the order of their bits.
        (0..prototypes.len()).min_by_key(|&index| distance(&prototypes[index]).to_bits()).unwrap_or(0)
    }

    pub fn check(&self) -> Result<(), Invalid> {
        in_range("a prototype's node count", self.nodes.len(), 1..=Self::MAX_NODES)?;
        in_range("a prototype's terminal count", self.terminals.len(), 1..=Self::MAX_TERMINALS)?;
        let ordered = (0..).zip(&self.nodes).all(|(index, node)| node.parent.is_none_or(|parent| parent < index));
        if !ordered || self.terminals.iter().any(|terminal| usize::from(terminal.node) >= self.nodes.len()) {
            refuse!("prototype {:?} refers to a node that it lacks: list each node after its parent", self.id);
        }
        Ok(())
    }

    fn push(&mut self, parent: Option<u8>, position: Vec3, reached: f32) -> u8 {
        self.nodes.push(Node { parent, position, reached });
        (self.nodes.len() - 1) as u8
    }
}

impl Recipe {
    fn build(self) -> Prototype {
        let mut prototype = Prototype { id: self.id, morphospace: self.morphospace, nodes: vec![], terminals: vec![] };
        let slanted = |azimuth: f32, angle_deg: f32| {
            let (sin, cos) = angle_deg.to_radians().sin_cos();
            (Vec2::from_angle(azimuth) * sin).extend(cos)
        };
        let stem_length = 1.0 - self.fork_length;
        let mut stem = None;
        let mut stem_end = Vec3::ZERO;
        for tier in 0..self.tiers {
            let along = stem_length * (f32::from(tier) + TIER_OFFSET) / f32::from(self.tiers);
            let azimuth = f32::from(tier) * self.divergence_deg.to_radians();
            stem_end = (Vec2::from_angle(azimuth) * self.zigzag).extend(along);
            stem = Some(prototype.push(stem, stem_end, along));
            for shoot in 0..self.shoots_per_tier {
                let turn = TAU * f32::from(shoot) / f32::from(self.shoots_per_tier);
                let tip = stem_end + slanted(azimuth + turn, self.shoot_angle_deg) * self.shoot_length;
                let node = prototype.push(stem, tip, (along + SHOOT_DEVELOPMENT).min(Module::FULL_DEVELOPMENT));
                prototype.terminals.push(Terminal { node, socket: Socket::Lateral });
            }
        }
        stem_end = (stem_end.truncate() * END_SWERVE_SHARE).extend(stem_length);
        let end = prototype.push(stem, stem_end, stem_length);
        if self.forks == 0 {
            prototype.terminals.push(Terminal { node: end, socket: Socket::Axis });
        }
        for fork in 0..self.forks {
            let (tilt, length) = if fork % 2 == 0 { STEEP_LONG_FORK } else { FLAT_SHORT_FORK };
            let azimuth = TAU * f32::from(fork) / f32::from(self.forks) + FORK_TURN_RAD;
            let tip = stem_end + slanted(azimuth, self.fork_angle_deg * tilt) * self.fork_length * length;
            let node = prototype.push(Some(end), tip, 1.0);
            prototype.terminals.push(Terminal { node, socket: Socket::Fork });
        }
        prototype
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nine_prototypes_divide_the_morphospace() {
        let prototypes = Prototype::built_in();
        prototypes.iter().for_each(|prototype| prototype.check().unwrap());
        let mut chosen: Vec<usize> = (0..121)
            .map(|i| Prototype::nearest(&prototypes, Vec2::new((i % 11) as f32, (i / 11) as f32) / 10.0))
            .collect();
        chosen.sort_unstable();
        chosen.dedup();
        assert_eq!(chosen.len(), 9);
    }

    #[test]
    fn segments_grow_after_their_parents_and_before_maturity() {
        for prototype in Prototype::built_in() {
            for node in &prototype.nodes {
                let start = node.parent.map_or(0.0, |parent| prototype.nodes[usize::from(parent)].reached);
                assert!(start < node.reached && node.reached <= Module::FULL_DEVELOPMENT, "{}", prototype.id);
            }
        }
    }
}
