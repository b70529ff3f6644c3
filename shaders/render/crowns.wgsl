// The far trees of the made-up land: one card each, which faces the eye and shows a picture of a whole crown.

// As in meshing's `woods.rs`.
struct Crown {
    foot_m: array<f32, 3>,
    size_m: u32,
    look: u32,
}

@group(1) @binding(0) var<storage, read> crowns: array<Crown>;
@group(2) @binding(0) var crown_pictures: texture_2d<f32>;

// As in meshing's `crowns.rs`: the pictures along each side of the texture, and the texels along a picture's.
const CROWN_CELLS = 4.0;
const CROWN_TEXELS = 64.0;
// In coarser mip levels the pictures would run together.
const CROWN_LAST_MIP = 3.0;
// Leaves reach past the crown's radius, and the pictures have a margin.
const CROWN_MARGIN = vec2f(1.2, 1.1);

// The share of the sky that its neighbours leave it. The picture has what the crown hides of itself.
const CROWN_OPENNESS = 0.85;
// Those of many leaves seen together.
const CROWN_TRANSLUCENCY = 0.4;
const CROWN_ROUGHNESS = 0.88;

struct CrownVertex {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
    @location(1) @interpolate(flat) albedo_and_mip: vec4f,
    @location(2) @interpolate(flat) to_eye: vec3f,
}

// The card's rightward axis.
fn crown_right(to_eye: vec3f) -> vec3f {
    return normalize(vec3f(1e-4 - to_eye.y, to_eye.x, 0.0));
}

@vertex
fn crown_vertex(@builtin(vertex_index) index: u32) -> CrownVertex {
    let crown = crowns[index / 4u];
    let corner = vec2f(vec2u(index, index >> 1u) & vec2u(1u));
    let size_m = unpack2x16float(crown.size_m);
    let look = unpack4x8unorm(crown.look);
    let middle_m = vec3f(crown.foot_m[0], crown.foot_m[1], crown.foot_m[2] + 0.5 * size_m.x);
    let to_eye = toward_eye(middle_m);
    let right = crown_right(to_eye);
    let half_m = CROWN_MARGIN * vec2f(size_m.y, length(vec2f(0.5 * size_m.x * length(to_eye.xy), size_m.y * to_eye.z)));
    let offset_m = (2.0 * corner - 1.0) * half_m;
    // It stands at the crown's near side, clear of the slope.
    let position_m = middle_m + right * offset_m.x + cross(to_eye, right) * offset_m.y + to_eye * size_m.y;
    let row = round((CROWN_CELLS - 1.0) * asin(saturate(to_eye.z)) / radians(90.0));
    // It is sharper than the pixels, as leaves are. The samples smooth it.
    let mip = log2(0.25 * CROWN_TEXELS * view.pixel_rad * distance(middle_m, view.eye_m) / half_m.y);
    return CrownVertex(
        project(position_m, 0.0),
        (vec2f(round(255.0 * look.a), row) + corner) / CROWN_CELLS,
        vec4f(look.rgb * look.rgb, min(mip, CROWN_LAST_MIP)),
        to_eye,
    );
}

@fragment
fn crown_fragment(in: CrownVertex) -> Surface {
    let texel = textureSampleLevel(crown_pictures, clamping, in.uv, in.albedo_and_mip.a);
    if texel.a < 0.45 {
        discard;
    }
    let picture = texel.rgb / texel.a;
    let across = 2.0 * picture.xy - 1.0;
    let right = crown_right(in.to_eye);
    let normal = right * across.x + cross(in.to_eye, right) * across.y
        + in.to_eye * sqrt(max(1.0 - dot(across, across), 0.01));
    var shading = plain_shading(in.albedo_and_mip.rgb, normalize(normal), LEAF);
    shading.occlusion = picture.z;
    shading.openness = CROWN_OPENNESS;
    shading.translucency = CROWN_TRANSLUCENCY;
    shading.roughness = CROWN_ROUGHNESS;
    return surface(shading);
}
