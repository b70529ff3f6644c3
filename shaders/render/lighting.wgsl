// Lights each pixel's surface with the sun and the sky, adds haze, and maps the result to the display.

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
}

@group(0) @binding(0) var<uniform> scene: Lighting;
@group(0) @binding(1) var colours: texture_2d<f32>;
@group(0) @binding(2) var shapes: texture_2d<f32>;
@group(0) @binding(3) var depths: texture_depth_2d;
@group(0) @binding(4) var shadows: texture_depth_2d_array;
@group(0) @binding(5) var comparing: sampler_comparison;
// How much sun the terrain lets reach each place, and how hollow the place is.
@group(0) @binding(6) var relief: texture_2d<f32>;
@group(0) @binding(7) var ground_light: texture_2d<f32>;
// Grass, litter, rock and smooth noise.
@group(0) @binding(8) var detail: texture_2d<f32>;
@group(0) @binding(9) var repeating: sampler;
@group(0) @binding(10) var clamping: sampler;

const DETAIL_TEXELS = 512.0;

fn detail_at(point_m: vec2f, tile_m: f32, pixel_m: f32) -> vec4f {
    return textureSampleLevel(detail, repeating, point_m / tile_m, log2(pixel_m * DETAIL_TEXELS / tile_m));
}

fn clear_sky(ray: vec3f) -> vec3f {
    let low = 1.0 - saturate(ray.z);
    let low_squared = low * low;
    let toward_sun = saturate(dot(ray, scene.sun));
    let squared = toward_sun * toward_sun;
    let glow = squared * squared * (0.03 + 0.09 * squared * squared * squared);
    return mix(scene.zenith, scene.horizon, low_squared * low_squared) + scene.sunlight * glow;
}

fn sky(ray: vec3f) -> vec3f {
    let overhead_m = ray.xy * 2500.0 / (max(ray.z, 0.0) + 0.12);
    let broad = detail_at(overhead_m * vec2f(1.0, 1.6), 26000.0, 30.0).a;
    let fine = detail_at(overhead_m, 5200.0, 10.0).a;
    let cloud = smoothstep(0.6 - 0.08 * scene.year_moisture, 0.8, broad + 0.35 * (fine - 0.5)) * smoothstep(0.0, 0.15, ray.z);
    let disc = smoothstep(0.99985, 0.99995, dot(ray, scene.sun)) * 6.0;
    // Below the horizon the haze darkens into a backdrop for the terrain.
    let backdrop = mix(1.0, 0.22, smoothstep(0.0, 0.55, -ray.z));
    return mix(clear_sky(ray) + scene.sunlight * disc, 0.7 * scene.horizon + 0.42 * scene.sunlight, 0.85 * cloud) * backdrop;
}

// The share of the sun that plants and obstacles let through.
fn unshadowed(from_eye_m: vec3f, normal: vec3f, thin: bool) -> f32 {
    var at = vec3f(0.5, 0.5, -1.0);
    var layer = 0u;
    var reach = 0.0;
    for (var cascade = scene.cascade_count; cascade > 0u; cascade--) {
        let texel_m = scene.cascade_texels_m[cascade - 1u];
        let lifted_m = from_eye_m + texel_m * select(1.5 * normal + scene.sun, 3.0 * scene.sun, thin);
        let inside = (scene.cascades[cascade - 1u] * vec4f(lifted_m, 1.0)).xyz;
        if all(abs(inside.xy - 0.5) < vec2f(0.497)) {
            at = inside;
            layer = cascade - 1u;
            // The sun's disc blurs a shadow by some centimetres.
            reach = (0.5 + 0.03 / texel_m) / f32(textureDimensions(shadows).x);
        }
    }
    let offset = vec2f(cos(scene.turn_rad), sin(scene.turn_rad)) * reach;
    let depth = min(at.z, 1.0);
    return 0.5 * (textureSampleCompareLevel(shadows, comparing, at.xy + offset, layer, depth)
        + textureSampleCompareLevel(shadows, comparing, at.xy - offset, layer, depth));
}

