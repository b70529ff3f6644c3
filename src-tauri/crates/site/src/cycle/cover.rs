//! The ground cover: meadows and crops by GreenLab without its organs (Eq. 1 to 5), for one square metre.
//!
//! The paper gives the equations and the two suctions. The rest is ours, chosen to give a meadow and a crop like maize.

use ecotone_world::noise::smoothstep;

#[allow(deprecated)]
pub use crate::deprecated::Stand;

/// The extinction coefficient of Beer's law (beta).
pub const EXTINCTION: f32 = 0.6;
/// The dry matter that a closed cover makes in a day at its best (E_0 alpha).
const PRODUCTION_G_PER_M2: f32 = 14.0;
/// The specific leaf area.
const LEAF_M2_PER_G: f32 = 0.022;
/// The degree-days of one growth cycle (T_g).
const CYCLE_DEGREE_DAYS: f32 = 50.0;
/// The cycles for which an organ draws on the pool.
const EXPANSION_CYCLES: f32 = 5.0;
/// How a plant answers to suction (nu), and the suctions at wilting and at field capacity.
const SENSITIVITY_PER_M: f32 = 0.01;
pub const WILTING_M: f32 = -150.0;
pub const FIELD_CAPACITY_M: f32 = -3.0;

/// A crop's fruit expands this many times as long as a leaf, and its demand is this many times a leaf's.
const FRUIT_DURATION: f32 = 2.0;
const FRUIT_DEMAND: f32 = 8.0;
/// A meadow puts half of its growth into leaves, and the rest into stems and roots.
const MEADOW_LEAF_SHARE: f32 = 0.5;
/// A seed waits until the water factor passes this, so that a crop does not come up in a dry season.
const GERMINATION_WATER: f32 = 0.3;
/// Production starts this far under the base temperature.
const COLD_MARGIN_C: f32 = 4.0;
/// It stays at its peak up to this far over the best temperature.
const OPTIMUM_WIDTH_C: f32 = 8.0;
/// It has fallen to nothing at this temperature.
const LETHAL_C: f32 = 48.0;
/// Drought withers leaves under this water factor.
const WITHERING_WATER: f32 = 0.45;
/// The share of the leaves that dies in a day of full drought or cold, which browns a meadow in a month or two.
const STRESS_SENESCENCE_PER_DAY: f32 = 0.03;
/// The share that dies in a day on a ripe crop.
const RIPE_SENESCENCE_PER_DAY: f32 = 0.04;

/// A kind of ground cover.
#[derive(Debug, Clone, Copy)]
pub struct Cover {
    pub density_per_m2: f32,
    /// A plant's leaf at the start of the season, from its seed or its roots.
    first_leaf_m2: f32,
    /// Development pauses under the first (T_b). Production peaks at the second.
    base_c: f32,
    best_c: f32,
    /// The last cycle with a new leaf, after which the fruit fills.
    leafy_cycles: f32,
    /// The share of the leaves that dies in a cycle.
    turnover: f32,
}

/// How far the cover of one square metre has grown.
#[derive(Debug, Clone, Copy, Default)]
pub struct CoverState {
    /// Thermal time (Eq. 2).
    pub cycles: f32,
    /// Made since the last cycle ended, and not yet given to organs.
    pool_g: f32,
    pub leaf_area_index: f32,
    /// All that it has made this season.
    pub biomass_g_per_m2: f32,
}

/// What the cover has for some days.
pub struct Conditions {
    pub days: f32,
    pub temperature_c: f32,
    /// E_0 as a share of the best, and E_w.
    pub light: f32,
    pub water: f32,
    /// What a closed cover would transpire, and what its roots can have.
    pub demand_mm: f32,
    pub available_mm: f32,
}

/// E_w of Eq. 4, for the soil's effective saturation and its lambda.
#[inline]
pub fn water_factor(saturation: f32, retention_per_m: f32) -> f32 {
    let [wilting, ample] = [WILTING_M, FIELD_CAPACITY_M].map(|suction_m| (SENSITIVITY_PER_M * suction_m).exp());
    let power = SENSITIVITY_PER_M / retention_per_m;
    // Loam's is a root, which is much the quicker.
    let suction_term = if power == 0.5 { saturation.max(0.0).sqrt() } else { saturation.max(0.0).powf(power) };
    ((suction_term - wilting) / (ample - wilting)).clamp(0.0, 1.0)
}

