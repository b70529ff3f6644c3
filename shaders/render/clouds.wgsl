// Marches rays through cloud, fog and rain.
//
// Numbers with no source are set by eye, and each says what it does to the picture.

struct March {
    eye_m: vec3f,
    // Cloud nearer than this is left out.
    clip_m: f32,
    // Scales the steps of a ray.
    coarseness: f32,
    is_panorama: u32,
}

@group(0) @binding(1) var<uniform> march: March;
@group(0) @binding(4) var depths: texture_depth_2d;
@group(0) @binding(5) var terrain_shading: texture_2d<f32>;
@group(0) @binding(6) var panorama: texture_2d<f32>;

const ENDLESS_M = 1e9;

// Cloud that lies lower than the terrain's top ends with the terrain. It fades over these shares of the terrain's side,
// and over this many cells above the top.
const EDGE_FADE = vec2f(-0.02, 0.03);
const ALOFT_FADE_CELLS = 2.0;

// The share of the cloud that is drawn at a place, and of the sun that the hills let reach it.
fn among_hills(position_m: vec3f) -> vec2f {
    let clouds = atmosphere.clouds;
    let aloft = smoothstep(0.0, ALOFT_FADE_CELLS * clouds.cell_m.z, position_m.z - clouds.terrain_top_m);
    if aloft == 1.0 {
        return vec2f(1.0);
    }
    let uv = position_m.xy * scene.terrain_scale;
    let inside = 0.5 - abs(uv - 0.5);
    let is_above_floor = step(clouds.origin_m.z - clouds.cell_m.z, position_m.z);
    let height = saturate((position_m.z - clouds.origin_m.z) / (clouds.terrain_top_m - clouds.origin_m.z + 1.0));
    let on_the_ground = textureSampleLevel(terrain_shading, repeating, saturate(uv), 0.0).r;
    let drawn = max(aloft, ramp(EDGE_FADE, min(inside.x, inside.y)) * is_above_floor);
    return vec2f(drawn, mix(on_the_ground, 1.0, height));
}

// These two bound a ray's cost.
const MAX_STEPS = 220;
const MIN_TRANSMITTANCE = 0.03;
// In the air's metres, where clouds begin to fade into the haze and where they are gone.
const FURTHEST_M = vec2f(45000.0, 90000.0);
// The air between clouds is near saturation, and its swollen aerosol takes their contrast over this distance.
const HUMID_HAZE_M = 30000.0;
// A step in a heap and in a sheet is this share of the way across a cell. Further off it is this share of the distance,
// since far cloud covers few pixels.
const STEP_CELLS = vec2f(0.16, 0.35);
const FAR_STEP_SHARE = 0.003;
// Outside a heap it is longer by up to these many cells, which it reaches at this lack of fullness.
const APPROACH_CELLS = 0.9;
const APPROACH_FULLNESS = 0.45;
// Fog before a near surface is sampled at least so often.
const MIN_STEPS = 4.0;
// Cloud begins at this share of `clip_m`, and fades in over the rest.
const CLIP_START = 0.6;

