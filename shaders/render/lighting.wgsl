// Lights each pixel of the G-buffer with the sun and the sky, adds haze, and tone-maps the result.
//
// Numbers with no source are set by eye, and each says what it does to the picture.

@group(0) @binding(1) var albedos: texture_2d<f32>;
@group(0) @binding(2) var normals: texture_2d<f32>;
@group(0) @binding(3) var depths: texture_depth_2d;
@group(0) @binding(4) var shadows: texture_depth_2d_array;
@group(0) @binding(5) var comparing: sampler_comparison;
// How much sun the terrain lets reach each place, and how concave the place is.
@group(0) @binding(6) var terrain_shading: texture_2d<f32>;
@group(0) @binding(7) var ground_light: texture_2d<f32>;
@group(0) @binding(8) var detail: texture_2d<f32>;
@group(0) @binding(9) var repeating: sampler;
@group(0) @binding(10) var clamping: sampler;
// The output of `clouds.wgsl`.
@group(0) @binding(19) var cloud_buffer: texture_2d<u32>;

// The channels of the detail texture, each from 0 to 1.
struct Detail {
    grass: f32,
    litter: f32,
    rock: f32,
    noise: f32,
}

// As in meshing's `ground.rs`.
const DETAIL_TEXELS = 512.0;

fn detail_at(point_m: vec2f, tile_m: f32, pixel_m: f32) -> Detail {
    let texel = textureSampleLevel(detail, repeating, point_m / tile_m, log2(pixel_m * DETAIL_TEXELS / tile_m));
    return Detail(texel.r, texel.g, texel.b, texel.a);
}

// A field's value from 0 to 1, or `absent` where it has none. Its rect is its origin and 1 / its size.
fn field_at(field: texture_2d<f32>, rect: vec4f, point_m: vec2f, absent: f32) -> f32 {
    if rect.z == 0.0 {
        return absent;
    }
    let uv = (point_m - rect.xy) * rect.zw;
    // A byte of 0 is no data. The rect is taken a hair wider, so that its very edge is inside.
    let byte = 255.0 * textureSampleLevel(field, clamping, uv, 0.0).r;
    return select(absent, saturate((byte - 1.0) / 254.0), byte > 0.5 && all(abs(uv - 0.5) < vec2f(0.501)));
}

// With no weather simulated, a flat layer of noise stands in for clouds. It curves down, and so meets the horizon.
const FLAT_CLOUD_HEIGHT_M = 2500.0;
const FLAT_CLOUD_CURVATURE = 0.12;
// Its two noises, each as a tile's side and a blur. The broad one is stretched into streets.
const FLAT_CLOUD_BROAD_M = vec2f(26000.0, 30.0);
const FLAT_CLOUD_FINE_M = vec2f(5200.0, 10.0);
const FLAT_CLOUD_STRETCH = vec2f(1.0, 1.6);
const FLAT_CLOUD_FRAYING = 0.35;
// The noise at which cloud begins and is full. It begins sooner in a moist climate.
const FLAT_CLOUD_EDGES = vec2f(0.6, 0.8);
const FLAT_CLOUD_BY_MOISTURE = 0.08;
// It fades toward the horizon, where its texture would alias.
const FLAT_CLOUD_RAY_Z = vec2f(0.0, 0.15);
// Its light, as shares of the horizon's and the sun's.
const FLAT_CLOUD_LIGHT = vec2f(0.7, 0.42);
const FLAT_CLOUD_OPACITY = 0.85;
// The cosines of 1 and 0.6 degrees. The disc is larger than life, and just bright enough to be white.
const SUN_DISC_COSINES = vec2f(0.99985, 0.99995);
const SUN_DISC_GAIN = 6.0;
// Below the horizon the haze darkens into a backdrop for the terrain.
const BACKDROP_BRIGHTNESS = 0.22;
const BACKDROP_RAY_DOWN = vec2f(0.0, 0.55);

fn sky(ray: vec3f) -> vec3f {
    let overhead_m = ray.xy * FLAT_CLOUD_HEIGHT_M / (max(ray.z, 0.0) + FLAT_CLOUD_CURVATURE);
    let broad = detail_at(overhead_m * FLAT_CLOUD_STRETCH, FLAT_CLOUD_BROAD_M.x, FLAT_CLOUD_BROAD_M.y).noise;
    let fine = detail_at(overhead_m, FLAT_CLOUD_FINE_M.x, FLAT_CLOUD_FINE_M.y).noise;
    let begins = FLAT_CLOUD_EDGES.x - FLAT_CLOUD_BY_MOISTURE * scene.year_moisture;
    let cloud = smoothstep(begins, FLAT_CLOUD_EDGES.y, broad + FLAT_CLOUD_FRAYING * (fine - 0.5))
        * ramp(FLAT_CLOUD_RAY_Z, ray.z) * f32(scene.weather == NO_WEATHER);
    let cloud_light = FLAT_CLOUD_LIGHT.x * scene.horizon + FLAT_CLOUD_LIGHT.y * scene.sunlight;
    let disc = ramp(SUN_DISC_COSINES, dot(ray, scene.sun)) * SUN_DISC_GAIN;
    let backdrop = mix(1.0, BACKDROP_BRIGHTNESS, ramp(BACKDROP_RAY_DOWN, -ray.z));
    return mix(clear_sky(ray) + scene.sunlight * disc, cloud_light, FLAT_CLOUD_OPACITY * cloud) * backdrop;
}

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

