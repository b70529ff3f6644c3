// Shade that is too fine for the light volume and the shadow maps, found in the depths of the pixels about.

// From the eye, to what a point of the picture shows.
fn seen_at(pixel: vec2f) -> vec3f {
    let size = vec2f(textureDimensions(depths));
    let whole = clamp(floor(pixel), vec2f(0.0), size - 1.0);
    let ndc = (whole + 0.5) / size * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0);
    let depth = max(textureLoad(depths, vec2i(whole), 0), 1e-7);
    return (scene.forward + ndc.x * scene.right + ndc.y * scene.up) * (scene.near_m / depth);
}

// The search reaches about a cell of the light volume, within these bounds in pixels.
const OCCLUSION_REACH_M = 0.9;
const OCCLUSION_REACH_PX = vec2f(14.0, 70.0);
const OCCLUSION_STEPS = 4u;
// What a pixel shows is taken to be this share of its distance from the shaded point thick, so that light passes
// behind a leaf.
const OCCLUDER_THICKNESS = 1.1;
// The sine of the elevation under which nothing occludes, so that a surface does not shade itself.
const OCCLUSION_BIAS = 0.12;

// At an outline the normal is turned this far toward the eye, or the surface would hide itself.
const MIN_FACING = 0.15;

// Where a direction lies across the half circle about a normal, from 0 to 32. Equal steps hold equal irradiance.
fn sector(toward: vec3f, normal: vec3f, tangent: vec3f) -> u32 {
    let across = dot(toward, tangent);
    return u32(16.5 + 16.0 * select(sign(across), across, dot(toward, normal) > OCCLUSION_BIAS));
}

// Ground-truth ambient occlusion (Jimenez et al. 2016) with a visibility bitmask (Therrien et al. 2023), in one slice
// of the hemisphere. The samples of a picture turn the slice.
fn ambient_occlusion(place: Place, normal: vec3f, noise: vec2f) -> f32 {
    let pixel_m = place.distance_m * scene.pixel_rad;
    let reach_px = clamp(OCCLUSION_REACH_M / pixel_m, OCCLUSION_REACH_PX.x, OCCLUSION_REACH_PX.y);
    let heading = vec2f(cos(0.5 * TAU * noise.x), sin(0.5 * TAU * noise.x));
    let axis = normalize(cross(heading.x * normalize(scene.right) - heading.y * normalize(scene.up), place.ray));
    let in_slice = normalize(normal - axis * dot(normal, axis) - max(dot(normal, place.ray) + MIN_FACING, 0.0) * place.ray);
    let tangent = cross(axis, in_slice);
    let from_eye_m = place.distance_m * place.ray;
    var hidden = 0u;
    for (var step = 0u; step < 2u * OCCLUSION_STEPS; step++) {
        let share = (f32(step) + noise.y) / f32(2u * OCCLUSION_STEPS);
        let offset_px = heading * (1.5 + share * share * reach_px) * select(1.0, -1.0, (step & 1u) == 1u);
        let front_m = seen_at(vec2f(place.pixel) + 0.5 + offset_px) - from_eye_m;
        let distance_m = length(front_m);
        let front = sector(front_m / distance_m, in_slice, tangent);
        let back = sector(normalize(front_m + place.ray * OCCLUDER_THICKNESS * distance_m), in_slice, tangent);
        let span = ((1u << min(max(front, back) - min(front, back), 31u)) - 1u) << min(min(front, back), 31u);
        hidden |= select(0u, span, distance_m < 1.5 * reach_px * pixel_m);
    }
    return 1.0 - f32(countOneBits(hidden)) / 32.0;
}

// The ray toward the sun is followed for this many pixels, but no further than this.
const CONTACT_REACH_PX = 26.0;
const CONTACT_REACH_M = 0.35;
const CONTACT_STEPS = 4u;
// A pixel shades what lies between these many pixels' widths behind it, and this much more.
const CONTACT_DEPTH_PX = vec2f(2.0, 7.0);
const CONTACT_DEPTH_M = 0.03;

// The share of the sun that blades, stones and leaves close by let through.
fn contact_shadow(place: Place, normal: vec3f, noise: f32) -> f32 {
    let pixel_m = place.distance_m * scene.pixel_rad;
    let reach_m = min(CONTACT_REACH_PX * pixel_m, CONTACT_REACH_M);
    let axis = normalize(cross(scene.up, scene.right));
    let size = vec2f(textureDimensions(depths));
    let start_m = place.distance_m * place.ray + normal * pixel_m;
    var lit = 1.0;
    for (var step = 0u; step < CONTACT_STEPS; step++) {
        let at_m = start_m + scene.sun * (2.0 * pixel_m + reach_m * (f32(step) + noise) / f32(CONTACT_STEPS));
        let depth_m = abs(dot(at_m, axis));
        let on_plane = at_m / depth_m - scene.forward;
        let ndc = vec2f(dot(on_plane, scene.right) / dot(scene.right, scene.right), dot(on_plane, scene.up) / dot(scene.up, scene.up));
        let pixel = clamp((ndc * vec2f(0.5, -0.5) + 0.5) * size, vec2f(0.0), size - 1.0);
        let behind_m = depth_m - scene.near_m / max(textureLoad(depths, vec2i(pixel), 0), 1e-7);
        let slack_m = CONTACT_DEPTH_PX * place.pixel_m;
        lit = select(lit, 0.0, behind_m > slack_m.x && behind_m < slack_m.y + CONTACT_DEPTH_M);
    }
    return lit;
}
