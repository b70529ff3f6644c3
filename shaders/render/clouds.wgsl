// Marches each pixel's ray through the sky, and finds how much of the sun reaches its surface.
//
// Numbers with no source are set by eye, and each says what it does to the picture.

struct Clouds {
    origin_m: vec3f,
    // There is cloud from the base to the top, and rain down to the lowest.
    base_m: f32,
    size_m: vec3f,
    top_m: f32,
    cell_m: vec3f,
    lowest_m: f32,
    // Extinction at 1 g/kg.
    cloud_per_m: f32,
    rain_per_m: f32,
    // From 0 for wisps to 1 for billows.
    billowiness: f32,
    terrain_top_m: f32,
    // The air's metres in one of the terrain's.
    scale: f32,
    // A step, in cells.
    step_cells: f32,
    // Cloud nearer than this is left out.
    clip_m: f32,
    time_s: f32,
}

@group(0) @binding(1) var<uniform> clouds: Clouds;
@group(0) @binding(2) var depths: texture_depth_2d;
@group(0) @binding(3) var terrain_shading: texture_2d<f32>;
// As `Volume::texels` says.
@group(0) @binding(4) var volume: texture_3d<f32>;
@group(0) @binding(5) var noise: texture_3d<f32>;
@group(0) @binding(6) var tiling: sampler;
@group(0) @binding(7) var repeating: sampler;

// The volume repeats to the horizon. Its far copies are shifted by up to this share of it, or they would stand in rows.
const COPY_SHIFT = 0.3;
// The distances from the middle, in volumes, over which that sets in, and the waves that it follows.
const COPY_SHIFT_DISTANCES = vec2f(0.6, 2.0);
const COPY_SHIFT_FREQUENCY = vec2f(0.93, 0.71);
const COPY_SHIFT_PHASE = vec2f(1.0, 2.0);

fn air_at(position_m: vec3f) -> vec4f {
    let uvw = (position_m - clouds.origin_m) / clouds.size_m;
    let away = uvw.xy - 0.5;
    let shift = COPY_SHIFT * ramp(COPY_SHIFT_DISTANCES, length(away))
        * sin(away.yx * COPY_SHIFT_FREQUENCY + COPY_SHIFT_PHASE);
    return textureSampleLevel(volume, tiling, uvw + vec3f(shift, 0.0), 0.0);
}

// Cloud that lies lower than the terrain's top ends with the terrain. It fades over these shares of the terrain's side,
// and over this many cells above the top.
const EDGE_FADE = vec2f(-0.02, 0.03);
const ALOFT_FADE_CELLS = 2.0;

fn edge_fade(position_m: vec3f) -> f32 {
    let inside = 0.5 - abs(position_m.xy * scene.terrain_scale - 0.5);
    let aloft = smoothstep(0.0, ALOFT_FADE_CELLS * clouds.cell_m.z, position_m.z - clouds.terrain_top_m);
    let is_above_floor = step(clouds.origin_m.z - clouds.cell_m.z, position_m.z);
    return max(aloft, ramp(EDGE_FADE, min(inside.x, inside.y)) * is_above_floor);
}

// The side of the noise's cube at its three scales, in cells, and the weight of each.
const NOISE_CELLS = vec3f(13.0, 3.7, 1.3);
const NOISE_WEIGHTS = vec3f(0.5, 0.33, 0.17);
// Wisps are flattened to this share of their width.
const WISP_FLATNESS = 0.4;
// How far the noise displaces cloud sideways. It must stay under `REACH_CELLS` of `volume.rs`.
const DISPLACEMENT_CELLS = 1.6;
// A cumulus has a flat base: it is displaced upward this little there, and this much more over these heights above.
const BASE_DISPLACEMENT_CELLS = 0.15;
const TOP_DISPLACEMENT_CELLS = 1.1;
const BASE_HEIGHT_CELLS = vec2f(2.0, 7.0);
// A billow's surface lies where the root of its water, with a bias, outweighs the crease. It is sharp, as a cumulus's
// is.
const BILLOW_BY_WATER = 1.5;
const BILLOW_BIAS = 0.12;
const BILLOW_EROSION = 1.3;
const BILLOW_SHARPNESS = 9.0;
// Billows fade out under 1/60 g/kg. Above that they are denser than their water by a little, which keeps thin ones
// solid.
const BILLOW_FADE_KG_PER_G = 60.0;
const BILLOW_EXTRA_G_PER_KG = 0.25;
// Wisps are only thinned by the creases: a base and a loss.
const WISP_EROSION = vec2f(1.7, 2.2);

