//! The sun and the sky at the world's moment.
//!
//! Radiances are in units of which a white surface has about 2.6 when it faces a high sun.

use std::f32::consts::PI;

use ecotone_meshing::Season;
use ecotone_world::World;
use ecotone_world::noise::smoothstep;
use glam::{FloatExt, Vec2, Vec3};

use super::atmosphere::{Air, Atmosphere, sphere};
use super::clouds::Cover;
use super::table::Table;

/// The sun's irradiance above the air, as a camera sees it that is balanced for daylight on the ground.
const SOLAR_IRRADIANCE: Vec3 = Vec3::new(2.98 * PI, 3.0 * PI, 3.1 * PI);
/// The aerosol's optical depth in dry air and in moist, and what warmth adds to the moist, whose droplets it swells.
/// They give visual ranges of about 115, 80 and 55 km.
const DRY_AEROSOL: f32 = 0.03;
const MOIST_AEROSOL: f32 = 0.05;
const SULTRY_AEROSOL: f32 = 0.035;
const SULTRY_C: [f32; 2] = [14.0, 28.0];
/// The land's albedo as a whole: of a desert, and of green country with its clouds and water.
const DRY_ALBEDO: Vec3 = Vec3::new(0.28, 0.22, 0.15);
const GREEN_ALBEDO: Vec3 = Vec3::new(0.08, 0.11, 0.09);

/// The heights at which the light is taken: for the land, the haze over it, low clouds and cirrus.
const LAND_KM: f32 = 0.1;
const HAZE_KM: f32 = 0.6;
const CLOUD_KM: f32 = 1.8;
const CIRRUS_KM: f32 = 9.0;
/// The sky's table, by bearing from the sun and by elevation, and the directions over which its irradiance is summed.
const SKY_SIZE: [usize; 2] = [48, 48];
const AMBIENT_DIRECTIONS: usize = 1024;
/// Under a sun that is this high, a lower ray is bent up to this one. A level ray would gather hundreds of kilometres
/// of evenly lit haze, and turn a greenish beige that real horizons, with their cloud shadows, do not have.
const HIGH_SUN_Z: f32 = 0.4;
const LOWEST_RAY_Z: f32 = 0.014;

/// Night has a full moon, opposite the sun. It takes over between these sines of the sun's depression.
const MOONRISE_Z: [f32; 2] = [0.08, 0.16];
/// Its share of the sun's light is some ten times the real one, and as blue as the eye finds it.
const MOONLIGHT: Vec3 = Vec3::new(1.6e-5, 2.2e-5, 3.2e-5);
/// The night sky's own faint radiance.
const AIRGLOW: Vec3 = Vec3::new(0.5e-6, 0.8e-6, 1.6e-6);
/// Below this level of light, about an hour before sunset, this power of the loss is made up for, as the eye does. So
/// night stays within a half float's range, and can be worked in.
const DUSK_LEVEL: f32 = 0.25;
const ADAPTATION: f32 = 0.68;

/// Heaps hide more of the low sky, by their height over their width, until haze takes them. Their mean radiance is this
/// share of an overhead sun's light. The three are fitted to the clouds as they are drawn.
const HEAP_ASPECT: f32 = 0.4;
const MIN_HEAP_RAY_Z: f32 = 0.12;
const HEAP_BRIGHTNESS: f32 = 0.36;

/// The light that falls on the land.
pub struct Daylight {
    /// Toward the sun, or at night the moon.
    pub sun: Vec3,
    /// The irradiance over pi on a surface that faces the sun, above any cloud.
    pub sunlight: Vec3,
    /// The share of that which the clouds let through unscattered, over the land as a whole.
    pub sunshine: f32,
    /// The irradiance over pi of the sky and its clouds, on level ground.
    pub skylight: Vec3,
    /// The mean radiance of the sky that a wall sees, if it faces the sun, faces across it, and faces away.
    pub sidelight: [Vec3; 3],
}

/// The light of a cloudless sky.
pub struct ClearSky {
    pub air: Air,
    /// Toward the real sun, even at night.
    pub true_sun: Vec3,
    /// As in [`Daylight`].
    pub sun: Vec3,
    pub sunlight: Vec3,
    /// The same at other heights. High cloud stays lit after the sun has set.
    pub haze_sunlight: Vec3,
    pub cloud_sunlight: Vec3,
    pub cirrus_sunlight: Vec3,
    /// The mean radiance of the scattered light in the haze.
    pub haze_ambient: Vec3,
    /// As [`ClearSky::radiance`] reads it.
    pub table: Table,
    /// From 0 by day to 1 at night.
    pub night: f32,
}

