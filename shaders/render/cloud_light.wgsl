// The light that cloud and rain scatter toward the eye.
//
// Numbers with no source are set by eye, and each says what it does to the picture.

// About 3/4 (1 - g), for droplets with an asymmetry g of 0.85.
const TWO_STREAM_LOSS = 0.11;

// The share of the light that passes an optical depth, scattered or not, by the two-stream approximation.
fn diffuse_transmittance(depth: f32) -> f32 {
    return 1.0 / (1.0 + TWO_STREAM_LOSS * depth);
}

// Light that is scattered once gives the silver lining, and that scattered a few times a wider glow, after Wrenninge's
// octaves. Each has a gain and an asymmetry.
const SINGLE_SCATTERING = vec2f(0.1, 0.75);
const FEW_SCATTERINGS = vec2f(0.2, 0.3);
const FEW_DEPTH_SCALE = 0.3;

// Those two orders' phases for a ray.
fn cloud_phases(ray: vec3f) -> vec2f {
    let cosine = dot(ray, scene.sun);
    return vec2f(
        SINGLE_SCATTERING.x * scattering_phase(cosine, SINGLE_SCATTERING.y),
        FEW_SCATTERINGS.x * scattering_phase(cosine, FEW_SCATTERINGS.y),
    );
}

// Two probes toward the sun, this far off and standing for this much of the way, find the billows' own shadows. The
// volume has the rest.
const PROBE_CELLS = vec2f(0.3, 1.2);
const PROBE_LENGTH_CELLS = vec2f(0.55, 1.1);
// The volume knows nothing of the noise. Where that thins a cloud, more light comes through, which mottles its base.
const DEPTH_BY_CREASE = 2.2;
// Light that is scattered many times makes a heap white. It fades quickly at first, and then as a deck's does.
const MANY_GAIN = 1.15;
const MANY_DEPTH_SCALE = 0.4;
const DIFFUSE_GAIN = 0.17;
// The sky lights a heap's top and its crests, and the land its base.
const SKY_GAIN = 1.0;
const SKY_UNDER_CLOUD = 0.45;
const SKY_BY_CREASE = 1.0;
const GROUND_GAIN = 0.25;
// A deck's underside is darker where it hangs lower.
const DECK_BY_CREASE = 0.5;

fn cloud_radiance(position_m: vec3f, cloud: Cloud, cell: vec4f, phases: vec2f, sun_share: f32) -> vec3f {
    let cell_m = atmosphere.clouds.cell_m.x;
    let probes_m = PROBE_CELLS * cell_m;
    let beyond = cloud_cell_at(position_m + probes_m.y * scene.sun);
    let near_fullness = mix(cell.x, max(beyond.x, 0.0), PROBE_CELLS.x / PROBE_CELLS.y);
    let near = cloud_at(position_m + probes_m.x * scene.sun, near_fullness, 2u);
    let far = cloud_at(position_m + probes_m.y * scene.sun, beyond.x, 1u);
    let local = dot(vec2f(near.extinction_per_m, far.extinction_per_m), PROBE_LENGTH_CELLS * cell_m);
    let depth = local + beyond.z * max(1.0 - DEPTH_BY_CREASE * far.crease, 0.0);
    let sunlight = sun_share * atmosphere.cloud_sunlight;
    let low_orders = phases.x * exp(-depth) + phases.y * exp(-FEW_DEPTH_SCALE * depth);

    let high_orders = MANY_GAIN * exp(-MANY_DEPTH_SCALE * depth) + DIFFUSE_GAIN * diffuse_transmittance(depth);
    let open_above = diffuse_transmittance(2.0 * cell.w);
    let sky_share = SKY_GAIN * mix(SKY_UNDER_CLOUD, 1.0, open_above) * (1.0 - SKY_BY_CREASE * cloud.crease);
    let heap = sunlight * high_orders + atmosphere.clear_skylight * sky_share + GROUND_GAIN * atmosphere.groundlight;

    // As `Daylight` has it, so that an overcast sky is as bright as the light that it gives.
    let deck = (sunlight * saturate(scene.sun.z) + atmosphere.clear_skylight) * diffuse_transmittance(cell.w)
        * (1.0 + DECK_BY_CREASE * cloud.crease);
    return sunlight * low_orders + mix(deck, heap, atmosphere.clouds.billowiness * (1.0 - atmosphere.overcast));
}

// Rain is a grey curtain: its shares of the sky's light and the sun's, and how fast the cloud above dims the sun's.
const RAIN_LIGHT = vec2f(0.55, 0.12);
const RAIN_DEPTH_SCALE = 2.0;

fn rain_radiance(cell: vec4f) -> vec3f {
    return RAIN_LIGHT.x * scene.skylight
        + RAIN_LIGHT.y * atmosphere.cloud_sunlight * diffuse_transmittance(RAIN_DEPTH_SCALE * cell.z);
}
