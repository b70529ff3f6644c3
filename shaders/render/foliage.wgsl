// Cards of leaves. Each is one `PackedCard`, which four vertices read.
//
// Numbers with no source are set by eye. Meshing's `images.rs` colours exported leaves in the same way.

struct Material {
    leaf: vec3f,
    // The share of leaves that are on the tree.
    leaf_share: f32,
    autumn_leaf: vec3f,
    autumn_share: f32,
    young_bark: vec3f,
    foliage_layer: u32,
}

@group(1) @binding(0) var<storage, read> records: array<vec4u>;
@group(2) @binding(0) var<storage, read> materials: array<Material>;
@group(2) @binding(1) var foliage_textures: texture_2d_array<f32>;

// A spray is of kind 0, and a bough of kind 1.
const CLUMP = 2u;
const TUFT = 3u;
// A frond is a chain of this many cards, whose kinds count up from FROND.
const FROND = 4u;
const FROND_PARTS = 4.0;
// Levels of detail overlap by this much, in octaves of distance, and each card takes FADE to come or go.
const STAGGER = 0.44;
const FADE = 0.1;
// How a card's hue, from -0.5 to 0.5, scales red, green and blue: from blue-green to yellow, and from red to gold.
const SUMMER_HUE = vec3f(0.8, 0.55, 0.15);
const AUTUMN_HUE = vec3f(0.3, 0.8, 0.2);
// The yellower cards turn first in autumn.
const AUTUMN_BY_HUE = 2.0;
// The share of `DARK_TWIG` in the twigs of a card, beside the species' young bark.
const TWIG_DARKNESS = 0.65;
// Each leaf turns over this much on either side of its random number. The span is 1 and twice that, so all start
// green and end turned.
const TURNING_HALF_WIDTH = 0.3;
const TURNING_SPAN = 1.6;
// Each leaf tilts the card's normal by its random number and its brightness, so that a card does not look flat.
const LEAF_TILT = 0.9;
// Dither fades out once a card is wider than this many half pixels, so that a near leaf keeps a clean edge.
const CLEAN_EDGE_CELLS = 160.0;
// Just under 1, so that an empty texel is never drawn and a full one always is.
const DITHER_RANGE = 0.98;

struct CardVertex {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
    // The texture layer, the share of leaves on the tree, the share turned, and the shading model.
    @location(1) @interpolate(flat) state: vec4f,
    @location(2) @interpolate(flat) leaf_and_openness: vec4f,
    @location(3) @interpolate(flat) autumn_leaf: vec3f,
    @location(4) @interpolate(flat) twig: vec3f,
    @location(5) @interpolate(flat) normal: vec3f,
    @location(6) @interpolate(flat) seed: u32,
    @location(7) @interpolate(flat) species: u32,
}

// From 0 to 1: how much of a card belongs to this level of detail at its distance.
fn lod_fade(position_m: vec3f, level: u32, kind: u32, random: f32) -> f32 {
    if view.pixel_rad == 0.0 {
        return 1.0;
    }
    let pixel = log2(distance(position_m, view.eye_m) * view.pixel_rad);
    let staggered = pixel + STAGGER * (random - 0.5);
    let coarsest = select(view.log2_mid_pixel_m + f32(level) - 1.0, view.log2_near_pixel_m, level == 0u);
    let finest = select(select(coarsest - 1.0, view.log2_near_pixel_m, level == 1u), -99.0, level == 0u);
    return sqrt(saturate(0.5 + min(staggered - finest, coarsest - staggered) / (2.0 * FADE)));
}