// A filmic curve, as the ratio of two quadratics. Its toe is shallow, so that shade under crowns keeps its detail.
const TONE_NUMERATOR = vec2f(2.5, 0.24);
const TONE_DENOMINATOR = vec3f(2.42, 0.85, 0.27);

fn tone_map(radiance: vec3f) -> vec3f {
    let x = radiance * scene.exposure;
    let numerator = x * (TONE_NUMERATOR.x * x + TONE_NUMERATOR.y);
    let mapped = saturate(numerator / (x * (TONE_DENOMINATOR.x * x + TONE_DENOMINATOR.y) + TONE_DENOMINATOR.z));
    // sRGB's transfer function.
    return select(1.055 * pow(mapped, vec3f(1.0 / 2.4)) - 0.055, 12.92 * mapped, mapped < vec3f(0.0031308));
}

// Wrapped diffuse light, as a base and a gain: a card stands for leaves at many angles, so it has no dark side.
const LEAF_WRAP = vec2f(0.22, 0.68);
// Light that has passed through a leaf is yellow. A little does at any angle, and most against the sun.
const TRANSMISSION_TINT = vec3f(1.15, 1.1, 0.45);
const TRANSMISSION = vec2f(0.05, 0.6);
const BACKLIGHT_WRAP = vec2f(0.4, 0.6);

// The share of the sunlight on a surface that its albedo then scales.
fn direct_response(normal: vec3f, ray: vec3f, is_card: bool) -> vec3f {
    let facing = dot(normal, scene.sun);
    let backlight = saturate(BACKLIGHT_WRAP.x + BACKLIGHT_WRAP.y * dot(ray, scene.sun));
    let transmitted = TRANSMISSION_TINT * (TRANSMISSION.x + TRANSMISSION.y * backlight * backlight);
    return select(vec3f(saturate(facing)), saturate(LEAF_WRAP.x + LEAF_WRAP.y * facing) + transmitted, is_card);
}

// The shares of the zenith, the horizon and the sun in the sky's light. The sun's keeps shade from being too blue.
const SKY_MIX = vec3f(0.45, 0.5, 0.08);
// Each is a base and a gain that sum to 1, so that neither undersides nor the deepest shade are black.
const SKY_BY_NORMAL = vec2f(0.62, 0.38);
const SKY_BY_OPENNESS = vec2f(0.16, 0.84);

// `scattered_sun` is the share of the sun that clouds turn into diffuse light.
fn sky_irradiance(normal: vec3f, openness: f32, scattered_sun: f32) -> vec3f {
    return (SKY_MIX.x * scene.zenith + SKY_MIX.y * scene.horizon + (SKY_MIX.z + scattered_sun) * scene.sunlight)
        * (SKY_BY_NORMAL.x + SKY_BY_NORMAL.y * normal.z)
        * (SKY_BY_OPENNESS.x + SKY_BY_OPENNESS.y * openness);
}

// Sunlight that has bounced off the ground and through the crowns, and so is olive. It lasts until the sun has set.
const BOUNCE_ALBEDO = vec3f(0.115, 0.115, 0.065);
const BOUNCE_AT_SUNSET = 0.1;
const BOUNCE_BY_OPENNESS = vec2f(0.45, 0.55);
// Undersides get this much more of it, and tops this much less.
const BOUNCE_FROM_BELOW = 0.3;

fn bounce_irradiance(normal: vec3f, openness: f32, sun_share: f32) -> vec3f {
    return scene.sunlight * sun_share * saturate(scene.sun.z + BOUNCE_AT_SUNSET) * BOUNCE_ALBEDO
        * (BOUNCE_BY_OPENNESS.x + BOUNCE_BY_OPENNESS.y * openness)
        * (1.0 - BOUNCE_FROM_BELOW * normal.z);
}

// A waxy leaf mirrors a little of the sun and the sky, which pales it. The sun's share is a base and a highlight.
const SHEEN_OF_SUN = vec2f(0.005, 0.025);
const SHEEN_OF_SKY = 0.012;

