// The ground's albedo, for `lighting.wgsl`: a function for each material, which `ground_albedo` lays one over another.
//
// The numbers are set by eye, not measured, and each says what it does to the picture. Albedos are linear. A pair of
// edges goes to `ramp`. Weights on a noise sum to about 1 at that noise's mean, so they vary a colour without
// shifting it.

// Each is a field's origin and 1 / its size, or zeros if the world has none.
struct GroundRects {
    road_rect: vec4f,
    soil_rect: vec4f,
    crop_rect: vec4f,
    canopy_light_rect: vec4f,
    ground_light_rect: vec4f,
}

@group(2) @binding(0) var<uniform> rects: GroundRects;
@group(2) @binding(1) var road: texture_2d<f32>;
@group(2) @binding(2) var soil_quality: texture_2d<f32>;
@group(2) @binding(3) var crop: texture_2d<f32>;
@group(2) @binding(4) var canopy_light: texture_2d<f32>;
@group(2) @binding(5) var ground_light: texture_2d<f32>;
// The grass's vigour, half its moistness, and the wetness of banks.
@group(2) @binding(6) var sward: texture_2d<f32>;

// Over these distances inside the detail region, its ground light takes over from the stand model's, with no seam.
const REGION_BLEND_M = vec2f(12.0, 24.0);

// The square root of the share of the sky's light that the plants leave on the ground.
fn sqrt_ground_light(point_m: vec2f) -> f32 {
    let rect = rects.ground_light_rect;
    let uv = (point_m - rect.xy) * rect.zw;
    let detailed = textureSampleLevel(ground_light, clamping, uv, 0.0).r;
    if rects.canopy_light_rect.z == 0.0 {
        return detailed;
    }
    let inside_m = min(uv, 1.0 - uv) / max(rect.zw, vec2f(1e-9));
    let coarse = sqrt(field_at(canopy_light, rects.canopy_light_rect, point_m, 1.0));
    return mix(coarse, detailed, ramp(REGION_BLEND_M, min(inside_m.x, inside_m.y)));
}

// What the materials share at one point.
struct Ground {
    position_m: vec3f,
    normal: vec3f,
    pixel_m: f32,
    // From -1 on a ridge to 1 in a hollow.
    concavity: f32,
    // Texture coordinates that do not stretch on a cliff.
    surface_m: vec2f,
    fine: Detail,
    middle: Detail,
    broad: Detail,
    // Noise about 0, tens to hundreds of metres wide. It shifts most borders, so that none follows a contour.
    patches: f32,
    year_c: f32,
    day_c: f32,
    // 1 minus the soil's quality.
    barrenness: f32,
    grass_vigour: f32,
    // 0.5 where the ground is as moist as the terrain on the whole.
    half_moistness: f32,
    bank_wetness: f32,
}

// The sides of the detail texture at its three scales. None is a multiple of another, which hides the repeats.
const FINE_TILE_M = 2.7;
const MIDDLE_TILE_M = 31.0;
const BROAD_TILE_M = 410.0;
// Past about 45 degrees the texture is projected from the side, and squashed so that it reads as strata.
const CLIFF_NORMAL_Z = 0.7;
const CLIFF_SQUASH = vec2f(1.0, 1.5);
// The weights of the broad and the middle noise, and their weighted mean.
const PATCH_BROAD = 1.2;
const PATCH_MIDDLE = 0.7;
const PATCH_MEAN = 0.95;
// How far patches shift the temperatures, which frays the limits of grass and of snow.
const PATCH_YEAR_C = 3.0;
const PATCH_DAY_C = 2.0;