// The cloud's extinction with its fine detail, how deep in a crease it lies, and the two optical depths.
fn cloud_at(position_m: vec3f) -> vec4f {
    let grain_m = clouds.cell_m.x * vec3f(1.0, 1.0, mix(WISP_FLATNESS, 1.0, clouds.billowiness));
    let coarse = textureSampleLevel(noise, repeating, position_m / (NOISE_CELLS.x * grain_m), 0.0);
    let above_base = ramp(BASE_HEIGHT_CELLS, (position_m.z - clouds.base_m) / clouds.cell_m.z);
    let upward_cells = mix(1.0, BASE_DISPLACEMENT_CELLS + TOP_DISPLACEMENT_CELLS * above_base, clouds.billowiness);
    let displacement_cells = vec3f(DISPLACEMENT_CELLS, DISPLACEMENT_CELLS, upward_cells);
    let air = air_at(position_m + (2.0 * coarse.xyz - 1.0) * clouds.cell_m * displacement_cells);
    if air.x <= 0.0 {
        return vec4f(0.0);
    }
    let fine = textureSampleLevel(noise, repeating, position_m / (NOISE_CELLS.y * grain_m), 0.0).a;
    let finest = textureSampleLevel(noise, repeating, position_m / (NOISE_CELLS.z * grain_m), 0.0).a;
    let crease = NOISE_WEIGHTS.x * coarse.a + NOISE_WEIGHTS.y * fine + NOISE_WEIGHTS.z * finest;
    let billows = saturate(BILLOW_SHARPNESS * (sqrt(BILLOW_BY_WATER * air.x) + BILLOW_BIAS - BILLOW_EROSION * crease))
        * saturate(BILLOW_FADE_KG_PER_G * air.x) * (BILLOW_EXTRA_G_PER_KG + air.x);
    let wisps = air.x * saturate(WISP_EROSION.x - WISP_EROSION.y * crease);
    return vec4f(clouds.cloud_per_m * mix(wisps, billows, clouds.billowiness) * edge_fade(position_m), crease, air.zw);
}

// Henyey and Greenstein's phase function, over that of isotropic scattering.
fn phase(cosine: f32, asymmetry: f32) -> f32 {
    let base = 1.0 + asymmetry * (asymmetry - 2.0 * cosine);
    return (1.0 - asymmetry * asymmetry) / (base * sqrt(base));
}

// About 3/4 (1 - g), for droplets with an asymmetry g of 0.85.
const TWO_STREAM_LOSS = 0.11;

// The share of the light that passes an optical depth, scattered or not, by the two-stream approximation.
fn diffuse_transmittance(depth: f32) -> f32 {
    return 1.0 / (1.0 + TWO_STREAM_LOSS * depth);
}

// The shares of the zenith and the horizon in the sky's light on a cloud.
const AMBIENT_MIX = vec2f(0.42, 0.4);

fn skylight() -> vec3f {
    return AMBIENT_MIX.x * atmosphere.zenith + AMBIENT_MIX.y * atmosphere.horizon;
}

