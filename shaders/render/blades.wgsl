// The leaves of rosettes. Each is one `PackedBlade`, whose surface is that of meshing's `Blade::surface`.
//
// Numbers with no source are set by eye.

struct Material {
    leaf: vec3f,
    translucency: f32,
    roughness: f32,
    // A bit for each outline that has a layer among the textures.
    outlines: u32,
}

@group(1) @binding(0) var<storage, read> records: array<vec4u>;
@group(2) @binding(0) var<storage, read> materials: array<Material>;
@group(2) @binding(1) var blade_textures: texture_2d_array<f32>;

const SOLID_OUTLINES = 2u;
const BLADE_TEXELS = vec2f(256.0, 1024.0);
// Levels of detail overlap by this much, in octaves of distance, and each leaf takes FADE to come or go.
const STAGGER = 0.44;
const FADE = 0.1;
// How a hue from -0.5 to 0.5 scales red, green and blue: from blue-green to yellow.
const HUE = vec3f(0.75, 0.45, 0.1);
// A leaf is clear of its neighbours' shade from this share of its length.
const SHADED_LENGTH = 0.6;

struct BladeVertex {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
    @location(1) normal_and_occlusion: vec4f,
    @location(2) @interpolate(flat) across_and_openness: vec4f,
    @location(3) @interpolate(flat) leaf_and_translucency: vec4f,
    @location(4) @interpolate(flat) dry: vec4f,
    // The species, the textures' layer, a random number, and the roughness in 1/255.
    @location(5) @interpolate(flat) rest: vec4u,
}

// From 0 to 1: how much of a blade belongs to the near or the middle level of detail at its distance.
fn lod_fade(position_m: vec3f, level: u32, random: f32) -> f32 {
    if view.pixel_rad == 0.0 {
        return 1.0;
    }
    let pixel = log2(distance(position_m, view.eye_m) * view.pixel_rad) + STAGGER * (random - 0.5);
    let span = select(vec2f(view.log2_near_pixel_m, view.log2_mid_pixel_m), vec2f(-99.0, view.log2_near_pixel_m), level == 0u);
    return saturate(0.5 + min(pixel - span.x, span.y - pixel) / (2.0 * FADE));
}

fn blade_vertex(vertex: u32, level: u32, grid: vec2u) -> BladeVertex {
    let record = 3u * (vertex / (grid.x * grid.y));
    let uv = vec2f(vec2u(vertex, vertex / grid.x) % grid) / vec2f(grid - 1u);
    let first = records[record];
    let second = records[record + 1u];
    let third = records[record + 2u];
    let base_m = bitcast<vec3f>(first.xyz);
    let straddling = array(unpack2x16float(second.y), unpack2x16float(third.x));
    let controls_m = array(
        vec3f(unpack2x16float(second.x), straddling[0].x),
        vec3f(straddling[0].y, unpack2x16float(second.z)),
        vec3f(unpack2x16float(second.w), straddling[1].x),
    );
    let half_width_m = vec3f(straddling[1].y, unpack2x16float(third.y));
    let outline = (third.z >> 16u) & 255u;
    let fold = 3.0 * (f32(third.z >> 24u) / 255.0 - 0.5);
    // The openness, the light at the base, the dither and the sway.
    let shares = unpack4x8unorm(third.w);

    let between_m = mix(controls_m[0], controls_m[1], uv.y);
    let near_m = mix(controls_m[0] * uv.y, between_m, uv.y);
    let far_m = mix(between_m, mix(controls_m[1], controls_m[2], uv.y), uv.y);
    let face = normalize(cross(half_width_m, far_m - near_m) + 1e-9);
    let across = 2.0 * uv.x - 1.0;
    let is_solid = outline < SOLID_OUTLINES;
    let width = select(1.0, min(0.62 + 1.3 * uv.y, 1.0) * (1.0 - uv.y * uv.y * uv.y), is_solid);
    let offset_m = across * half_width_m + fold * (abs(across) - f32(is_solid)) * length(half_width_m) * face;
    let position_m = base_m + mix(near_m, far_m, uv.y) + lod_fade(base_m, level, shares.z) * width * offset_m;

    let species = (third.z & 0xffffu) >> 6u;
    let material = materials[species];
    let hue = f32(third.z & 63u) / 63.0 - 0.5;
    var leaf = material.leaf * (1.0 + hue * HUE);
    if view.is_tinted == 1u {
        let stop = min(4.0 * hue + 2.0, 3.999);
        leaf = mix(view.tint[u32(stop)], view.tint[u32(stop) + 1u], fract(stop)).rgb;
    }
    let dry = unpack4x8unorm(first.w);
    let sideways = normalize(half_width_m + 1e-9);
    let layer = countOneBits(material.outlines & ((1u << outline) - 1u));
    return BladeVertex(
        project(position_m, shares.w),
        uv,
        vec4f(face - fold * across * sideways, mix(shares.y, 1.0, saturate(uv.y / SHADED_LENGTH))),
        vec4f(sideways, shares.x),
        vec4f(leaf, material.translucency),
        vec4f(dry.rgb * dry.rgb, dry.a),
        vec4u(species, layer, (first.x ^ second.x) * 747796405u + third.y, u32(255.0 * material.roughness)),
    );
}

