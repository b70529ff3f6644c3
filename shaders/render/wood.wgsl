// Wood: ribbons that face the eye and are shaded as if round, and the panels of stout wood's meshes.
//
// Numbers with no source are set by eye.

const TAU = 6.2831853;

// For young bark, grown bark, the foot's and bare wood: the square root of the mean albedo, then the textures' layer,
// in a byte each.
alias Stages = vec4u;

struct Material {
    stages: Stages,
    // How far the texture is pushed round the stem to hide its repeats, in its own widths. Ribs must stay straight.
    drift: f32,
    roughness: f32,
}

@group(1) @binding(0) var<storage, read> records: array<vec4u>;
@group(2) @binding(0) var<storage, read> materials: array<Material>;
// As meshing's `BarkTexture` and `weathering` describe them.
@group(2) @binding(1) var bark_colours: texture_2d_array<f32>;
@group(2) @binding(2) var bark_reliefs: texture_2d_array<f32>;
@group(2) @binding(3) var weathering: texture_2d<f32>;

struct WoodVertex {
    @builtin(position) clip: vec4f,
    // The bark's coordinates, the place across a ribbon from -1 to 1, and the share under lichen.
    @location(0) place: vec4f,
    @location(1) normal_and_stage: vec4f,
    @location(2) grain_and_bare: vec4f,
    @location(3) tint_and_moss: vec4f,
    @location(4) @interpolate(flat) stages: Stages,
    // The species, the bark's repeats round the stem, and the openness, drift and roughness in a byte each.
    @location(5) @interpolate(flat) rest: vec3u,
}

// `coat` is a `PackedCoat`, and `header` holds the species, the repeats and the openness.
fn wood_vertex(position_m: vec3f, normal: vec3f, grain: vec3f, place: vec3f, coat: vec2u, header: vec3f) -> WoodVertex {
    let material = materials[u32(header.x)];
    let tint_and_stage = 2.0 * unpack4x8unorm(coat.x);
    // Moss, lichen, bare wood and the sway.
    let shares = unpack4x8unorm(coat.y);
    return WoodVertex(
        project(position_m, shares.w),
        vec4f(place, shares.y),
        vec4f(normal, tint_and_stage.w),
        vec4f(grain, shares.z),
        vec4f(tint_and_stage.rgb * tint_and_stage.rgb, shares.x),
        material.stages,
        vec3u(vec2u(header.xy), pack4x8unorm(vec4f(header.z, material.drift, material.roughness, 0.0))),
    );
}

const PANEL_VERTICES = 28u;

@vertex
fn panel_vertex(@builtin(vertex_index) vertex: u32) -> WoodVertex {
    let panel = vertex / PANEL_VERTICES;
    let header = records[panel * (2u * PANEL_VERTICES + 1u)];
    let first = records[2u * vertex + panel + 1u];
    let second = records[2u * vertex + panel + 2u];
    let directions = unpack4x8snorm(first.w);
    return wood_vertex(
        bitcast<vec3f>(first.xyz),
        octahedral_decode(directions.xy),
        octahedral_decode(directions.zw),
        vec3f(bitcast<vec2f>(second.xy), 0.0),
        second.zw,
        vec3f(f32(header.x), bitcast<vec2f>(header.yz)),
    );
}

// One corner of a `PackedSegment`.
@vertex
fn ribbon_vertex(@builtin(vertex_index) vertex: u32) -> WoodVertex {
    let first = vertex & ~3u;
    let is_end = (vertex & 2u) == 2u;
    let start = bitcast<vec4f>(records[first]);
    let full_grown = bitcast<vec4f>(records[first + 1u]);
    let coats = records[first + 2u];
    let rest = records[first + 3u];
    // The openness, the share of the length that there was a year ago, and the length of the bark's texture.
    let bytes = unpack4x8unorm(rest.w);
    let end = vec4f(mix(start.xyz, full_grown.xyz, mix(bytes.y, 1.0, view.growth)), full_grown.w);
    let ring = select(start, end, is_end);
    let grain = octahedral_decode(unpack2x16snorm(select(rest.x, rest.y, is_end)));

    let toward = toward_eye(ring.xyz);
    let around = normalize(cross(grain, toward) + 1e-5);
    let side = 2.0 * f32(vertex & 1u) - 1.0;
    // For the sun it lies at the back of the wood, so that it does not shade the ribbon that the eye sees.
    let position_m = ring.xyz + ring.w * (side * around - select(vec3f(0.0), toward, view.pixel_rad == 0.0));

    let repeats = f32((rest.z >> 16u) & 63u);
    let along = f32(rest.z & 0xffffu) / 256.0 + select(0.0, distance(start.xyz, end.xyz), is_end) * 32.0 / (255.0 * bytes.z);
    // The bark stays put on an upright stem as the eye goes round it.
    let bearing = toward_eye(start.xyz);
    let place = vec3f(repeats * atan2(bearing.y, bearing.x + 1e-6) / TAU, along, side);
    let header = vec3f(f32(rest.z >> 22u), repeats, bytes.x);
    return wood_vertex(position_m, cross(around, grain), grain, place, select(coats.xy, coats.zw, is_end), header);
}

