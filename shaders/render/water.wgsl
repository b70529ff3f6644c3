// Streams and lakes, for `lighting.wgsl`. The numbers are set by eye, and each says what it does to the picture.

@group(3) @binding(2) var water: texture_2d<f32>;

// Noise makes shores wander, so that the field's cells do not show. Dry ground is spared, or it would get puddles.
const SHORE_NOISE = 0.14;
const SHORE_TILE_M = 11.0;
const MIN_NOISY_WETNESS = 0.1;

// From 0 on dry land, through a half at the shore, to 1 where it is deep.
fn wetness_at(point_m: vec2f, pixel_m: f32) -> f32 {
    let wetness = field_at(water, land.water_rect, point_m, 0.0);
    let noise = detail_at(point_m, SHORE_TILE_M, pixel_m).noise - 0.5;
    return wetness + select(0.0, SHORE_NOISE * noise, wetness > MIN_NOISY_WETNESS);
}

// The wetness over which the water's surface fades in.
const SHORE_WETNESS = vec2f(0.42, 0.48);
// In a hard frost water is hidden, and the snow lies over it.
const THAW_C = vec2f(-4.0, -1.0);

fn open_water_share(wetness: f32, elevation_m: f32) -> f32 {
    return ramp(SHORE_WETNESS, wetness) * ramp(THAW_C, scene.day_c - scene.lapse_c_per_m * elevation_m);
}

// The two noises of the ripples have unlike tiles and are offset, so that they form no grid.
const RIPPLE_TILES_M = vec2f(4.0, 5.3);
const RIPPLE_OFFSET_M = 1.7;
// The ripples' slope on still water, what rapids add to it, and the sines of the slopes that make rapids.
const RIPPLE_SLOPE = vec2f(0.07, 0.5);
const RAPID_SINES = vec2f(0.0, 0.3);
// The surface is more level than its bed.
const BED_SLOPE_SHARE = 0.3;
// The bed shows dimly through the shallows, and not at all where it is deep.
const SHALLOW_TRANSMITTANCE = 0.6;
const DEEP_ALBEDO = vec3f(0.012, 0.04, 0.045);
const DEEP_WETNESS = vec2f(0.42, 0.75);
// Schlick's approximation, as a base and a gain. The base is above water's 0.02, so that it shows from overhead.
const FRESNEL = vec2f(0.07, 0.8);
// Low down, and among trees, it mirrors dark land and not the sky. Ripples fray that border.
const MIRRORED_LAND_ALBEDO = vec3f(0.03, 0.045, 0.025);
const MIRRORED_SKY_RAY_Z = vec2f(-0.05, 0.22);
const SKYLINE_FRAYING = 0.15;
// Phong's highlight, about 4 degrees in radius.
const GLINT_GAIN = 2.0;
const GLINT_EXPONENT = 300.0;
// Foam grows with the slope. It lies where the sum of the ripples, a fine pattern and a broad noise is low.
const FOAM_SINES = vec2f(0.04, 0.6);
const FOAM_EDGES = vec2f(0.75, 0.3);
const FOAM_TILES_M = vec2f(1.6, 70.0);
const FOAM_WEIGHTS = vec2f(0.9, 1.6);
const FOAM_ALBEDO = vec3f(0.36, 0.43, 0.47);
const FOAM_OPACITY = 0.8;

// `bed` is the radiance of the ground beneath, and `irradiance` what falls on it.
fn water_radiance(
    bed: vec3f,
    irradiance: vec3f,
    sun: vec3f,
    openness: f32,
    wetness: f32,
    point_m: vec2f,
    bed_normal: vec3f,
    ray: vec3f,
    pixel_m: f32,
) -> vec3f {
    let ripples = vec2f(
        detail_at(point_m, RIPPLE_TILES_M.x, pixel_m).noise,
        detail_at(point_m.yx + RIPPLE_OFFSET_M, RIPPLE_TILES_M.y, pixel_m).noise,
    ) - 0.5;
    let rapids = ramp(RAPID_SINES, length(bed_normal.xy));
    let slope = BED_SLOPE_SHARE * bed_normal.xy + (RIPPLE_SLOPE.x + RIPPLE_SLOPE.y * rapids) * ripples;
    let normal = normalize(vec3f(slope, 1.0));
    let refraction = mix(SHALLOW_TRANSMITTANCE * bed, DEEP_ALBEDO * irradiance, ramp(DEEP_WETNESS, wetness));

    let mirrored = reflect(ray, normal);
    let grazing = 1.0 - saturate(dot(-ray, normal));
    let fresnel = FRESNEL.x + FRESNEL.y * grazing * grazing * grazing * grazing * grazing;
    let sky_share = openness * ramp(MIRRORED_SKY_RAY_Z, mirrored.z + SKYLINE_FRAYING * ripples.x);
    let reflection = mix(MIRRORED_LAND_ALBEDO * scene.sunlight, sky_radiance(vec3f(mirrored.xy, abs(mirrored.z))), sky_share);
    let glint = GLINT_GAIN * sun * pow(saturate(dot(mirrored, scene.sun)), GLINT_EXPONENT);

    let foam_noise = 0.5 + ripples.y
        + FOAM_WEIGHTS.x * (detail_at(point_m, FOAM_TILES_M.x, pixel_m).litter - 0.5)
        + FOAM_WEIGHTS.y * (detail_at(point_m, FOAM_TILES_M.y, pixel_m).noise - 0.5);
    let foam = ramp(FOAM_SINES, length(bed_normal.xy)) * ramp(FOAM_EDGES, foam_noise);
    return mix(mix(refraction, reflection, fresnel) + glint, FOAM_ALBEDO * irradiance, FOAM_OPACITY * foam);
}

// The radiance of a pixel's surface, with any water that lies over it. It may read `lit` and `depths` anywhere.
fn with_water(bed: vec3f, stored: Shading, place: Place) -> vec3f {
    let wetness = select(0.0, wetness_at(place.position_m.xy, place.pixel_m), stored.model == GROUND);
    if wetness <= SHORE_WETNESS.x {
        return bed;
    }
    let sun = sunlight_at(place, vec3f(0.0, 0.0, 1.0), false);
    let irradiance = sun * saturate(scene.sun.z) + scene.skylight;
    let wet = water_radiance(bed, irradiance, sun, 1.0, wetness, place.position_m.xy, stored.normal, place.ray, place.pixel_m);
    return mix(bed, wet, open_water_share(wetness, place.position_m.z));
}
