//! How clear air scatters light, after Hillaire (2020), "A Scalable and Production Ready Sky and Atmosphere Rendering
//! Technique".
//!
//! Lengths are in kilometres, heights are above the terrain's floor, and the light above the air has an irradiance of
//! 1. `mu` is the cosine of an angle from the zenith.

use std::f32::consts::PI;

use ecotone_world::noise::smoothstep;
use glam::{Vec2, Vec3};

use super::table::Table;

const PLANET_RADIUS_KM: f32 = 6360.0;
const TOP_KM: f32 = 80.0;
/// At sea level, from Hillaire's table 1.
const RAYLEIGH_PER_KM: Vec3 = Vec3::new(5.802e-3, 13.558e-3, 33.1e-3);
const RAYLEIGH_SCALE_KM: f32 = 8.0;
/// At the peak of a layer that thins evenly to both sides. It is what keeps the zenith blue at dusk, and
/// is integrated over the spectra of sRGB's primaries, since one wavelength for each would turn that purple.
const OZONE_PER_KM: Vec3 = Vec3::new(2.29e-3, 1.54e-3, 0.0);
const OZONE_PEAK_KM: f32 = 25.0;
const OZONE_HALF_WIDTH_KM: f32 = 15.0;
/// A continental aerosol: an Angstrom exponent of 1.8, and the usual albedo.
const AEROSOL_SPECTRUM: Vec3 = Vec3::new(0.8, 1.0, 1.38);
const AEROSOL_SCALE_KM: f32 = 1.4;
const AEROSOL_ALBEDO: f32 = 0.92;
/// Its phase function has a lobe onward and a weak one back: their asymmetries, and the second's share.
const AEROSOL_ASYMMETRIES: [f32; 2] = [0.72, -0.3];
const AEROSOL_BACK_SHARE: f32 = 0.1;
/// Light that is scattered many times comes mostly from the bright horizon, and goes on the same way. Taken to be
/// isotropic, it leaves the low sky too dark by about this factor. It is set by eye against photographs.
const MULTIPLE_GAIN: f32 = 1.7;
/// The sun's radius, over which it sets.
const SUN_RADIUS_RAD: f32 = 0.0047;

/// The tables' sizes, by `mu` and by height, and the samples behind each value. Doubling them changes no picture.
const TRANSMITTANCE_SIZE: [usize; 2] = [48, 24];
const MULTIPLE_SIZE: [usize; 2] = [48, 8];
const MULTIPLE_DIRECTIONS: usize = 32;
const STEPS: usize = 24;

/// What the air is made of at one place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Air {
    /// The elevation of the terrain's floor, on which the haze lies.
    pub floor_km: f32,
    /// The aerosol's optical depth straight up, in green light.
    pub aerosol_depth: f32,
    pub ground_albedo: Vec3,
}

/// The coefficients at one height, for each kilometre.
struct Medium {
    rayleigh: Vec3,
    mie: Vec3,
    extinction: Vec3,
}

impl Air {
    /// The extinction of the molecules and of the aerosol on the floor.
    pub fn extinction_per_km(&self) -> [Vec3; 2] {
        [
            RAYLEIGH_PER_KM * (-self.floor_km / RAYLEIGH_SCALE_KM).exp(),
            AEROSOL_SPECTRUM * self.aerosol_depth / AEROSOL_SCALE_KM,
        ]
    }

    fn medium(&self, height_km: f32) -> Medium {
        let elevation_km = self.floor_km + height_km;
        let rayleigh = RAYLEIGH_PER_KM * (-elevation_km / RAYLEIGH_SCALE_KM).exp();
        let aerosol =
            AEROSOL_SPECTRUM * (self.aerosol_depth / AEROSOL_SCALE_KM * (-height_km / AEROSOL_SCALE_KM).exp());
        let ozone = OZONE_PER_KM * (1.0 - (elevation_km - OZONE_PEAK_KM).abs() / OZONE_HALF_WIDTH_KM).max(0.0);
        Medium { rayleigh, mie: AEROSOL_ALBEDO * aerosol, extinction: rayleigh + aerosol + ozone }
    }