/// Haze follows the climate.
pub fn air_of(world: &World) -> Air {
    let season = Season::of(world);
    let sultriness = smoothstep(SULTRY_C[0], SULTRY_C[1], season.temperature_c);
    Air {
        floor_km: 1e-3 * world.terrain.min_m().clamp(0.0, 9e3),
        aerosol_depth: DRY_AEROSOL.lerp(MOIST_AEROSOL + SULTRY_AEROSOL * sultriness, season.moisture),
        ground_albedo: DRY_ALBEDO.lerp(GREEN_ALBEDO, season.year_moisture),
    }
}

impl ClearSky {
    pub fn new(air: Air, true_sun: Vec3) -> Self {
        let _span = tracing::debug_span!("work out the sky").entered();
        let atmosphere = Atmosphere::new(air);
        let night = smoothstep(MOONRISE_Z[0], MOONRISE_Z[1], -true_sun.z);
        let (sun, moon) = ((true_sun, SOLAR_IRRADIANCE), (-true_sun, SOLAR_IRRADIANCE * night * MOONLIGHT));
        let lights = if night > 0.0 { &[moon, sun][..] } else { &[sun] };
        let (key, key_irradiance) = lights[0];

        let (ahead, aside) = (bearing(key), bearing(key).perp());
        let lowest_z = LOWEST_RAY_Z * smoothstep(0.0, HIGH_SUN_Z, true_sun.z.abs());
        let mut table = Table::from_fn(SKY_SIZE, |uv| {
            let (cosine, z) = (1.0 - 2.0 * uv.x * uv.x, (uv.y * uv.y).hypot(lowest_z).min(1.0));
            let level = cosine * ahead + (1.0 - cosine * cosine).sqrt() * aside;
            let ray = (level * (1.0 - z * z).sqrt()).extend(z);
            let radiance =
                |&(toward, irradiance): &(Vec3, Vec3)| irradiance * atmosphere.radiance(LAND_KM, ray, toward);
            AIRGLOW + lights.iter().map(radiance).sum::<Vec3>()
        });
        let direct = |height_km| key_irradiance / PI * atmosphere.direct(height_km, key.z);
        let level = direct(LAND_KM) * key.z.max(0.0) + mean_about(Vec3::Z, |ray| table.at(table_place(ray, key)));
        let gain = (DUSK_LEVEL / level.y).powf(ADAPTATION).max(1.0);
        table.values.iter_mut().for_each(|radiance| *radiance *= gain);
        let scattered = |&(toward, irradiance): &(Vec3, Vec3)| irradiance * atmosphere.scattered(HAZE_KM, toward.z);
        let [sunlight, haze_sunlight, cloud_sunlight, cirrus_sunlight] =
            [LAND_KM, HAZE_KM, CLOUD_KM, CIRRUS_KM].map(|height_km| gain * direct(height_km));
        let haze_ambient = gain * (AIRGLOW + lights.iter().map(scattered).sum::<Vec3>());
        Self {
            air,
            true_sun,
            sun: key,
            sunlight,
            haze_sunlight,
            cloud_sunlight,
            cirrus_sunlight,
            haze_ambient,
            table,
            night,
        }
    }

    pub fn radiance(&self, ray: Vec3) -> Vec3 {
        self.table.at(table_place(ray, self.sun))
    }

    /// The irradiance over pi of the sky alone, on level ground.
    pub fn skylight(&self) -> Vec3 {
        mean_about(Vec3::Z, |ray| self.radiance(ray))
    }
}

