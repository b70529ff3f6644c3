// Cards of leaves. Each is one record, which four vertices read.

// A spray is of kind 0, and a bough of kind 1.
const CLUMP = 2u;
const TUFT = 3u;
// A frond is a chain of this many cards, whose kinds count up from FROND.
const FROND = 4u;
const FROND_PARTS = 4.0;
// Levels of detail overlap by this much, in octaves of distance, and each card takes FADE to come or go.
const STAGGER = 0.44;
const FADE = 0.1;

struct CardVertex {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
    // The texture layer, the share of leaves on the tree, the share turned, and the material.
    @location(1) @interpolate(flat) state: vec4f,
    @location(2) @interpolate(flat) leaf_and_openness: vec4f,
    @location(3) @interpolate(flat) autumn_leaf: vec3f,
    @location(4) @interpolate(flat) twig: vec3f,
    @location(5) @interpolate(flat) normal: vec3f,
    @location(6) @interpolate(flat) seed: u32,
}

// From 0 to 1: how much of a card belongs to this level of detail at its distance.
fn presence(position_m: vec3f, level: u32, kind: u32, chance: f32) -> f32 {
    if viewer.pixel_rad == 0.0 {
        return 1.0;
    }
    let pixel = log2(distance(position_m, viewer.eye_m) * viewer.pixel_rad);
    if kind == TUFT {
        return saturate(2.0 * (viewer.grass_limit - pixel) - 4.0 * chance * (2.0 - chance));
    }
    let staggered = pixel + STAGGER * (chance - 0.5);
    let coarsest = select(viewer.mid_limit + f32(level) - 1.0, viewer.near_limit, level == 0u);
    let finest = select(select(coarsest - 1.0, viewer.near_limit, level == 1u), -99.0, level == 0u);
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
    let look = looks[second.z >> 22u];
    // Openness, a random number, and the give in the wind.
    let bytes = unpack4x8unorm(second.w);
    let kind = second.w >> 28u;
    let earlier_size = f32((second.w >> 24u) & 15u) / 15.0;

    var corner = vec2f(f32(vertex & 1u), f32((vertex >> 1u) & 1u));
    var along = corner.y;
    if kind == CLUMP {
        let toward = toward_viewer(base_m);
        let across = normalize(cross(vec3f(0.0, 0.001, 1.0), toward));
        let up_m = mix(length_m.z, 2.0 * half_width_m.x, toward.z * toward.z);
        half_width_m = across * half_width_m.x * select(1.0, -1.0, fract(bytes.y * 16.0) < 0.5);
        length_m = cross(toward, across) * up_m;
        along -= 0.5;
    }
    let size = presence(base_m, level, kind, bytes.y) * mix(earlier_size, 1.0, viewer.growth);
    // A part of a frond only narrows, so that it still meets the next.
    let position_m = base_m + select(size, 1.0, kind >= FROND) * along * length_m + size * (2.0 * corner.x - 1.0) * half_width_m;
    if kind >= FROND {
        corner.y = (f32(kind - FROND) + corner.y) / FROND_PARTS;
    }

    var out: CardVertex;
    out.clip = project(position_m, bytes.z * select(1.0, along, kind == TUFT));
    out.uv = corner;
    let layer = look.foliage_layer + select(0u, kind, kind <= CLUMP);
    let hue = f32((second.z >> 16u) & 63u) / 63.0 - 0.5;
    let autumn_share = saturate(look.autumn_share * (1.0 + 2.0 * hue * (1.0 - look.autumn_share)));
    out.state = vec4f(f32(layer), look.leaf_share, autumn_share, select(LEAF, GRASS, kind == TUFT));
    let variation = vec3f(1.0) + hue * vec3f(0.8, 0.55, 0.15);
    out.leaf_and_openness = vec4f(look.leaf * variation, bytes.x);
    if viewer.is_tinted == 1u && kind != TUFT {
        let stop = min(4.0 * hue + 2.0, 3.999);
        out.leaf_and_openness = vec4f(mix(viewer.tint[u32(stop)], viewer.tint[u32(stop) + 1u], fract(stop)).rgb, bytes.x);
    }
    out.autumn_leaf = look.autumn_leaf * (vec3f(1.0) + hue * vec3f(0.3, 0.8, 0.2));
    out.twig = mix(look.young_bark, vec3f(0.07, 0.055, 0.04), 0.65);
    out.normal = unpack_direction(unpack4x8snorm(second.z).xy);
    out.seed = (first.x ^ first.z) * 747796405u + first.w;
    return out;
}

// A random number for each pixel-sized piece of a card. It stays with the card as the camera moves, and runs evenly
// through its range over the samples. Held against a texel's cover, it keeps a crown as dense from afar as it is near.
fn grain(in: CardVertex) -> f32 {
    let pieces = bitcast<vec2f>(bitcast<vec2u>(2.0 / fwidth(in.uv)) & vec2u(0x7f800000u));
    let piece = vec2u(in.uv * min(pieces, vec2f(4096.0)));
    var bits = (piece.x * 1597334673u) ^ (piece.y * 3812015801u) ^ in.seed;
    bits = (bits ^ (bits >> 15u)) * 2246822519u;
    // A leaf seen from close by keeps a clean edge.
    let spread = saturate(160.0 / min(pieces.x, pieces.y));
    return 0.5 + spread * 0.98 * (fract(f32(bits >> 8u) / 16777216.0 + viewer.grain_shift) - 0.5);
}

// A texel holds a leaf's brightness, a random number for that leaf, the cover of twigs and the cover of leaves.
fn leaf_cover(texel: vec4f, leaf_share: f32) -> f32 {
    return texel.a * saturate(2.0 * leaf_share - texel.g);
}

@fragment
fn card_fragment(in: CardVertex) -> Surface {
    let texel = textureSample(foliage_textures, repeating, in.uv, u32(in.state.x));
    let cover = leaf_cover(texel, in.state.y);
    let chance = grain(in);
    if chance > cover + texel.b * (1.0 - cover) {
        discard;
    }
    let leaf = chance <= cover;
    let turned = smoothstep(texel.g - 0.3, texel.g + 0.3, in.state.z * 1.6 - 0.3);
    let albedo = mix(in.leaf_and_openness.rgb, in.autumn_leaf, turned) * (2.0 * texel.r);
    let tilt = vec3f(texel.g - 0.5, 0.5 - texel.r, 0.0) * 0.9;
    let material = select(SOLID, in.state.w, leaf);
    return surface(select(in.twig, albedo, leaf), in.leaf_and_openness.a, normalize(in.normal + tilt), material);
}

@fragment
fn card_shadow(in: CardVertex) {
    let texel = textureSample(foliage_textures, repeating, in.uv, u32(in.state.x));
    let cover = leaf_cover(texel, in.state.y);
    if grain(in) > cover + texel.b * (1.0 - cover) {
        discard;
    }
}