// The light that cloud and rain add along a ray, and their transmittance.
fn march_ray(ray: vec3f, surface_m: f32, jitter: f32) -> vec4f {
    let clouds = atmosphere.clouds;
    let planes_m = (clouds.span_m - march.eye_m.z) / select(ray.z, 1e-5, abs(ray.z) < 1e-5);
    let start_m = max(min(planes_m.x, planes_m.y), CLIP_START * march.clip_m);
    // Twice `clip_m` is the camera's target, from which distance then counts.
    let end_m = min(min(max(planes_m.x, planes_m.y), surface_m), FURTHEST_M.y / clouds.scale + 2.0 * march.clip_m);
    let crossing_m = 1.0 / length(ray / clouds.cell_m);
    let step_cells = mix(STEP_CELLS.y, STEP_CELLS.x, clouds.billowiness);
    let near_step_m = min(step_cells * crossing_m, (end_m - start_m) / MIN_STEPS);
    let phases = cloud_phases(ray);
    var at_m = start_m + jitter * march.coarseness * max(near_step_m, FAR_STEP_SHARE * (start_m - 2.0 * march.clip_m));
    var light = vec3f(0.0);
    var transmittance = 1.0;
    var weighted_m = 0.0;
    for (var steps = 0; steps < MAX_STEPS && at_m < end_m && transmittance > MIN_TRANSMITTANCE; steps++) {
        let position_m = march.eye_m + at_m * ray;
        let cell = cloud_cell_at(position_m);
        var step_m = march.coarseness * max(near_step_m, FAR_STEP_SHARE * (at_m - 2.0 * march.clip_m));
        var cloud = Cloud(0.0, -APPROACH_FULLNESS, 0.0);
        if cell.x > MIN_FULLNESS {
            cloud = cloud_at(position_m, cell.x, 3u);
        }
        let approach_cells = clouds.billowiness * APPROACH_CELLS * saturate(-cloud.excess / APPROACH_FULLNESS);
        step_m += (approach_cells + max(-cell.x, 0.0)) * crossing_m * mix(0.7, 1.0, jitter);
        let rain_per_m = clouds.rain_per_m * cell.y;
        let extinction_per_m = cloud.extinction_per_m + rain_per_m;
        if extinction_per_m > 0.0 {
            let shares = among_hills(position_m);
            var source = rain_per_m * rain_radiance(cell);
            if cloud.extinction_per_m > 0.0 {
                source += cloud.extinction_per_m * cloud_radiance(position_m, cloud, cell, phases, shares.y);
            }
            let fade = saturate((at_m + 1.0 - CLIP_START * march.clip_m) / ((1.0 - CLIP_START) * march.clip_m + 1.0));
            let opacity = transmittance * (1.0 - exp(-extinction_per_m * step_m * shares.x * fade * fade));
            light += opacity * source / extinction_per_m;
            weighted_m += opacity * at_m;
            transmittance -= opacity;
        }
        at_m += step_m;
    }
    if transmittance > 0.999 {
        return vec4f(0.0, 0.0, 0.0, 1.0);
    }
    let mean_m = weighted_m / (1.0 - transmittance);
    let haze = haze_along(ray, mean_m * clouds.scale, low_air_sun_share());
    let beyond_m = max(mean_m - 2.0 * march.clip_m, 0.0) * clouds.scale;
    // A ray that was cut short is opaque, or else the sun's disc would shine through.
    let opacity = saturate((1.0 - transmittance) / (1.0 - MIN_TRANSMITTANCE)) * (1.0 - ramp(FURTHEST_M, beyond_m));
    let hazy = haze.radiance + haze.transmittance * light / (1.0 - transmittance);
    return vec4f(opacity * mix(clear_sky(ray), hazy, exp(-beyond_m / HUMID_HAZE_M)), 1.0 - opacity);
}

// Whether the sky shows within a texel or two, where later samples and their filter may need its clouds.
fn is_near_sky(uv: vec2f, texel: vec2f) -> bool {
    let size = vec2f(textureDimensions(depths));
    var nearest = 1.0;
    for (var tap = 0; tap < 9; tap++) {
        let offset = 2.0 * texel * vec2f(f32(tap % 3 - 1), f32(tap / 3 - 1));
        nearest = min(nearest, textureLoad(depths, vec2i(clamp((uv + offset) * size, vec2f(0.0), size - 1.0)), 0));
    }
    return nearest == 0.0;
}

@fragment
fn march_pixel(in: FullscreenVertex) -> @location(0) vec4f {
    let uv = 0.5 + vec2f(0.5, -0.5) * in.ndc;
    let unit_depth_m = scene.forward + in.ndc.x * scene.right + in.ndc.y * scene.up;
    var ray = normalize(unit_depth_m);
    var surface_m = ENDLESS_M;
    var streaks = 0.0;
    if march.is_panorama != 0u {
        ray = panorama_ray(in.ndc);
    } else if atmosphere.are_clouds_behind_land == 0u {
        let depth = textureLoad(depths, vec2i(in.pixel.xy), 0);
        surface_m = select(ENDLESS_M, length(unit_depth_m) * scene.near_m / depth, depth > 0.0);
        streaks = rain_streaks(ray, surface_m);
    } else if ray.z < 0.0 {
        return vec4f(0.0, 0.0, 0.0, 1.0);
    } else if !is_near_sky(uv, uv / in.pixel.xy) {
        return textureSampleLevel(panorama, repeating, panorama_place(ray), 0.0);
    }
    // Interleaved gradient noise, shifted from one sample to the next.
    let gradient = fract(dot(in.pixel.xy, vec2f(0.06711056, 0.00583715)));
    let jitter = fract(52.982918 * gradient + scene.filter_angle_rad / TAU);
    var air = march_ray(ray, surface_m, jitter);
    if air.a > 0.0 {
        let cirrus = cirrus_along(ray);
        air = vec4f(air.rgb + air.a * cirrus.rgb, air.a * cirrus.a);
    }
    return mix(air, vec4f(scene.skylight, 0.0), streaks);
}
