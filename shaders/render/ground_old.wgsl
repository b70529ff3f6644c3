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
    return Ground(
        position_m, normal, pixel_m, concavity, surface_m, fine, middle, broad,
        patches, year_c, day_c, 0.0, 1.0, 0.5, 0.0,
    );
}

// An albedo, and the share of the ground that it covers.
struct Layer {
    albedo: vec3f,
    cover: f32,
}

fn with_layer(under: vec3f, layer: Layer) -> vec3f {
    return mix(under, layer.albedo, layer.cover);
}
