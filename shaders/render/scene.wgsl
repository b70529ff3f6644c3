// What the passes that light the picture share.

const TAU = 6.2831853;
// The colours in a drape's ramp.
const STOPS = 13u;

struct Drape {
    rect: vec4f,
    // Albedos, each with its opacity.
    stops: array<vec4f, STOPS>,
}

struct Lighting {
    // From the eye to each shadow map's texture coordinates and depth.
    cascades: array<mat4x4f, 3>,
    // Of each: its texel in metres, the share of the map's side that it fills, and its depth in metres.
    cascade_sizes: array<vec4f, 3>,
    cascade_count: u32,
    // How many samples the picture already has.
    sample: f32,
    exposure: f32,
    // The light about the eye over that in the open. Under crowns the air is lit this much less.
    light_share: f32,
    // The ray through a pixel is forward + ndc.x right + ndc.y up.
    forward: vec3f,
    near_m: f32,
    right: vec3f,
    pixel_rad: f32,
    up: vec3f,
    // Turns the shadow filter from one sample to the next.
    filter_angle_rad: f32,
    eye_m: vec3f,
    // The clock of the wind. It is 0 in a still.
    time_s: f32,
    // Toward the sun.
    sun: vec3f,
    // The day's temperature and the year's, at elevation 0.
    day_c: f32,
    // Irradiance over pi: facing the sun above any cloud, and from the sky on level ground.
    sunlight: vec3f,
    year_c: f32,
    skylight: vec3f,
    lapse_c_per_m: f32,
    // 1 / the terrain's size.
    terrain_scale: vec2f,
    // From 0 in a desert to 1 where rain never lacks, over the year and in this season.
    year_moisture: f32,
    season_moisture: f32,
    drapes: array<Drape, 2>,
}

@group(0) @binding(0) var<uniform> scene: Lighting;

// From 0 at the first edge to 1 at the second, which may be the lower.
fn ramp(edges: vec2f, value: f32) -> f32 {
    return smoothstep(edges.x, edges.y, value);
}
