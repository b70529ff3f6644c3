// Rock, scree, shingle and cut banks, for `land.wgsl`.

// Rock is red-brown with varnish in a desert, and weathers to grey in a moist climate.
const DESERT_ROCK_ALBEDO = vec3f(0.23, 0.15, 0.105);
const WEATHERED_ROCK_ALBEDO = vec3f(0.18, 0.17, 0.15);
const WEATHERING_MOISTURE = vec2f(0.15, 0.55);
// Factors on that: where a fresh face shows its iron, and where seeping water has blackened it.
const FRESH_ROCK_TINT = vec3f(1.4, 1.15, 0.85);
const STAINED_ROCK_TINT = vec3f(0.45, 0.47, 0.48);
const ROCK_MOSS_ALBEDO = vec3f(0.055, 0.075, 0.025);
// The normal's z on slopes of 50 and 47 degrees: all rock on the first, and none on the second.
const ROCK_NORMAL_Z = vec2f(0.64, 0.68);
// How far patches fray that border.
const ROCK_FRAYING = 0.075;
// In a cold or a dry climate gentler slopes are bare too.
const FROST_BARING = 0.23;
const FROST_YEAR_C = vec2f(-7.0, 1.0);
const DROUGHT_BARING = 0.19;
// The smallest tile of the texture, the step to each next, and the width in pixels at which one has faded out.
const ROCK_TILE_M = 2.3;
const ROCK_TILE_STEP = 4.3;
const ROCK_TILE_PX = 36.0;
const ROCK_LARGEST_TILE_M = 400.0;

// The normal's z, less what the climate strips from a slope.
fn soil_hold(normal: vec3f, place: Place) -> f32 {
    let year_c = scene.year_c - scene.lapse_c_per_m * place.position_m.z;
    let drought = 1.0 - ramp(WEATHERING_MOISTURE, scene.year_moisture);
    return normal.z - max(FROST_BARING * (1.0 - ramp(FROST_YEAR_C, year_c)), DROUGHT_BARING * drought);
}

fn may_be_rock(normal: vec3f, place: Place) -> bool {
    return soil_hold(normal, place) < ROCK_NORMAL_Z.y + ROCK_FRAYING;
}

struct RockFace {
    normal: vec3f,
    tone: f32,
    // From 0 to 1, in blotches that are taller than wide.
    blotches: f32,
}

// Three sizes of the texture, whose repeats never meet. Each point takes one of the three planes, and noise chooses
// where two would do: a blend would blur, and a seam looks like one more joint.
fn rock_face(normal: vec3f, place: Place, patches: f32) -> RockFace {
    let facing = abs(normal) * vec3f(1.0 + 0.3 * patches, 1.0, 0.5);
    let is_level = facing.z > max(facing.x, facing.y);
    let u_axis = select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), facing.x > facing.y && !is_level);
    // The beds dip as in meshing's `relief.rs`.
    let v_axis = select(vec3f(0.16, -0.11, 1.0), vec3f(0.0, 1.0, 0.0), is_level);
    var point_m = vec2f(dot(place.position_m, u_axis), dot(place.position_m, v_axis));
    let size = max(log(ROCK_TILE_PX * ROCK_TILE_STEP * place.pixel_m / ROCK_TILE_M) / log(ROCK_TILE_STEP), 0.0);
    var tile_m = ROCK_TILE_M * pow(ROCK_TILE_STEP, floor(size) + 2.0);
    var slope = vec2f(0.0);
    var face = RockFace(normal, 1.0, 0.5);
    for (var step = 0; step < 3; step++) {
        let weight = select(select(1.0, 1.0 - fract(size), step == 2), fract(size), step == 0);
        let texel = land_texel(ROCK_LAYER, point_m, tile_m, place.pixel_m);
        slope += weight * texel.slope;
        // No bed or stain is as large as a mountain.
        let contrast = weight * min(ROCK_LARGEST_TILE_M / tile_m, 1.0);
        face.tone *= mix(1.0, texel.tone, contrast);
        face.blotches += contrast * (texel.noise - 0.5);
        tile_m /= ROCK_TILE_STEP;
    }
    let tilt = slope.x * u_axis + slope.y * v_axis;
    face.normal = normalize(normal - (tilt - normal * dot(tilt, normal)));
    return face;
}

// A cut bank shows the subsoil, which is red with iron where it is warm and wet.
const SUBSOIL_ALBEDO = vec3f(0.075, 0.056, 0.038);
const LATERITE_ALBEDO = vec3f(0.26, 0.115, 0.05);
// The distances from the shore over which steep ground is a bank, and the normals' z over which a bank is bare.
const BANK_SHORE_M = vec2f(-3.5, -2.0);
const BANK_NORMAL_Z = vec2f(0.78, 0.9);
// Shingle reaches up to this far from the shore, and this far over the water. It is wet up to the third.
const SHINGLE_SHORE_M = vec2f(-0.8, -0.3);
const SHINGLE_HEIGHT_M = vec2f(0.25, 0.45);
const WET_HEIGHT_M = vec2f(0.02, 0.09);
// Wet stone is about half as bright, and algae turn it olive.
const WET_STONE_TINT = vec3f(0.52, 0.49, 0.36);
// The water's slopes over which it comes to wash its bed, and the patches that are gravel without that.
const WASHING_SLOPES = vec2f(0.0005, 0.004);
const GRAVEL_PATCHES = vec2f(0.1, 0.9);
const MUD_ALBEDO = vec3f(0.045, 0.038, 0.024);
// What grows on a wet bank is darker and greener.
const SEDGE_TINT = vec3f(0.62, 0.72, 0.55);
const SHINGLE_TILE_M = 4.1;
const SCREE_TILE_M = 8.3;

