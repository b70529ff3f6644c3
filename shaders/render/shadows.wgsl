// The sun's shadow maps, for `lighting.wgsl`.

@group(0) @binding(6) var shadows: texture_depth_2d_array;
@group(0) @binding(7) var comparing: sampler_comparison;

// Biases against shadow acne, in texels. A card's normal is not its plane's, so a card moves toward the sun alone.
const NORMAL_BIAS_TEXELS = 1.5;
const CARD_BIAS_TEXELS = 2.5;
// A cascade fades into the next over these shares of its side from its middle. The filter stays within the rest.
const CASCADE_EDGES = vec2f(0.45, 0.49);
const SUN_RADIUS_RAD = 0.0047;
// The search for what casts the shadow reaches the penumbra of a crown 20 m away.
const SEARCH_M = 0.1;
const SEARCH_TAPS = 4u;
// Where the first taps of the filter disagree, it lies in a penumbra and takes the rest.
const FIRST_TAPS = 5u;
const FILTER_TAPS = 15u;

// Two numbers from 0 to 1 that differ from pixel to pixel, and fill their range evenly over the samples.
fn pixel_noise(pixel: vec2i) -> vec2f {
    // Interleaved gradient noise (Jimenez 2014), and a hash.
    let gradient = 52.982918 * fract(dot(vec2f(pixel), vec2f(0.06711056, 0.00583715)));
    var bits = (u32(pixel.x) * 1597334673u) ^ (u32(pixel.y) * 3812015801u);
    bits = (bits ^ (bits >> 15u)) * 2246822519u;
    let spatial = vec2f(gradient, f32(bits >> 8u) / 16777216.0);
    return fract(fract(spatial) + scene.sample * vec2f(0.618034, 0.4142136));
}

// The share of the sun that plants and obstacles let through. A shadow softens with the distance from what casts it
// (Fernando 2005), which rounds the flecks of sun under a tall crown.
fn sun_visibility(place: Place, normal: vec3f, is_thin: bool) -> f32 {
    let noise = pixel_noise(place.pixel);
    let bias = select(NORMAL_BIAS_TEXELS * normal + scene.sun, CARD_BIAS_TEXELS * scene.sun, is_thin);
    var at = vec3f(0.0);
    var layer = scene.cascade_count;
    var texel_m = 1.0;
    for (var cascade = scene.cascade_count; cascade > 0u; cascade--) {
        let size = scene.cascade_sizes[cascade - 1u];
        let in_cascade = (scene.cascades[cascade - 1u] * vec4f(place.distance_m * place.ray + size.x * bias, 1.0)).xyz;
        let away = abs(in_cascade.xy - 0.5);
        let edge = select(mix(CASCADE_EDGES.x, CASCADE_EDGES.y, noise.y), 0.5, cascade == scene.cascade_count);
        if max(away.x, away.y) < edge {
            at = vec3f(in_cascade.xy * size.y, min(in_cascade.z, 1.0));
            layer = cascade - 1u;
            texel_m = size.x;
        }
    }
    if layer == scene.cascade_count {
        return 1.0;
    }
    // Each tap is turned by the golden angle from the last.
    let turn = mat2x2f(-0.73737, 0.67549, -0.67549, -0.73737);
    var spoke = vec2f(cos(TAU * noise.y), sin(TAU * noise.y)) / f32(textureDimensions(shadows).x);
    var radius_texels = 0.7;
    if texel_m < SEARCH_M {
        var casters = vec2f(0.0);
        for (var tap = 0u; tap < SEARCH_TAPS; tap++) {
            let uv = at.xy + spoke * f32(tap) / f32(SEARCH_TAPS - 1u) * SEARCH_M / texel_m;
            let gap = at.z - textureLoad(shadows, vec2i(uv * vec2f(textureDimensions(shadows))), layer, 0);
            casters += select(vec2f(0.0), vec2f(gap, 1.0), gap > 0.0);
            spoke = turn * spoke;
        }
        radius_texels += min(SUN_RADIUS_RAD * scene.cascade_sizes[layer].z * casters.x / max(casters.y, 1.0), SEARCH_M) / texel_m;
    }
    var lit = 0.0;
    var taps = 0u;
    for (; taps < FILTER_TAPS; taps++) {
        if taps == FIRST_TAPS && (lit == 0.0 || lit == f32(FIRST_TAPS)) {
            break;
        }
        // Each five taps reach from the middle to the rim.
        let ring = f32(taps % FIRST_TAPS) + (f32(taps / FIRST_TAPS) + noise.x) / f32(FILTER_TAPS / FIRST_TAPS);
        let offset = spoke * radius_texels * sqrt(ring / f32(FIRST_TAPS));
        lit += textureSampleCompareLevel(shadows, comparing, at.xy + offset, layer, at.z);
        spoke = turn * spoke;
    }
    return lit / f32(taps);
}

// The direct sun at a place, past clouds, hills and plants.
fn sunlight_at(place: Place, normal: vec3f, is_thin: bool) -> vec3f {
    return scene.sunlight * terrain_light(place).x * sun_under_clouds(place) * sun_visibility(place, normal, is_thin);
}
