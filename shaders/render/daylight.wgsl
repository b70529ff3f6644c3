// What the passes that light the picture share.

const STOPS = 13u;

struct Drape {
    frame: vec4f,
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
    // Moves the shadow filter from one sample to the next.
    turn_rad: f32,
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
    // Origin and 1 / size of the `ground_light` field.
    ground_light_frame: vec4f,
    terrain_scale: vec2f,
    // From 0 in a desert to 1 where rain never lacks, over the year and in this season.
    year_moisture: f32,
    season_moisture: f32,
    road_frame: vec4f,
    soil_frame: vec4f,
    crop_frame: vec4f,
    water_frame: vec4f,
    canopy_light_frame: vec4f,
    drapes: array<Drape, 2>,
    // From 0 under any blue sky to 1 under none.
    overcast: f32,
    // 0 without weather, 1 under a clear sky and 2 under clouds.
    weather: u32,
}

@group(0) @binding(0) var<uniform> scene: Lighting;

fn clear_sky(ray: vec3f) -> vec3f {
    let low = 1.0 - saturate(ray.z);
    let low_squared = low * low;
    let toward_sun = saturate(dot(ray, scene.sun));
    let squared = toward_sun * toward_sun;
    let glow = squared * squared * (0.03 + 0.09 * squared * squared * squared);
    return mix(scene.zenith, scene.horizon, low_squared * low_squared) + scene.sunlight * glow;
}