fn ground_at(position_m: vec3f, normal: vec3f, pixel_m: f32, concavity: f32) -> Ground {
    // On a steep face, height takes the place of the axis that runs down it.
    let face_m = select(position_m.xz, position_m.yz, abs(normal.x) > abs(normal.y)) * CLIFF_SQUASH;
    let surface_m = select(position_m.xy, face_m, normal.z < CLIFF_NORMAL_Z);
    let fine = detail_at(surface_m, FINE_TILE_M, pixel_m);
    let middle = detail_at(surface_m.yx, MIDDLE_TILE_M, pixel_m);
    let broad = detail_at(position_m.xy, BROAD_TILE_M, pixel_m);
    let patches = PATCH_BROAD * broad.noise + PATCH_MIDDLE * middle.noise - PATCH_MEAN;
    let year_c = scene.year_c - scene.lapse_c_per_m * position_m.z + PATCH_YEAR_C * patches;
    let day_c = scene.day_c - scene.lapse_c_per_m * position_m.z + PATCH_DAY_C * patches;
    let barrenness = 1.0 - field_at(soil_quality, rects.soil_rect, position_m.xy, 1.0);
    let site = textureSampleLevel(sward, clamping, position_m.xy * scene.terrain_scale, 0.0);
    return Ground(
        position_m, normal, pixel_m, concavity, surface_m, fine, middle, broad,
        patches, year_c, day_c, barrenness, site.r, site.g, site.b,
    );
}

// An albedo, and the share of the ground that it covers.
struct Layer {
    albedo: vec3f,
    cover: f32,
}

// Grass: straw where it is dry or cold, and else between two greens.

const STRAW_ALBEDO = vec3f(0.22, 0.17, 0.08);
const DEEP_GREEN_ALBEDO = vec3f(0.058, 0.1, 0.026);
const YELLOW_GREEN_ALBEDO = vec3f(0.115, 0.135, 0.04);
// The weights of the season's and the site's moisture. On a usual site grass starts to green at a season's moisture of
// 0.25, and is fully green at about 0.9.
const GREEN_BY_SEASON = 1.6;
const GREEN_BY_SITE = 1.5;
const GREEN_THRESHOLD = 0.4;
// Drying grass stays green in patches and in hollows.
const GREEN_BY_PATCHES = 0.7;
const GREEN_BY_CONCAVITY = 0.2;
// The share of its green that grass loses on the poorest soil.
const BARREN_BROWNING = 0.75;
// Grass greens from the thaw on.
const GREENING_C = vec2f(0.0, 11.0);
// Green grass is a little under half yellow, and deeper in the lush patches, in hollows and on banks.
const YELLOW_SHARE = 0.45;
const DEEP_BY_PATCHES = 2.0;
const DEEP_BY_CONCAVITY = 0.4;

fn grass_albedo(at: Ground) -> vec3f {
    let moisture = scene.season_moisture * GREEN_BY_SEASON + GREEN_BY_SITE * (at.half_moistness - 0.5)
        + at.bank_wetness;
    let watered = saturate(moisture - GREEN_THRESHOLD + GREEN_BY_PATCHES * at.patches
        + GREEN_BY_CONCAVITY * at.concavity);
    let greenness = watered * (1.0 - BARREN_BROWNING * at.barrenness) * ramp(GREENING_C, at.day_c);
    let yellowness = YELLOW_SHARE - DEEP_BY_PATCHES * at.patches - DEEP_BY_CONCAVITY * at.concavity - at.bank_wetness;
    return mix(STRAW_ALBEDO, mix(DEEP_GREEN_ALBEDO, YELLOW_GREEN_ALBEDO, saturate(yellowness)), greenness);
}

// Pebbles: a factor on soil, tilled ground and roads.

// The brightest cells of the litter pattern become dark stones, more of them in some patches.
const PEBBLE_EDGES = vec2f(0.75, 0.9);
const PEBBLES_BY_PATCHES = 0.5;
const PEBBLE_DARKENING = 0.45;
const GRIT_CONTRAST = 0.3;

fn pebble_shade(at: Ground) -> f32 {
    let pebble = ramp(PEBBLE_EDGES, at.fine.litter + PEBBLES_BY_PATCHES * at.patches);
    return 1.0 - PEBBLE_DARKENING * pebble + GRIT_CONTRAST * (at.fine.grass - 0.5);
}

// Soil: sandy in a desert, and dark with humus in a moist climate.

