// Cards of leaves. Each is one `PackedCard`, which four vertices read. It shows the picture of its species' spray,
// bough or clump that best faces the eye, as meshing's `impostors` bakes and describes them.

@group(1) @binding(0) var<storage, read> records: array<vec4u>;
// For each layer, kind and view: its centre and half size as half floats, its first texel, and its side in texels.
@group(2) @binding(1) var<storage, read> pictures: array<vec4u>;
@group(2) @binding(2) var atlas: texture_2d_array<u32>;

// As in `impostors`.
const VIEWS = 13u;
const HALF_WAY = 0.414;
const SPRAY_MIDDLE = 0.55;
const FINEST_SIZE = vec2u(1152u, 960u);
const LAST_MIP_LEVEL = 5;
const TONES = vec2f(0.4, 1.9);
// Each card takes this many octaves of distance to come or go.
const FADE = 0.1;
// The sun's card of a spray lies this share of its length back, or else half of each twig would lie in its own shadow.
const SHADOW_SETBACK = 0.2;
// How far a spray, a bough and a clump are shaded as balls of their own, beside being parts of their crown.
const ROUNDNESS = vec3f(0.0, 0.25, 0.6);
// What the sprays of a bough or a clump would leave of each other's light, which a flat card cannot shade. Measured on
// an oak, a beech, a birch and a spruce, so that a crown keeps its brightness between levels.
const SELF_SHADING = vec3f(1.0, 0.96, 0.87);
// Just under 1, so that an empty texel is never drawn and a full one always is.
const DITHER_RANGE = 0.98;

struct CardVertex {
    @builtin(position) clip: vec4f,
    // In the finest mip level.
    @location(0) texel: vec2f,
    @location(1) @interpolate(flat) colours: vec4u,
    @location(2) @interpolate(flat) season: vec4u,
    // The card's last two words, a random one, and the leaves' blur with, in its last bit, whether the picture is seen
    // from its back.
    @location(3) @interpolate(flat) words: vec4u,
    // The picture's right, up and front.
    @location(4) @interpolate(flat) right: vec3f,
    @location(5) @interpolate(flat) up: vec3f,
    @location(6) @interpolate(flat) front: vec3f,
    @location(7) outward: vec3f,
}

// From 0 to 1: the share of its size that a card has at this level of detail. Its area fades as the next level's grows.
fn lod_fade(card: Card, level: u32) -> f32 {
    if view.pixel_rad == 0.0 {
        return 1.0;
    }
    let pixel = staggered_pixel(card);
    let coarsest = select(view.log2_mid_pixel_m + f32(level) - 1.0, view.log2_near_pixel_m, level == 0u);
    let finest = select(select(coarsest - 1.0, view.log2_near_pixel_m, level == 1u), -99.0, level == 0u);
    return select(sqrt(saturate(0.5 + min(pixel - finest, coarsest - pixel) / (2.0 * FADE))), 0.0, is_twig(card, pixel));
}

@vertex
fn card_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) level: u32) -> CardVertex {
    let first = records[vertex / 4u * 2u];
    let second = records[vertex / 4u * 2u + 1u];
    let card = unpack_card(first, second);
    let material = materials[card.species];
    let axes_m = card.axes_m;
    let middle = select(0.0, SPRAY_MIDDLE, card.kind == SPRAY);
    let toward = toward_eye(card.base_m + middle * axes_m[1]);

    let local = toward * axes_m / vec3f(dot(axes_m[0], axes_m[0]), dot(axes_m[1], axes_m[1]), dot(axes_m[2], axes_m[2]));
    let least = HALF_WAY * max(max(abs(local.x), abs(local.y)), abs(local.z));
    let steps = select(vec3f(0.0), sign(local), abs(local) > vec3f(least));
    let code = dot(steps, vec3f(1.0, 3.0, 9.0));
    let picture = pictures[(3u * material.season.w + card.kind) * VIEWS + u32(max(abs(code), 1.0)) - 1u];
    let side = sign(code);
    let view_front = normalize(side * steps);
    let view_right = select(normalize(vec3f(view_front.z, 0.0, 1e-9 - view_front.x)), vec3f(1.0, 0.0, 0.0), abs(code) == 3.0);
    let right_m = axes_m * view_right;
    let up_m = axes_m * cross(view_front, view_right);
    let front_m = axes_m * view_front;

    let corner = vec2f(f32(vertex & 1u), f32((vertex >> 1u) & 1u));
    // It is enlarged by as much as it is foreshortened.
    let gain = inverseSqrt(max(abs(dot(normalize(cross(right_m, up_m)), toward)), 0.5));
    let point = unpack2x16float(picture.x) + gain * (2.0 * corner - 1.0) * unpack2x16float(picture.y);
    var offset_m = point.x * right_m + point.y * up_m + middle * view_front.y * front_m;
    if view.pixel_rad == 0.0 && card.kind == SPRAY {
        offset_m -= toward * SHADOW_SETBACK * length(axes_m[1]);
    }

    var out: CardVertex;
    out.clip = project(card.base_m + lod_fade(card, level) * card.grown * offset_m, card.sway);
    out.texel = vec2f(f32(picture.z & 0xffffu), f32(picture.z >> 16u)) + 0.5 + corner * (f32(picture.w) - 1.0);
    out.colours = card_colours(material.colours, second.zw);
    out.season = card_season(material.season, second.zw);
    out.words = vec4u(second.zw, (first.x ^ first.z) * 747796405u + first.w, (bitcast<u32>(leaf_blur(card)) & ~1u) | u32(side < 0.0));
    out.right = side * normalize(right_m);
    out.up = side * normalize(up_m);
    out.front = side * normalize(front_m);
    let rim = side * ((2.0 * corner.x - 1.0) * out.right + (2.0 * corner.y - 1.0) * out.up);
    out.outward = card.outward + ROUNDNESS[card.kind] * (rim + 0.5 * toward);
    return out;
}

