// What the passes that light the picture share.

const TAU = 6.2831853;
// The colours in a drape's ramp.
const STOPS = 13u;
// Values of `Lighting::weather`. A sky that is simulated but clear has 1.
const NO_WEATHER = 0u;
const CLOUDY_SKY = 2u;

struct Drape {
    rect: vec4f,
    // Albedos, each with its opacity.
    stops: array<vec4f, STOPS>,
}

struct Lighting {
    // From the eye to each shadow map's texture coordinates and depth.
    cascades: array<mat4x4f, 3>,
    // Each cascade's texel in metres, and their number.
    cascade_texels_m: vec3f,
    cascade_count: u32,
    // The ray through a pixel is forward + ndc.x right + ndc.y up.
    forward: vec3f,
    near_m: f32,
    right: vec3f,
    pixel_rad: f32,
    up: vec3f,
    // Turns the shadow filter from one sample to the next.
    filter_angle_rad: f32,
    eye_m: vec3f,
    haze_per_m: f32,
    sun: vec3f,
    exposure: f32,
    sunlight: vec3f,
    // The day's temperature and the year's, at elevation 0.
    day_c: f32,
    zenith: vec3f,
    year_c: f32,
    horizon: vec3f,
    lapse_c_per_m: f32,
    // Origin and 1 / size of a field, as are the other rects, or zeros if the world has none.
    ground_light_rect: vec4f,
    // 1 / the terrain's size.
    terrain_scale: vec2f,
    // From 0 in a desert to 1 where rain never lacks, over the year and in this season.
    year_moisture: f32,
    season_moisture: f32,
    road_rect: vec4f,
    soil_rect: vec4f,
    crop_rect: vec4f,
    water_rect: vec4f,
    canopy_light_rect: vec4f,
    drapes: array<Drape, 2>,
    // From 0 under any blue sky to 1 under none.
    overcast: f32,
    weather: u32,
}

@group(0) @binding(0) var<uniform> scene: Lighting;

// From 0 at the first edge to 1 at the second, which may be the lower.
fn ramp(edges: vec2f, value: f32) -> f32 {
    return smoothstep(edges.x, edges.y, value);
}

// The glow about the sun, as shares of its light, set by eye: a wide lobe and a narrow one.
const SUN_GLOW = vec2f(0.03, 0.09);

fn clear_sky(ray: vec3f) -> vec3f {
    let low = 1.0 - saturate(ray.z);
    let low_squared = low * low;
    let toward_sun = saturate(dot(ray, scene.sun));
    let squared = toward_sun * toward_sun;
    let glow = squared * squared * (SUN_GLOW.x + SUN_GLOW.y * squared * squared * squared);
    return mix(scene.zenith, scene.horizon, low_squared * low_squared) + scene.sunlight * glow;
}
