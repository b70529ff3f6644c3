// What the passes that draw geometry share. `View` mirrors `ViewUniforms`.

struct View {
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
    // log2 of the pixel size in metres at which sprays give way to boughs, boughs to clumps, and twigs to sprays.
    log2_near_pixel_m: f32,
    log2_mid_pixel_m: f32,
    log2_twig_pixel_m: f32,
    // From 0 to 1, and different in each sample.
    dither_shift: f32,
    // If so, a card's hue is its place on this ramp of albedos.
    is_tinted: u32,
    tint: array<vec4f, 5>,
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var repeating: sampler;
@group(0) @binding(2) var clamping: sampler;

// The albedo of the thinnest twigs, which are dark on any tree. As in meshing's `images.rs`.
const DARK_TWIG = vec3f(0.07, 0.055, 0.04);

fn toward_eye(position_m: vec3f) -> vec3f {
    return select(-view.forward, normalize(view.eye_m - position_m), view.pixel_rad > 0.0);
}

// The wind is set by eye. Gusts come about every 5 s, as waves 70 m long that cross the stand.
const GUST_RAD_PER_S = 1.3;
const GUST_RAD_PER_M = vec2f(0.07, 0.05);
// Their strength swells and ebbs: its mean, its swing, and its frequency over theirs.
const GUST_SWELL = vec3f(0.6, 0.4, 0.31);
// Flutter is weaker and quicker, and its waves are 5 m long, so that boughs of one crown move apart.
const FLUTTER = 0.25;
const FLUTTER_RAD_PER_S = 3.1;
const FLUTTER_RAD_PER_M = vec3f(0.9, 0.7, 0.4);

// Bends by a field that is smooth in space, so that wood and leaves stay together. `sway` is 0 at the foot.
fn project(position_m: vec3f, sway: f32) -> vec4f {
    var swayed_m = position_m;
    if view.time_s > 0.0 {
        let phase = view.time_s * GUST_RAD_PER_S - dot(position_m.xy, GUST_RAD_PER_M);
        let gust = sin(phase) * (GUST_SWELL.x + GUST_SWELL.y * sin(GUST_SWELL.z * phase));
        let flutter = FLUTTER * sin(view.time_s * FLUTTER_RAD_PER_S + dot(position_m, FLUTTER_RAD_PER_M));
        swayed_m += sway * vec3f(view.wind * (gust + flutter), flutter * length(view.wind));
    }
    return view.view_projection * vec4f(swayed_m - view.eye_m, 1.0);
}

fn octahedral_decode(encoded: vec2f) -> vec3f {
    let z = 1.0 - abs(encoded.x) - abs(encoded.y);
    let under = max(-z, 0.0);
    return normalize(vec3f(encoded + select(vec2f(under), vec2f(-under), encoded >= vec2f(0.0)), z));
}
