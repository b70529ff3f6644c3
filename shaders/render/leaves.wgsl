// What cards and twigs share: the record that places both, and the colour of a leaf.
//
// Numbers with no source are set by eye. Meshing's `baking/leaves.rs` colours exported leaves in the same way.

// Each colour is the square root of an albedo, in eight bits. As in `foliage/materials.rs`.
struct Material {
    // The leaf with its roughness, its underside with its translucency, the autumn leaf, and the wood.
    colours: vec4u,
    // The blossom and the fruit, each with its share. Then the shares of leaves on the tree and turned, and the layer.
    season: vec4u,
}

@group(2) @binding(0) var<storage, read> materials: array<Material>;

// Kinds of card, conditions and parts, as in meshing.
const SPRAY = 0u;
const FERTILE = 1u;
const DEAD = 2u;
const LEAF_PART = 0u;
const BLOSSOM_PART = 1u;
const WOOD_PART = 3u;
// Levels of detail overlap by this much, in octaves of distance.
const STAGGER = 0.44;
// How a card's hue, from -0.5 to 0.5, scales red, green and blue: from blue-green to olive, and from red to gold.
const SUMMER_HUE = vec3f(0.95, 0.5, -0.1);
const AUTUMN_HUE = vec3f(0.2, 1.2, 0.2);
// Leaves redden only in the sun. Those in deep shade go this share of the way to a yellow as bright in red.
const SHADE_YELLOWING = 0.7;
const YELLOW = vec3f(1.0, 0.66, 0.1);
// How each leaf's own random number does the same, in summer and in autumn.
const LEAF_HUE = vec3f(0.34, 0.08, -0.2);
const AUTUMN_LEAF_HUE = vec3f(-0.55, -1.1, -0.3);
// The yellower cards turn first in autumn, and thin first. The bluest fall half green.
const AUTUMN_BY_HUE = 1.8;
const FALL_BY_HUE = 1.8;
// Each leaf turns over this much on either side of its random number. The span is 1 and twice that, so all start
// green and end turned.
const TURNING_HALF_WIDTH = 0.3;
const TURNING_SPAN = 1.6;
const DEAD_LEAF = vec3f(0.14, 0.075, 0.035);
// The share of its leaves that a dead spray keeps.
const DEAD_LEAF_SHARE = 0.3;
// Of an underside, a dead leaf, an organ or wood.
const MATT_ROUGHNESS = 0.75;
const PETAL_TRANSLUCENCY = 0.5;
// Between these sizes of a pixel, leaves go from being seen one by one to being seen as a mass.
const LOG2_MASS_PIXELS_M = vec2f(-6.5, -2.0);
// Each of these goes from its first value to its second over that range. Leaves turn to face out of their crown, which
// stands in for shadows too fine to be drawn. Their glints blur, and they lose the differences in their tone.
const OUTWARD_TURN = vec2f(0.5, 2.2);
const MIN_ROUGHNESS = vec2f(0.38, 0.8);
const TONE_CONTRAST = vec2f(1.0, 0.3);

// A `PackedCard`, placed.
struct Card {
    base_m: vec3f,
    // Its model's x, y and z.
    axes_m: mat3x3f,
    outward: vec3f,
    kind: u32,
    species: u32,
    random: f32,
    sway: f32,
    // Its size in the picture's year, as a share of its full one.
    grown: f32,
}

fn unpack_card(first: vec4u, second: vec4u) -> Card {
    let halves = array(unpack2x16float(first.w), unpack2x16float(second.x), unpack2x16float(second.y));
    let length_m = vec3f(halves[0], halves[1].x);
    let across_m = 2.0 * vec3f(halves[1].y, halves[2]);
    let mirror = select(1.0, -1.0, (second.w & 0x100u) != 0u);
    let bytes = unpack4x8unorm(second.w);
    return Card(
        bitcast<vec3f>(first.xyz),
        mat3x3f(mirror * across_m, length_m, cross(across_m, normalize(length_m))),
        octahedral_decode(unpack4x8snorm(second.z).xy),
        (second.w >> 28u) & 3u,
        second.z >> 22u,
        bytes.y,
        bytes.z,
        mix(f32((second.w >> 24u) & 15u) / 15.0, 1.0, view.growth),
    );
}

// log2 of a pixel's size at a card, shifted at random so that neighbours change their level at different distances.
fn staggered_pixel(card: Card) -> f32 {
    let middle_m = card.base_m + select(0.0, 0.5, card.kind == SPRAY) * card.axes_m[1];
    return log2(distance(middle_m, view.eye_m) * view.pixel_rad) + STAGGER * (card.random - 0.5);
}

fn leaf_blur(card: Card) -> f32 {
    return saturate((staggered_pixel(card) - LOG2_MASS_PIXELS_M.x) / (LOG2_MASS_PIXELS_M.y - LOG2_MASS_PIXELS_M.x));
}

// Whether a spray is large enough in the picture to be drawn as a twig. The limit is that of one a metre long.
fn is_twig(card: Card, pixel: f32) -> bool {
    return card.kind == SPRAY && pixel < view.log2_twig_pixel_m + log2(min(length(card.axes_m[1]), 1.0));
}

fn decode_albedo(packed: u32) -> vec3f {
    let root = unpack4x8unorm(packed).rgb;
    return root * root;
}

fn card_hue(words: vec2u) -> f32 {
    return f32((words.x >> 16u) & 63u) / 63.0 - 0.5;
}

