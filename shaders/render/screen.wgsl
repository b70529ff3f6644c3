// One triangle that covers the target.

struct ScreenVertex {
    @builtin(position) pixel: vec4f,
    @location(0) ndc: vec2f,
}

@vertex
fn screen_vertex(@builtin(vertex_index) vertex: u32) -> ScreenVertex {
    let ndc = vec2f(f32(vertex & 1u), f32(vertex >> 1u)) * 4.0 - 1.0;
    return ScreenVertex(vec4f(ndc, 0.0, 1.0), ndc);
}
