// The land's light, and what it lays over the ground, for `lighting.wgsl`.
//
// Albedos are linear, and within the measured range of their material. Other numbers are set by eye.

struct Land {
    // The origin and 1 / the size of `land_water`, or zeros if there is no water.
    water_rect: vec4f,
    // As in meshing's `Contraction`.
    centre_m: vec2f,
    core_m: f32,
    core_share: f32,
    // As in meshing's `Canopy`. The covers are 0 if there are no made-up woods.
    canopy_albedo: vec3f,
    crown_width_m: f32,
    wood_cover: f32,
    open_cover: f32,
    // The shore's distance far from any water.
    inland_m: f32,
    has_horizon: u32,
    // The terrain's highest point.
    summit_m: f32,
    // Of the canopy's crowns.
    slenderness: f32,
}

// It is no uniform, since Mesa 22's software driver crashes when a shader branches on its fourth uniform buffer.
@group(3) @binding(0) var<storage, read> land: Land;
// The share of the sun, the concavity and the share of the sky: over the terrain, and out to the horizon.
@group(3) @binding(1) var terrain_shading: texture_2d<f32>;
@group(3) @binding(2) var horizon_shading: texture_2d<f32>;
@group(3) @binding(3) var land_water: texture_2d<f32>;
@group(3) @binding(4) var land_surfaces: texture_2d_array<f32>;

// As in meshing's `surfaces.rs`.
const ROCK_LAYER = 0;
const SHINGLE_LAYER = 1;
const RIPPLE_LAYER = 2;
const CANOPY_LAYER = 3;
const LAND_TEXELS = 512.0;
const LAND_FULL_SLOPE = 2.0;

// In mip levels. The samples smooth what aliases.
const LAND_SHARPENING = 1.0;

struct LandTexel {
    slope: vec2f,
    // About 1.
    tone: f32,
    // From 0 to 1.
    noise: f32,
}

fn land_texel(layer: i32, point_m: vec2f, tile_m: f32, pixel_m: f32) -> LandTexel {
    let mip = log2(pixel_m * LAND_TEXELS / tile_m) - LAND_SHARPENING;
    let texel = textureSampleLevel(land_surfaces, repeating, point_m / tile_m, layer, mip);
    return LandTexel(LAND_FULL_SLOPE * (2.0 * texel.xy - 1.0), 2.0 * texel.z, texel.w);
}

// Tilts a normal by a slope over the map.
fn land_tilted(normal: vec3f, slope: vec2f) -> vec3f {
    return normalize(normal - vec3f(slope * normal.z, 0.0));
}

// How far a point lies out on the made-up land. It is 0 on the terrain.
fn land_outside_m(point_m: vec2f) -> f32 {
    return f32(land.has_horizon) * length(max(abs(point_m - land.centre_m) - land.centre_m, vec2f(0.0)));
}

fn far_uv(point_m: vec2f) -> vec2f {
    let place = (point_m - land.centre_m) / land.core_m;
    let cores = max(max(abs(place.x), abs(place.y)), 1.0);
    return 0.5 + 0.5 * land.core_share * place * (1.0 + log(cores)) / cores;
}

// The terrain's map gives way to the horizon's over this share of its side.
const SHADING_BLEND = 0.03;

fn land_shading_at(point_m: vec2f) -> vec3f {
    var shading = textureSampleLevel(terrain_shading, clamping, point_m * scene.terrain_scale, 0.0).rgb;
    let far_share = saturate(land_outside_m(point_m) / (SHADING_BLEND * land.core_m));
    if far_share > 0.0 {
        shading = mix(shading, textureSampleLevel(horizon_shading, clamping, far_uv(point_m), 0.0).rgb, far_share);
    }
    return shading;
}

// The shares of the sun and of the sky that the land's own relief leaves a place.
fn terrain_light(place: Place) -> vec2f {
    if land.has_horizon == 0u && !is_on_terrain(place.position_m) {
        return vec2f(1.0);
    }
    var light = land_shading_at(place.position_m.xy).rb;
    if land_outside_m(place.position_m.xy) > 0.0 {
        light.x *= sun_in_far_woods(place);
    }
    return light;
}

// From -1 on a ridge to 1 in a hollow.
fn concavity_at(point_m: vec2f) -> f32 {
    return 2.0 * land_shading_at(point_m).g - 1.0;
}

// What `mesh.wgsl` leaves in the ground's translucency, each from 0 to 1.
struct LandCover {
    wood: f32,
    scree: f32,
}

// The woodedness over which a wood closes.
const WOOD_EDGES = vec2f(0.46, 0.56);

fn land_cover(packed: f32) -> LandCover {
    return LandCover(select(ramp(WOOD_EDGES, packed / 0.49), 0.0, packed > 0.5), saturate(2.0 * packed - 1.01));
}

fn land_mixed(under: Shading, albedo: vec3f, normal: vec3f, roughness: f32, cover: f32) -> Shading {
    var shading = under;
    shading.albedo = mix(under.albedo, albedo, cover);
    shading.normal = normalize(mix(under.normal, normal, cover));
    shading.roughness = mix(under.roughness, roughness, cover);
    shading.occlusion = mix(under.occlusion, 1.0, cover);
    return shading;
}

// Patches are noise whose tile is this many pixels wide, and no less than this, so that borders are ragged at any
// distance.
const PATCH_TILE_PX = 300.0;
const PATCH_TILE_M = 19.0;

// Noise of about -1 to 1.
fn land_patches(place: Place) -> f32 {
    let octave = max(0.5 * log2(PATCH_TILE_PX * place.distance_m * scene.pixel_rad / PATCH_TILE_M), 0.0);
    let point_m = place.position_m.xy + 0.7 * place.position_m.z;
    var sum = 0.0;
    for (var step = 0.0; step < 2.0; step += 1.0) {
        let tile_m = PATCH_TILE_M * exp2(2.0 * (floor(octave) + step));
        let noise = land_texel(ROCK_LAYER, point_m, tile_m, place.pixel_m).noise;
        sum += sqrt(abs(1.0 - step - fract(octave))) * (noise - 0.5);
    }
    return 3.0 * sum;
}

// Any surface, with what the land lays over it. `geometric` is its normal before `with_ground`.
fn with_land(under: Shading, geometric: vec3f, place: Place) -> Shading {
    var shading = under;
    var normal = geometric;
    let is_ground = under.model == GROUND;
    let is_made_up = is_ground && land_outside_m(place.position_m.xy) > 0.0;
    let snow = snowfall(place.position_m.z);
    var cover = LandCover(0.0, 0.0);
    var water = no_water();
    if is_ground {
        cover = land_cover(shading_at(place.pixel).translucency);
        water = water_at(place.position_m.xy);
    }
    let is_stony = cover.scree > 0.0 || water.shore_m > BANK_SHORE_M.x;
    if snow <= 0.0 && !(is_ground && (is_made_up || is_stony || may_be_rock(normal, place))) {
        return shading;
    }
    var patches = land_patches(place);
    if is_made_up {
        let gullies = far_gullies(place, normal);
        normal = land_tilted(normal, gullies.xy);
        shading.normal = land_tilted(shading.normal, gullies.xy);
        patches = 0.7 * patches + gullies.z;
    }
    if is_ground && (is_stony || may_be_rock(normal, place)) {
        shading = with_rock_and_shingle(shading, normal, place, patches, cover.scree, water);
    }
    if snow > 0.0 {
        shading = with_snow(shading, normal, place, patches, snow);
    }
    if is_made_up && land.wood_cover > 0.0 {
        shading = with_far_woods(shading, normal, place, patches, cover.wood);
    }
    return shading;
}
