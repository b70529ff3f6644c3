// What geometry leaves in each pixel for the lighting pass.

const GROUND = 0.0;
const GRASS = 1.0;
const SOLID = 2.0;
const LEAF = 3.0;

struct Surface {
    // Albedo, and how open the point is to the sky. Ground and grass hold a factor on the ground's own colour.
    @location(0) colour: vec4f,
    // The normal and the material.
    @location(1) shape: vec4f,
}

fn surface(albedo: vec3f, openness: f32, normal: vec3f, material: f32) -> Surface {
    return Surface(vec4f(albedo, openness), vec4f(0.5 + 0.5 * normal, material / 3.0));
}