// Cover follows the climate, the slope and the light that the plants leave.
fn ground_albedo(position_m: vec3f, normal: vec3f, pixel_m: f32, light: f32, hollow: f32, is_grass: bool) -> vec3f {
    // On a steep face, height takes the place of the axis that runs down it.
    let face_m = select(position_m.xz, position_m.yz, abs(normal.x) > abs(normal.y)) * vec2f(1.0, 1.5);
    let surface_m = select(position_m.xy, face_m, normal.z < 0.7);
    let fine = detail_at(surface_m, 2.7, pixel_m);
    let middle = detail_at(surface_m.yx, 31.0, pixel_m);
    let broad = detail_at(position_m.xy, 410.0, pixel_m);
    let patches = 1.2 * broad.a + 0.7 * middle.a - 0.95;
    let year_c = scene.year_c - scene.lapse_c_per_m * position_m.z + 3.0 * patches;
    let day_c = scene.day_c - scene.lapse_c_per_m * position_m.z + 2.0 * patches;

    let lush = saturate(scene.season_moisture * 1.6 - 0.4 + 0.7 * patches + 0.2 * hollow) * smoothstep(0.0, 11.0, day_c);
    let green = mix(vec3f(0.058, 0.1, 0.026), vec3f(0.115, 0.135, 0.04), saturate(0.45 - 2.0 * patches - 0.4 * hollow));
    let grass = mix(vec3f(0.22, 0.17, 0.08), green, lush);
    if is_grass {
        return grass;
    }
    let soil = mix(vec3f(0.37, 0.25, 0.145), vec3f(0.17, 0.125, 0.08), smoothstep(0.1, 0.6, scene.year_moisture));
    let sward = smoothstep(0.08, 0.45, scene.year_moisture) * smoothstep(-19.0, -9.0, year_c);
    let covered = smoothstep(-0.15, 0.15, 1.3 * sward - 0.65 + patches + 0.8 * (fine.a - 0.5));
    let pebbles = 1.0 - 0.45 * smoothstep(0.75, 0.9, fine.g + 0.5 * patches) + 0.3 * (fine.r - 0.5);
    var albedo = mix(soil * pebbles * (0.5 + 0.45 * fine.b + 0.35 * middle.b), grass * (0.45 + 0.75 * fine.r + 0.25 * middle.r), covered);

    let litter = mix(vec3f(0.045, 0.03, 0.016), vec3f(0.21, 0.13, 0.06), fine.g);
    albedo = mix(litter, albedo, smoothstep(0.04, 0.3, light + 0.35 * patches + 0.2 * (fine.a - 0.5)));

    let stone = mix(vec3f(0.34, 0.23, 0.15), vec3f(0.25, 0.215, 0.17), smoothstep(0.1, 0.5, scene.year_moisture));
    let rock = stone * (0.35 + 1.1 * fine.b) * (1.9 * middle.b * middle.b + 0.15) * (0.6 + 0.8 * broad.b);
    let steep = normal.z + 0.16 * patches + 0.1 * (middle.b - 0.5) + 0.05 * hollow - 0.2 * smoothstep(0.0, -9.0, year_c);
    albedo = mix(rock, albedo, smoothstep(0.66, 0.75, steep));

    let snow = smoothstep(0.5, -1.0, day_c) * smoothstep(0.55, 0.72, normal.z) * smoothstep(0.1, 0.3, scene.year_moisture);
    return mix(albedo, vec3f(0.72, 0.75, 0.8), snow);
}

// A filmic curve, then sRGB's.
fn display(radiance: vec3f) -> vec3f {
    let x = radiance * scene.exposure;
    let mapped = saturate(x * (2.5 * x + 0.24) / (x * (2.42 * x + 0.85) + 0.27));
    return select(1.055 * pow(mapped, vec3f(1.0 / 2.4)) - 0.055, 12.92 * mapped, mapped < vec3f(0.0031308));
}

@fragment
fn light(in: ScreenVertex) -> @location(0) vec4f {
    let pixel = vec2i(in.pixel.xy);
    let through = scene.forward + in.ndc.x * scene.right + in.ndc.y * scene.up;
    let ray = normalize(through);
    let depth = textureLoad(depths, pixel, 0);
    if depth == 0.0 {
        return vec4f(display(sky(ray)), 1.0);
    }
    let from_eye_m = through * (scene.near_m / depth);
    let distance_m = length(from_eye_m);
    let position_m = scene.eye_m + from_eye_m;
    let colour = textureLoad(colours, pixel, 0);
    let shape = textureLoad(shapes, pixel, 0);
    let normal = normalize(2.0 * shape.xyz - 1.0);
    let material = round(3.0 * shape.w);
    let land = textureSampleLevel(relief, clamping, position_m.xy * scene.terrain_scale, 0.0);

    var albedo = colour.rgb;
    var openness = colour.a;
    if material <= GRASS {
        let frame = scene.ground_light_frame;
        let light = textureSampleLevel(ground_light, clamping, (position_m.xy - frame.xy) * frame.zw, 0.0).r;
        let pixel_m = distance_m * scene.pixel_rad * inverseSqrt(max(abs(dot(normal, ray)), 0.04));
        albedo *= 2.0 * ground_albedo(position_m, normal, pixel_m, light * light, 2.0 * land.g - 1.0, material == GRASS);
        openness *= light;
    }

    let thin = material == LEAF || material == GRASS;
    let facing = dot(normal, scene.sun);
    let sun = scene.sunlight * land.r * unshadowed(from_eye_m, normal, thin);
    // Leaves scatter light all round, and glow yellow against the sun.
    let against_sun = saturate(0.4 + 0.6 * dot(ray, scene.sun));
    let through_leaf = vec3f(1.15, 1.1, 0.45) * (0.05 + 0.6 * against_sun * against_sun);
    let direct = select(vec3f(saturate(facing)), saturate(0.22 + 0.68 * facing) + through_leaf, thin);
    let skylight = (0.45 * scene.zenith + 0.5 * scene.horizon + 0.08 * scene.sunlight) * (0.62 + 0.38 * normal.z) * (0.16 + 0.84 * openness);
    // Sunlight that has bounced off the ground and through the crowns.
    let bounced = scene.sunlight * land.r * saturate(scene.sun.z + 0.1) * vec3f(0.115, 0.115, 0.065) * (0.45 + 0.55 * openness);
    var radiance = albedo * (sun * direct + skylight + bounced * (1.0 - 0.3 * normal.z));
    let glint = saturate(dot(normal, normalize(scene.sun - ray)));
    let glint_8 = glint * glint * glint * glint * glint * glint * glint * glint;
    // A waxy leaf also mirrors a little of the sun and the sky, which pales it.
    radiance += select(0.0, 1.0, material == LEAF) * (sun * (0.005 + 0.025 * glint_8 * glint_8) + 0.012 * skylight);

    let clarity = exp(-distance_m * scene.haze_per_m * vec3f(0.75, 0.95, 1.35));
    return vec4f(display(mix(clear_sky(vec3f(ray.xy, 0.1)), radiance, clarity)), 1.0);
}
