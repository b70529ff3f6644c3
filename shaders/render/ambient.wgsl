// Indirect light, from the sky and from the leaves and the ground: the light volume of `light_volume/`, for `lighting.wgsl`.

struct Volume {
    // Of the coarse grid and the fine: the origin, 1 / the side, and the elevation from which its ground counts.
    grids: array<vec4f, 2>,
    // The distances from the eye between which the grids fade out. They are 0 if there are none.
    fade_m: vec2f,
    height_m: f32,
    layers: f32,
    // The radiance of level ground in the open.
    open_ground_light: vec3f,
}

@group(0) @binding(12) var<uniform> volume: Volume;
@group(0) @binding(13) var probes: texture_3d<f32>;

// The light at a point, as the first two bands of spherical harmonics.
struct Ambient {
    // The share of the sky in sight, weighted by direction, and in w its plain mean.
    sky: vec4f,
    scattered: vec3f,
    // Its mean direction, of a length up to 1.
    scattered_from: vec3f,
}

// Beyond the grids, leaves are taken to send back this share of the light on open ground: most at the edge of a shadow,
// and this share of that in the deepest.
const FAR_CROWN_GLOW = vec3f(0.25, 0.33, 0.14);
const FAR_SHADE_GLOW = 0.3;

fn ambient_from_openness(openness: f32) -> Ambient {
    let crowns = FAR_CROWN_GLOW * dot(volume.open_ground_light, LUMINANCE) * mix(FAR_SHADE_GLOW, 1.0, openness);
    let ground = openness * openness;
    return Ambient(
        openness * vec4f(0.0, 0.0, 0.25, 0.5),
        mix(crowns, 0.5 * volume.open_ground_light, ground),
        vec3f(0.0, 0.0, -0.5 * ground),
    );
}

// A grid fades out over these shares of its side from its middle.
const GRID_EDGES = vec2f(0.4, 0.49);

fn grid_weight(rect: vec4f, point_m: vec2f) -> f32 {
    let away = abs((point_m - rect.xy) * rect.z - 0.5);
    return 1.0 - ramp(GRID_EDGES, max(away.x, away.y));
}

// A surface looks this many layers along its normal, since the leaves behind it do not shade it.
const LOOK_AHEAD_LAYERS = 0.4;

// Where the two grids blend, `noise` picks one, which spares the other's fetches.
fn ambient_at(place: Place, normal: vec3f, openness: f32, noise: f32) -> Ambient {
    let far = ambient_from_openness(openness);
    if place.distance_m >= volume.fade_m.y {
        return far;
    }
    let at_m = place.position_m + normal * LOOK_AHEAD_LAYERS * volume.height_m / volume.layers;
    let weight = grid_weight(volume.grids[0], at_m.xy) * (1.0 - ramp(volume.fade_m, place.distance_m));
    let is_fine = noise < grid_weight(volume.grids[1], at_m.xy);
    let rect = select(volume.grids[0], volume.grids[1], is_fine);
    let within = (at_m.xy - rect.xy) * rect.z;
    let uv = vec2f(within.x, 0.5 * (within.y + f32(is_fine)));
    let ground_m = rect.w + textureSampleLevel(probes, clamping, vec3f(uv, 0.5), 0.0).a;
    let half_layer = 0.5 / volume.layers;
    let w = clamp((at_m.z - ground_m) / volume.height_m, half_layer, 1.0 - half_layer) / 3.0;
    return Ambient(
        mix(far.sky, textureSampleLevel(probes, clamping, vec3f(uv, w), 0.0), weight),
        mix(far.scattered, textureSampleLevel(probes, clamping, vec3f(uv, w + 1.0 / 3.0), 0.0).rgb, weight),
        mix(far.scattered_from, textureSampleLevel(probes, clamping, vec3f(uv, w + 2.0 / 3.0), 0.0).xyz, weight),
    );
}

fn sky_share(ambient: Ambient, normal: vec3f) -> f32 {
    return max(ambient.sky.w + 2.0 * dot(ambient.sky.xyz, normal), 0.0);
}

// Two bands ring where light comes from one side. No face gets less than this share of the mean scattered light.
const MIN_SCATTERED_SHARE = 0.1;

// The irradiance over pi on a face. `sky` is the radiance of the sky that it sees.
fn ambient_on(ambient: Ambient, normal: vec3f, sky: vec3f) -> vec3f {
    let scattered = max(1.0 + 2.0 * dot(ambient.scattered_from, normal), MIN_SCATTERED_SHARE);
    return sky * sky_share(ambient, normal) + ambient.scattered * scattered;
}