    /// Visits a ray's steps, with each one's height, zenith and medium, and the length that it counts for at the ray's
    /// start. Returns the ray's transmittance.
    fn march(&self, height_km: f32, ray: Vec3, mut visit: impl FnMut(f32, Vec3, &Medium, Vec3)) -> Vec3 {
        let (start_km, length_km) = (Vec3::Z * (PLANET_RADIUS_KM + height_km), ray_length_km(height_km, ray.z));
        // Steps lengthen, since most of the air is near.
        let along_km = |step: usize| length_km * (step as f32 / STEPS as f32).powi(2);
        (0..STEPS).fold(Vec3::ONE, |transmittance, step| {
            let (near_km, far_km) = (along_km(step), along_km(step + 1));
            let (zenith, radius_km) = (start_km + 0.5 * (near_km + far_km) * ray).normalize_and_length();
            let height_km = (radius_km - PLANET_RADIUS_KM).max(0.0);
            let medium = self.medium(height_km);
            let passed = (-medium.extinction * (far_km - near_km)).exp();
            visit(height_km, zenith, &medium, transmittance * (1.0 - passed) / medium.extinction);
            transmittance * passed
        })
    }
}

/// The air, with its tables.
pub struct Atmosphere {
    pub air: Air,
    transmittance: Table,
    multiple_scattering: Table,
}

impl Atmosphere {
    pub fn new(air: Air) -> Self {
        let transmittance = Table::from_fn(TRANSMITTANCE_SIZE, |uv| {
            let height_km = TOP_KM * uv.y * uv.y;
            let horizon = horizon_mu(height_km);
            air.march(height_km, direction(horizon + (1.0 - horizon) * uv.x * uv.x), |_, _, _, _| ())
        });
        let multiple_scattering = Table::from_fn(MULTIPLE_SIZE, |uv| {
            let signed = 2.0 * uv.x - 1.0;
            higher_orders(&air, &transmittance, TOP_KM * uv.y * uv.y, direction(signed * signed.abs()))
        });
        Self { air, transmittance, multiple_scattering }
    }

    /// The share of a light above the air that arrives unscattered.
    pub fn direct(&self, height_km: f32, mu: f32) -> Vec3 {
        direct(&self.transmittance, height_km, mu)
    }

    /// The mean radiance of all the light that arrives scattered.
    pub fn scattered(&self, height_km: f32, mu: f32) -> Vec3 {
        let signed = mu.abs().sqrt().copysign(mu);
        MULTIPLE_GAIN * self.multiple_scattering.at(Vec2::new(0.5 + 0.5 * signed, (height_km / TOP_KM).sqrt()))
    }

    /// The sky's radiance along a ray.
    pub fn radiance(&self, height_km: f32, ray: Vec3, light: Vec3) -> Vec3 {
        let [rayleigh_phase, mie_phase] = phases(ray.dot(light));
        let mut radiance = Vec3::ZERO;
        self.air.march(height_km, ray, |height_km, zenith, medium, length_km| {
            let mu = zenith.dot(light);
            let once = (rayleigh_phase * medium.rayleigh + mie_phase * medium.mie) * self.direct(height_km, mu);
            radiance += length_km * (once + (medium.rayleigh + medium.mie) * self.scattered(height_km, mu));
        });
        radiance
    }
}

fn direct(transmittance: &Table, height_km: f32, mu: f32) -> Vec3 {
    let horizon = horizon_mu(height_km);
    let above = (mu - horizon).max(0.0) / (1.0 - horizon);
    transmittance.at(Vec2::new(above.sqrt(), (height_km / TOP_KM).sqrt()))
        * smoothstep(-SUN_RADIUS_RAD, SUN_RADIUS_RAD, mu - horizon)
}