@vertex
fn card_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) level: u32) -> CardVertex {
    let first = records[vertex / 4u * 2u];
    let second = records[vertex / 4u * 2u + 1u];
    let base_m = bitcast<vec3f>(first.xyz);
    let halves = array(unpack2x16float(first.w), unpack2x16float(second.x), unpack2x16float(second.y));
    var length_m = vec3f(halves[0], halves[1].x);
    var half_width_m = vec3f(halves[1].y, halves[2]);
    let material = materials[second.z >> 22u];
    // Openness, a random number, and the sway in the wind.
    let bytes = unpack4x8unorm(second.w);
    let kind = second.w >> 28u;
    let earlier_size = f32((second.w >> 24u) & 15u) / 15.0;

    var corner = vec2f(f32(vertex & 1u), f32((vertex >> 1u) & 1u));
    var along = corner.y;
    if kind == CLUMP {
        let toward = toward_eye(base_m);
        let across = normalize(cross(vec3f(0.0, 0.001, 1.0), toward));
        let up_m = mix(length_m.z, 2.0 * half_width_m.x, toward.z * toward.z);
        // Half the clumps are mirrored, for variety.
        half_width_m = across * half_width_m.x * select(1.0, -1.0, fract(bytes.y * 16.0) < 0.5);
        length_m = cross(toward, across) * up_m;
        along -= 0.5;
    }
    let size = lod_fade(base_m, level, kind, bytes.y) * mix(earlier_size, 1.0, view.growth);
    // A part of a frond only narrows, so that it still meets the next.
    let position_m = base_m + select(size, 1.0, kind >= FROND) * along * length_m
        + size * (2.0 * corner.x - 1.0) * half_width_m;
    if kind >= FROND {
        corner.y = (f32(kind - FROND) + corner.y) / FROND_PARTS;
    }

    var out: CardVertex;
    out.clip = project(position_m, bytes.z * select(1.0, along, kind == TUFT));
    out.uv = corner;
    let layer = material.foliage_layer + select(0u, kind, kind <= CLUMP);
    let hue = f32((second.z >> 16u) & 63u) / 63.0 - 0.5;
    let autumn_share = saturate(material.autumn_share * (1.0 + AUTUMN_BY_HUE * hue * (1.0 - material.autumn_share)));
    out.state = vec4f(f32(layer), material.leaf_share, autumn_share, select(LEAF, GRASS, kind == TUFT));
    let variation = vec3f(1.0) + hue * SUMMER_HUE;
    out.leaf_and_openness = vec4f(material.leaf * variation, bytes.x);
    if view.is_tinted == 1u && kind != TUFT {
        let stop = min(4.0 * hue + 2.0, 3.999);
        out.leaf_and_openness = vec4f(mix(view.tint[u32(stop)], view.tint[u32(stop) + 1u], fract(stop)).rgb, bytes.x);
    }
    out.autumn_leaf = material.autumn_leaf * (vec3f(1.0) + hue * AUTUMN_HUE);
    out.twig = mix(material.young_bark, DARK_TWIG, TWIG_DARKNESS);
    out.normal = octahedral_decode(unpack4x8snorm(second.z).xy);
    out.species = second.z >> 22u;
    out.seed = (first.x ^ first.z) * 747796405u + first.w;
    return out;
}

// Hashed alpha testing: a random number for each pixel-sized cell of a card. It stays with the card as the camera
// moves, and runs evenly through its range over the samples. It keeps a crown as dense from afar as it is near.
fn alpha_threshold(in: CardVertex) -> f32 {
    // Rounded down to a power of two, by keeping only the exponent.
    let cells = bitcast<vec2f>(bitcast<vec2u>(2.0 / fwidth(in.uv)) & vec2u(0x7f800000u));
    let cell = vec2u(in.uv * min(cells, vec2f(4096.0)));
    var bits = (cell.x * 1597334673u) ^ (cell.y * 3812015801u) ^ in.seed;
    bits = (bits ^ (bits >> 15u)) * 2246822519u;
    let spread = saturate(CLEAN_EDGE_CELLS / min(cells.x, cells.y));
    return 0.5 + spread * DITHER_RANGE * (fract(f32(bits >> 8u) / 16777216.0 + view.dither_shift) - 0.5);
}

// A texel holds a leaf's brightness, a random number for that leaf, the cover of twigs and the cover of leaves.
fn leaf_cover(texel: vec4f, leaf_share: f32) -> f32 {
    return texel.a * saturate(2.0 * leaf_share - texel.g);
}

@fragment
fn card_fragment(in: CardVertex) -> Surface {
    let texel = textureSample(foliage_textures, repeating, in.uv, u32(in.state.x));
    let cover = leaf_cover(texel, in.state.y);
    let threshold = alpha_threshold(in);
    if threshold > cover + texel.b * (1.0 - cover) {
        discard;
    }
    let is_leaf = threshold <= cover;
    let turning = in.state.z * TURNING_SPAN - TURNING_HALF_WIDTH;
    let turned = smoothstep(texel.g - TURNING_HALF_WIDTH, texel.g + TURNING_HALF_WIDTH, turning);
    let albedo = mix(in.leaf_and_openness.rgb, in.autumn_leaf, turned) * (2.0 * texel.r);
    let tilt = vec3f(texel.g - 0.5, 0.5 - texel.r, 0.0) * LEAF_TILT;
    let model = select(OPAQUE, in.state.w, is_leaf);
    var shading = plain_shading(select(in.twig, albedo, is_leaf), normalize(in.normal + tilt), model);
    shading.openness = in.leaf_and_openness.a;
    shading.roughness = 0.5;
    shading.translucency = 0.8;
    shading.species = in.species;
    return surface(shading);
}

@fragment
fn card_shadow(in: CardVertex) {
    let texel = textureSample(foliage_textures, repeating, in.uv, u32(in.state.x));
    let cover = leaf_cover(texel, in.state.y);
    if alpha_threshold(in) > cover + texel.b * (1.0 - cover) {
        discard;
    }
}
