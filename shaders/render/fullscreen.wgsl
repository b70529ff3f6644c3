// One triangle that covers the target.

struct FullscreenVertex {
    @builtin(position) pixel: vec4f,
    @location(0) ndc: vec2f,
}

@vertex
fn fullscreen_vertex(@builtin(vertex_index) vertex: u32) -> FullscreenVertex {
    let ndc = vec2f(f32(vertex & 1u), f32(vertex >> 1u)) * 4.0 - 1.0;
    return FullscreenVertex(vec4f(ndc, 0.0, 1.0), ndc);
}
