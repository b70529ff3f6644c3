// Tapering segments of branches. A thick one is a tube, and a thin one a ribbon that faces the viewer.

const TAU = 6.2831853;
const TUBE_SIDES = 10u;
// The length of bark that one texture covers.
const BARK_M = 1.6;

struct Ring {
    centre_m: vec3f,
    radius_m: f32,
    direction: vec3f,
    give: f32,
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
}

fn ring(segment: u32, far: bool) -> Ring {
    let start = bitcast<vec4f>(records[segment * 3u]);
    let rest = records[segment * 3u + 2u];
    // The give at each end, the openness, and the share of the length that there was a year ago.
    let bytes = unpack4x8unorm(rest.z);
    let whole = bitcast<vec4f>(records[segment * 3u + 1u]);
    let end = vec4f(mix(start.xyz, whole.xyz, mix(bytes.w, 1.0, viewer.growth)), whole.w);
    let own = select(start, end, far);
    let along_m = f32(rest.w & 0xffffu) / 256.0 + select(0.0, distance(start.xyz, end.xyz), far);
    let direction = unpack_direction(unpack2x16snorm(select(rest.x, rest.y, far)));
    let repeats = f32((rest.w >> 16u) & 63u);
    return Ring(own.xyz, own.w, direction, select(bytes.x, bytes.y, far), along_m, bytes.z, rest.w >> 22u, repeats);
}

fn wood_vertex(at: Ring, outward: vec3f, normal: vec3f, turn: f32) -> WoodVertex {
    let look = looks[at.species];
    let youth = 1.0 - smoothstep(0.6, 1.3, at.radius_m / look.young_radius_m);
    return WoodVertex(
        project(at.centre_m + outward * at.radius_m, at.give),
        vec2f(turn * at.repeats, at.along_m / BARK_M),
        normal,
        cross(at.direction, normal),
        vec3f(at.openness, youth, saturate(1.0 - at.along_m / (10.0 * at.radius_m))),
        vec4f(look.bark, f32(look.bark_layer)),
        // The thinnest twigs are dark on any tree.
        mix(vec3f(0.07, 0.055, 0.04), look.young_bark, saturate(0.2 + 30.0 * at.radius_m)),
    );
}

@vertex
fn tube_vertex(@builtin(vertex_index) vertex: u32) -> WoodVertex {
    let per_tube = 2u * (TUBE_SIDES + 1u);
    let at = ring(vertex / per_tube, (vertex & 1u) == 1u);
    let turn = f32(vertex % per_tube / 2u) / f32(TUBE_SIDES);
    // The frame depends on the direction alone, so two segments that share a ring share its vertices.
    let d = at.direction;
    let k = 1.0 / (1.001 + d.z);
    let across = normalize(vec3f(1.0 - d.x * d.x * k, -d.x * d.y * k, -d.x));
    let outward = cos(TAU * turn) * across + sin(TAU * turn) * cross(d, across);
    return wood_vertex(at, outward, outward, turn);
}

@vertex
fn ribbon_vertex(@builtin(vertex_index) vertex: u32) -> WoodVertex {
    let at = ring(vertex / 4u, (vertex & 2u) == 2u);
    let side = 2.0 * f32(vertex & 1u) - 1.0;
    let toward = toward_viewer(at.centre_m);
    let outward = normalize(cross(at.direction, toward) + 1e-5) * side;
    return wood_vertex(at, outward, 0.85 * outward + 0.5 * toward, 0.25 * side);
}

// A texel holds the bark's brightness, its slope around the stem, and its marks, which darken the foot of a trunk.
@fragment
fn wood_fragment(in: WoodVertex) -> Surface {
    let texel = textureSample(bark_textures, repeating, in.uv, u32(in.bark_and_layer.w));
    let youth = saturate(in.state.y + in.state.y * (1.0 - in.state.y) * 4.0 * (texel.r - 0.5));
    let relief = 1.0 - 0.6 * youth;
    let marked = smoothstep(0.45, 0.6, texel.b * (1.0 + 1.3 * in.state.z));
    let albedo = mix(in.bark_and_layer.rgb, in.young_bark, youth) * mix(1.0, 2.3 * texel.r, relief);
    let normal = normalize(in.normal + in.around * (1.0 - 2.0 * texel.g) * relief);
    return surface(mix(albedo, vec3f(0.03, 0.027, 0.024), marked), 0.2 + 0.8 * in.state.x, normal, SOLID);
}
