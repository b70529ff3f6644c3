// Group 0 of the passes over the whole picture, and what they work out of each pixel.

@group(0) @binding(1) var albedos: texture_2d<f32>;
@group(0) @binding(2) var normals: texture_2d<f32>;
@group(0) @binding(3) var materials: texture_2d<u32>;
// Reversed: `scene.near_m` over the depth along the camera's axis, and 0 in the sky.
@group(0) @binding(4) var depths: texture_depth_2d;
// The last pass's output. In `finish` it is the light that leaves each surface, before water and air.
@group(0) @binding(5) var lit: texture_2d<f32>;
@group(0) @binding(8) var repeating: sampler;
@group(0) @binding(9) var clamping: sampler;

// What a pixel shows.
struct Place {
    pixel: vec2i,
    // From the eye, of unit length.
    ray: vec3f,
    // It is SKY_M in the sky.
    distance_m: f32,
    position_m: vec3f,
    // The pixel's size there: wider on a surface that is seen at a slant.
    pixel_m: f32,
}

const SKY_M = 1e9;
// At a grazing angle textures are blurred by five times at most.
const MIN_VIEW_COSINE = 0.04;

fn shading_at(pixel: vec2i) -> Shading {
    let material = textureLoad(materials, pixel, 0).r;
    return shading_of(Surface(textureLoad(albedos, pixel, 0), textureLoad(normals, pixel, 0), material));
}

fn place_at(in: FullscreenVertex, normal: vec3f) -> Place {
    let pixel = vec2i(in.pixel.xy);
    let unit_depth_m = scene.forward + in.ndc.x * scene.right + in.ndc.y * scene.up;
    let ray = normalize(unit_depth_m);
    let depth = textureLoad(depths, pixel, 0);
    let distance_m = select(SKY_M, length(unit_depth_m) * scene.near_m / depth, depth > 0.0);
    let pixel_m = distance_m * scene.pixel_rad * inverseSqrt(max(abs(dot(normal, ray)), MIN_VIEW_COSINE));
    return Place(pixel, ray, distance_m, scene.eye_m + distance_m * ray, pixel_m);
}

// Just under a half, which leaves out the terrain's cut sides.
const TERRAIN_HALF_EXTENT = 0.4995;

fn is_on_terrain(position_m: vec3f) -> bool {
    return all(abs(position_m.xy * scene.terrain_scale - 0.5) < vec2f(TERRAIN_HALF_EXTENT));
}

// A field's value from 0 to 1, or `absent` where it has none. Its rect is its origin and 1 / its size.
fn field_at(field: texture_2d<f32>, rect: vec4f, point_m: vec2f, absent: f32) -> f32 {
    if rect.z == 0.0 {
        return absent;
    }
    let uv = (point_m - rect.xy) * rect.zw;
    // A byte of 0 is no data. The rect is taken a hair wider, so that its very edge is inside.
    let byte = 255.0 * textureSampleLevel(field, clamping, uv, 0.0).r;
    return select(absent, saturate((byte - 1.0) / 254.0), byte > 0.5 && all(abs(uv - 0.5) < vec2f(0.501)));
}
