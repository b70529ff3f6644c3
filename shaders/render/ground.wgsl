// The ground's surface, for `lighting.wgsl`: materials that are laid over one another by their heights.
//
// The numbers are set by eye, and each says what it does to the picture.

// The materials so far, at one pixel.
struct Strata {
    albedo: vec3f,
    height: f32,
    // The one that shows most, whose relief the pixel takes.
    layer: u32,
}

// Where a pixel reads the materials.
struct GroundLookup {
    uv: vec2f,
    // The cosine and the sine by which they are turned.
    turn: vec2f,
    level: f32,
    // 1 where single leaves and stones show, and 0 where a pixel holds many.
    crispness: f32,
}

// Each band between two contours of the noise has its own shift and turn of the materials, so no tile repeats. Leaves
// and grit hide the seams. This is the number of bands in a standard deviation.
const GROUND_BANDS = 1.1;
const GROUND_CRISP_PIXEL_M = vec2f(0.01, 0.1);
// Samples are averaged, so textures can be this many levels sharper than a pixel.
const GROUND_SHARPENING = 0.6;

fn ground_lookup(place: Place, cover: Cover) -> GroundLookup {
    let band = floor(GROUND_BANDS * (cover.fine.z + cover.middle.y));
    let turn = normalize(fract(band * vec2f(0.7549, 0.5698) + 0.2) - 0.49);
    let point = place.position_m.xy / GROUND_TILE_M;
    return GroundLookup(
        vec2f(dot(point, turn), dot(point, vec2f(-turn.y, turn.x))),
        turn,
        log2(place.pixel_m * GROUND_TEXELS / GROUND_TILE_M) - GROUND_SHARPENING,
        1.0 - ramp(GROUND_CRISP_PIXEL_M, place.pixel_m),
    );
}

// How strongly the higher of two materials wins where both are present, and how much that hardens their border.
const GROUND_HEIGHT_CONTRAST = 12.0;
const GROUND_BORDER_CONTRAST = 3.0;

fn laid_over(under: Strata, at: GroundLookup, layer: u32, albedo: vec3f, cover: f32) -> Strata {
    if cover <= 0.0 {
        return under;
    }
    let texel = textureSampleLevel(ground_materials, repeating, at.uv, layer, at.level);
    let lead = GROUND_HEIGHT_CONTRAST * (texel.a - under.height) * cover * (1.0 - cover);
    let share = saturate(cover + at.crispness * (lead + GROUND_BORDER_CONTRAST * (cover - 0.5)));
    return Strata(
        mix(under.albedo, GROUND_COLOUR_RANGE * texel.rgb * albedo, share),
        mix(under.height, texel.a, share),
        select(under.layer, layer, share > 0.5),
    );
}

// Crops: rows from south to north. Their spacing, the warmth in which they come up and their tint are as in meshing.
const CROP_ROW_M = 0.8;
const CROP_GROWTH_C = vec2f(2.0, 18.0);
const CROP_TINT = vec3f(1.35, 1.25, 0.8);
// A crop closes over its soil before it is at full vigour.
const CROP_BY_LUSHNESS = 1.3;
const CROP_ROW_CONTRAST = 0.8;
// Bands about 5 m wide keep a field striped from afar: their mean, their contrast and their frequency.
const CROP_BANDS = vec3f(0.72, 0.2, 1.3);
// Rows and bands fade out as pixels become too coarse to hold them, which avoids moire.
const CROP_ROW_PIXEL_M = vec2f(0.15, 0.5);
const CROP_BAND_PIXEL_M = vec2f(1.5, 4.0);
// About 0.05, from which the model counts the ground as a field.
const CROP_SOWN_EDGES = vec2f(0.03, 0.06);

// The share of a field's soil that its leaves hide.
fn crop_leafiness(place: Place, lushness: f32) -> f32 {
    let x_m = place.position_m.x;
    let row = cos(TAU * x_m / CROP_ROW_M) * (1.0 - ramp(CROP_ROW_PIXEL_M, place.pixel_m));
    let band = CROP_BANDS.x + CROP_BANDS.y * cos(x_m * CROP_BANDS.z) * (1.0 - ramp(CROP_BAND_PIXEL_M, place.pixel_m));
    let grown = ramp(CROP_GROWTH_C, scene.day_c - scene.lapse_c_per_m * place.position_m.z);
    return saturate(CROP_BY_LUSHNESS * lushness * grown * (1.0 + CROP_ROW_CONTRAST * row)) * band;
}