// As in meshing's `BLADE_GRIDS`.
@vertex
fn folded_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) level: u32) -> BladeVertex {
    return blade_vertex(vertex, level, vec2u(3u, 7u));
}

@vertex
fn strip_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) level: u32) -> BladeVertex {
    return blade_vertex(vertex, level, vec2u(2u, 5u));
}

@vertex
fn sliver_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) level: u32) -> BladeVertex {
    return blade_vertex(vertex, level, vec2u(2u, 3u));
}

// A texel holds half the brightness, the dryness times the cover, the slope across, and the cover. Its last component
// is returned less a threshold, which is random once a pixel spans several texels, so that a far leaf keeps its cover.
fn blade_texel(in: BladeVertex) -> vec4f {
    let steps = vec2f(length(dpdx(in.uv) * BLADE_TEXELS), length(dpdy(in.uv) * BLADE_TEXELS));
    let level = 0.5 * log2(steps.x * steps.y + 1e-9);
    let texel = textureSampleLevel(blade_textures, clamping, in.uv, in.rest.y, level);
    var bits = (u32(in.clip.x) * 1597334673u) ^ (u32(in.clip.y) * 3812015801u) ^ in.rest.z;
    bits = (bits ^ (bits >> 15u)) * 2246822519u;
    let threshold = 0.5 + 0.98 * saturate(0.5 * level) * (fract(f32(bits >> 8u) / 16777216.0 + view.dither_shift) - 0.5);
    return vec4f(texel.r, texel.g / max(texel.a, 0.004), texel.b, texel.a - threshold);
}

@fragment
fn blade_fragment(in: BladeVertex) -> Surface {
    let texel = blade_texel(in);
    if texel.a < 0.0 {
        discard;
    }
    let dryness = saturate(max(texel.g, in.dry.a));
    let albedo = mix(in.leaf_and_translucency.rgb, in.dry.rgb, dryness) * 2.0 * texel.r;
    let normal = normalize(in.normal_and_occlusion.xyz + (1.0 - 2.0 * texel.b) * in.across_and_openness.xyz);
    var shading = plain_shading(albedo, normal, LEAF);
    shading.occlusion = in.normal_and_occlusion.w;
    shading.openness = in.across_and_openness.w;
    shading.roughness = mix(f32(in.rest.w) / 255.0, 0.85, dryness);
    shading.translucency = in.leaf_and_translucency.w * (1.0 - 0.6 * dryness);
    shading.species = in.rest.x;
    return surface(shading);
}

@fragment
fn blade_shadow(in: BladeVertex) {
    if blade_texel(in).a < 0.0 {
        discard;
    }
}
