// The clear sky, its haze and the volume of its clouds, for `sky.wgsl` and `clouds.wgsl`.

struct Clouds {
    origin_m: vec3f,
    // Where heaps are cut off flat.
    base_m: f32,
    size_m: vec3f,
    // From 0 for sheets to 1 for heaps.
    billowiness: f32,
    cell_m: vec3f,
    // The air's metres in one of the terrain's.
    scale: f32,
    // The elevations between which there is cloud or rain.
    span_m: vec2f,
    downwind: vec2f,
    // Extinctions: of a heap, and of a sheet and of rain at 1 g/kg.
    heap_per_m: f32,
    sheet_per_m: f32,
    rain_per_m: f32,
    terrain_top_m: f32,
    // From 0 to 1.
    cirrus: f32,
    is_made_up: u32,
    cirrus_shift: vec2f,
}

// Lights are irradiances over pi, as `scene.sunlight` is.
struct Atmosphere {
    // Extinctions on the terrain's floor.
    rayleigh_per_m: vec3f,
    floor_m: f32,
    aerosol_per_m: vec3f,
    // The share of the haze that is drawn.
    haze_share: f32,
    haze_sunlight: vec3f,
    // From 0 under any blue sky to 1 under none.
    overcast: f32,
    // The mean radiance of the scattered light in the haze.
    haze_ambient: vec3f,
    night: f32,
    cloud_sunlight: vec3f,
    // Made-up clouds cast no shadow this near the target or the eye.
    sunlit_m: f32,
    cirrus_sunlight: vec3f,
    clear_skylight: vec3f,
    // The radiance of the land as a whole.
    groundlight: vec3f,
    target_m: vec3f,
    // As in `Daylight`.
    sidelight: array<vec3f, 3>,
    sun_bearing: vec2f,
    are_clouds_behind_land: u32,
    // As `night`, but 0 under false colours.
    night_vision: f32,
    @align(16) clouds: Clouds,
}

@group(1) @binding(0) var<uniform> atmosphere: Atmosphere;
@group(1) @binding(1) var sky_table: texture_2d<f32>;
// As `Volume::texels` says.
@group(1) @binding(2) var cloud_volume: texture_3d<f32>;
@group(1) @binding(3) var cloud_tiling: sampler;

// The sky behind the clouds. Under a closed deck only haze is left of it.
fn clear_sky(ray: vec3f) -> vec3f {
    let cosine = dot(ray.xy, atmosphere.sun_bearing) * inverseSqrt(max(dot(ray.xy, ray.xy), 1e-8));
    let place = sqrt(saturate(vec2f(0.5 - 0.5 * cosine, ray.z)));
    let size = vec2f(textureDimensions(sky_table));
    let clear = textureSampleLevel(sky_table, cloud_tiling, (place * (size - 1.0) + 0.5) / size, 0.0).rgb;
    return mix(clear, atmosphere.haze_ambient, atmosphere.overcast);
}

// Henyey and Greenstein's phase function, over that of isotropic scattering.
fn scattering_phase(cosine: f32, asymmetry: f32) -> f32 {
    let base = 1.0 + asymmetry * (asymmetry - 2.0 * cosine);
    return (1.0 - asymmetry * asymmetry) / (base * sqrt(base));
}

// As in `atmosphere.rs`: the scale heights of the molecules and the aerosol, and how the aerosol scatters.
const AIR_SCALE_HEIGHTS_M = vec2f(8000.0, 1400.0);
const AEROSOL_ALBEDO = 0.92;
const AEROSOL_ASYMMETRIES = vec2f(0.72, -0.3);
const AEROSOL_BACK_SHARE = 0.1;
// Haze sets in over this distance. Nearer air lies in the shade of the trees and the hills, and would only veil them.
// Under crowns that reaches further, by the light that they take, down to this share.
const CRISP_M = 500.0;
const MIN_LIGHT_SHARE = 0.1;

// Under a low sun most of the air near the land is in the long shadows of hills and clouds. This share is lit at
// sunset, and all of it once the sun is this high.
const SUNSET_AIR_SHARE = 0.2;
const UNSHADED_AIR_SUN_Z = 0.6;