impl Daylight {
    /// Clouds hide some of the sky, and pass on some of the light that falls on them.
    pub fn new(clear: &ClearSky, cover: &Cover) -> Self {
        let (height, skylight) = (clear.sun.z.max(0.0), clear.skylight());
        let through_sheet = cover.scattered * (clear.cloud_sunlight * height + skylight);
        let heap = HEAP_BRIGHTNESS * height.sqrt() * clear.cloud_sunlight + skylight;
        let radiance = |ray: Vec3| {
            let blue = clear.radiance(ray);
            // The CIE's overcast sky is three times as bright at the zenith as at the horizon.
            let under_sheet = (1.0 - cover.opacity) * blue + through_sheet * 3.0 / 7.0 * (1.0 + 2.0 * ray.z);
            let slant = (HEAP_ASPECT * ray.truncate().length() / ray.z.max(MIN_HEAP_RAY_Z)).hypot(1.0);
            under_sheet.lerp(heap.lerp(blue, (1.0 - cover.opacity).powf(slant)), cover.heaps)
        };
        let ahead = bearing(clear.sun);
        Self {
            sun: clear.sun,
            sunlight: clear.sunlight,
            sunshine: cover.sunshine,
            skylight: mean_about(Vec3::Z, radiance),
            sidelight: [ahead, ahead.perp(), -ahead].map(|facing| mean_about(facing.extend(0.0), radiance)),
        }
    }
}

/// The level unit vector toward a direction.
pub fn bearing(direction: Vec3) -> Vec2 {
    direction.truncate().normalize_or(Vec2::X)
}

/// The table is finest about the sun's bearing and the horizon. As in `atmosphere.wgsl`.
fn table_place(ray: Vec3, sun: Vec3) -> Vec2 {
    Vec2::new((0.5 - 0.5 * bearing(ray).dot(bearing(sun))).max(0.0).sqrt(), ray.z.max(0.0).sqrt())
}

/// The mean radiance of the sky above the horizon, weighted by the cosine to a normal.
fn mean_about(normal: Vec3, radiance: impl Fn(Vec3) -> Vec3) -> Vec3 {
    let seen = || sphere(AMBIENT_DIRECTIONS).filter(|ray| ray.z > 0.0 && ray.dot(normal) > 0.0);
    seen().map(|ray| ray.dot(normal) * radiance(ray)).sum::<Vec3>() / seen().map(|ray| ray.dot(normal)).sum::<f32>()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sky_at(elevation_deg: f32) -> ClearSky {
        let (sine, cosine) = elevation_deg.to_radians().sin_cos();
        let air = Air { floor_km: 0.0, aerosol_depth: MOIST_AEROSOL, ground_albedo: GREEN_ALBEDO };
        ClearSky::new(air, Vec3::new(cosine, 0.0, sine))
    }

    fn on_the_ground(light: &Daylight) -> f32 {
        (light.sunshine * light.sunlight * light.sun.z.max(0.0) + light.skylight).y
    }

    #[test]
    fn a_clear_day_has_a_blue_sky_that_pales_to_the_horizon_and_gives_about_a_tenth_of_the_light() {
        let sky = sky_at(50.0);
        let [zenith, horizon] = [Vec3::Z, Vec3::Y].map(|ray| sky.radiance(ray));
        assert!(
            zenith.z > 2.0 * zenith.x && horizon.y > 2.0 * zenith.y && horizon.z < 1.6 * horizon.x,
            "{zenith} {horizon}"
        );
        let light = Daylight::new(&sky, &Cover::of(&[0.0]));
        assert!((0.07..0.2).contains(&(light.skylight.y / on_the_ground(&light))));
    }

    #[test]
    fn the_sun_reddens_as_it_sets_and_lights_cirrus_last() {
        let [low, set] = [3.0, -1.8].map(sky_at);
        assert!(low.sunlight.x > 3.0 * low.sunlight.z);
        assert!(set.sunlight == Vec3::ZERO && set.cirrus_sunlight.x > 0.0);
    }

    #[test]
    fn light_fades_through_dusk_into_a_night_that_can_be_worked_in() {
        let levels =
            [60.0, 10.0, 0.0, -4.0, -40.0].map(|sun| on_the_ground(&Daylight::new(&sky_at(sun), &Cover::of(&[0.0]))));
        assert!(levels.is_sorted_by(|earlier, later| earlier > later) && levels[4] > 2e-3 * levels[0], "{levels:?}");
        assert!(sky_at(-40.0).sun.z > 0.0, "the moon is up");
    }

    #[test]
    fn an_overcast_day_is_grey_and_dimmer_but_its_sky_is_brighter() {
        let sky = sky_at(45.0);
        let [clear, overcast] = [Cover::of(&[0.0]), Cover::of(&[20.0])].map(|cover| Daylight::new(&sky, &cover));
        assert!((0.2..0.5).contains(&(on_the_ground(&overcast) / on_the_ground(&clear))));
        assert!(
            overcast.skylight.y > clear.skylight.y && (overcast.skylight.z / overcast.skylight.x - 1.0).abs() < 0.1
        );
    }
}