// Blinn-Phong, with an exponent of 16.
fn leaf_sheen(normal: vec3f, ray: vec3f, sun: vec3f, skylight: vec3f) -> vec3f {
    let cosine = saturate(dot(normal, normalize(scene.sun - ray)));
    let cosine_8 = cosine * cosine * cosine * cosine * cosine * cosine * cosine * cosine;
    return sun * (SHEEN_OF_SUN.x + SHEEN_OF_SUN.y * cosine_8 * cosine_8) + SHEEN_OF_SKY * skylight;
}

// Just under a half, which leaves out the terrain's cut sides. They take neither its shadows nor a drape.
const TERRAIN_HALF_EXTENT = 0.4995;
// At a grazing angle textures are blurred by five times at most.
const MIN_VIEW_COSINE = 0.04;
// A drape's light: this share of the real light, and this share of the sun's and the horizon's whatever the shade.
const DRAPE_LIGHT = vec2f(0.65, 0.2);
// Haze scatters blue most, and has the colour of the sky a little above the horizon.
const HAZE_BY_CHANNEL = vec3f(0.75, 0.95, 1.35);
const HAZE_RAY_Z = 0.1;

@fragment
fn light(in: FullscreenVertex) -> @location(0) vec4f {
    let pixel = vec2i(in.pixel.xy);
    let unit_depth_m = scene.forward + in.ndc.x * scene.right + in.ndc.y * scene.up;
    let ray = normalize(unit_depth_m);
    let depth = textureLoad(depths, pixel, 0);
    // The light that clouds add along the ray, and their transmittance.
    var clouds = vec4f(0.0, 0.0, 0.0, 1.0);
    // The direct and the scattered share of the sun beneath them.
    var under_clouds = vec2f(1.0, 0.0);
    if scene.weather == CLOUDY_SKY {
        let packed = textureLoad(cloud_buffer, pixel, 0);
        clouds = vec4f(unpack2x16float(packed.x), unpack2x16float(packed.y));
        under_clouds = unpack2x16float(packed.z);
    }
    if depth == 0.0 {
        return vec4f(tone_map(clouds.rgb + clouds.a * sky(ray)), 1.0);
    }
    let from_eye_m = unit_depth_m * (scene.near_m / depth);
    let distance_m = length(from_eye_m);
    let position_m = scene.eye_m + from_eye_m;
    let albedo_and_openness = textureLoad(albedos, pixel, 0);
    let normal_and_model = textureLoad(normals, pixel, 0);
    let normal = normalize(2.0 * normal_and_model.xyz - 1.0);
    let model = round(LAST_MODEL * normal_and_model.w);
    let is_on_terrain = all(abs(position_m.xy * scene.terrain_scale - 0.5) < vec2f(TERRAIN_HALF_EXTENT));
    let terrain = textureSampleLevel(terrain_shading, clamping, position_m.xy * scene.terrain_scale, 0.0);

    var albedo = albedo_and_openness.rgb;
    var openness = albedo_and_openness.a;
    var wetness = 0.0;
    let pixel_m = distance_m * scene.pixel_rad * inverseSqrt(max(abs(dot(normal, ray)), MIN_VIEW_COSINE));
    if model <= GRASS {
        wetness = select(0.0, wetness_at(position_m.xy, pixel_m), model == GROUND);
        let sqrt_light = sqrt_ground_light(position_m.xy);
        let ground = ground_at(position_m, normal, pixel_m, 2.0 * terrain.g - 1.0);
        albedo *= 2.0 * ground_albedo(ground, sqrt_light * sqrt_light, wetness, model == GRASS);
        openness *= sqrt_light;
    }

    let sun_share = select(terrain.r, 1.0, model == OPAQUE && !is_on_terrain) * under_clouds.x;
    let is_card = model == LEAF || model == GRASS;
    let sun = scene.sunlight * sun_share * sun_visibility(from_eye_m, normal, is_card);
    let skylight = sky_irradiance(normal, openness, under_clouds.y);
    let irradiance = sun * direct_response(normal, ray, is_card) + skylight;
    var radiance = albedo * (irradiance + bounce_irradiance(normal, openness, sun_share));
    radiance += select(0.0, 1.0, model == LEAF) * leaf_sheen(normal, ray, sun, skylight);
    if wetness > SHORE_WETNESS.x {
        let wet = water_radiance(radiance, irradiance, sun, openness, wetness, position_m.xy, normal, ray, pixel_m);
        radiance = mix(radiance, wet, open_water_share(wetness, position_m.z));
    }

    if is_on_terrain {
        let flat_light = DRAPE_LIGHT.x * irradiance + DRAPE_LIGHT.y * (scene.sunlight + scene.horizon);
        radiance = with_drapes(radiance, position_m.xy, flat_light);
    }
    let transmittance = exp(-distance_m * scene.haze_per_m * HAZE_BY_CHANNEL);
    let hazy = mix(clear_sky(vec3f(ray.xy, HAZE_RAY_Z)), radiance, transmittance);
    return vec4f(tone_map(clouds.rgb + clouds.a * hazy), 1.0);
}
