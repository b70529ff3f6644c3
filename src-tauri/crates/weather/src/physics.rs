//! The thermodynamics of moist air. Equation numbers are those of Makowski's thesis.
//!
//! Water is a mixing ratio, in kilograms for each of air. `shaders/weather/column.wgsl` repeats what the kernels use.

pub const GRAVITY_M_PER_S2: f32 = 9.806_65;
pub const ZERO_C_K: f32 = 273.15;
pub const SEA_LEVEL_PA: f32 = 101_325.0;
const GAS_J_PER_KMOL_K: f32 = 8_314.0;
const AIR_KG_PER_KMOL: f32 = 28.96;
const WATER_KG_PER_KMOL: f32 = 18.02;
/// Of dry air.
pub const GAS_J_PER_KG_K: f32 = GAS_J_PER_KMOL_K / AIR_KG_PER_KMOL;
/// That of a gas whose molecules have two atoms is 7/2 of its gas constant.
pub const HEAT_CAPACITY_J_PER_KG_K: f32 = 3.5 * GAS_J_PER_KG_K;
pub const LATENT_J_PER_KG: f32 = 2.5e6;
/// The warming by condensation, and the cooling of a dry parcel as it rises.
pub const LATENT_K: f32 = LATENT_J_PER_KG / HEAT_CAPACITY_J_PER_KG_K;
pub const DRY_LAPSE_K_PER_M: f32 = GRAVITY_M_PER_S2 / HEAT_CAPACITY_J_PER_KG_K;
/// The standard atmosphere's temperature at sea level, and its fall with height.
pub(crate) const STANDARD_SEA_LEVEL_K: f32 = 288.15;
pub const STANDARD_LAPSE_K_PER_M: f32 = 0.0065;
/// How much lighter vapour makes the air (Eq. 20 and 28).
const VAPOUR_LIFT: f32 = AIR_KG_PER_KMOL / WATER_KG_PER_KMOL - 1.0;
/// The Magnus formula of Eq. 29. Its scale is the vapour pressure at 0 °C times the ratio of the two molar masses.
const MAGNUS_SCALE_PA: f32 = 380.16;
const MAGNUS_FACTOR: f32 = 17.67;
const MAGNUS_OFFSET_C: f32 = 243.5;
/// Colder than any air, and well away from the formula's pole.
const MAGNUS_MIN_K: f32 = 150.0;

/// Eq. 16: the pressure at a height over air of a known state, which cools upward at a steady rate.
pub fn pressure_pa(base_pa: f32, base_k: f32, lapse_k_per_m: f32, height_m: f32) -> f32 {
    let fall = -lapse_k_per_m * height_m / base_k;
    // ln(1 + x) / x, which is 1 in air of one temperature.
    let stretch = if fall.abs() < 1e-6 { 1.0 } else { fall.ln_1p() / fall };
    base_pa * (-GRAVITY_M_PER_S2 * height_m / (GAS_J_PER_KG_K * base_k) * stretch).exp()
}

/// The saturation mixing ratio (Eq. 29), and its change with temperature.
#[inline(always)]
pub fn saturation(temperature_k: f32, pressure_pa: f32) -> (f32, f32) {
    let celsius = larger(temperature_k, MAGNUS_MIN_K) - ZERO_C_K;
    let inverse = 1.0 / (celsius + MAGNUS_OFFSET_C);
    let water = MAGNUS_SCALE_PA / pressure_pa * exp(MAGNUS_FACTOR * celsius * inverse);
    (water, water * (MAGNUS_FACTOR * MAGNUS_OFFSET_C) * inverse * inverse)
}

/// Saturation adjustment: one Newton step toward the cloud that leaves the vapour just saturated, and the vapour that
/// the air then lacks.
///
/// `dry_k` is the temperature with no cloud.
#[inline(always)]
pub fn condense(dry_k: f32, water: f32, pressure_pa: f32, cloud: f32) -> (f32, f32) {
    let (saturated, slope) = saturation(dry_k + LATENT_K * cloud, pressure_pa);
    let balanced = cloud + (water - cloud - saturated) / (1.0 + LATENT_K * slope);
    (larger(balanced, 0.0), larger(-balanced, 0.0))
}

/// The temperature of dry air that weighs the same.
#[inline(always)]
pub fn density_temperature_k(temperature_k: f32, vapour: f32, liquid: f32) -> f32 {
    temperature_k * (1.0 + VAPOUR_LIFT * vapour - liquid)
}

/// The cooling of a saturated parcel as it rises.
pub fn moist_lapse_k_per_m(temperature_k: f32, pressure_pa: f32) -> f32 {
    let (water, slope) = saturation(temperature_k, pressure_pa);
    DRY_LAPSE_K_PER_M * (1.0 + LATENT_J_PER_KG * water / (GAS_J_PER_KG_K * temperature_k)) / (1.0 + LATENT_K * slope)
}

/// Plain arithmetic, so that loops over it vectorise. It is within 0.01% where air holds water that matters.
#[inline(always)]
fn exp(x: f32) -> f32 {
    // Taylor's series for a 32nd of x, squared five times.
    let x = x * (1.0 / 32.0);
    let mut power = 1.0 + x * (1.0 + x * (0.5 + x * (1.0 / 6.0 + x * (1.0 / 24.0))));
    for _ in 0..5 {
        power *= power;
    }
    power
}

/// One instruction each, where `f32::max` and `min` spend more on NaN.
#[inline(always)]
pub(crate) fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
pub(crate) fn smaller(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pressure_and_saturation_have_their_textbook_values() {
        assert!((pressure_pa(SEA_LEVEL_PA, 288.15, STANDARD_LAPSE_K_PER_M, 5_000.0) - 54_026.0).abs() < 10.0);
        assert!((saturation(ZERO_C_K + 20.0, SEA_LEVEL_PA).0 - 0.01435).abs() < 1e-5);
    }

    #[test]
    fn condensing_warms_the_air_and_leaves_it_saturated() {
        let cloud = (0..4).fold(0.0, |cloud, _| condense(285.0, 0.012, 90_000.0, cloud).0);
        assert!(cloud > 0.0 && (0.012 - cloud - saturation(285.0 + LATENT_K * cloud, 90_000.0).0).abs() < 1e-6);
    }
}
