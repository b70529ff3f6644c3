// Snow, for `land.wgsl`: on the ground, and on whatever faces up and is open to the sky.

const SNOW_ALBEDO = vec3f(0.8, 0.82, 0.85);
// It lies in patches from the first of these temperatures of the day, and deep from the second.
const SNOW_DAY_C = vec2f(1.5, -3.0);
// Drifts last into the summer, as if the day were this share of the way to the year's mean, and at most this much
// colder.
const SNOW_LAG = vec2f(0.5, 3.0);
// Mountains that stand over the terrain catch more snow, which lasts longer by this much for each metre.
const SNOW_LAG_C_PER_M = 0.006;
// A desert has none.
const SNOW_MOISTURE = vec2f(0.1, 0.3);
// The normal's z down to which the deepest snow holds: on the ground, on wood and stone, and on leaves.
const SNOW_HOLDS_Z = vec3f(0.58, 0.3, 0.5);
// By summer it has slid off steep ground and spurs, by this much more of the normal's z.
const SNOW_SUMMER_BARING = 0.22;
// Wind shapes it into drifts: their tile, and their slope over that of ripples.
const DRIFT_TILE_M = 13.0;
const DRIFT_SLOPE = 0.3;

// From 0 where none lies to 1 where it is deep.
fn snowfall(elevation_m: f32) -> f32 {
    let longest_c = SNOW_LAG.y + SNOW_LAG_C_PER_M * max(elevation_m - land.summit_m, 0.0);
    let lag_c = clamp(SNOW_LAG.x * (scene.day_c - scene.year_c), 0.0, longest_c);
    let day_c = scene.day_c - lag_c - scene.lapse_c_per_m * elevation_m;
    return saturate((day_c - SNOW_DAY_C.x) / (SNOW_DAY_C.y - SNOW_DAY_C.x)) * ramp(SNOW_MOISTURE, scene.year_moisture);
}

fn with_snow(under: Shading, normal: vec3f, place: Place, patches: f32, snow: f32) -> Shading {
    let is_ground = under.model == GROUND;
    let is_thin = under.model == LEAF || under.model == GRASS;
    // From below, a leaf hides the snow on it.
    let up = select(normal.z, faceForward(normal, place.ray, normal).z, is_thin);
    let holds_z = select(select(SNOW_HOLDS_Z.y, SNOW_HOLDS_Z.z, is_thin), SNOW_HOLDS_Z.x, is_ground)
        + SNOW_SUMMER_BARING * saturate(scene.day_c - scene.year_c);
    // Crowns catch some of it, and it leaves them long before it leaves the ground.
    let on_things = saturate(2.0 * snow - 0.8) * saturate(0.25 + 1.5 * under.openness);
    let depth = select(on_things, snow * saturate(0.7 + under.openness), is_ground);
    let surplus = min(3.0 * (up - holds_z), 2.0 * depth - 0.7) - 0.3 * patches;
    let cover = ramp(vec2f(0.0, 0.15), surplus) * saturate(8.0 * depth);
    let drifts = land_texel(RIPPLE_LAYER, place.position_m.xy, DRIFT_TILE_M, place.pixel_m);
    let top = select(normalize(vec3f(normal.xy * sign(up * normal.z), 1.5)), normal, is_ground);
    var shading = land_mixed(under, SNOW_ALBEDO, land_tilted(top, DRIFT_SLOPE * drifts.slope), 0.6, cover);
    shading.translucency *= 1.0 - cover;
    return shading;
}
