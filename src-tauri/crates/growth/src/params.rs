//! What the kernels need to know of a plant.

use bytemuck::{Pod, Zeroable};

/// A plant's growth parameters for one year: its species' values, adjusted for its site, its age and its individual
/// size. The layout is shared with `module.wgsl`.
#[repr(C)]
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
pub struct GrowthParams {
    pub first_module: u32,
    pub module_count: u32,
    /// 1, or 0 for a plant that is dead or locked.
    pub is_growing: u32,
    /// Scales what its leaves produce: 1 for a plant in its prime on its ideal site.
    pub productivity: f32,
    pub apical_control: f32,
    pub shade_tolerance: f32,
    /// The most vigour that it can use, as fully lit leaf area (v_rootmax).
    pub max_vigour_m2: f32,
    /// The fully lit leaf area that a square metre of bark costs.
    pub wood_upkeep: f32,
    /// The pipe model: the growth of a diameter's square for each square metre of lit leaf above it.
    pub pipe_m2_per_m2: f32,
    pub leaf_density: f32,
    pub leaf_years: f32,
    pub growth_m_per_year: f32,
    /// The path from the root, weighted by resistance, at which growth ends. Along the trunk it is the full height.
    pub max_path_m: f32,
}

impl GrowthParams {
    pub fn module_range(&self) -> std::ops::Range<usize> {
        self.first_module as usize..(self.first_module + self.module_count) as usize
    }
}
