// Lights each pixel's surface with the sun and the sky, adds haze, and maps the result to the display.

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
// What `clouds.wgsl` has found.
@group(0) @binding(19) var veils: texture_2d<u32>;

const DETAIL_TEXELS = 512.0;

fn detail_at(point_m: vec2f, tile_m: f32, pixel_m: f32) -> vec4f {
    return textureSampleLevel(detail, repeating, point_m / tile_m, log2(pixel_m * DETAIL_TEXELS / tile_m));
}

// A field's value from 0 to 1, or `absent` where it has none. Its frame is its origin and 1 / its size.
fn field_at(field: texture_2d<f32>, frame: vec4f, point_m: vec2f, absent: f32) -> f32 {
    if frame.z == 0.0 {
        return absent;
    }
    let uv = (point_m - frame.xy) * frame.zw;
    let byte = 255.0 * textureSampleLevel(field, clamping, uv, 0.0).r;
    return select(absent, saturate((byte - 1.0) / 254.0), byte > 0.5 && all(abs(uv - 0.5) < vec2f(0.501)));
}

fn sky(ray: vec3f) -> vec3f {
    let overhead_m = ray.xy * 2500.0 / (max(ray.z, 0.0) + 0.12);
    let broad = detail_at(overhead_m * vec2f(1.0, 1.6), 26000.0, 30.0).a;
    let fine = detail_at(overhead_m, 5200.0, 10.0).a;
    let cloud = smoothstep(0.6 - 0.08 * scene.year_moisture, 0.8, broad + 0.35 * (fine - 0.5)) * smoothstep(0.0, 0.15, ray.z) * f32(scene.weather == 0u);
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
    var veil = vec4f(0.0, 0.0, 0.0, 1.0);
    var under_cloud = vec2f(1.0, 0.0);
    if scene.weather == 2u {
        let packed = textureLoad(veils, pixel, 0);
        veil = vec4f(unpack2x16float(packed.x), unpack2x16float(packed.y));
        under_cloud = unpack2x16float(packed.z);
    }
    if depth == 0.0 {
        return vec4f(display(veil.rgb + veil.a * sky(ray)), 1.0);
    }
    let from_eye_m = through * (scene.near_m / depth);
    let distance_m = length(from_eye_m);
    let position_m = scene.eye_m + from_eye_m;
    let colour = textureLoad(colours, pixel, 0);
    let shape = textureLoad(shapes, pixel, 0);
    let normal = normalize(2.0 * shape.xyz - 1.0);
    let material = round(3.0 * shape.w);
    // The terrain's cut sides take neither its shadows nor a drape.
    let is_inland = all(abs(position_m.xy * scene.terrain_scale - 0.5) < vec2f(0.4995));
    var land = textureSampleLevel(relief, clamping, position_m.xy * scene.terrain_scale, 0.0);
    land.r = select(land.r, 1.0, material == SOLID && !is_inland);

    var albedo = colour.rgb;
    var openness = colour.a;
    var wetness = 0.0;
    let pixel_m = distance_m * scene.pixel_rad * inverseSqrt(max(abs(dot(normal, ray)), 0.04));
    if material <= GRASS {
        wetness = select(0.0, wetness_at(position_m.xy, pixel_m), material == GROUND);
        let light = root_of_ground_light(position_m.xy);
        albedo *= 2.0 * ground_albedo(position_m, normal, pixel_m, light * light, 2.0 * land.g - 1.0, wetness, material == GRASS);
        openness *= light;
    }

    land.r *= under_cloud.x;
    let thin = material == LEAF || material == GRASS;
    let facing = dot(normal, scene.sun);
    let sun = scene.sunlight * land.r * unshadowed(from_eye_m, normal, thin);
    // Leaves scatter light all round, and glow yellow against the sun.
    let against_sun = saturate(0.4 + 0.6 * dot(ray, scene.sun));
    let through_leaf = vec3f(1.15, 1.1, 0.45) * (0.05 + 0.6 * against_sun * against_sun);
    let direct = select(vec3f(saturate(facing)), saturate(0.22 + 0.68 * facing) + through_leaf, thin);
    let skylight = (0.45 * scene.zenith + 0.5 * scene.horizon + (0.08 + under_cloud.y) * scene.sunlight) * (0.62 + 0.38 * normal.z) * (0.16 + 0.84 * openness);
    // Sunlight that has bounced off the ground and through the crowns.
    let bounced = scene.sunlight * land.r * saturate(scene.sun.z + 0.1) * vec3f(0.115, 0.115, 0.065) * (0.45 + 0.55 * openness);
    var radiance = albedo * (sun * direct + skylight + bounced * (1.0 - 0.3 * normal.z));
    let glint = saturate(dot(normal, normalize(scene.sun - ray)));
    let glint_8 = glint * glint * glint * glint * glint * glint * glint * glint;
    // A waxy leaf also mirrors a little of the sun and the sky, which pales it.
    radiance += select(0.0, 1.0, material == LEAF) * (sun * (0.005 + 0.025 * glint_8 * glint_8) + 0.012 * skylight);
    if wetness > 0.42 {
        let wet = water_radiance(radiance, sun * direct + skylight, sun, openness, wetness, position_m.xy, normal, ray, pixel_m);
        radiance = mix(radiance, wet, smoothstep(0.42, 0.48, wetness) * smoothstep(-4.0, -1.0, scene.day_c - scene.lapse_c_per_m * position_m.z));
    }

    if is_inland {
        radiance = draped(radiance, position_m.xy, 0.65 * (sun * direct + skylight) + 0.2 * (scene.sunlight + scene.horizon));
    }
    let clarity = exp(-distance_m * scene.haze_per_m * vec3f(0.75, 0.95, 1.35));
    return vec4f(display(veil.rgb + veil.a * mix(clear_sky(vec3f(ray.xy, 0.1)), radiance, clarity)), 1.0);
}
