// What the passes that draw geometry share. Each record mirrors the Rust type of its name.

struct Viewer {
    // Takes positions relative to the eye, which stay precise on a large terrain.
    view_projection: mat4x4f,
    eye_m: vec3f,
    // A pixel's size at unit distance. It is 0 for the sun, which sees in parallel and blends no levels of detail.
    pixel_rad: f32,
    forward: vec3f,
    // How far through the last year's growth the picture is.
    growth: f32,
    wind: vec2f,
    time_s: f32,
    // log2 of the pixel size in metres at which sprays give way to boughs, and boughs to clumps.
    near_limit: f32,
    mid_limit: f32,
    grass_limit: f32,
    // From 0 to 1, and different in each sample.
    grain_shift: f32,
    // If so, a card's hue is its place on this ramp of albedos.
    is_tinted: u32,
    tint: array<vec4f, 5>,
}

struct Look {
    leaf: vec3f,
    // The share of leaves that are on the tree.
    leaf_share: f32,
    autumn_leaf: vec3f,
    autumn_share: f32,
    bark: vec3f,
    bark_layer: u32,
    young_bark: vec3f,
    young_radius_m: f32,
    foliage_layer: u32,
}

@group(0) @binding(0) var<uniform> viewer: Viewer;
@group(0) @binding(1) var<storage, read> looks: array<Look>;
@group(0) @binding(2) var foliage_textures: texture_2d_array<f32>;
@group(0) @binding(3) var bark_textures: texture_2d_array<f32>;
@group(0) @binding(4) var repeating: sampler;
@group(1) @binding(0) var<storage, read> records: array<vec4u>;

fn toward_viewer(position_m: vec3f) -> vec3f {
    return select(-viewer.forward, normalize(viewer.eye_m - position_m), viewer.pixel_rad > 0.0);
}

// Bends by a field that is smooth in space, so that wood and leaves stay together. `give` is 0 at the foot.
fn project(position_m: vec3f, give: f32) -> vec4f {
    var swayed_m = position_m;
    if viewer.time_s > 0.0 {
        let phase = viewer.time_s * 1.3 - dot(position_m.xy, vec2f(0.07, 0.05));
        let gust = sin(phase) * (0.6 + 0.4 * sin(0.31 * phase));
        let flutter = 0.25 * sin(viewer.time_s * 3.1 + dot(position_m, vec3f(0.9, 0.7, 0.4)));
        swayed_m += give * vec3f(viewer.wind * (gust + flutter), flutter * length(viewer.wind));
    }
    return viewer.view_projection * vec4f(swayed_m - viewer.eye_m, 1.0);
}

fn unpack_direction(folded: vec2f) -> vec3f {
    let z = 1.0 - abs(folded.x) - abs(folded.y);
    let under = max(-z, 0.0);
    return normalize(vec3f(folded + select(vec2f(under), vec2f(-under), folded >= vec2f(0.0)), z));
}