fn low_air_sun_share() -> f32 {
    return mix(SUNSET_AIR_SHARE, 1.0, smoothstep(0.0, UNSHADED_AIR_SUN_Z, scene.sun.z));
}

struct Haze {
    radiance: vec3f,
    transmittance: vec3f,
}

// Aerial perspective. The light is taken to be the same all along the ray, which leaves an integral in closed form.
// `sun_share` is the share of the ray that the sun reaches.
fn haze_along(ray: vec3f, distance_m: f32, sun_share: f32) -> Haze {
    let eye_m = max(scene.eye_m.z - atmosphere.floor_m, 0.0);
    let end_m = max(eye_m + distance_m * ray.z, 0.0);
    let rise = max(abs(end_m - eye_m), 1.0) / AIR_SCALE_HEIGHTS_M;
    let density = exp(-min(eye_m, end_m) / AIR_SCALE_HEIGHTS_M) * (1.0 - exp(-rise)) / rise;
    let crisp_m = CRISP_M / max(scene.light_share, MIN_LIGHT_SHARE);
    let path_m = density * atmosphere.haze_share * distance_m * distance_m / (distance_m + crisp_m);
    let rayleigh = atmosphere.rayleigh_per_m * path_m.x;
    let aerosol = atmosphere.aerosol_per_m * path_m.y;
    let cosine = dot(ray, scene.sun);
    let onward = scattering_phase(cosine, AEROSOL_ASYMMETRIES.x);
    let aerosol_phase = mix(onward, scattering_phase(cosine, AEROSOL_ASYMMETRIES.y), AEROSOL_BACK_SHARE);
    let once = 0.75 * (1.0 + cosine * cosine) * rayleigh + AEROSOL_ALBEDO * aerosol_phase * aerosol;
    let scattered = 0.25 * sun_share * atmosphere.haze_sunlight * once
        + atmosphere.haze_ambient * (rayleigh + AEROSOL_ALBEDO * aerosol);
    let transmittance = exp(-(rayleigh + aerosol));
    // What is lost in the distance must have the colour of the sky beside it.
    let lost = 1.0 - transmittance.g;
    let source = mix(scattered / max(rayleigh + aerosol, vec3f(1e-12)), clear_sky(ray), lost * lost * lost);
    return Haze(source * (1.0 - transmittance), transmittance);
}

// The volume repeats to the horizon. Its far copies are shifted by up to this share of it, or they would stand in rows.
const COPY_SHIFT = 0.3;
// The distances from the middle, in volumes, over which that sets in, and the waves that it follows.
const COPY_SHIFT_DISTANCES = vec2f(0.6, 2.0);
const COPY_WAVE_FREQUENCY = vec2f(0.148, 0.113);
const COPY_WAVE_PHASE = vec2f(0.16, 0.32);

fn cloud_cell_at(position_m: vec3f) -> vec4f {
    let uvw = (position_m - atmosphere.clouds.origin_m) / atmosphere.clouds.size_m;
    let away = uvw.xy - 0.5;
    // Parabolas stand in for a sine, which is slow in software.
    let turn = 2.0 * fract(away.yx * COPY_WAVE_FREQUENCY + COPY_WAVE_PHASE) - 1.0;
    let shift = COPY_SHIFT * ramp(COPY_SHIFT_DISTANCES, length(away)) * 4.0 * turn * (abs(turn) - 1.0);
    return textureSampleLevel(cloud_volume, cloud_tiling, uvw + vec3f(shift, 0.0), 0.0);
}

// The sky above the horizon, in stereographic projection.
fn panorama_place(ray: vec3f) -> vec2f {
    return 0.5 + vec2f(0.48, -0.48) * ray.xy / (1.0 + abs(ray.z));
}

fn panorama_ray(ndc: vec2f) -> vec3f {
    let place = ndc / 0.96;
    return normalize(vec3f(2.0 * place, max(1.0 - dot(place, place), 1e-3)));
}

// From 0 to 1, by Dave Hoskins's hash without a sine.
fn sky_hash(cell: vec3f) -> f32 {
    var mixed = fract(0.1031 * cell);
    mixed += dot(mixed, mixed.zyx + 31.32);
    return fract((mixed.x + mixed.y) * mixed.z);
}