// A texel, and the part of it that a sample meets.
struct Hit {
    texel: u32,
    part: u32,
    lot: f32,
    is_hit: bool,
}

// Hashed alpha testing (Wyman and McGuire 2017), with a random number for each texel. It stays with the card as the
// camera moves, and runs evenly through its range over the samples. It keeps a crown as dense from afar as it is near.
fn hit(in: CardVertex) -> Hit {
    // The level at which a pixel covers from one to four texels, by the exponent of the area that it covers.
    let area = abs(determinant(mat2x2f(dpdx(in.texel), dpdy(in.texel))));
    let level = u32(clamp((i32(bitcast<u32>(area) >> 23u) - 127) >> 1u, 0, LAST_MIP_LEVEL));
    let origin = select(vec2u(FINEST_SIZE.x, FINEST_SIZE.y - ((2u * FINEST_SIZE.y) >> level)), vec2u(0u), level == 0u);
    let cell = origin + (vec2u(in.texel) >> vec2u(level));
    let texel = textureLoad(atlas, cell, in.season.w, 0).x;

    var bits = (cell.x * 1597334673u) ^ (cell.y * 3812015801u) ^ in.words.z;
    bits = (bits ^ (bits >> 15u)) * 2246822519u;
    let threshold = 15.0 * (0.5 + DITHER_RANGE * (fract(f32(bits >> 8u) / 16777216.0 + view.dither_shift) - 0.5));
    let lot = leaf_lot((texel >> 8u) & 15u, in.words.xy);
    let part = (texel >> 28u) & 3u;
    let is_shown = is_in_season(in.season, part, lot);
    let shows_leaf = texel >> 31u == 1u && is_in_season(in.season, LEAF_PART, lot);
    let is_body = threshold < f32(texel & 15u) && (is_shown || shows_leaf);
    let is_wood = 15.0 - threshold < f32((texel >> 4u) & 15u);
    return Hit(texel, select(WOOD_PART, select(LEAF_PART, part, is_shown), is_body), lot, is_body || is_wood);
}

@fragment
fn card_fragment(in: CardVertex) -> Surface {
    let found = hit(in);
    if !found.is_hit {
        discard;
    }
    // The tone, the openness and the normal. Wood has none of its own.
    let fields = vec4f((vec4u(found.texel) >> vec4u(12u, 16u, 20u, 24u)) & vec4u(15u)) / 15.0;
    let shares = select(fields, vec4f(0.4, 0.8, 0.5, 0.5), found.part == WOOD_PART);
    let slant = 2.0 * shares.zw - 1.0;
    let normal = slant.x * in.right + slant.y * in.up + sqrt(saturate(1.0 - dot(slant, slant))) * in.front;
    let is_underside = ((found.texel >> 30u) & 1u) != (in.words.w & 1u);
    let tint = vec3f(mix(TONES.x, TONES.y, shares.x));
    let tissue = Tissue(found.part, found.lot, tint, normal, shares.y, is_underside, bitcast<f32>(in.words.w));
    var shading = tissue_shading(tissue, in.colours, in.season, in.words.xy, normalize(in.outward));
    shading.albedo *= SELF_SHADING[(in.words.y >> 28u) & 3u];
    return surface(shading);
}

@fragment
fn card_shadow(in: CardVertex) {
    if !hit(in).is_hit {
        discard;
    }
}