const BARK_TEXELS = vec2f(512.0, 1024.0);
const ALBEDO_RANGE = 4.0;
const SLOPE_RANGE = 2.0;
// Samples are averaged, so the textures may be this many mip levels sharper than a pixel.
const SHARPENING = 0.8;
// From this mip level, at which the bark's texture is four pixels wide, wood has only its mean colour.
const PLAIN_LEVEL = 6.0;
const MEAN_OCCLUSION = 0.88;
// The weathering goes round once for this many repeats of the bark, and is this much longer, so the two never align.
const WEATHERING_REPEATS = 4.0;
const WEATHERING_STRETCH = 1.37;
// The grit is shown up to this mip level, and repeats this often in the bark's texture.
const GRIT_LEVEL = 2.5;
const GRIT_REPEATS = vec2f(3.0, 3.0);
// Damp moss in the shade and at its tips, and a grey-green crust of lichen.
const DARK_MOSS = vec3f(0.02, 0.03, 0.009);
const BRIGHT_MOSS = vec3f(0.085, 0.11, 0.028);
const LICHEN = vec3f(0.21, 0.235, 0.18);
// A film of algae spreads beyond the moss.
const ALGAE_TINT = vec3f(0.74, 0.86, 0.52);
// A base and a gain: wood sees some sky from the side, however dense the crown above.
const WOOD_OPENNESS = vec2f(0.2, 0.8);

fn stage_albedo(stage: u32) -> vec3f {
    let root = unpack4x8unorm(stage).rgb;
    return root * root;
}

@fragment
fn wood_fragment(in: WoodVertex) -> Surface {
    let repeats = f32(in.rest.y);
    let shares = unpack4x8unorm(in.rest.z);
    // Across a ribbon the surface turns away, by about the arcsine.
    let side = in.place.z;
    let uv = in.place.xy + vec2f(side * (1.0 + 0.4 * side * side) * repeats / TAU, 0.0);
    let steps = vec2f(length(dpdx(uv) * BARK_TEXELS), length(dpdy(uv) * BARK_TEXELS));
    let level = log2(mix(min(steps.x, steps.y), max(steps.x, steps.y), 0.3) + 1e-6) - SHARPENING;
    let grain = in.grain_and_bare.xyz;
    let facing = in.normal_and_stage.xyz;
    var normal = normalize(facing * sqrt(saturate(1.0 - side * side)) + cross(grain, facing) * side + 1e-5);

    let is_old = in.normal_and_stage.w > 1.0;
    let stages = select(in.stages.xy, in.stages.yz, is_old);
    // The shares of the later stage, of bare wood, of moss and of lichen.
    var covers = vec4f(in.normal_and_stage.w - f32(is_old), in.grain_and_bare.w, in.tint_and_moss.w, in.place.w);
    var texel = vec4f(vec3f(1.0), 0.5);
    var moss = 0.4;
    var algae = saturate(in.tint_and_moss.w);
    var occlusion = MEAN_OCCLUSION;
    if level < PLAIN_LEVEL {
        let scale = ceil(repeats / WEATHERING_REPEATS) / repeats;
        let weather_level = level + log2(scale);
        let weather = textureSampleLevel(weathering, repeating, uv * scale / vec2f(1.0, WEATHERING_STRETCH), weather_level);
        // From afar the patches blur into their shares.
        let blur = smoothstep(3.0, 6.0, weather_level);
        let patches = saturate((1.1 * covers.xy - vec2f(weather.a, mix(weather.a, weather.g, 0.4))) * 10.0);
        let stage = select(select(stages.x, stages.y, patches.x > 0.5), in.stages.w, patches.y > 0.5);
        let at = uv + vec2f(shares.y * (weather.r - 0.5) / (WEATHERING_REPEATS * scale), 0.0);
        texel = textureSampleLevel(bark_colours, repeating, at, stage >> 24u, level);
        let relief = textureSampleLevel(bark_reliefs, repeating, at, stage >> 24u, level);

        // The weathering, shrunk, gives a grain finer than the bark's texels, and the moss its tufts.
        var grit = vec4f(0.0);
        if level < GRIT_LEVEL {
            grit = textureSampleLevel(weathering, repeating, uv * GRIT_REPEATS, level + log2(GRIT_REPEATS.x)) - 0.5;
            grit *= saturate(GRIT_LEVEL - level);
        }

        // Moss and lichen take the ridges first.
        let growths = saturate((covers.zw * (0.5 + 1.3 * texel.a) - weather.gb + 0.35 * grit.bg) * vec2f(5.0, 3.5));
        covers = mix(vec4f(mix(patches.x, covers.x, 0.4), patches.y, growths), covers, blur);
        algae = saturate(3.0 * (1.5 * in.tint_and_moss.w - weather.g));
        moss = saturate(0.15 + 0.7 * (weather.b - 0.5) + 1.1 * grit.b + 0.5 * texel.a) * relief.b;
        texel = vec4f(texel.rgb * ALBEDO_RANGE * (0.4 + 0.9 * weather.r + 0.3 * weather.a) * (1.0 + shares.z * 0.55 * grit.b), texel.a);
        let slope = (2.0 * relief.xy - 1.0) * SLOPE_RANGE * (1.0 - 0.6 * covers.z) + (0.3 + covers.z) * grit.ab;
        normal = normalize(normal - slope.x * cross(grain, normal) - slope.y * grain);
        occlusion = mix(relief.b, 1.0, 0.4 * covers.z);
    }

    let bark = mix(mix(stage_albedo(stages.x), stage_albedo(stages.y), covers.x), stage_albedo(in.stages.w), covers.y);
    var albedo = bark * texel.rgb * in.tint_and_moss.rgb * mix(vec3f(1.0), ALGAE_TINT, algae);
    albedo = mix(albedo, LICHEN * sqrt(texel.g), 0.65 * covers.w);
    albedo = mix(albedo, mix(DARK_MOSS, BRIGHT_MOSS, moss), covers.z);
    var shading = plain_shading(min(albedo, vec3f(0.8)), normal, OPAQUE);
    shading.occlusion = occlusion;
    shading.openness = WOOD_OPENNESS.x + WOOD_OPENNESS.y * shares.x;
    shading.roughness = mix(shares.z, 1.0, max(covers.y, covers.z));
    shading.species = in.rest.x;
    return surface(shading);
}
