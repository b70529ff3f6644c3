// The sky and the air, for `lighting.wgsl`.

// The output of `clouds.wgsl`.
@group(1) @binding(1) var cloud_buffer: texture_2d<u32>;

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

// What a ray that meets nothing sees.
fn sky_radiance(ray: vec3f) -> vec3f {
    let overhead_m = ray.xy * FLAT_CLOUD_HEIGHT_M / (max(ray.z, 0.0) + FLAT_CLOUD_CURVATURE);
    let broad = detail_at(overhead_m * FLAT_CLOUD_STRETCH, FLAT_CLOUD_BROAD_M.x, FLAT_CLOUD_BROAD_M.y).noise;
    let fine = detail_at(overhead_m, FLAT_CLOUD_FINE_M.x, FLAT_CLOUD_FINE_M.y).noise;
    let begins = FLAT_CLOUD_EDGES.x - FLAT_CLOUD_BY_MOISTURE * scene.year_moisture;
    let cloud = smoothstep(begins, FLAT_CLOUD_EDGES.y, broad + FLAT_CLOUD_FRAYING * (fine - 0.5))
        * ramp(FLAT_CLOUD_RAY_Z, ray.z) * f32(atmosphere.weather == NO_WEATHER);
    let cloud_light = FLAT_CLOUD_LIGHT.x * atmosphere.horizon + FLAT_CLOUD_LIGHT.y * scene.sunlight;
    let disc = ramp(SUN_DISC_COSINES, dot(ray, scene.sun)) * SUN_DISC_GAIN;
    let backdrop = mix(1.0, BACKDROP_BRIGHTNESS, ramp(BACKDROP_RAY_DOWN, -ray.z));
    return mix(clear_sky(ray) + scene.sunlight * disc, cloud_light, FLAT_CLOUD_OPACITY * cloud) * backdrop;
}

// The share of `scene.sunlight` that the clouds let reach a place unscattered.
fn sun_under_clouds(place: Place) -> f32 {
    if atmosphere.weather != CLOUDY_SKY {
        return 1.0;
    }
    return unpack2x16float(textureLoad(cloud_buffer, place.pixel, 0).z).x;
}

// The mean radiance of the sky, clouds and all, about a direction of unit length. Straight up it is `scene.skylight`.
fn sky_ambient(direction: vec3f) -> vec3f {
    return mix(0.5 * (atmosphere.horizon + atmosphere.zenith), scene.skylight, saturate(direction.z));
}

// Haze scatters blue most, and has the colour of the sky a little above the horizon.
const HAZE_BY_CHANNEL = vec3f(0.75, 0.95, 1.35);
const HAZE_RAY_Z = 0.1;

// What reaches the eye of a surface's radiance. In the sky, `radiance` is zero and this is the sky's.
fn through_air(radiance: vec3f, place: Place) -> vec3f {
    var hazy = sky_radiance(place.ray);
    if place.distance_m < SKY_M {
        let transmittance = exp(-place.distance_m * atmosphere.haze_per_m * HAZE_BY_CHANNEL);
        hazy = mix(clear_sky(vec3f(place.ray.xy, HAZE_RAY_Z)), radiance, transmittance);
    }
    if atmosphere.weather != CLOUDY_SKY {
        return hazy;
    }
    let packed = textureLoad(cloud_buffer, place.pixel, 0);
    let clouds = vec4f(unpack2x16float(packed.x), unpack2x16float(packed.y));
    return clouds.rgb + clouds.a * hazy;
}