// Two steps toward the sun, of one and of two such lengths, find the billows' own shadows. The volume has the rest.
const SHADOW_STEP_CELLS = 0.35;
// Less than the whole optical depth counts, since droplets scatter much of the light onward.
const SHADOW_STRENGTH = 0.7;
// Light that is scattered once gives the silver lining. That scattered a few times is rounder, and reaches deeper.
const SINGLE_GAIN = 0.2;
const SINGLE_ASYMMETRY = 0.65;
const FEW_GAIN = 0.45;
const FEW_ASYMMETRY = 0.12;
const FEW_DEPTH_SCALE = 0.22;
// Light that is scattered many times keeps the core from black. With depth it takes on the sky's blue.
const MANY_GAIN = 0.2;
const MANY_DEPTH_SCALE = 4.0;
const MANY_TINT = vec3f(0.9, 1.0, 1.17);
const MANY_TINT_PER_DEPTH = 0.12;
// The sky's light dims under the cloud above, as a base and a gain, and in creases, as a base and a loss.
const AMBIENT_BY_DEPTH = vec2f(0.3, 0.7);
const AMBIENT_DEPTH_SCALE = 2.5;
const AMBIENT_BY_CREASE = vec2f(1.15, 0.7);

// The light that a point of cloud scatters toward the eye.
fn in_scattering(position_m: vec3f, cloud: vec4f, cosine: f32) -> vec3f {
    let step_m = SHADOW_STEP_CELLS * clouds.cell_m.x;
    let near = cloud_at(position_m + 0.5 * step_m * scene.sun).x * step_m;
    let further = cloud_at(position_m + 2.0 * step_m * scene.sun).x * 2.0 * step_m;
    let depth = SHADOW_STRENGTH * (near + further) + SHADOW_STRENGTH * air_at(position_m + 3.0 * step_m * scene.sun).z;
    let uv = position_m.xy * scene.terrain_scale;
    let aloft = saturate((position_m.z - clouds.origin_m.z) / (clouds.terrain_top_m - clouds.origin_m.z + 1.0));
    let past_terrain = mix(textureSampleLevel(terrain_shading, tiling, saturate(uv), 0.0).r, 1.0, aloft);
    let low_orders = SINGLE_GAIN * phase(cosine, SINGLE_ASYMMETRY) * exp(-depth)
        + FEW_GAIN * phase(cosine, FEW_ASYMMETRY) * exp(-FEW_DEPTH_SCALE * depth);
    let tinted = mix(scene.sunlight, scene.sunlight.g * MANY_TINT, saturate(MANY_TINT_PER_DEPTH * depth));
    let high_orders = MANY_GAIN * tinted * diffuse_transmittance(MANY_DEPTH_SCALE * depth);
    let openness = (AMBIENT_BY_DEPTH.x + AMBIENT_BY_DEPTH.y * diffuse_transmittance(AMBIENT_DEPTH_SCALE * cloud.w))
        * (AMBIENT_BY_CREASE.x - AMBIENT_BY_CREASE.y * cloud.y);
    return past_terrain * (scene.sunlight * low_orders + high_orders) + skylight() * openness;
}

// These two bound a ray's cost.
const MAX_STEPS = 320;
const MIN_TRANSMITTANCE = 0.02;
// In the air's metres, the distance over which haze takes a cloud's contrast. Rays end at three of them, where 5% is
// left.
const HAZE_DISTANCE_M = 32000.0;
const MAX_HAZE_DISTANCES = 3.0;
// Haze has the colour of the sky behind it, but never of that below the horizon.
const MIN_HAZE_RAY_Z = 0.03;
// A step is this share of the way across a cell, or of the distance so far, since far cloud covers few pixels.
const NEAR_STEP_SHARE = 0.6;
const FAR_STEP_SHARE = 0.016;
// Cloud begins at this share of `clip_m`, and fades in over the rest.
const CLIP_START = 0.6;
const CLIP_FADE = 0.4;
// Where the volume says that less than this many cells can be skipped, displaced cloud may reach.
const MAX_CLOUD_CLEARANCE_CELLS = 0.6;
// Rain is a grey curtain: its shares of the sky's light and the sun's, and how fast the cloud above dims the sun's.
const RAIN_LIGHT = vec2f(0.42, 0.1);
const RAIN_DEPTH_SCALE = 2.0;