// Roads are of gravel, and the noise frays their verges.
const ROAD_ALBEDO = vec3f(0.27, 0.225, 0.17);
const ROAD_EDGES = vec2f(0.35, 0.75);
const ROAD_FRAYING = 0.15;
// Wind and rain leave a pavement of stones on dry ground, in patches, and darker than the fines.
const PAVEMENT_MOISTURE = vec2f(0.15, 0.6);
const PAVEMENT_EDGES = vec2f(-1.8, 0.6);
const PAVEMENT_TINT = vec3f(0.72, 0.74, 0.78);
// How much the fine, the middle and the broad noise vary the brightness of soil, litter and moss.
const GROUND_MOTTLING = vec3f(0.17, 0.12, 0.06);
// Litter is thin on about a fifth of the floor, where the humus shows.
const LITTER_THINNING = vec2f(0.2, 1.8);
const HUMUS_ALBEDO = vec3f(0.07, 0.052, 0.038);
// Mosses of several kinds, from dark to golden, share a carpet.
const MOSS_YELLOWING = vec3f(0.32, 0.22, 0.1);
// Thatch is straw that has greyed. Near the eye it shows between the blades, and from afar they hide it.
const THATCH_TINT = vec3f(0.58, 0.58, 0.6);
const THATCH_SHOWING = vec2f(0.62, 0.22);
const SWARD_CLOSING_M = vec2f(8.0, 60.0);
// Blades shade one another, so a sward is darker than its blades.
const SWARD_SHADE = 0.8;
// The ground at their feet is darker still.
const SWARD_FOOT_SHADE = 0.6;

fn ground_strata(
    place: Place, at: GroundLookup, cover: Cover, sward: vec4f, litter: vec4f, lobed: f32, sown: f32, paved: f32,
) -> Strata {
    let mottling = exp2(dot(GROUND_MOTTLING, vec3f(cover.fine.x, cover.middle.y, cover.broad.y)));
    let wild = (1.0 - sown) * (1.0 - paved);
    let turf = cover.turf * wild;
    let fallen = cover.litter * (1.0 - paved);

    let pavement = (1.0 - ramp(PAVEMENT_MOISTURE, scene.year_moisture * (0.5 + 0.5 * sward.x))) * wild
        * ramp(PAVEMENT_EDGES, cover.middle.x + 0.6 * cover.fine.y);
    let soil = mix(ground.soil.rgb, HUMUS_ALBEDO, fallen * scene.year_moisture) * mottling;
    var strata = Strata(soil, 0.5, SOIL_LAYER);
    if turf < 1.0 {
        strata = laid_over(strata, at, SOIL_LAYER, soil, 1.0);
        let gravel = mix(soil * PAVEMENT_TINT, ROAD_ALBEDO * mottling, paved);
        strata = laid_over(strata, at, GRAVEL_LAYER, gravel, max(pavement, paved));
    }
    if fallen > 0.0 {
        // Kinds of litter lie in drifts, in their shares.
        let leaves = select(LEAVES_LAYER, LOBED_LEAVES_LAYER, lobed > 0.5 + 0.2 * cover.fine.w);
        let layer = select(leaves, NEEDLES_LAYER, litter.a > 0.6 + 0.15 * cover.fine.y);
        let depth = 1.0 - 0.75 * ramp(LITTER_THINNING, 0.7 * (cover.fine.z - cover.middle.x));
        strata = laid_over(strata, at, layer, litter.rgb * litter.rgb * mottling, fallen * depth);
    }
    let moss = ground.moss.rgb * mottling * exp2(MOSS_YELLOWING * cover.fine.y);
    strata = laid_over(strata, at, MOSS_LAYER, moss, cover.moss * wild * (1.0 - turf));

    let closed = ramp(SWARD_CLOSING_M, place.distance_m);
    let thatch = mix(cover.withered, 1.0, cover.thatch * mix(THATCH_SHOWING.x, THATCH_SHOWING.y, closed));
    var living = turf * (1.0 - thatch);
    if sown > 0.0 {
        living += sown * (1.0 - paved) * crop_leafiness(place, sward.w) * (1.0 - fallen);
    }
    let blades = mix(cover.green, mix(cover.green * CROP_TINT, ground.straw.rgb, cover.withered), sown);
    let shade = mix(mix(SWARD_FOOT_SHADE, 1.0, cover.thatch), 1.0, closed);
    strata = laid_over(strata, at, THATCH_LAYER, ground.straw.rgb * THATCH_TINT * shade, turf);
    return laid_over(strata, at, TURF_LAYER, blades * SWARD_SHADE * shade, living);
}

// From afar, rough ground is mottled by tussocks, or if it is bare by stones, and then by bushes. Each comes in over
// these distances, as the items that it stands for fade.
const TUSSOCKS_FROM_M = vec2f(5.0, 30.0);
const SCRUB_FROM_M = vec2f(140.0, 330.0);
// Gravel is enlarged to this tile for stones, and tussocks are shrunk to it for drifts of litter.
const RUBBLE_TILE_M = 17.0;
// The share of the bushes on closed turf, where they gather in patches. Open ground in a dry climate has them all.
const SCRUB_IN_TURF = 1.0;
const SCRUB_PATCH_EDGES = vec2f(-0.6, 1.0);
// So has ground that is colder than this.
const SCRUB_YEAR_C = vec2f(-1.0, 4.0);
// How far the broad noise shifts them, which hides their repeats.
const GRAIN_WARP_M = 0.4;

