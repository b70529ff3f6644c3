// The terrain's mesh. The lighting pass colours the ground, once a pixel.

struct GroundVertex {
    @builtin(position) clip: vec4f,
    @location(0) normal: vec3f,
    // Alpha is 0 on the ground, and 1 on a solid with this albedo.
    @location(1) colour: vec4f,
}

@vertex
fn ground_vertex(@location(0) position_m: vec3f, @location(1) normal: vec2f, @location(2) colour: vec4f) -> GroundVertex {
    return GroundVertex(project(position_m, 0.0), unpack_direction(normal), vec4f(colour.rgb * colour.rgb, colour.a));
}

@fragment
fn ground_fragment(in: GroundVertex) -> Surface {
    return surface(in.colour.rgb, 1.0, normalize(in.normal), select(GROUND, SOLID, in.colour.a > 0.5));
}