// The light that the air adds along a ray, and its transmittance.
fn march_ray(ray: vec3f, surface_m: f32, jitter: f32) -> vec4f {
    let rise = select(ray.z, 1e-5, abs(ray.z) < 1e-5);
    let planes_m = (vec2f(clouds.lowest_m, clouds.top_m) - scene.eye_m.z) / rise;
    let furthest_m = MAX_HAZE_DISTANCES * HAZE_DISTANCE_M / clouds.scale + 2.0 * clouds.clip_m;
    let end_m = min(min(max(planes_m.x, planes_m.y), surface_m), furthest_m);
    let cell_crossing_m = 1.0 / length(ray / clouds.cell_m);
    let cosine = dot(ray, scene.sun);
    let haze = clear_sky(vec3f(ray.xy, max(ray.z, MIN_HAZE_RAY_Z)));
    var at_m = max(min(planes_m.x, planes_m.y), CLIP_START * clouds.clip_m);
    var light = vec3f(0.0);
    var transmittance = 1.0;
    for (var steps = 0; steps < MAX_STEPS && at_m < end_m && transmittance > MIN_TRANSMITTANCE; steps++) {
        // Twice `clip_m` is the camera's target, from which distance then counts.
        let beyond_m = at_m - 2.0 * clouds.clip_m;
        let fine_m = clouds.step_cells * max(NEAR_STEP_SHARE * cell_crossing_m, FAR_STEP_SHARE * beyond_m);
        let air = air_at(scene.eye_m + at_m * ray);
        let step_m = min(max(fine_m, -air.x * cell_crossing_m), end_m - at_m);
        let position_m = scene.eye_m + (at_m + jitter * step_m) * ray;
        var extinction_per_m = clouds.rain_per_m * air.y * edge_fade(position_m);
        let sun_on_rain = RAIN_LIGHT.y * scene.sunlight * diffuse_transmittance(RAIN_DEPTH_SCALE * air.z);
        var source = extinction_per_m * (RAIN_LIGHT.x * skylight() + sun_on_rain);
        if air.x > -MAX_CLOUD_CLEARANCE_CELLS {
            let cloud = cloud_at(position_m);
            if cloud.x > 0.0 {
                extinction_per_m += cloud.x;
                source += cloud.x * in_scattering(position_m, cloud, cosine);
            }
        }
        if extinction_per_m > 0.0 {
            let fade = saturate((at_m + 1.0 - CLIP_START * clouds.clip_m) / (CLIP_FADE * clouds.clip_m + 1.0));
            let opacity = transmittance * (1.0 - exp(-extinction_per_m * step_m * fade * fade));
            let contrast = exp(-max(beyond_m, 0.0) * clouds.scale / HAZE_DISTANCE_M);
            light += opacity * mix(haze, source / extinction_per_m, contrast);
            transmittance -= opacity;
        }
        at_m += step_m;
    }
    // A ray that was cut short is opaque, or else the sun's disc would shine through.
    let opaque = vec4f(light / (1.0 - transmittance), 0.0);
    return select(vec4f(light, transmittance), opaque, transmittance <= MIN_TRANSMITTANCE);
}

// A lower sun is taken to be this high, or its path to the clouds would be endless. As in `volume.rs`.
const MIN_SUN_Z = 0.1;
// The share of the optical depth that dims the direct sun, so that a cloud's shadow has a soft edge.
const GROUND_SHADOW_STRENGTH = 0.55;
// The share of the scattered sun that counts under broken cloud, and under a closed deck.
const SCATTERED_SUN_SHARES = vec2f(0.3, 0.6);

// The direct and the scattered share of the sun.
fn sun_at(position_m: vec3f) -> vec2f {
    let entry_m = position_m + scene.sun * max(clouds.base_m - position_m.z, 0.0) / max(scene.sun.z, MIN_SUN_Z);
    let coarse = textureSampleLevel(noise, repeating, entry_m / (NOISE_CELLS.x * clouds.cell_m.x), 0.0);
    let displacement = 2.0 * coarse.xy - 1.0;
    let depth = air_at(entry_m + vec3f(DISPLACEMENT_CELLS * displacement * clouds.cell_m.xy, 0.0)).z;
    let direct = exp(-GROUND_SHADOW_STRENGTH * depth);
    let scattered_share = mix(SCATTERED_SUN_SHARES.x, SCATTERED_SUN_SHARES.y, atmosphere.overcast);
    return vec2f(direct, (diffuse_transmittance(depth) - direct) * saturate(scene.sun.z) * scattered_share);
}

