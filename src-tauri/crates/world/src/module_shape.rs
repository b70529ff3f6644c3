//! Where the parts of a module lie, once its branch order has stretched and bent the prototype.

use glam::Vec3;

use crate::{BranchOrder, Module, Node};

impl Module {
    /// The point at a share of the stem's grown length, bent by tropism (Eq. 12).
    #[inline]
    pub fn along_m(&self, share: f32, order: &BranchOrder) -> Vec3 {
        let along = share * self.development.min(1.0);
        self.base_m + (self.axis() * along + Vec3::Z * (order.tropism * along * along)) * self.length_m
    }

    /// Where a node of the prototype lies once its segment is fully grown.
    #[inline]
    pub fn node_m(&self, node: &Node, order: &BranchOrder) -> Vec3 {
        let local = node.position * Vec3::new(order.spread, order.spread * (1.0 - order.flatten), 1.0);
        self.base_m + (self.rotation() * local + Vec3::Z * (order.tropism * local.length_squared())) * self.length_m
    }
}
