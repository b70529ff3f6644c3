// Tapering segments of branches. A thick one is a tube, and a thin one a ribbon that faces the eye.
//
// Numbers with no source are set by eye. Meshing's `images.rs` colours exported bark in the same way.

struct Material {
    bark: vec3f,
    bark_layer: u32,
    young_bark: vec3f,
    young_radius_m: f32,
}

@group(1) @binding(0) var<storage, read> records: array<vec4u>;
@group(2) @binding(0) var<storage, read> materials: array<Material>;
@group(2) @binding(1) var bark_textures: texture_2d_array<f32>;

const TAU = 6.2831853;
const TUBE_SIDES = 10u;
// The length of bark that one texture covers.
const BARK_LENGTH_M = 1.6;

struct Ring {
    centre_m: vec3f,
    radius_m: f32,
    direction: vec3f,
    sway: f32,
    along_m: f32,
    openness: f32,
    species: u32,
    // How many times the texture goes round.
    repeats: f32,
}

struct WoodVertex {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
    @location(1) normal: vec3f,
    @location(2) around: vec3f,
    // Openness, how young the bark is, and how near the ground.
    @location(3) state: vec3f,
    @location(4) @interpolate(flat) bark_and_layer: vec4f,
    @location(5) @interpolate(flat) young_bark: vec3f,
    @location(6) @interpolate(flat) species: u32,
}

// One end of a `PackedSegment`.
fn ring(segment: u32, is_end: bool) -> Ring {
    let start = bitcast<vec4f>(records[segment * 3u]);
    let rest = records[segment * 3u + 2u];
    // The sway at each end, the openness, and the share of the length that there was a year ago.
    let bytes = unpack4x8unorm(rest.z);
    let full_grown = bitcast<vec4f>(records[segment * 3u + 1u]);
    let end = vec4f(mix(start.xyz, full_grown.xyz, mix(bytes.w, 1.0, view.growth)), full_grown.w);
    let chosen = select(start, end, is_end);
    let along_m = f32(rest.w & 0xffffu) / 256.0 + select(0.0, distance(start.xyz, end.xyz), is_end);
    let direction = octahedral_decode(unpack2x16snorm(select(rest.x, rest.y, is_end)));
    let repeats = f32((rest.w >> 16u) & 63u);
    let sway = select(bytes.x, bytes.y, is_end);
    return Ring(chosen.xyz, chosen.w, direction, sway, along_m, bytes.z, rest.w >> 22u, repeats);
}

// Young bark turns into old over these multiples of the species' `young_radius_m`.
const AGEING_RADII = vec2f(0.6, 1.3);
// The foot of a trunk, where dark marks thicken, is this many radii high.
const FOOT_RADII = 10.0;
// The young bark's share in a twig's colour at no thickness, and per metre of radius: all of it from 27 mm.
const TWIG_PALENESS = vec2f(0.2, 30.0);

fn wood_vertex(at: Ring, outward: vec3f, normal: vec3f, turn: f32) -> WoodVertex {
    let material = materials[at.species];
    let youth = 1.0 - smoothstep(AGEING_RADII.x, AGEING_RADII.y, at.radius_m / material.young_radius_m);
    return WoodVertex(
        project(at.centre_m + outward * at.radius_m, at.sway),
        vec2f(turn * at.repeats, at.along_m / BARK_LENGTH_M),
        normal,
        cross(at.direction, normal),
        vec3f(at.openness, youth, saturate(1.0 - at.along_m / (FOOT_RADII * at.radius_m))),
        vec4f(material.bark, f32(material.bark_layer)),
        mix(DARK_TWIG, material.young_bark, saturate(TWIG_PALENESS.x + TWIG_PALENESS.y * at.radius_m)),
        at.species,
    );
}

@vertex
fn tube_vertex(@builtin(vertex_index) vertex: u32) -> WoodVertex {
    let per_tube = 2u * (TUBE_SIDES + 1u);
    let at = ring(vertex / per_tube, (vertex & 1u) == 1u);
    let turn = f32(vertex % per_tube / 2u) / f32(TUBE_SIDES);
    // The frame depends on the direction alone, so two segments that share a ring share its vertices.
    let d = at.direction;
    // A hair over 1 keeps a limb that hangs straight down from dividing by zero.
    let k = 1.0 / (1.001 + d.z);
    let across = normalize(vec3f(1.0 - d.x * d.x * k, -d.x * d.y * k, -d.x));
    let outward = cos(TAU * turn) * across + sin(TAU * turn) * cross(d, across);
    return wood_vertex(at, outward, outward, turn);
}

// A ribbon's normals lean 60 degrees outward at its edges, so that it is shaded as if round. It shows half the bark.
const RIBBON_NORMAL = vec2f(0.85, 0.5);
const RIBBON_HALF_TURN = 0.25;

@vertex
fn ribbon_vertex(@builtin(vertex_index) vertex: u32) -> WoodVertex {
    let at = ring(vertex / 4u, (vertex & 2u) == 2u);
    let side = 2.0 * f32(vertex & 1u) - 1.0;
    let toward = toward_eye(at.centre_m);
    let outward = normalize(cross(at.direction, toward) + 1e-5) * side;
    return wood_vertex(at, outward, RIBBON_NORMAL.x * outward + RIBBON_NORMAL.y * toward, RIBBON_HALF_TURN * side);
}

// Old bark shows first in the pattern's furrows, so the change is ragged. This is how strongly.
const AGEING_BY_PATTERN = 4.0;
// The share of the pattern that young bark lacks.
const YOUNG_SMOOTHNESS = 0.6;
// About 1 over the patterns' mean brightness, so that bark keeps its species' colour.
const BARK_GAIN = 2.3;
// Marks are the black scars of a birch. They are cut from the texture at these values, and spread toward the foot.
const MARK_EDGES = vec2f(0.45, 0.6);
const MARKS_AT_FOOT = 1.3;
const MARK_ALBEDO = vec3f(0.03, 0.027, 0.024);
// A base and a gain: wood sees some sky from the side, however dense the crown above.
const WOOD_OPENNESS = vec2f(0.2, 0.8);

// A texel holds the bark's brightness, its slope around the stem, and its marks, which darken the foot of a trunk.
@fragment
fn wood_fragment(in: WoodVertex) -> Surface {
    let texel = textureSample(bark_textures, repeating, in.uv, u32(in.bark_and_layer.w));
    let youth = saturate(in.state.y + in.state.y * (1.0 - in.state.y) * AGEING_BY_PATTERN * (texel.r - 0.5));
    let relief = 1.0 - YOUNG_SMOOTHNESS * youth;
    let marked = smoothstep(MARK_EDGES.x, MARK_EDGES.y, texel.b * (1.0 + MARKS_AT_FOOT * in.state.z));
    let albedo = mix(in.bark_and_layer.rgb, in.young_bark, youth) * mix(1.0, BARK_GAIN * texel.r, relief);
    let normal = normalize(in.normal + in.around * (1.0 - 2.0 * texel.g) * relief);
    var shading = plain_shading(mix(albedo, MARK_ALBEDO, marked), normal, OPAQUE);
    shading.openness = WOOD_OPENNESS.x + WOOD_OPENNESS.y * in.state.x;
    shading.species = in.species;
    return surface(shading);
}
