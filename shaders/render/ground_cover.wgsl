// How turf, litter and moss share the ground. `cover_at` is the twin of meshing's `floor/cover.rs`, which gives the
// reasons for its numbers. Both read the same noise, so the floor's items stand where the ground shows them.

struct GroundUniforms {
    // Each is a field's origin and 1 / its size, or zeros if the world has none.
    road_rect: vec4f,
    crop_rect: vec4f,
    canopy_light_rect: vec4f,
    light_rect: vec4f,
    mean_sward: vec4f,
    soil: vec4f,
    deep_green: vec4f,
    yellow_green: vec4f,
    straw: vec4f,
    moss: vec4f,
}

@group(2) @binding(0) var<uniform> ground: GroundUniforms;
@group(2) @binding(1) var road: texture_2d<f32>;
@group(2) @binding(2) var crop: texture_2d<f32>;
@group(2) @binding(3) var canopy_light: texture_2d<f32>;
@group(2) @binding(4) var ground_light: texture_2d<f32>;
// How closed the turf is, how green, how well moss does, and how lush the site is.
@group(2) @binding(5) var sward_map: texture_2d<f32>;
// The square root of the litter's albedo, and its share of needles. Then its lobed share, and the crowns' cover.
@group(2) @binding(6) var litter_map: texture_2d_array<f32>;
@group(2) @binding(7) var patch_noise: texture_2d<f32>;
@group(2) @binding(8) var ground_materials: texture_2d_array<f32>;

// Over these distances inside the detail region, its ground light takes over from the stand model's, with no seam.
const REGION_BLEND_M = vec2f(12.0, 24.0);

// The square root of the share of the sky's light that the plants leave on the ground.
fn sqrt_ground_light(point_m: vec2f) -> f32 {
    let rect = ground.light_rect;
    let uv = (point_m - rect.xy) * rect.zw;
    let detailed = textureSampleLevel(ground_light, clamping, uv, 0.0).r;
    if ground.canopy_light_rect.z == 0.0 {
        return detailed;
    }
    let inside_m = min(uv, 1.0 - uv) / max(rect.zw, vec2f(1e-9));
    let coarse = sqrt(field_at(canopy_light, ground.canopy_light_rect, point_m, 1.0));
    return mix(coarse, detailed, ramp(REGION_BLEND_M, min(inside_m.x, inside_m.y)));
}

const PATCH_TEXELS = 256.0;
const PATCH_DEVIATIONS = 6.0;
const PATCH_TILES_M = vec3f(11.3, 97.0, 830.0);
const PATCH_WARP = 0.035;

// Four noises, in standard deviations.
fn patch_noise_at(point_m: vec2f, tile_m: f32, warp: vec2f, pixel_m: f32) -> vec4f {
    let level = log2(pixel_m * PATCH_TEXELS / tile_m);
    let texel = textureSampleLevel(patch_noise, repeating, point_m / tile_m + PATCH_WARP * warp, level);
    return (texel - 0.5) * PATCH_DEVIATIONS;
}

const COVER_OPEN_LIGHT = vec2f(0.07, 0.36);
const COVER_LIGHT_FRAYING = vec3f(0.45, 0.4, 0.0);
const COVER_NEEDLE_SMOTHERING = 0.7;
const COVER_TURF_EDGES = vec2f(0.3, 0.66);
const COVER_TURF_FRAYING = vec3f(0.16, 0.11, 0.06);
const COVER_MOSS_HOLD = vec2f(0.24, 0.7);
const COVER_MOSS_EDGES = vec2f(0.35, 0.7);
const COVER_MOSS_FRAYING = vec3f(0.17, 0.12, 0.0);
const COVER_VIGOUR_WEIGHTS = vec3f(0.8, 0.4, 0.3);
const COVER_YELLOW_WEIGHTS = vec3f(0.17, 0.2, 0.2);
const COVER_MAX_GREEN = 0.9;
const COVER_GREEN_BY_VIGOUR = 0.05;
const COVER_THATCH_VIGOUR = vec2f(0.4, 1.8);
const COVER_RANK_WEIGHTS = vec3f(0.4, 0.65, 0.65);
const COVER_RANK_EDGES = vec2f(0.45, 1.0);
const COVER_RANK_TINT = vec3f(0.58, 0.68, 0.75);
const COVER_PARCHED_EDGES = vec2f(0.2, 1.5);
const COVER_PARCHED_BROWNING = 0.26;

struct Cover {
    turf: f32,
    litter: f32,
    moss: f32,
    thatch: f32,
    withered: f32,
    green: vec3f,
    fine: vec4f,
    middle: vec4f,
    broad: vec4f,
}

fn cover_at(point_m: vec2f, pixel_m: f32, sward: vec4f, sky_light: f32, needles: f32, wooded: f32) -> Cover {
    let light = sky_light * (1.0 - COVER_NEEDLE_SMOTHERING * needles * wooded);
    let broad = patch_noise_at(point_m, PATCH_TILES_M.z, vec2f(0.0), pixel_m);
    let middle = patch_noise_at(point_m, PATCH_TILES_M.y, broad.zw, pixel_m);
    let fine = patch_noise_at(point_m, PATCH_TILES_M.x, middle.zw, pixel_m);
    let noise = transpose(mat3x4f(fine, middle, broad));
    let open = ramp(COVER_OPEN_LIGHT, light * exp2(dot(COVER_LIGHT_FRAYING, noise[1])));
    let vigour = dot(COVER_VIGOUR_WEIGHTS, noise[0]);
    let hold = mix(COVER_MOSS_HOLD.x, COVER_MOSS_HOLD.y, needles);
    let dampness = dot(COVER_RANK_WEIGHTS, noise[3]);
    let most_green = COVER_MAX_GREEN - COVER_PARCHED_BROWNING * ramp(COVER_PARCHED_EDGES, -dampness);
    let green = mix(ground.deep_green, ground.yellow_green, saturate(0.5 + dot(COVER_YELLOW_WEIGHTS, noise[1]))).rgb;
    return Cover(
        open * ramp(COVER_TURF_EDGES, sward.x + dot(COVER_TURF_FRAYING, noise[2])),
        1.0 - open,
        ramp(COVER_MOSS_EDGES, sward.z * (hold + dot(COVER_MOSS_FRAYING, noise[3]))),
        ramp(COVER_THATCH_VIGOUR, -vigour),
        saturate(1.0 - sward.y * most_green - COVER_GREEN_BY_VIGOUR * vigour),
        green * mix(vec3f(1.0), COVER_RANK_TINT, ramp(COVER_RANK_EDGES, dampness)),
        fine,
        middle,
        broad,
    );
}
