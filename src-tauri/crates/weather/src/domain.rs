//! All that is fixed while the air moves: the ground, the background, and what comes in at the boundaries.

use ecotone_world::noise::{fractal_tiling, smoothstep};
use glam::{IVec2, Vec2, Vec3};

use crate::ground::MARGIN_SHARE;
use crate::physics::{GRAVITY_M_PER_S2, HEAT_CAPACITY_J_PER_KG_K, LATENT_J_PER_KG};
use crate::{Ground, Lattice, Level, Sounding};

/// The share of a cell that air may cross in a step, over the three axes together. Advection is stable up to 1.
const COURANT: f32 = 0.8;
/// In still air the step is bounded by this, so that cloud and rain are followed as they form.
const MAX_STEP_S: f32 = 40.0;
/// Buoyancy is explicit, so a gravity wave must swing through no more than this in a step.
const MAX_WAVE_PHASE_RAD: f32 = 0.5;
/// A thermal that starts from rest crosses a layer in a time that goes as the root of its depth. This bounds the step
/// by that, before there is any wind to bound it.
const MAX_STEP_S_PER_ROOT_M: f32 = 3.0;
/// The sponge layer: waves die away in this top share of the box, at this rate at the lid, which would else reflect
/// them.
const SPONGE_SHARE: f32 = 0.15;
const SPONGE_PER_S: f32 = 0.01;
/// The ground's drag coefficient, of the size that is usual over land.
const DRAG_COEFFICIENT: f32 = 0.004;
/// The ground's heat varies by this share, in so many patches a side. Ours: thermals rise from the warm ones, where
/// even heat would lift the whole layer.
const HEATING_PATCHINESS: f32 = 0.7;
const PATCHES_PER_SIDE: i32 = 6;
const PATCH_OCTAVES: u32 = 3;

/// What the world beyond gives to the box. With all of it zero, the box is closed.
#[derive(Debug, Clone, Copy, Default)]
pub struct Forcing {
    pub wind_m_per_s: Vec2,
    /// Relaxation at the sides: air that passes one keeps `exp(-renewal)` of its difference from the background.
    pub renewal: f32,
    /// The sensible heat that the ground gives.
    pub heat_w_per_m2: f32,
    /// The latent heat that would rise from open water.
    pub vapour_w_per_m2: f32,
    /// From a front's cloud, above the box.
    pub rain_mm_per_h: f32,
    pub seed: u64,
}

/// The unit vector of a wind that comes from a compass bearing.
pub(crate) fn blowing_from(bearing_deg: f32) -> Vec2 {
    -Vec2::from(bearing_deg.to_radians().sin_cos())
}

/// The box of air with its ground, its background and its boundary conditions.
pub struct Domain {
    pub lattice: Lattice,
    pub cell_m: Vec3,
    pub wind_m_per_s: Vec3,
    pub density_kg_per_m3: f32,
    /// The background, by layer.
    pub levels: Vec<Level>,
    pub(crate) sponge_per_s: Vec<f32>,
    /// A volume: 1 in the air and 0 in the ground.
    pub open: Vec<f32>,
    /// Maps: what the lowest cell of air gains, and how fast a column turns into the background.
    pub(crate) heating_k_per_s: Vec<f32>,
    pub(crate) moistening_per_s: Vec<f32>,
    pub(crate) renewal_per_s: Vec<f32>,
    /// What the top cell gains.
    pub(crate) rain_per_s: f32,
    pub(crate) drag_per_m: f32,
    max_step_s: f32,
}

impl Domain {
    pub fn new(ground: &Ground, sounding: &Sounding, forcing: &Forcing) -> Self {
        let _span = tracing::debug_span!("air domain").entered();
        let Ground { lattice, cell_m, .. } = *ground;
        let levels: Vec<Level> =
            (0..lattice.layers).map(|layer| sounding.at((layer as f32 + 0.5) * cell_m.z)).collect();
        let cell_kg_per_m2 = sounding.density_kg_per_m3() * cell_m.z;
        let counts = Vec2::new(lattice.columns as f32, lattice.rows as f32);
        let place = |column: usize, row: usize| (Vec2::new(column as f32, row as f32) + 0.5) / counts;
        let patch = |column, row| {
            let noise = fractal_tiling(
                forcing.seed,
                PATCHES_PER_SIDE as f32 * place(column, row),
                IVec2::splat(PATCHES_PER_SIDE),
                PATCH_OCTAVES,
            );
            1.0 + HEATING_PATCHINESS * noise
        };
        let renewal_per_s = |column, row| {
            let from_side = 0.5 - (place(column, row) - 0.5).abs();
            let passing_per_s = forcing.wind_m_per_s.abs() / (MARGIN_SHARE * counts * cell_m.truncate());
            forcing.renewal * passing_per_s.dot(from_side.map(|share| smoothstep(MARGIN_SHARE, 0.0, share)))
        };
        // The Brunt-Vaisala frequency between two layers.
        let frequency_per_s = |pair: &[Level]| {
            let [lower, upper] = [pair[0], pair[1]].map(|level| level.density_temperature_k / level.exner);
            (GRAVITY_M_PER_S2 * (upper / lower - 1.0).max(0.0) / cell_m.z).sqrt()
        };
        let sponge = |layer: usize| smoothstep(1.0 - SPONGE_SHARE, 1.0, (layer + 1) as f32 / lattice.layers as f32);
        let is_closed = forcing.renewal == 0.0;
        Self {
            lattice,
            cell_m,
            wind_m_per_s: forcing.wind_m_per_s.extend(0.0),
            density_kg_per_m3: sounding.density_kg_per_m3(),
            sponge_per_s: (0..lattice.layers)
                .map(|layer| f32::from(!is_closed) * SPONGE_PER_S * sponge(layer))
                .collect(),
            open: lattice.volume(|column, row, layer| f32::from(layer >= ground.solid_cells_at(column, row))),
            heating_k_per_s: lattice.map(|column, row| {
                patch(column, row) * forcing.heat_w_per_m2 / (HEAT_CAPACITY_J_PER_KG_K * cell_kg_per_m2)
            }),
            moistening_per_s: lattice.map(|column, row| {
                ground.vapour[row * lattice.columns + column] * forcing.vapour_w_per_m2
                    / (LATENT_J_PER_KG * cell_kg_per_m2)
            }),
            renewal_per_s: lattice.map(renewal_per_s),
            rain_per_s: forcing.rain_mm_per_h / 3_600.0 / cell_kg_per_m2,
            drag_per_m: DRAG_COEFFICIENT / cell_m.z,
            max_step_s: (MAX_WAVE_PHASE_RAD / levels.windows(2).map(frequency_per_s).fold(0.0, f32::max))
                .min(MAX_STEP_S)
                .min(cell_m.z.sqrt() * MAX_STEP_S_PER_ROOT_M),
            levels,
        }
    }

    /// The next step, for the most cells that air crosses in a second, and the time that is left.
    pub(crate) fn step_s(&self, cells_per_s: f32, left_s: f32) -> f32 {
        left_s / (left_s / (COURANT / cells_per_s).min(self.max_step_s)).ceil()
    }
}
