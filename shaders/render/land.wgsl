// Rock, stream beds and snow, and the terrain's light, for `lighting.wgsl`.

struct Land {
    water_rect: vec4f,
}

@group(3) @binding(0) var<uniform> land: Land;
// How much sun the terrain lets reach each place, and how concave the place is.
@group(3) @binding(1) var terrain_shading: texture_2d<f32>;

// The shares of the sun and of the sky that the land's own relief leaves a place.
fn terrain_light(place: Place) -> vec2f {
    let sun = textureSampleLevel(terrain_shading, clamping, place.position_m.xy * scene.terrain_scale, 0.0).r;
    return vec2f(select(1.0, sun, is_on_terrain(place.position_m)), 1.0);
}

// From -1 on a ridge to 1 in a hollow.
fn concavity_at(point_m: vec2f) -> f32 {
    return 2.0 * textureSampleLevel(terrain_shading, clamping, point_m * scene.terrain_scale, 0.0).g - 1.0;
}

// Rock: on steep ground. It is red in a desert and grey in a moist climate.

const DESERT_ROCK_ALBEDO = vec3f(0.34, 0.23, 0.15);
const WEATHERED_ROCK_ALBEDO = vec3f(0.25, 0.215, 0.17);
const WEATHERING_MOISTURE = vec2f(0.1, 0.5);
// From afar, larger beds take over from the crags, whose tiles would show. They are tilted, and folded by noise.
const BED_TILE_M = 233.0;
const BED_TILT = 0.4;
const BED_FOLDING_M = 90.0;
const BED_SHARE_NEAR = 0.15;
const BED_SHARE_GAINED = 0.7;
const BED_PIXEL_M = vec2f(0.1, 0.8);
// Each is a base and a weight. The crags' pattern is squared, which deepens the cracks.
const ROCK_FINE_MOTTLING = vec2f(0.35, 1.1);
const CRAG_MOTTLING = vec2f(0.15, 1.9);
// A base, and the weights of the broad rock pattern and of the beds' noise.
const ROCK_BROAD_MOTTLING = vec3f(0.35, 0.5, 0.4);
// The normal's z on slopes of 49 and 41 degrees: all rock on the first, and none on the second.
const ROCK_NORMAL_Z = vec2f(0.66, 0.75);
// Patches and crags fray that border, and hollows hold their soil.
const SOIL_BY_PATCHES = 0.16;
const SOIL_BY_CRAGS = 0.1;
const SOIL_BY_CONCAVITY = 0.05;
// In a cold climate gentler slopes are bare too.
const FROST_BARING = 0.2;
const FROST_YEAR_C = vec2f(0.0, -9.0);

fn rock_albedo(at: Ground) -> vec3f {
    let stone = mix(DESERT_ROCK_ALBEDO, WEATHERED_ROCK_ALBEDO, ramp(WEATHERING_MOISTURE, scene.year_moisture));
    let bed_m = at.surface_m + BED_TILT * at.surface_m.yx * vec2f(1.0, -1.0) + BED_FOLDING_M * at.broad.noise;
    let beds = detail_at(bed_m, BED_TILE_M, at.pixel_m);
    let crags = mix(at.middle.rock, beds.rock, BED_SHARE_NEAR + BED_SHARE_GAINED * ramp(BED_PIXEL_M, at.pixel_m));
    return stone
        * (ROCK_FINE_MOTTLING.x + ROCK_FINE_MOTTLING.y * at.fine.rock)
        * (CRAG_MOTTLING.y * crags * crags + CRAG_MOTTLING.x)
        * (ROCK_BROAD_MOTTLING.x + ROCK_BROAD_MOTTLING.y * at.broad.rock + ROCK_BROAD_MOTTLING.z * beds.noise);
}

fn with_rock(under: vec3f, at: Ground) -> vec3f {
    let levelness = at.normal.z + SOIL_BY_PATCHES * at.patches + SOIL_BY_CRAGS * (at.middle.rock - 0.5)
        + SOIL_BY_CONCAVITY * at.concavity - FROST_BARING * ramp(FROST_YEAR_C, at.year_c);
    return mix(rock_albedo(at), under, ramp(ROCK_NORMAL_Z, levelness));
}

// Shingle: the shores and beds of streams and lakes.

const SHINGLE_GAP_ALBEDO = vec3f(0.035, 0.035, 0.022);
const SHINGLE_STONE_ALBEDO = vec3f(0.16, 0.15, 0.11);
// Stones darken with wetness, from their full albedo where they begin.
const SHINGLE_DRY_GAIN = 1.3;
// It begins short of `SHORE_WETNESS`, so that a strip of it lies dry.
const SHINGLE_WETNESS = vec2f(0.26, 0.38);

fn shingle_layer(at: Ground, wetness: f32) -> Layer {
    let stones = mix(SHINGLE_GAP_ALBEDO, SHINGLE_STONE_ALBEDO, at.fine.litter);
    return Layer(stones * (SHINGLE_DRY_GAIN - wetness), ramp(SHINGLE_WETNESS, wetness));
}

// Snow: on a freezing day, but neither on cliffs nor in a desert.

const SNOW_ALBEDO = vec3f(0.72, 0.75, 0.8);
const SNOW_DAY_C = vec2f(0.5, -1.0);
// Slopes of 57 and 44 degrees.
const SNOW_NORMAL_Z = vec2f(0.55, 0.72);
const SNOW_MOISTURE = vec2f(0.1, 0.3);

fn snow_layer(at: Ground) -> Layer {
    let cover = ramp(SNOW_DAY_C, at.day_c) * ramp(SNOW_NORMAL_Z, at.normal.z)
        * ramp(SNOW_MOISTURE, scene.year_moisture);
    return Layer(SNOW_ALBEDO, cover);
}

// Any surface, with what the land lays over it. `geometric` is its normal before `with_ground`.
fn with_land(under: Shading, geometric: vec3f, place: Place) -> Shading {
    var shading = under;
    if under.model == GROUND {
        let at = ground_at(place.position_m, geometric, place.pixel_m, concavity_at(place.position_m.xy));
        let bed = shingle_layer(at, wetness_at(place.position_m.xy, place.pixel_m));
        shading.albedo = with_layer(with_layer(with_rock(under.albedo, at), bed), snow_layer(at));
    }
    return shading;
}