// The usual sine hash, from 0 to 1.
fn hash(cell: vec2f) -> f32 {
    return fract(43758.547 * sin(dot(cell, vec2f(12.9898, 78.233))));
}

// Rain is at its heaviest at 0.25 g/kg, and under a tenth of that strength shows no drops.
const RAIN_STRENGTH_GAIN = 2.0;
const MIN_RAIN_STRENGTH = 0.1;
// Drops fall on three cylinders about the eye, each this many times as wide as the last.
const FIRST_CYLINDER_M = 2.0;
const MAX_CYLINDER_M = 20.0;
const CYLINDER_STEP = 2.7;
// Keeps a ray that looks straight up or down from dividing by zero.
const MIN_RAY_LEVELNESS = 0.05;
// About the terminal speed of a drop of 2 mm, and its slant in the wind.
const FALL_M_PER_S = 7.0;
const SLANT = 0.12;
// A cylinder is cut into columns, each shifted at random by up to some cells. At most half the cells hold a drop.
const DROP_CELL_M = vec2f(0.03, 1.2);
const COLUMN_SHIFT_CELLS = 9.0;
const MAX_DROP_SHARE = 0.5;
// A streak's length and width, as shares of its cell. It widens by the metre, or far ones would miss every pixel.
const STREAK_LENGTH = 0.2;
const STREAK_WIDTH = vec2f(0.04, 0.025);
const STREAK_OPACITY = 0.3;
const MAX_STREAK_COVER = 0.5;

// How much of a pixel falling drops cover.
fn rain_streaks(ray: vec3f, surface_m: f32) -> f32 {
    let strength = saturate(RAIN_STRENGTH_GAIN * sqrt(max(air_at(scene.eye_m).y, 0.0)))
        * step(scene.eye_m.z, clouds.top_m);
    let levelness = max(length(ray.xy), MIN_RAY_LEVELNESS);
    var cover = 0.0;
    for (
        var radius_m = FIRST_CYLINDER_M;
        radius_m < MAX_CYLINDER_M && strength > MIN_RAIN_STRENGTH && radius_m < surface_m * levelness;
        radius_m *= CYLINDER_STEP
    ) {
        let height_m = radius_m * ray.z / levelness + FALL_M_PER_S * clouds.time_s;
        let column = (atan2(ray.y, ray.x) * radius_m + SLANT * height_m) / DROP_CELL_M.x;
        let row = height_m / DROP_CELL_M.y + COLUMN_SHIFT_CELLS * hash(vec2f(floor(column), radius_m));
        let is_drop = hash(floor(vec2f(column, row)) + radius_m) < MAX_DROP_SHARE * strength;
        let width = STREAK_WIDTH.x + STREAK_WIDTH.y * radius_m;
        cover += select(0.0, STREAK_OPACITY, is_drop && fract(row) < STREAK_LENGTH && fract(column) < width);
    }
    return min(cover, MAX_STREAK_COVER);
}

@fragment
fn march(in: FullscreenVertex) -> @location(0) vec4u {
    let unit_depth_m = scene.forward + in.ndc.x * scene.right + in.ndc.y * scene.up;
    let ray = normalize(unit_depth_m);
    let depth = textureLoad(depths, vec2i(in.pixel.xy), 0);
    let surface_m = select(1e9, length(unit_depth_m) * scene.near_m / depth, depth > 0.0);
    // Interleaved gradient noise, shifted from one sample to the next.
    let jitter = fract(52.982918 * fract(dot(in.pixel.xy, vec2f(0.06711056, 0.00583715)))
        + scene.filter_angle_rad / TAU);
    let air = mix(march_ray(ray, surface_m, jitter), vec4f(skylight(), 0.0), rain_streaks(ray, surface_m));
    let sun = select(vec2f(1.0, 0.0), sun_at(scene.eye_m + surface_m * ray), depth > 0.0);
    return vec4u(pack2x16float(air.xy), pack2x16float(air.zw), pack2x16float(sun), 0u);
}
