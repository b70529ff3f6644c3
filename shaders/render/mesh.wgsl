// The meshes of the terrain and the obstacles. The lighting pass colours the ground, once a pixel.

struct MeshVertex {
    @builtin(position) clip: vec4f,
    @location(0) normal: vec3f,
    // Alpha is 0 on the ground, and 1 on an opaque surface with this albedo.
    @location(1) colour: vec4f,
}

@vertex
fn mesh_vertex(@location(0) position_m: vec3f, @location(1) normal: vec2f, @location(2) colour: vec4f) -> MeshVertex {
    return MeshVertex(project(position_m, 0.0), octahedral_decode(normal), vec4f(colour.rgb * colour.rgb, colour.a));
}

@fragment
fn mesh_fragment(in: MeshVertex) -> Surface {
    return surface(plain_shading(in.colour.rgb, normalize(in.normal), select(GROUND, OPAQUE, in.colour.a > 0.5)));
}