impl Cover {
    /// The plants on a square metre where the mask `crop` is 1.
    pub const FULL_SOWING_PER_M2: f32 = 15.0;
    /// A perennial grass, which makes leaves for as long as it is warm and moist.
    pub const MEADOW: Self = Self {
        density_per_m2: 300.0,
        first_leaf_m2: 3e-4,
        base_c: 2.0,
        best_c: 19.0,
        leafy_cycles: f32::INFINITY,
        turnover: 0.07,
    };

    /// An annual like maize.
    pub fn crop(density_per_m2: f32) -> Self {
        Self { density_per_m2, first_leaf_m2: 0.02, base_c: 5.0, best_c: 22.0, leafy_cycles: 16.0, turnover: 0.02 }
    }

    /// The leaves' share of the demand of all organs at the end of a cycle.
    fn leaf_share(&self, cycle: f32) -> f32 {
        if self.leafy_cycles.is_infinite() {
            return MEADOW_LEAF_SHARE;
        }
        // An organ's demand is a bell over its expansion. Each leafy cycle adds a leaf, and a stem and root to match.
        let bell = |age: f32| (age / EXPANSION_CYCLES * (1.0 - age / EXPANSION_CYCLES)).max(0.0);
        let births = (1..EXPANSION_CYCLES as u8).map(f32::from).filter(|age| cycle - age <= self.leafy_cycles);
        let leaves: f32 = births.map(bell).sum();
        let fruit = FRUIT_DEMAND * bell((cycle - self.leafy_cycles) / FRUIT_DURATION).min(1.0);
        leaves / (2.0 * leaves + fruit).max(f32::MIN_POSITIVE)
    }

    /// Grows the cover, and returns the water that it has taken up (Eq. 5).
    #[inline]
    pub fn grow(&self, state: &mut CoverState, conditions: &Conditions) -> f32 {
        let Conditions { days, temperature_c, light, water, demand_mm, available_mm } = *conditions;
        let is_ripe = state.cycles > self.leafy_cycles + FRUIT_DURATION * EXPANSION_CYCLES;
        let degree_days = if state.cycles > 0.0 || water > GERMINATION_WATER {
            days * (temperature_c - self.base_c).max(0.0)
        } else {
            0.0
        };
        let completed_cycles = state.cycles.floor();
        state.cycles += degree_days / CYCLE_DEGREE_DAYS;

        let warmth = smoothstep(self.base_c - COLD_MARGIN_C, self.best_c, temperature_c)
            * smoothstep(LETHAL_C, self.best_c + OPTIMUM_WIDTH_C, temperature_c);
        // Eq. 1 for all plants of a square metre, each of which has S_p = 1 / density.
        let activity = warmth * water * (1.0 - (-EXTINCTION * state.leaf_area_index).exp()) * f32::from(!is_ripe);
        let uptake_mm = (activity * demand_mm).min(available_mm);
        let produced_g = days
            * PRODUCTION_G_PER_M2
            * light
            * if uptake_mm < activity * demand_mm { uptake_mm / demand_mm } else { activity };
        state.pool_g += produced_g;
        state.biomass_g_per_m2 += produced_g;

        let senescence_per_day = STRESS_SENESCENCE_PER_DAY
            * (1.0 - smoothstep(0.0, WITHERING_WATER, water) * warmth.sqrt())
            + RIPE_SENESCENCE_PER_DAY * f32::from(is_ripe);
        state.leaf_area_index /= 1.0 + days * senescence_per_day + self.turnover * degree_days / CYCLE_DEGREE_DAYS;
        if state.cycles.floor() > completed_cycles {
            state.leaf_area_index +=
                LEAF_M2_PER_G * self.leaf_share(state.cycles.floor()) * std::mem::take(&mut state.pool_g);
            // The first leaves come from the seed. A perennial can always shoot again from its roots.
            if completed_cycles == 0.0 || self.leafy_cycles.is_infinite() {
                state.leaf_area_index =
                    state.leaf_area_index.max(self.density_per_m2 * self.first_leaf_m2 * water.sqrt());
            }
        }
        uptake_mm
    }

    /// A crop is harvested and sown again, and a meadow keeps its leaves.
    pub fn start_season(&self, state: &mut CoverState) {
        let kept = if self.leafy_cycles.is_infinite() { state.leaf_area_index } else { 0.0 };
        *state = CoverState { leaf_area_index: kept, ..CoverState::default() };
    }
}
