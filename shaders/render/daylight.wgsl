// The clear sky, for `sky.wgsl` and `clouds.wgsl`.

// Values of `Atmosphere::weather`. A sky that is simulated but clear has 1.
const NO_WEATHER = 0u;
const CLOUDY_SKY = 2u;

struct Atmosphere {
    zenith: vec3f,
    // From 0 under any blue sky to 1 under none.
    overcast: f32,
    horizon: vec3f,
    haze_per_m: f32,
    weather: u32,
}

@group(1) @binding(0) var<uniform> atmosphere: Atmosphere;

// The glow about the sun, as shares of its light, set by eye: a wide lobe and a narrow one.
const SUN_GLOW = vec2f(0.03, 0.09);

fn clear_sky(ray: vec3f) -> vec3f {
    let low = 1.0 - saturate(ray.z);
    let low_squared = low * low;
    let toward_sun = saturate(dot(ray, scene.sun));
    let squared = toward_sun * toward_sun;
    let glow = squared * squared * (SUN_GLOW.x + SUN_GLOW.y * squared * squared * squared);
    return mix(atmosphere.zenith, atmosphere.horizon, low_squared * low_squared) + scene.sunlight * glow;
}
