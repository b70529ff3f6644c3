//! One branch module of a plant.

use bytemuck::{Pod, Zeroable};
use glam::{Quat, Vec3};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// How a module hangs on its parent.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Socket {
    /// It continues the parent's stem.
    Axis = 0,
    /// It is one of several equal successors, of the parent's order.
    Fork = 1,
    /// It starts a branch of the next order.
    Lateral = 2,
}

/// A length of stem with its side shoots: an instance of a [`Prototype`](crate::Prototype). A plant's modules make up
/// its graph. They are contiguous, each after its parent.
///
/// The layout is shared with `shaders/growth/module.wgsl` and the project file. Add fields at the end only.
#[repr(C)]
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
pub struct Module {
    /// Relative to the plant's foot.
    pub base_m: Vec3,
    /// The length of the stem when fully grown.
    pub length_m: f32,
    /// A quaternion that turns the prototype's z into the stem's direction.
    pub rotation: [f32; 4],
    /// Physiological age (Eq. 8): 1 when the stem is fully grown, [`Module::FULL_DEVELOPMENT`] when its side shoots are
    /// too.
    pub development: f32,
    /// The path from the root to the base, each metre weighted by its module's `resistance`.
    pub path_m: f32,
    /// How much a metre of this module counts toward the path at which the plant stops growing.
    pub resistance: f32,
    /// At the base. It never shrinks.
    pub diameter_m: f32,
    /// The share of the sky's light that reaches the module.
    pub light: f32,
    /// Vigour per leaf area: 1 is enough for full speed.
    pub vigour: f32,
    pub leaf_area_m2: f32,
    /// Carbon balance: the production of this module and all that it carries, over their upkeep. 1 breaks even.
    pub balance: f32,
    /// An index among the plant's modules. The root is its own parent.
    pub parent: u16,
    /// One bit for each terminal that is a living shoot with no module on it.
    pub tips: u16,
    /// An index into the world's prototypes.
    pub prototype: u8,
    /// The parent's terminal on which this module sits.
    pub terminal: u8,
    /// 0 for the trunk, 1 for its branches, and so on.
    pub order: u8,
    /// A [`Socket`].
    pub socket: u8,
    /// Years in a row that its leaves have produced less than their upkeep.
    pub shaded_years: u8,
    /// Years in a row with a `balance` too low to keep it.
    pub starved_years: u8,
    /// Years since it became mature.
    pub mature_years: u8,
    /// How many terminals its prototype has.
    pub terminal_count: u8,
    /// Keys this module's random numbers, since its index changes.
    pub key: u16,
    /// The development gained in the last year, in units of [`Module::GROWTH_UNIT`].
    pub growth: u16,
}

impl Module {
    /// The `development` at which a module stops growing. Its side shoots take half as long again as its stem.
    pub const FULL_DEVELOPMENT: f32 = 1.5;
    /// The unit of `growth`: the finest power of two in which [`Self::FULL_DEVELOPMENT`] fits 16 bits.
    pub const GROWTH_UNIT: f32 = 1.0 / 32_768.0;

    /// The development a year ago.
    #[inline]
    pub fn earlier_development(&self) -> f32 {
        (self.development - f32::from(self.growth) * Self::GROWTH_UNIT).max(0.0)
    }

    #[inline]
    pub fn rotation(&self) -> Quat {
        Quat::from_array(self.rotation)
    }

    /// The direction in which the stem leaves the base.
    #[inline]
    pub fn axis(&self) -> Vec3 {
        let [x, y, z, w] = self.rotation;
        Vec3::new(2.0 * (x * z + w * y), 2.0 * (y * z - w * x), 1.0 - 2.0 * (x * x + y * y))
    }

    #[inline]
    pub fn grown_length_m(&self) -> f32 {
        self.length_m * self.development.min(1.0)
    }

    #[inline]
    pub fn is_lateral(&self) -> bool {
        self.socket == Socket::Lateral as u8
    }
}
