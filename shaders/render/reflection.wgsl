// What water shows of the rest of the picture, for `water.wgsl`: reflections, and its bed through the ripples.

// The march crosses the picture in this many steps, which start short, and then halves the last one this many times.
const MIRROR_STEPS = 14;
const MIRROR_HALVINGS = 4;
// What lies nearer than this share of the ray's own depth stands before it, and is not what it meets.
const MIRROR_THICKNESS = 0.55;
// An image is smeared over this share of its distance from the water, each way, in this many taps.
const MIRROR_SMEAR = 0.11;
const MIRROR_TAPS = 5.0;
// Air hides what is mirrored over about this distance.
const MIRROR_HAZE_M = 15000.0;
// What stands in for crowns that are out of the picture.
const MIRRORED_CROWNS_ALBEDO = vec3f(0.012, 0.018, 0.008);

// A vector from the eye as device coordinates times its depth, and that depth.
fn picture_clip(from_eye_m: vec3f) -> vec3f {
    let axis = cross(scene.up, scene.right);
    let depth_m = dot(from_eye_m, axis) / dot(scene.forward, axis);
    let across_m = from_eye_m - depth_m * scene.forward;
    return vec3f(
        dot(across_m, scene.right) / dot(scene.right, scene.right),
        dot(across_m, scene.up) / dot(scene.up, scene.up),
        depth_m,
    );
}

fn picture_pixel(ndc: vec2f) -> vec2i {
    let size = vec2f(textureDimensions(depths));
    return vec2i(clamp((0.5 + vec2f(0.5, -0.5) * ndc) * size, vec2f(0.0), size - 1.0));
}

// The light that comes to `top` against the direction `mirrored`. It marches through the depth buffer (McGuire and
// Mara 2014), and falls back on the sky.
fn reflection_of(top: Place, mirrored: vec3f, openness: f32) -> vec3f {
    // The ray as a line in device coordinates and reversed depth, to its vanishing point or to the picture's top.
    let near = picture_clip(top.distance_m * top.ray);
    let along = picture_clip(mirrored);
    let start = vec3f(near.xy, scene.near_m) / near.z;
    var line = vec3f(along.xy / max(along.z, 1e-3), 0.0) - start;
    let reach = min((1.0 - start.y * sign(line.y)) / max(abs(line.y), 1e-6), 1.0);
    line *= reach;

    let shift = fract(scene.filter_angle_rad / TAU + dot(vec2f(top.pixel), vec2f(0.7548777, 0.5698403)));
    var before = 0.0;
    var after = 1.0;
    var halvings = -1;
    for (var step = 0; halvings < MIRROR_HALVINGS && (step < MIRROR_STEPS || halvings >= 0); step++) {
        let even = (f32(step) + shift) / f32(MIRROR_STEPS);
        let share = select(even * (0.15 + 0.85 * even), 0.5 * (before + after), halvings >= 0);
        let at = start + share * line;
        let depth = textureLoad(depths, picture_pixel(at.xy), 0);
        let is_hit = depth > at.z && MIRROR_THICKNESS * depth < start.z + before * line.z;
        after = select(after, share, is_hit);
        before = select(share, before, is_hit);
        halvings += i32(is_hit || halvings >= 0);
    }
    let pixel = picture_pixel(start.xy + after * line.xy);
    let depth = textureLoad(depths, pixel, 0);
    let sky = sky_radiance(vec3f(mirrored.xy, abs(mirrored.z)));
    // A ray that leaves the picture over land most likely meets more of the same, unless it has far still to climb.
    let trust = select(ramp(vec2f(0.25, 0.8), reach) * f32(MIRROR_THICKNESS * depth < start.z), 1.0, halvings >= 0);
    let unseen = mix(MIRRORED_CROWNS_ALBEDO * (scene.sunlight + scene.skylight), sky, ramp(vec2f(0.0, 0.8), openness));
    // Ripples too fine to draw smear the image up and down. The lit picture's alpha is 0 in the sky.
    let smear = MIRROR_SMEAR * after * line.y;
    var image = vec4f(0.0);
    for (var tap = 0.0; tap < MIRROR_TAPS; tap += 1.0) {
        let offset = vec2f(0.0, smear * (2.0 * (tap + shift) / MIRROR_TAPS - 1.0));
        image += textureLoad(lit, picture_pixel(start.xy + after * line.xy + offset), 0) / MIRROR_TAPS;
    }
    let clearness = select(1.0, exp(-scene.near_m / (max(depth, 1e-12) * MIRROR_HAZE_M)), depth > 0.0);
    let seen = sky + clearness * (image.rgb - image.a * sky);
    return mix(unseen, seen, trust);
}

// Light bends by a quarter of the surface's tilt.
const REFRACTION = 0.25;

// `tilt_px` is the ripples' slope times the depth, in pixels.
fn refracted_bed(bed: vec3f, place: Place, tilt_px: vec2f) -> vec3f {
    let pixel = clamp(place.pixel + vec2i(REFRACTION * tilt_px), vec2i(0), vec2i(textureDimensions(depths)) - 1);
    // What stands before the water must not smear into it.
    let is_bed = abs(textureLoad(depths, pixel, 0) / textureLoad(depths, place.pixel, 0) - 1.0) < 0.05;
    return select(bed, textureLoad(lit, pixel, 0).rgb, is_bed);
}