fn grain_of(point_m: vec2f, pixel_m: f32, layer: u32, tile_m: f32, share: f32) -> vec3f {
    if share <= 0.0 {
        return vec3f(1.0);
    }
    let level = log2(pixel_m * GROUND_TEXELS / tile_m) - GROUND_SHARPENING;
    let texel = textureSampleLevel(ground_materials, repeating, point_m / tile_m, layer, level);
    return mix(vec3f(1.0), GROUND_COLOUR_RANGE * texel.rgb, share);
}

// A factor on the albedo. `wild` is the share that is neither field nor road.
fn distant_grain(place: Place, cover: Cover, turf_density: f32, wild: f32) -> vec3f {
    let point_m = place.position_m.xy + GRAIN_WARP_M * cover.broad.xy;
    let layer = select(GRAVEL_LAYER, TUSSOCKS_LAYER, cover.turf + cover.litter > 0.5);
    let tile_m = select(RUBBLE_TILE_M, TUSSOCKS_TILE_M, cover.turf > 0.5);
    let year_c = scene.year_c - scene.lapse_c_per_m * place.position_m.z;
    let in_turf = SCRUB_IN_TURF * ramp(SCRUB_PATCH_EDGES, cover.broad.w + 0.5 * cover.middle.w);
    let bushy = wild * (1.0 - cover.litter) * mix(1.0, in_turf, turf_density * ramp(SCRUB_YEAR_C, year_c));
    return grain_of(point_m, place.pixel_m, layer, tile_m, wild * ramp(TUSSOCKS_FROM_M, place.distance_m))
        * grain_of(point_m, place.pixel_m, SCRUB_LAYER, SCRUB_TILE_M, bushy * ramp(SCRUB_FROM_M, place.distance_m));
}

// Beyond the terrain, its edge's cover gives way to its mean over this share of its side.
const GROUND_BEYOND_SHARE = 0.08;
// Grass is greener in hollows than on ridges.
const GREEN_BY_CONCAVITY = 0.15;
// The slope that the fine and the middle noise give to hummocks which are too small for the mesh.
const HUMMOCK_SLOPES = vec2f(0.07, 0.06);
// Past this mip level a material's relief has averaged away.
const GROUND_RELIEF_LEVELS = 4.5;

// A GROUND surface, with its true albedo, normal, occlusion and openness.
fn with_ground(stored: Shading, place: Place) -> Shading {
    let point_m = place.position_m.xy;
    let uv = point_m * scene.terrain_scale;
    let beyond = saturate((max(abs(uv.x - 0.5), abs(uv.y - 0.5)) - 0.5) / GROUND_BEYOND_SHARE);
    var sward = mix(textureSampleLevel(sward_map, clamping, uv, 0.0), ground.mean_sward, beyond);
    sward.y = saturate(sward.y * (1.0 + GREEN_BY_CONCAVITY * concavity_at(point_m)));
    let sqrt_light = select(sqrt_ground_light(point_m), 1.0, beyond > 0.0);
    let litter = textureSampleLevel(litter_map, clamping, uv, 0, 0.0);
    let stand = textureSampleLevel(litter_map, clamping, uv, 1, 0.0);
    let cover = cover_at(point_m, place.pixel_m, sward, sqrt_light * sqrt_light, litter.a, stand.g);
    let sown = ramp(CROP_SOWN_EDGES, field_at(crop, ground.crop_rect, point_m, 0.0));
    let paved = ramp(ROAD_EDGES, field_at(road, ground.road_rect, point_m, 0.0) * (1.0 + ROAD_FRAYING * cover.fine.y));
    let at = ground_lookup(place, cover);
    let strata = ground_strata(place, at, cover, sward, litter, stand.r, sown, paved);

    var shading = stored;
    var tilt = (HUMMOCK_SLOPES.x * cover.fine.xw + HUMMOCK_SLOPES.y * cover.middle.xw) * (1.0 - paved);
    if at.level < GROUND_RELIEF_LEVELS {
        let relief = textureSampleLevel(ground_materials, repeating, at.uv, strata.layer + 1u, at.level);
        tilt += (2.0 * relief.x - 1.0) * at.turn + (2.0 * relief.y - 1.0) * vec2f(-at.turn.y, at.turn.x);
        shading.occlusion *= mix(1.0, relief.z, at.crispness);
    }
    shading.normal = normalize(stored.normal + vec3f(tilt, 0.0));
    shading.albedo *= 2.0 * strata.albedo * distant_grain(place, cover, sward.x, (1.0 - sown) * (1.0 - paved));
    shading.openness *= sqrt_light * sqrt_light;
    return shading;
}
