// Smooth strokes over the finished picture. Instance 0 draws their rims, and instance 1 the strokes.

struct Line {
    colour: vec4f,
    start: vec2f,
    end: vec2f,
    width: f32,
    rim: f32,
}

@group(0) @binding(0) var<uniform> size_px: vec2f;
@group(0) @binding(1) var<storage, read> lines: array<Line>;

// A dark and half clear rim makes a stroke show on snow and on shade alike.
const RIM_COLOUR = vec3f(0.03, 0.04, 0.04);
const RIM_OPACITY = 0.4;

struct LineVertex {
    @builtin(position) pixel: vec4f,
    @location(0) @interpolate(flat) colour: vec4f,
    @location(1) @interpolate(flat) ends_px: vec4f,
    @location(2) @interpolate(flat) radius_px: f32,
}

@vertex
fn line_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) layer: u32) -> LineVertex {
    let line = lines[vertex / 6u];
    let corner = array(0u, 1u, 2u, 2u, 1u, 3u)[vertex % 6u];
    let ends_px = vec4f(line.start * size_px, line.end * size_px);
    let radius_px = (line.width / 2.0 + select(0.0, line.rim, layer == 0u)) * size_px.y;
    let along = normalize(ends_px.zw - ends_px.xy + vec2f(1e-3, 0.0)) * (radius_px + 1.0);
    let across = vec2f(-along.y, along.x) * select(-1.0, 1.0, corner >= 2u);
    let at_px = select(ends_px.xy - along, ends_px.zw + along, (corner & 1u) == 1u) + across;
    let colour = select(line.colour, vec4f(RIM_COLOUR, RIM_OPACITY * line.colour.a), layer == 0u);
    return LineVertex(vec4f((at_px / size_px - 0.5) * vec2f(2.0, -2.0), 0.0, 1.0), colour, ends_px, radius_px);
}

@fragment
fn line_fragment(in: LineVertex) -> @location(0) vec4f {
    let span = in.ends_px.zw - in.ends_px.xy;
    let offset = in.pixel.xy - in.ends_px.xy;
    let distance_px = length(offset - span * saturate(dot(offset, span) / max(dot(span, span), 1e-6)));
    return vec4f(in.colour.rgb, in.colour.a * saturate(in.radius_px + 0.5 - distance_px));
}
