// Lights each pixel of the G-buffer, lays water and air over it, and develops the result.

@group(0) @binding(6) var shadows: texture_depth_2d_array;
@group(0) @binding(7) var comparing: sampler_comparison;

// Biases against shadow acne, in texels. A card's normal is not its plane's, so a card moves toward the sun alone.
const NORMAL_BIAS_TEXELS = 1.5;
const CARD_BIAS_TEXELS = 3.0;
// Just under a half, so that the filter stays within its cascade.
const CASCADE_HALF_EXTENT = 0.497;
// The sun's disc blurs a shadow by some centimetres.
const PENUMBRA_M = 0.03;

// The share of the sun that plants and obstacles let through.
fn sun_visibility(from_eye_m: vec3f, normal: vec3f, is_card: bool) -> f32 {
    var at = vec3f(0.5, 0.5, -1.0);
    var layer = 0u;
    var radius = 0.0;
    for (var cascade = scene.cascade_count; cascade > 0u; cascade--) {
        let texel_m = scene.cascade_texels_m[cascade - 1u];
        let bias = select(NORMAL_BIAS_TEXELS * normal + scene.sun, CARD_BIAS_TEXELS * scene.sun, is_card);
        let in_cascade = (scene.cascades[cascade - 1u] * vec4f(from_eye_m + texel_m * bias, 1.0)).xyz;
        if all(abs(in_cascade.xy - 0.5) < vec2f(CASCADE_HALF_EXTENT)) {
            at = in_cascade;
            layer = cascade - 1u;
            radius = (0.5 + PENUMBRA_M / texel_m) / f32(textureDimensions(shadows).x);
        }
    }
    let offset = vec2f(cos(scene.filter_angle_rad), sin(scene.filter_angle_rad)) * radius;
    let depth = min(at.z, 1.0);
    return 0.5 * (textureSampleCompareLevel(shadows, comparing, at.xy + offset, layer, depth)
        + textureSampleCompareLevel(shadows, comparing, at.xy - offset, layer, depth));
}

// The direct sun at a place, past clouds, hills and plants.
fn sunlight_at(place: Place, normal: vec3f, is_thin: bool) -> vec3f {
    let past_plants = sun_visibility(place.distance_m * place.ray, normal, is_thin);
    return scene.sunlight * terrain_light(place).x * sun_under_clouds(place) * past_plants;
}

@fragment
fn light(in: FullscreenVertex) -> @location(0) vec4f {
    var shading = shading_at(vec2i(in.pixel.xy));
    let geometric = shading.normal;
    let place = place_at(in, geometric);
    if place.distance_m >= SKY_M {
        return vec4f(0.0);
    }
    if shading.model <= GRASS {
        shading = with_ground(shading, place);
    }
    shading = with_land(shading, geometric, place);
    let is_thin = shading.model == LEAF || shading.model == GRASS;
    let normal = select(shading.normal, faceForward(shading.normal, place.ray, shading.normal), is_thin);
    let facing = dot(normal, scene.sun);
    let through = select(0.0, shading.translucency, is_thin) * vec3f(1.1, 1.1, 0.5);
    let direct = sunlight_at(place, geometric, is_thin) * (saturate(facing) + through * saturate(-facing));
    let ambient = (sky_ambient(normal) * (0.6 + 0.4 * normal.z) + 0.04 * scene.sunlight) * (1.0 + 0.5 * through)
        * (0.25 + 0.75 * shading.openness) * shading.occlusion * terrain_light(place).y;
    var radiance = shading.albedo * (direct + ambient);
    if is_on_terrain(place.position_m) {
        radiance = with_drapes(radiance, place.position_m.xy, 0.65 * (direct + ambient) + 0.2 * scene.sunlight);
    }
    return vec4f(radiance, 1.0);
}

@fragment
fn finish(in: FullscreenVertex) -> @location(0) vec4f {
    let shading = shading_at(vec2i(in.pixel.xy));
    let place = place_at(in, shading.normal);
    var radiance = textureLoad(lit, place.pixel, 0).rgb;
    if place.distance_m < SKY_M {
        radiance = with_water(radiance, shading, place);
    }
    return vec4f(through_air(radiance, place), 1.0);
}

@fragment
fn develop(in: FullscreenVertex) -> @location(0) vec4f {
    let exposure = 1.7 / (dot(scene.sunlight * saturate(scene.sun.z) + scene.skylight, LUMINANCE) + 0.02);
    return vec4f(tone_map(exposure * textureLoad(lit, vec2i(in.pixel.xy), 0).rgb), 1.0);
}
