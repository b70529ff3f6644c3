// Fields in false colours over the ground and the plants, for `lighting.wgsl`.

@group(0) @binding(10) var lower_drape: texture_2d<f32>;
@group(0) @binding(11) var upper_drape: texture_2d<f32>;

fn with_drape(radiance: vec3f, index: u32, value: f32, light: vec3f) -> vec3f {
    if value < 0.0 {
        return radiance;
    }
    // Just under 1, so that there is a next stop.
    let at = min(value, 0.9999) * f32(STOPS - 1u);
    let colour = mix(scene.drapes[index].stops[u32(at)], scene.drapes[index].stops[u32(at) + 1u], fract(at));
    // Mixed as the eye sees them, or a pale colour would drown a dark one.
    let root = mix(sqrt(radiance), sqrt(colour.rgb * dot(light, vec3f(1.0 / 3.0))), colour.a);
    return root * root;
}

// `light` is flatter than the scene's own, so that a drape is legible in the shade and still shows the relief.
fn with_drapes(radiance: vec3f, point_m: vec2f, light: vec3f) -> vec3f {
    let lower = with_drape(radiance, 0u, field_at(lower_drape, scene.drapes[0].rect, point_m, -1.0), light);
    return with_drape(lower, 1u, field_at(upper_drape, scene.drapes[1].rect, point_m, -1.0), light);
}
