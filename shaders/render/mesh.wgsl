// The meshes of the terrain and the obstacles. The lighting pass colours the ground, once a pixel.

struct MeshVertex {
    @builtin(position) clip: vec4f,
    @location(0) normal: vec3f,
    // As in meshing's `Vertex`.
    @location(1) material: vec4f,
}

// The sun's mesh is not the camera's, so it is sunk until the two cannot cross.
@vertex
fn mesh_vertex(
    @builtin(instance_index) sunk_cm: u32,
    @location(0) position_m: vec3f,
    @location(1) normal: vec2f,
    @location(2) material: vec4f,
) -> MeshVertex {
    let sunk_m = position_m - vec3f(0.0, 0.0, 0.01 * f32(sunk_cm));
    return MeshVertex(project(sunk_m, 0.0), octahedral_decode(normal), material);
}

@fragment
fn mesh_fragment(in: MeshVertex) -> Surface {
    var shading = plain_shading(in.material.rgb * in.material.rgb, normalize(in.normal), OPAQUE);
    if in.material.a < 0.5 {
        shading.albedo = vec3f(0.5);
        shading.model = GROUND;
        // The ground lets no light through, so that channel carries its cover to `land_cover` in `land.wgsl`.
        shading.translucency = select(0.49 * in.material.g, 0.5 + 0.5 * in.material.r, in.material.r > 0.02);
    }
    return surface(shading);
}
