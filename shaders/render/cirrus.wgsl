// High, thin streaks of ice, as a shell of noise. Its numbers are set by eye.

const CIRRUS_HEIGHT_M = 9000.0;
const PLANET_RADIUS_M = 6360000.0;
// The noise's cube, along the wind and across it: for the patches, the streaks in them, and their fibres.
const CIRRUS_PATCH_M = vec2f(130000.0, 70000.0);
const CIRRUS_STREAK_M = vec2f(52000.0, 13000.0);
const CIRRUS_FIBRE_M = vec2f(9000.0, 3200.0);
// Each scale bends the next by this share of its cube, into hooks and tails.
const CIRRUS_BEND = vec2f(1.1, 1.3);
// The noise at which patches begin, with no cirrus and with most, and over which they then thicken.
const CIRRUS_ONSET = vec2f(0.72, 0.46);
const CIRRUS_THICKENING = 0.3;
const CIRRUS_DEPTH = 0.5;
// Ice scatters mostly onward: the share of the sunlight that goes every way, and the gain and asymmetry of the rest.
const CIRRUS_SCATTERING = vec3f(0.36, 0.14, 0.6);

// The light that cirrus adds along a ray, and its transmittance.
fn cirrus_along(ray: vec3f) -> vec4f {
    if ray.z <= 0.0 || atmosphere.clouds.cirrus == 0.0 {
        return vec4f(0.0, 0.0, 0.0, 1.0);
    }
    let distance_m = 2.0 * CIRRUS_HEIGHT_M / (ray.z + sqrt(ray.z * ray.z + 2.0 * CIRRUS_HEIGHT_M / PLANET_RADIUS_M));
    let wind = atmosphere.clouds.downwind;
    let point_m = distance_m * vec2f(dot(ray.xy, wind), dot(ray.xy, vec2f(-wind.y, wind.x)));
    let patches = noise_at(vec3f(point_m / CIRRUS_PATCH_M + atmosphere.clouds.cirrus_shift, 0.2));
    let streaks = noise_at(vec3f(point_m / CIRRUS_STREAK_M + CIRRUS_BEND.x * patches.xy * vec2f(0.2, 1.0), 0.5));
    let fibres = noise_at(vec3f(point_m / CIRRUS_FIBRE_M + CIRRUS_BEND.y * streaks.xy, 0.8));
    let onset = mix(CIRRUS_ONSET.x, CIRRUS_ONSET.y, atmosphere.clouds.cirrus);
    let thickness = saturate((patches.z + 0.6 * (streaks.z - 0.5) - onset) / CIRRUS_THICKENING);
    let opacity = 1.0 - exp(-CIRRUS_DEPTH * thickness * thickness * 2.0 * fibres.z * inverseSqrt(ray.z + 0.1));
    let phase = CIRRUS_SCATTERING.x + CIRRUS_SCATTERING.y * scattering_phase(dot(ray, scene.sun), CIRRUS_SCATTERING.z);
    let haze = haze_along(ray, distance_m, 1.0);
    let radiance = phase * atmosphere.cirrus_sunlight + atmosphere.clear_skylight;
    return vec4f(opacity * (haze.radiance + haze.transmittance * radiance), 1.0 - opacity);
}
