// Marches each pixel's ray through the sky, and finds how much of the sun reaches its surface.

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
    crispness: f32,
    terrain_top_m: f32,
    // The air's metres in one of the terrain's.
    scale: f32,
    // A step, in cells.
    stride: f32,
    // Cloud nearer than this is left out.
    clearing_m: f32,
    time_s: f32,
}

@group(0) @binding(1) var<uniform> clouds: Clouds;
@group(0) @binding(2) var depths: texture_depth_2d;
@group(0) @binding(3) var relief: texture_2d<f32>;
// As `Volume::texels` says.
@group(0) @binding(4) var volume: texture_3d<f32>;
@group(0) @binding(5) var noise: texture_3d<f32>;
@group(0) @binding(6) var tiling: sampler;
@group(0) @binding(7) var repeating: sampler;

const MAX_STEPS = 320;
// In the air's metres, the distance over which haze takes a cloud's contrast.
const FADING_M = 32000.0;

fn air_at(position_m: vec3f) -> vec4f {
    let place = (position_m - clouds.origin_m) / clouds.size_m;
    // The box's far copies wander, or they would stand in rows.
    let away = place.xy - 0.5;
    let wander = 0.3 * smoothstep(0.6, 2.0, length(away)) * sin(away.yx * vec2f(0.93, 0.71) + vec2f(1.0, 2.0));
    return textureSampleLevel(volume, tiling, place + vec3f(wander, 0.0), 0.0);
}

// The sky repeats to the horizon, but what lies lower than the terrain's top ends with the terrain.
fn presence(position_m: vec3f) -> f32 {
    let inland = 0.5 - abs(position_m.xy * scene.terrain_scale - 0.5);
    let aloft = smoothstep(0.0, 2.0 * clouds.cell_m.z, position_m.z - clouds.terrain_top_m);
    return max(aloft, smoothstep(-0.02, 0.03, min(inland.x, inland.y)) * step(clouds.origin_m.z - clouds.cell_m.z, position_m.z));
}

// The cloud's extinction with its fine detail, how deep in a crease it lies, and the two optical depths.
fn cloud_at(position_m: vec3f) -> vec4f {
    let grain_m = clouds.cell_m.x * vec3f(1.0, 1.0, mix(0.4, 1.0, clouds.crispness));
    let coarse = textureSampleLevel(noise, repeating, position_m / (13.0 * grain_m), 0.0);
    // A cloud's base is flat.
    let rumpling = mix(1.0, 0.15 + 1.1 * smoothstep(2.0, 7.0, (position_m.z - clouds.base_m) / clouds.cell_m.z), clouds.crispness);
    let air = air_at(position_m + (2.0 * coarse.xyz - 1.0) * clouds.cell_m * vec3f(1.6, 1.6, rumpling));
    if air.x <= 0.0 {
        return vec4f(0.0);
    }
    let fine = textureSampleLevel(noise, repeating, position_m / (3.7 * grain_m), 0.0).a;
    let finest = textureSampleLevel(noise, repeating, position_m / (1.3 * grain_m), 0.0).a;
    let crease = 0.5 * coarse.a + 0.33 * fine + 0.17 * finest;
    let billows = saturate(9.0 * (sqrt(1.5 * air.x) + 0.12 - 1.3 * crease)) * saturate(60.0 * air.x) * (0.25 + air.x);
    let wisps = air.x * saturate(1.7 - 2.2 * crease);
    return vec4f(clouds.cloud_per_m * mix(wisps, billows, clouds.crispness) * presence(position_m), crease, air.zw);
}

// Henyey and Greenstein's, over that of even scattering.
fn phase(cosine: f32, forwardness: f32) -> f32 {
    let base = 1.0 + forwardness * (forwardness - 2.0 * cosine);
    return (1.0 - forwardness * forwardness) / (base * sqrt(base));
}

// The share of the light that has been scattered through an optical depth, by the two-stream approximation.
fn diffused(depth: f32) -> f32 {
    return 1.0 / (1.0 + 0.11 * depth);
}

fn skylight() -> vec3f {
    return 0.42 * scene.zenith + 0.4 * scene.horizon;
}

// Light that is scattered once, a few times and many times falls off ever more slowly into the cloud.
fn glow(position_m: vec3f, cloud: vec4f, cosine: f32) -> vec3f {
    let reach_m = 0.35 * clouds.cell_m.x;
    let near = cloud_at(position_m + 0.5 * reach_m * scene.sun).x * reach_m;
    let further = cloud_at(position_m + 2.0 * reach_m * scene.sun).x * 2.0 * reach_m;
    let depth = 0.7 * (near + further) + 0.7 * air_at(position_m + 3.0 * reach_m * scene.sun).z;
    let uv = position_m.xy * scene.terrain_scale;
    let aloft = saturate((position_m.z - clouds.origin_m.z) / (clouds.terrain_top_m - clouds.origin_m.z + 1.0));
    let unshaded = mix(textureSampleLevel(relief, tiling, saturate(uv), 0.0).r, 1.0, aloft);
    let scattered = 0.2 * phase(cosine, 0.65) * exp(-depth) + 0.45 * phase(cosine, 0.12) * exp(-0.22 * depth);
    // Light that has wandered so long has mingled with the sky's.
    let mingled = mix(scene.sunlight, scene.sunlight.g * vec3f(0.9, 1.0, 1.17), saturate(0.12 * depth));
    let openness = (0.3 + 0.7 * diffused(2.5 * cloud.w)) * (1.15 - 0.7 * cloud.y);
    return unshaded * (scene.sunlight * scattered + 0.2 * mingled * diffused(4.0 * depth)) + skylight() * openness;
}

