// The G-buffer: what geometry leaves in each pixel for the lighting pass.

// Shading models, which fill two bits.
const GROUND = 0.0;
const GRASS = 1.0;
const OPAQUE = 2.0;
const LEAF = 3.0;
const LAST_MODEL = 3.0;

struct Surface {
    // Openness is the share of the sky that the point sees. Ground and grass hold half a factor on the ground's albedo.
    @location(0) albedo_and_openness: vec4f,
    @location(1) normal_and_model: vec4f,
}

fn surface(albedo: vec3f, openness: f32, normal: vec3f, model: f32) -> Surface {
    return Surface(vec4f(albedo, openness), vec4f(0.5 + 0.5 * normal, model / LAST_MODEL));
}