fn with_rock_and_shingle(
    under: Shading,
    normal: vec3f,
    place: Place,
    patches: f32,
    scree: f32,
    water: Water,
) -> Shading {
    var shading = under;
    let weathering = ramp(WEATHERING_MOISTURE, scene.year_moisture);
    let stone = mix(DESERT_ROCK_ALBEDO, WEATHERED_ROCK_ALBEDO, weathering);
    let over_water_m = place.position_m.z - water.level_m;
    // From afar the mesh is too coarse to have a bed.
    let is_low = max(1.0 - ramp(SHINGLE_HEIGHT_M, over_water_m + 0.1 * patches), saturate(place.pixel_m - 0.3));
    let strand = ramp(SHINGLE_SHORE_M, water.shore_m + 0.4 * patches) * is_low;
    // Running water washes its stones clean. Still water, and any seen from afar, has mud with a few beds of gravel.
    let washed = ramp(WASHING_SLOPES, length(water.slope)) * (1.0 - saturate(3.0 * place.pixel_m));
    let shingle = strand * ramp(GRAVEL_PATCHES, patches + washed);
    let sedge = ramp(BANK_SHORE_M + vec2f(0.0, 1.0), water.shore_m - 1.2 * abs(patches));
    shading.albedo *= mix(vec3f(1.0), SEDGE_TINT, sedge);
    let mud = mix(MUD_ALBEDO, 0.6 * LATERITE_ALBEDO, water_turbidity()) * (1.0 + 0.3 * patches);
    shading = land_mixed(shading, mud, normal, 0.7, strand);
    // Under a closed canopy, litter and moss have buried the scree.
    let loose = max(shingle, scree * saturate(0.3 + 2.0 * under.openness));
    let bank = ramp(BANK_SHORE_M, water.shore_m);
    var stones = LandTexel(vec2f(0.0), 1.0, 0.0);
    if loose + bank > 0.0 {
        let tile_m = select(SCREE_TILE_M, SHINGLE_TILE_M, bank > 0.0);
        let on_face_m = select(place.position_m.xz, place.position_m.yz, abs(normal.x) > abs(normal.y));
        let point_m = select(place.position_m.xy, on_face_m, normal.z < 0.7);
        // Stones stand up, and so are not foreshortened as a flat pattern would be.
        stones = land_texel(SHINGLE_LAYER, point_m, tile_m, place.distance_m * scene.pixel_rad);
        let tint = mix(vec3f(0.9, 0.95, 1.0), FRESH_ROCK_TINT, stones.noise * stones.noise);
        let albedo = stone * tint * stones.tone * (0.3 + 0.7 * stones.tone) * (1.0 + 0.15 * patches);
        // At its edge it thins out into single stones.
        let cover = saturate(6.0 * (loose + 0.45 * (stones.tone - 1.0) + 0.1 * patches - 0.4)) * saturate(8.0 * loose);
        shading = land_mixed(shading, albedo, land_tilted(normal, stones.slope), 0.8, cover);
    }
    let hold = soil_hold(normal, place) + ROCK_FRAYING * clamp(-patches, -1.0, 1.0);
    let bare = 1.0 - mix(ramp(ROCK_NORMAL_Z, hold), ramp(BANK_NORMAL_Z, normal.z + 0.05 * patches), bank);
    if bare > 0.0 {
        let face = rock_face(normal, place, patches);
        var albedo = stone * mix(vec3f(1.0), FRESH_ROCK_TINT, ramp(vec2f(0.55, 0.85), face.blotches));
        albedo *= mix(STAINED_ROCK_TINT, vec3f(1.0), ramp(vec2f(0.1, 0.5), face.blotches + 0.1 * patches));
        // What is less steep stays damp, and lichen darkens it.
        albedo *= mix(vec3f(1.0), STAINED_ROCK_TINT, 0.7 * weathering * ramp(vec2f(0.45, 0.75), normal.z));
        let earth = mix(SUBSOIL_ALBEDO, LATERITE_ALBEDO, water_turbidity()) * (0.3 + 0.8 * stones.tone);
        albedo = mix(albedo, mix(earth, stone, ramp(vec2f(1.15, 1.3), stones.tone)), bank) * face.tone;
        // Moss and turf hold on to what faces up, and more of it in the shade.
        let foothold = face.normal.z + 0.3 * (1.0 - under.openness) - 0.4 * (face.blotches - 0.5);
        let moss = weathering * ramp(vec2f(0.8, 1.05), foothold);
        let cover = saturate(bare + 3.0 * (face.tone - 1.0) * bare * (1.0 - bare));
        shading = land_mixed(shading, mix(albedo, ROCK_MOSS_ALBEDO, 0.8 * moss), face.normal, 0.8, cover);
    }
    let wet = ramp(SHINGLE_SHORE_M, water.shore_m) * (1.0 - ramp(WET_HEIGHT_M, over_water_m));
    shading.albedo *= mix(vec3f(1.0), WET_STONE_TINT, wet);
    // Under water it is the surface that shines.
    shading.roughness = mix(shading.roughness, select(1.0, 0.3, over_water_m > 0.0), wet);
    return shading;
}