const DESERT_SOIL_ALBEDO = vec3f(0.37, 0.25, 0.145);
const HUMUS_ALBEDO = vec3f(0.17, 0.125, 0.08);
const HUMUS_MOISTURE = vec2f(0.1, 0.6);
// A base, and the weights of the fine and the middle rock pattern.
const SOIL_MOTTLING = vec3f(0.5, 0.45, 0.35);

fn pebbly_soil(at: Ground) -> vec3f {
    return mix(DESERT_SOIL_ALBEDO, HUMUS_ALBEDO, ramp(HUMUS_MOISTURE, scene.year_moisture)) * pebble_shade(at);
}

fn soil_albedo(at: Ground) -> vec3f {
    return pebbly_soil(at) * (SOIL_MOTTLING.x + SOIL_MOTTLING.y * at.fine.rock + SOIL_MOTTLING.z * at.middle.rock);
}

// Turf: the grass that covers the soil.

// The climates over which turf closes, from desert and from polar barrens.
const TURF_MOISTURE = vec2f(0.08, 0.45);
const TURF_YEAR_C = vec2f(-19.0, -9.0);
// The site's own grass limits it: a trace at no vigour, and no limit from a vigour of about 0.56.
const TURF_AT_NO_VIGOUR = 0.1;
const TURF_BY_VIGOUR = 1.6;
// Half the ground is covered at a density of 0.5, and all of it well before 1.
const TURF_GAIN = 1.3;
const TURF_THRESHOLD = 0.65;
const BARREN_THINNING = 0.6;
// Thin turf breaks into tussocks with fairly sharp edges, and does not fade.
const TUSSOCK_CONTRAST = 0.8;
const TUSSOCK_EDGES = vec2f(-0.15, 0.15);
// A base, and the weights of the fine and the middle grass pattern.
const TURF_MOTTLING = vec3f(0.45, 0.75, 0.25);

fn turf_layer(at: Ground, grass: vec3f) -> Layer {
    let by_climate = ramp(TURF_MOISTURE, scene.year_moisture + at.bank_wetness) * ramp(TURF_YEAR_C, at.year_c);
    let density = min(by_climate, TURF_AT_NO_VIGOUR + TURF_BY_VIGOUR * at.grass_vigour);
    let surplus = TURF_GAIN * density - TURF_THRESHOLD - BARREN_THINNING * at.barrenness * at.barrenness;
    return Layer(
        grass * (TURF_MOTTLING.x + TURF_MOTTLING.y * at.fine.grass + TURF_MOTTLING.z * at.middle.grass),
        ramp(TUSSOCK_EDGES, surplus + at.patches + TUSSOCK_CONTRAST * (at.fine.noise - 0.5)),
    );
}

// Crops: rows from south to north, on tilled soil.

// The rows' spacing and the warmth in which they come up, as in meshing's `grass.rs`.
const CROP_ROW_M = 0.8;
const CROP_GROWTH_C = vec2f(2.0, 18.0);
// A crop closes over its soil before it is at full vigour.
const CROP_BY_VIGOUR = 1.3;
const ROW_CONTRAST = 0.8;
// Bands about 5 m wide keep a field striped from afar: their mean, their contrast and their frequency.
const BAND_MEAN = 0.72;
const BAND_CONTRAST = 0.2;
const BAND_RAD_PER_M = 1.3;
// Rows and bands fade in as pixels become fine enough to hold them, which avoids moire.
const ROW_PIXEL_M = vec2f(0.5, 0.15);
const BAND_PIXEL_M = vec2f(4.0, 1.5);
// A crop is brighter and yellower than wild grass.
const CROP_TINT = vec3f(1.9, 1.45, 0.7);
// A base, and the weight of the fine grass pattern.
const CROP_MOTTLING = vec2f(0.6, 0.8);
// About 0.05, from which the model counts the ground as a field.
const SOWN_EDGES = vec2f(0.03, 0.06);