/// Hillaire's equations 5 to 10: light past its first scattering is taken to be isotropic, and each order to be the
/// same share of the last, so that they sum as a geometric series.
fn higher_orders(air: &Air, transmittance: &Table, height_km: f32, light: Vec3) -> Vec3 {
    let (mut second_order, mut transfer) = (Vec3::ZERO, Vec3::ZERO);
    for ray in sphere(MULTIPLE_DIRECTIONS) {
        let mut last_mu = light.z;
        let passed = air.march(height_km, ray, |height_km, zenith, medium, length_km| {
            last_mu = zenith.dot(light);
            let scattered = length_km * (medium.rayleigh + medium.mie);
            second_order += scattered * direct(transmittance, height_km, last_mu) / (4.0 * PI);
            transfer += scattered;
        });
        if ray.z < horizon_mu(height_km) {
            second_order += passed * air.ground_albedo / PI * last_mu.max(0.0) * direct(transmittance, 0.0, last_mu);
        }
    }
    second_order / (MULTIPLE_DIRECTIONS as f32 - transfer)
}

/// Rayleigh's phase function, and Henyey and Greenstein's for the aerosol. As in `atmosphere.wgsl`.
fn phases(cosine: f32) -> [f32; 2] {
    let [onward, back] = AEROSOL_ASYMMETRIES.map(|g| (1.0 - g * g) / (1.0 + g * (g - 2.0 * cosine)).powf(1.5));
    [0.75 * (1.0 + cosine * cosine), onward + AEROSOL_BACK_SHARE * (back - onward)].map(|phase| phase / (4.0 * PI))
}

/// Directions that cover the sphere evenly, on a Fibonacci spiral.
pub fn sphere(count: usize) -> impl Iterator<Item = Vec3> {
    let golden_angle_rad = PI * (3.0 - 5.0_f32.sqrt());
    (0..count).map(move |index| {
        let z = 1.0 - (2 * index + 1) as f32 / count as f32;
        (Vec2::from_angle(golden_angle_rad * index as f32) * (1.0 - z * z).sqrt()).extend(z)
    })
}

fn direction(mu: f32) -> Vec3 {
    Vec3::new((1.0 - mu * mu).max(0.0).sqrt(), 0.0, mu)
}

fn horizon_mu(height_km: f32) -> f32 {
    -(height_km * (2.0 * PLANET_RADIUS_KM + height_km)).sqrt() / (PLANET_RADIUS_KM + height_km)
}

/// To the ground, or else to the top of the air.
fn ray_length_km(height_km: f32, mu: f32) -> f32 {
    let along_km = (PLANET_RADIUS_KM + height_km) * mu;
    // The difference of the two squared radii is factored, or it would be lost in rounding.
    let half_chord_km = |shell_km: f32| {
        (along_km * along_km + (shell_km - height_km) * (2.0 * PLANET_RADIUS_KM + shell_km + height_km)).max(0.0).sqrt()
    };
    if mu < horizon_mu(height_km) { -along_km - half_chord_km(0.0) } else { half_chord_km(TOP_KM) - along_km }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clear() -> Atmosphere {
        Atmosphere::new(Air { floor_km: 0.0, aerosol_depth: 0.1, ground_albedo: Vec3::ZERO })
    }

    #[test]
    fn an_overhead_sun_is_dimmed_by_the_sum_of_the_optical_depths() {
        let depth = RAYLEIGH_PER_KM * RAYLEIGH_SCALE_KM + OZONE_PER_KM * OZONE_HALF_WIDTH_KM + 0.1 * AEROSOL_SPECTRUM;
        assert!(clear().direct(0.0, 1.0).abs_diff_eq((-depth).exp(), 0.01));
    }

    #[test]
    fn much_of_the_light_that_the_air_takes_comes_down_from_the_sky_but_never_all() {
        let (atmosphere, sun) = (clear(), direction(0.8));
        let upward = sphere(2_000).filter(|ray| ray.z > 0.0);
        let diffuse = upward.map(|ray| ray.z * atmosphere.radiance(0.0, ray, sun)).sum::<Vec3>() * 4.0 * PI / 2_000.0;
        let share = diffuse / (sun.z * (1.0 - atmosphere.direct(0.0, sun.z)));
        assert!(share.min_element() > 0.4 && share.max_element() < 0.85, "{share}");
    }
}