// A species' colours, with a card's hue in its leaves. `words` are the card's last two.
fn card_colours(colours: vec4u, words: vec2u) -> vec4u {
    let hue = card_hue(words);
    var leaf = decode_albedo(colours.x) * (1.0 + hue * SUMMER_HUE);
    var underside = decode_albedo(colours.y) * (1.0 + hue * SUMMER_HUE);
    var autumn = decode_albedo(colours.z) * (1.0 + hue * AUTUMN_HUE);
    autumn = mix(autumn, autumn.r * YELLOW, SHADE_YELLOWING * (1.0 - f32(words.y & 255u) / 255.0));
    if view.is_tinted == 1u {
        let stop = min(4.0 * hue + 2.0, 3.999);
        leaf = mix(view.tint[u32(stop)], view.tint[u32(stop) + 1u], fract(stop)).rgb;
        underside = leaf;
    } else if words.y >> 30u == DEAD {
        leaf = DEAD_LEAF;
        underside = leaf;
        autumn = leaf;
    }
    let rgb = vec3u(pack4x8unorm(sqrt(leaf).rgbb), pack4x8unorm(sqrt(underside).rgbb), pack4x8unorm(sqrt(autumn).rgbb));
    return vec4u((rgb & vec3u(0xffffffu)) | (colours.xyz & vec3u(0xff000000u)), colours.w);
}

// A species' season, as one card has it.
fn card_season(season: vec4u, words: vec2u) -> vec4u {
    let condition = words.y >> 30u;
    let shares = unpack2x16unorm(season.z);
    let hue = card_hue(words);
    let turned = shares.y * (1.0 + AUTUMN_BY_HUE * hue);
    let kept = shares.x * (1.0 - shares.y * saturate(FALL_BY_HUE * hue)) * select(1.0, DEAD_LEAF_SHARE, condition == DEAD);
    return vec4u(select(vec2u(0u), season.xy, condition == FERTILE), pack2x16unorm(vec2f(kept, turned)), season.w);
}

// A leaf's random number, from the four bits that a card has for it. It differs from card to card.
fn leaf_lot(id: u32, words: vec2u) -> f32 {
    return fract((f32(id) + f32((words.y >> 8u) & 255u) + f32((words.y >> 12u) & 15u) / 16.0 + 0.03) / 16.0);
}

// Whether a leaf, a flower or a fruit is on the plant.
fn is_in_season(season: vec4u, part: u32, lot: f32) -> bool {
    let organ = select(season.y, season.x, part == BLOSSOM_PART);
    return lot < select(f32(organ >> 24u) / 255.0, f32(season.z & 0xffffu) / 65535.0, part == LEAF_PART);
}

// A point of a twig, or a texel of a card.
struct Tissue {
    part: u32,
    lot: f32,
    // A factor on the albedo.
    tint: vec3f,
    normal: vec3f,
    occlusion: f32,
    is_underside: bool,
    // From 0 where leaves are seen one by one to 1 where many share a pixel.
    blur: f32,
}

fn tissue_shading(tissue: Tissue, colours: vec4u, season: vec4u, words: vec2u, outward: vec3f) -> Shading {
    let is_leaf = tissue.part == LEAF_PART;
    let turning = f32(season.z >> 16u) / 65535.0 * TURNING_SPAN - TURNING_HALF_WIDTH;
    // The leaves that fall first have turned first.
    let turned = smoothstep(-TURNING_HALF_WIDTH, TURNING_HALF_WIDTH, turning + tissue.lot - 1.0);
    let contrast = mix(TONE_CONTRAST.x, TONE_CONTRAST.y, tissue.blur);
    let summer = decode_albedo(select(colours.x, colours.y, tissue.is_underside));
    let leaf = mix(summer, decode_albedo(colours.z), turned) * (1.0 + contrast * (tissue.lot - 0.5) * mix(LEAF_HUE, AUTUMN_LEAF_HUE, turned));
    let other = select(select(season.y, season.x, tissue.part == BLOSSOM_PART), colours.w, tissue.part == WOOD_PART);
    let turn = mix(OUTWARD_TURN.x, OUTWARD_TURN.y, tissue.blur * tissue.blur) * clamp(4.0 * dot(tissue.normal, outward), -1.0, 1.0);

    var shading = plain_shading(
        select(decode_albedo(other), leaf, is_leaf) * mix(vec3f(1.0), tissue.tint, contrast),
        normalize(tissue.normal + turn * outward),
        select(OPAQUE, LEAF, tissue.part <= BLOSSOM_PART),
    );
    let is_glossy = is_leaf && !tissue.is_underside && words.y >> 30u != DEAD;
    let roughness = max(f32(colours.x >> 24u) / 255.0, mix(MIN_ROUGHNESS.x, MIN_ROUGHNESS.y, tissue.blur));
    shading.roughness = select(max(MATT_ROUGHNESS, roughness), roughness, is_glossy);
    // A pale underside reflects more than the upper side, and lets no more through.
    let pallor = unpack4x8unorm(colours.x).g / max(unpack4x8unorm(colours.y).g, 0.01);
    let translucency = f32(colours.y >> 24u) / 255.0 * select(1.0, pallor * pallor, tissue.is_underside);
    shading.translucency = select(PETAL_TRANSLUCENCY, translucency, is_leaf);
    shading.occlusion = tissue.occlusion;
    shading.openness = f32(words.y & 255u) / 255.0;
    shading.species = words.x >> 22u;
    return shading;
}