fn crop_layer(at: Ground, grass: vec3f) -> Layer {
    let row = cos(TAU * at.position_m.x / CROP_ROW_M) * ramp(ROW_PIXEL_M, at.pixel_m);
    let band = BAND_MEAN + BAND_CONTRAST * cos(at.position_m.x * BAND_RAD_PER_M) * ramp(BAND_PIXEL_M, at.pixel_m);
    let leafy = saturate(CROP_BY_VIGOUR * at.grass_vigour * ramp(CROP_GROWTH_C, at.day_c)
        * (1.0 + ROW_CONTRAST * row)) * band;
    let leaves = CROP_TINT * grass * (CROP_MOTTLING.x + CROP_MOTTLING.y * at.fine.grass);
    let sown = field_at(crop, rects.crop_rect, at.position_m.xy, 0.0);
    return Layer(mix(pebbly_soil(at), leaves, leafy), ramp(SOWN_EDGES, sown));
}

// Litter: dead leaves, wherever crowns leave too little light for grass.

const LITTER_GAP_ALBEDO = vec3f(0.045, 0.03, 0.016);
const DEAD_LEAF_ALBEDO = vec3f(0.21, 0.13, 0.06);
// The light over which litter gives way, and how much the two noises fray that border.
const LITTER_LIGHT = vec2f(0.04, 0.3);
const LITTER_BY_PATCHES = 0.35;
const LITTER_BY_NOISE = 0.2;

fn with_litter(under: vec3f, at: Ground, light: f32) -> vec3f {
    let litter = mix(LITTER_GAP_ALBEDO, DEAD_LEAF_ALBEDO, at.fine.litter);
    let frayed_light = light + LITTER_BY_PATCHES * at.patches + LITTER_BY_NOISE * (at.fine.noise - 0.5);
    return mix(litter, under, ramp(LITTER_LIGHT, frayed_light));
}

// Roads: gravel, with ragged verges.

const GRAVEL_ALBEDO = vec3f(0.3, 0.245, 0.175);
// A base, and the weights of the fine rock pattern and of the middle noise.
const GRAVEL_MOTTLING = vec3f(0.55, 0.4, 0.4);
// A base and the fine noise's weight, which scale the mask before it meets its edges.
const VERGE_FRAYING = vec2f(0.7, 0.6);
const ROAD_EDGES = vec2f(0.35, 0.75);

fn road_layer(at: Ground) -> Layer {
    let mottling = GRAVEL_MOTTLING.x + GRAVEL_MOTTLING.y * at.fine.rock + GRAVEL_MOTTLING.z * at.middle.noise;
    let mask = field_at(road, rects.road_rect, at.position_m.xy, 0.0);
    return Layer(
        GRAVEL_ALBEDO * pebble_shade(at) * mottling,
        ramp(ROAD_EDGES, mask * (VERGE_FRAYING.x + VERGE_FRAYING.y * at.fine.noise)),
    );
}

fn with_layer(under: vec3f, layer: Layer) -> vec3f {
    return mix(under, layer.albedo, layer.cover);
}

// `light` is the share of the sky's that the plants leave. A tuft takes the colour of the grass that it stands in.
fn ground_albedo(at: Ground, light: f32, is_tuft: bool) -> vec3f {
    let grass = grass_albedo(at);
    if is_tuft {
        return grass;
    }
    var albedo = soil_albedo(at);
    albedo = with_layer(albedo, turf_layer(at, grass));
    albedo = with_layer(albedo, crop_layer(at, grass));
    albedo = with_litter(albedo, at, light);
    return with_layer(albedo, road_layer(at));
}

// A GROUND or GRASS surface, with its true albedo, normal, occlusion and openness.
fn with_ground(stored: Shading, place: Place) -> Shading {
    let sqrt_light = sqrt_ground_light(place.position_m.xy);
    let at = ground_at(place.position_m, stored.normal, place.pixel_m, concavity_at(place.position_m.xy));
    var shading = stored;
    shading.albedo *= 2.0 * ground_albedo(at, sqrt_light * sqrt_light, stored.model == GRASS);
    shading.openness *= sqrt_light * sqrt_light;
    return shading;
}
