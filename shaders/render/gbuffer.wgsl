// The G-buffer: what geometry leaves in each pixel for the lighting pass.

// Shading models, which fill two bits. The lighting pass colours GROUND and GRASS. GRASS and LEAF are thin: they have
// two sides, and let light through.
const GROUND = 0.0;
const GRASS = 1.0;
const OPAQUE = 2.0;
const LEAF = 3.0;
const LAST_MODEL = 3.0;
const NO_SPECIES = 2047u;
const SPECIES_SHIFT = 21u;

struct Shading {
    // Linear. Ground and grass hold half a factor on the albedo that the lighting pass gives them.
    albedo: vec3f,
    // The true one, with its bumps. On a thin surface it may point to either side.
    normal: vec3f,
    model: f32,
    // The share of the indirect light that what lies within a hand or a twig lets in: furrows, or leaves of one spray.
    occlusion: f32,
    // The share of the sky that the plants leave it. It counts only beyond the light volume.
    openness: f32,
    roughness: f32,
    // A thin surface's transmittance over its reflectance, up to 1. What passes is yellower than what is reflected.
    translucency: f32,
    species: u32,
}

// Open to the sky, dull, and of no species.
fn plain_shading(albedo: vec3f, normal: vec3f, model: f32) -> Shading {
    return Shading(albedo, normal, model, 1.0, 1.0, 0.9, 0.0, NO_SPECIES);
}

struct Surface {
    @location(0) albedo_and_occlusion: vec4f,
    @location(1) normal_and_model: vec4f,
    // Seven bits each of openness, roughness and translucency, then the species.
    @location(2) material: u32,
}

fn surface(shading: Shading) -> Surface {
    let shares = vec3u(127.0 * saturate(vec3f(shading.openness, shading.roughness, shading.translucency)) + 0.5);
    return Surface(
        vec4f(shading.albedo, shading.occlusion),
        vec4f(0.5 + 0.5 * shading.normal, shading.model / LAST_MODEL),
        shares.x | (shares.y << 7u) | (shares.z << 14u) | (shading.species << SPECIES_SHIFT),
    );
}

fn shading_of(stored: Surface) -> Shading {
    let shares = vec3f((vec3u(stored.material) >> vec3u(0u, 7u, 14u)) & vec3u(127u)) / 127.0;
    return Shading(
        stored.albedo_and_occlusion.rgb,
        normalize(2.0 * stored.normal_and_model.xyz - 1.0),
        round(LAST_MODEL * stored.normal_and_model.w),
        stored.albedo_and_occlusion.a,
        shares.x,
        shares.y,
        shares.z,
        stored.material >> SPECIES_SHIFT,
    );
}
