// The sprays nearest to the eye, each an instance of its species' modelled twig. Their cards cast their shadows.

// The colour and the relief of meshing's `Sheet`.
@group(1) @binding(0) var sheet: texture_2d_array<f32>;

// Each leaf rocks about its stalk, at about this rate, by up to this share of its length in a wind that bends by a metre.
const ROCKING_RAD_PER_S = 7.0;
const ROCKING_PER_M = 0.6;
const MAX_ROCKING = 0.3;
// The share of its light that a vein stops.
const VEIN_OPACITY = 0.55;
// Most leaves are seen aslant, and the mip level that suits their short side would smear their needles and veins.
const SHARPENING = -1.2;
// The range over which the cover is dithered: narrow for a clean edge, and whole once a pixel spans this much of the sheet.
const CLEAN_DITHER = 0.1;
const BLURRED_UV = 0.012;

// A `TwigVertex`, and the `PackedCard` of its spray.
struct TwigInput {
    @location(0) anchor_and_id: vec4f,
    @location(1) offset_and_tone: vec4f,
    @location(2) normal_and_openness: vec4f,
    @location(3) tangent_and_part: vec4f,
    @location(4) uv: vec2f,
    @location(5) first: vec4u,
    @location(6) second: vec4u,
}

struct TwigVertex {
    @builtin(position) clip: vec4f,
    @location(0) uv_and_facing: vec3f,
    @location(1) normal_and_openness: vec4f,
    @location(2) tangent_and_mirror: vec4f,
    @location(3) @interpolate(flat) colours: vec4u,
    @location(4) @interpolate(flat) season: vec4u,
    // The card's last two words, the part, and the leaf's id.
    @location(5) @interpolate(flat) words: vec4u,
    @location(6) @interpolate(flat) outward_and_tone: vec4f,
}

@vertex
fn twig_vertex(in: TwigInput) -> TwigVertex {
    let card = unpack_card(in.first, in.second);
    let material = materials[card.species];
    let part = u32(in.tangent_and_part.w);
    let id = u32(15.0 * in.anchor_and_id.w + 0.5);
    let season = card_season(material.season, in.second.zw);
    let is_there = part == WOOD_PART || is_in_season(season, part, leaf_lot(id, in.second.zw));

    var offset = in.offset_and_tone.xyz;
    if view.time_s > 0.0 {
        let phase = view.time_s * ROCKING_RAD_PER_S * (0.7 + 0.6 * in.anchor_and_id.w) + 40.0 * card.random;
        offset.z += sin(phase) * min(ROCKING_PER_M * length(view.wind), MAX_ROCKING) * length(offset);
    }
    let size = select(0.0, card.grown, is_there && is_twig(card, staggered_pixel(card)));
    let position_m = card.base_m + size * (card.axes_m * (in.anchor_and_id.xyz + offset));
    let normal = normalize(card.axes_m * in.normal_and_openness.xyz);

    var out: TwigVertex;
    out.clip = project(position_m, card.sway);
    out.uv_and_facing = vec3f(in.uv, dot(normal, view.eye_m - position_m));
    out.normal_and_openness = vec4f(normal, in.normal_and_openness.w);
    out.tangent_and_mirror = vec4f(normalize(card.axes_m * in.tangent_and_part.xyz), sign(determinant(card.axes_m)));
    out.colours = card_colours(material.colours, in.second.zw);
    out.season = season;
    out.words = vec4u(in.second.zw, part, id);
    out.outward_and_tone = vec4f(card.outward, in.offset_and_tone.w);
    return out;
}

@fragment
fn twig_fragment(in: TwigVertex) -> Surface {
    let uv = in.uv_and_facing.xy;
    let part = in.words.z;
    let is_wood = part == WOOD_PART;
    let colour = select(textureSampleBias(sheet, clamping, uv, 0, SHARPENING), vec4f(0.5, 0.5, 0.5, 1.0), is_wood);
    let relief = textureSampleBias(sheet, clamping, uv, 1, SHARPENING);
    // Interleaved gradient noise (Jimenez 2014), shifted from leaf to leaf and from sample to sample.
    let noise = fract(52.9829189 * fract(dot(in.clip.xy, vec2f(0.06711056, 0.00583715))) + view.dither_shift + 37.0 * in.outward_and_tone.w);
    if colour.a <= 0.5 + clamp(length(fwidth(uv)) / BLURRED_UV, CLEAN_DITHER, 0.96) * (noise - 0.5) {
        discard;
    }
    let flat = in.normal_and_openness.xyz;
    let tangent = in.tangent_and_mirror.xyz;
    let slope = 2.0 * relief.xy - 1.0;
    let normal = normalize(flat + slope.x * tangent + slope.y * in.tangent_and_mirror.w * cross(flat, tangent));
    let is_underside = in.uv_and_facing.z < 0.0 && !is_wood;
    let tissue = Tissue(
        part,
        leaf_lot(in.words.w, in.words.xy),
        2.0 * colour.rgb * in.outward_and_tone.w,
        select(normal, -normal, is_underside),
        in.normal_and_openness.w,
        is_underside,
        0.0,
    );
    var shading = tissue_shading(tissue, in.colours, in.season, in.words.xy, in.outward_and_tone.xyz);
    shading.translucency *= 1.0 - VEIN_OPACITY * relief.z;
    return surface(shading);
}