// The light that the air adds along a ray, and the share of what lies behind that it lets through.
fn veil_along(ray: vec3f, surface_m: f32, jitter: f32) -> vec4f {
    let rise = select(ray.z, 1e-5, abs(ray.z) < 1e-5);
    let planes_m = (vec2f(clouds.lowest_m, clouds.top_m) - scene.eye_m.z) / rise;
    let furthest_m = 3.0 * FADING_M / clouds.scale + 2.0 * clouds.clearing_m;
    let end_m = min(min(max(planes_m.x, planes_m.y), surface_m), furthest_m);
    let crossing_m = 1.0 / length(ray / clouds.cell_m);
    let cosine = dot(ray, scene.sun);
    let haze = clear_sky(vec3f(ray.xy, max(ray.z, 0.03)));
    var at_m = max(min(planes_m.x, planes_m.y), 0.6 * clouds.clearing_m);
    var light = vec3f(0.0);
    var clarity = 1.0;
    for (var steps = 0; steps < MAX_STEPS && at_m < end_m && clarity > 0.02; steps++) {
        let fine_m = clouds.stride * max(0.6 * crossing_m, 0.016 * (at_m - 2.0 * clouds.clearing_m));
        let air = air_at(scene.eye_m + at_m * ray);
        let step_m = min(max(fine_m, -air.x * crossing_m), end_m - at_m);
        let position_m = scene.eye_m + (at_m + jitter * step_m) * ray;
        var extinction_per_m = clouds.rain_per_m * air.y * presence(position_m);
        var own = extinction_per_m * (0.42 * skylight() + 0.1 * scene.sunlight * diffused(2.0 * air.z));
        if air.x > -0.6 {
            let cloud = cloud_at(position_m);
            if cloud.x > 0.0 {
                extinction_per_m += cloud.x;
                own += cloud.x * glow(position_m, cloud, cosine);
            }
        }
        if extinction_per_m > 0.0 {
            let shown = saturate((at_m + 1.0 - 0.6 * clouds.clearing_m) / (0.4 * clouds.clearing_m + 1.0));
            let caught = clarity * (1.0 - exp(-extinction_per_m * step_m * shown * shown));
            light += caught * mix(haze, own / extinction_per_m, exp(-max(at_m - 2.0 * clouds.clearing_m, 0.0) * clouds.scale / FADING_M));
            clarity -= caught;
        }
        at_m += step_m;
    }
    // A ray that was cut short is opaque, or else the sun's disc would shine through.
    return select(vec4f(light, clarity), vec4f(light / (1.0 - clarity), 0.0), clarity <= 0.02);
}

// The direct and the scattered share of the sun.
fn sun_at(position_m: vec3f) -> vec2f {
    let entry_m = position_m + scene.sun * max(clouds.base_m - position_m.z, 0.0) / max(scene.sun.z, 0.1);
    let swirl = 2.0 * textureSampleLevel(noise, repeating, entry_m / (13.0 * clouds.cell_m.x), 0.0).xy - 1.0;
    let depth = air_at(entry_m + vec3f(1.6 * swirl * clouds.cell_m.xy, 0.0)).z;
    let direct = exp(-0.55 * depth);
    return vec2f(direct, (diffused(depth) - direct) * saturate(scene.sun.z) * mix(0.3, 0.6, scene.overcast));
}

fn hash(cell: vec2f) -> f32 {
    return fract(43758.547 * sin(dot(cell, vec2f(12.9898, 78.233))));
}

// How much of a pixel falling drops cover, on three cylinders about the eye.
fn streaks(ray: vec3f, surface_m: f32) -> f32 {
    let downpour = saturate(2.0 * sqrt(max(air_at(scene.eye_m).y, 0.0))) * step(scene.eye_m.z, clouds.top_m);
    let level = max(length(ray.xy), 0.05);
    var cover = 0.0;
    for (var radius_m = 2.0; radius_m < 20.0 && downpour > 0.1 && radius_m < surface_m * level; radius_m *= 2.7) {
        let height_m = radius_m * ray.z / level + 7.0 * clouds.time_s;
        let lane = (atan2(ray.y, ray.x) * radius_m + 0.12 * height_m) / 0.03;
        let along = height_m / 1.2 + 9.0 * hash(vec2f(floor(lane), radius_m));
        let is_drop = hash(floor(vec2f(lane, along)) + radius_m) < 0.5 * downpour;
        cover += select(0.0, 0.3, is_drop && fract(along) < 0.2 && fract(lane) < 0.04 + 0.025 * radius_m);
    }
    return min(cover, 0.5);
}

@fragment
fn march(in: ScreenVertex) -> @location(0) vec4u {
    let through = scene.forward + in.ndc.x * scene.right + in.ndc.y * scene.up;
    let ray = normalize(through);
    let depth = textureLoad(depths, vec2i(in.pixel.xy), 0);
    let surface_m = select(1e9, length(through) * scene.near_m / depth, depth > 0.0);
    // Interleaved gradient noise, turned on from one sample to the next.
    let jitter = fract(52.982918 * fract(dot(in.pixel.xy, vec2f(0.06711056, 0.00583715))) + scene.turn_rad / 6.2831853);
    let veil = mix(veil_along(ray, surface_m, jitter), vec4f(skylight(), 0.0), streaks(ray, surface_m));
    let sun = select(vec2f(1.0, 0.0), sun_at(scene.eye_m + surface_m * ray), depth > 0.0);
    return vec4u(pack2x16float(veil.xy), pack2x16float(veil.zw), pack2x16float(sun), 0u);
}
