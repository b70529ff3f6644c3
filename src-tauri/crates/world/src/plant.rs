//! One row of the plant table.

use std::f32::consts::TAU;
use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::Vec3;

use crate::{Purpose, Random};

/// Keeps ratios to a plant of no size finite.
pub(crate) const MIN_SIZE_M: f32 = 1e-3;

/// A plant, living or dead. The layout is the project file's: add fields at the end only.
#[repr(C)]
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
pub struct Plant {
    /// Stable for life, and never given to another plant.
    pub id: u64,
    /// The foot of the stem, on the ground.
    pub position_m: Vec3,
    pub height_m: f32,
    pub crown_radius_m: f32,
    /// The height of the lowest leaves.
    pub crown_base_m: f32,
    /// At 1.3 m, or at the base of a shorter plant.
    pub trunk_diameter_m: f32,
    /// From 0 for a plant that stands still to 1 for one in full light in its ideal climate.
    pub vigour: f32,
    /// Carbon deficit: by how much recent years' production fell short, in years of upkeep. The risk of death grows
    /// with it.
    pub debt: f32,
    pub leaf_area_m2: f32,
    pub wood_m3: f32,
    /// Where its modules start in its patch.
    pub first_module: u32,
    /// Zero for a plant without a graph, as all are outside the detail region.
    pub module_count: u16,
    /// An index into the world's species.
    pub species: u16,
    pub age_years: u16,
    /// Zero while it lives, then 1 in the year of its death.
    pub dead_years: u8,
    /// Of [`Plant::HAS_FLOWERED`], [`Plant::FALLEN`] and [`Plant::LOCKED`].
    pub flags: u8,
}

impl Plant {
    /// It has flowered, and grows in its species' mature habit.
    pub const HAS_FLOWERED: u8 = 1;
    /// It is dead and lies on the ground. Its row keeps the size that it had standing.
    pub const FALLEN: u8 = 2;
    /// The artist keeps it as it is: it neither grows nor dies, and no brush or disturbance takes it.
    pub const LOCKED: u8 = 4;

    #[inline]
    pub fn is_locked(&self) -> bool {
        self.flags & Self::LOCKED != 0
    }

    #[inline]
    pub fn is_fallen(&self) -> bool {
        self.flags & Self::FALLEN != 0
    }

    #[inline]
    pub fn is_alive(&self) -> bool {
        self.dead_years == 0
    }

    #[inline]
    pub fn is_mature(&self) -> bool {
        self.flags & Self::HAS_FLOWERED != 0
    }

    /// The turn with which a stand-in is drawn or exported for it, anticlockwise from above.
    #[inline]
    pub fn yaw_rad(&self) -> f32 {
        TAU * Random::new(0, self.id, 1, Purpose::Drawing).unit()
    }

    /// The same shape at another height.
    #[inline]
    pub fn scaled_to(&self, height_m: f32) -> Self {
        let scale = height_m / self.height_m.max(MIN_SIZE_M);
        Self {
            height_m,
            crown_radius_m: self.crown_radius_m * scale,
            crown_base_m: self.crown_base_m * scale,
            trunk_diameter_m: self.trunk_diameter_m * scale,
            leaf_area_m2: self.leaf_area_m2 * scale * scale,
            wood_m3: self.wood_m3 * scale * scale * scale,
            ..*self
        }
    }

    /// With as many leaves over each square metre of its crown.
    pub fn widened_to(&self, crown_radius_m: f32) -> Self {
        Self {
            crown_radius_m,
            leaf_area_m2: self.leaf_area_m2 * (crown_radius_m / self.crown_radius_m.max(MIN_SIZE_M)).powi(2),
            ..*self
        }
    }

    #[inline]
    pub fn module_range(&self) -> Range<usize> {
        let first = self.first_module as usize;
        first..first + usize::from(self.module_count)
    }
}
