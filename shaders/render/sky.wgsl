// The sky and the air, for `lighting.wgsl`.

// The output of `clouds.wgsl`, over the picture and over the whole sky.
@group(1) @binding(4) var cloud_view: texture_2d<f32>;
@group(1) @binding(5) var cloud_panorama: texture_2d<f32>;

// Where no land is drawn, a plain lies at least this far below the eye, and ends this far away.
const MIN_PLAIN_DEPTH_M = 150.0;
const MAX_PLAIN_M = 300000.0;

fn cloudless(ray: vec3f) -> vec3f {
    if ray.z >= 0.0 {
        return clear_sky(ray);
    }
    let distance_m = min(max(scene.eye_m.z - atmosphere.floor_m, MIN_PLAIN_DEPTH_M) / -ray.z, MAX_PLAIN_M);
    let haze = haze_along(ray, distance_m, low_air_sun_share());
    return haze.radiance + haze.transmittance * dot(atmosphere.groundlight, vec3f(1.0 / 3.0));
}

// At dusk the exposure is set for dim land, and would bleach the sky. So the air's light is seen as through a
// photographer's graduated filter, which passes these shares at sunset and at night, and all once the sun is this high.
const SKY_FILTER = vec2f(0.3, 0.17);
const UNFILTERED_SUN_Z = 0.36;
// It keeps an overcast sky grey in the same way.
const OVERCAST_FILTER = 0.45;

fn sky_filter() -> f32 {
    let day = select(smoothstep(0.0, UNFILTERED_SUN_Z, scene.sun.z), 0.0, atmosphere.night > 0.0);
    let by_day = mix(1.0, OVERCAST_FILTER, atmosphere.overcast);
    return mix(mix(SKY_FILTER.x, SKY_FILTER.y, atmosphere.night), by_day, day);
}

// What a ray that meets nothing sees, but for the sun's disc. Its clouds are blurred, as suits a reflection.
fn sky_radiance(ray: vec3f) -> vec3f {
    let clouds = textureSampleLevel(cloud_panorama, clamping, panorama_place(ray), 0.0);
    return sky_filter() * (clouds.rgb + clouds.a * clear_sky(ray));
}

// The disc is half as wide again as in life, and darker at its limb. It is bright enough to dazzle, and no more, so
// that it fits in a half float and a few samples smooth its edge.
const SUN_DISC_RAD = 0.007;
const SUN_DISC_GAIN = 120.0;
// The aureole about it, which the sky's table is too coarse for: its width, and its radiance over the sunlight.
const AUREOLE_RAD = 0.022;
const AUREOLE_GAIN = 0.7;
// Stars lie in this share of a grid's cells. Few are bright.
const STAR_CELLS_PER_RAD = 170.0;
const STAR_SHARE = 0.035;
const STAR_GAIN = 16.0;

// The sun or the moon, and the stars.
fn heavens(ray: vec3f) -> vec3f {
    let off_rad = distance(ray, scene.sun);
    let disc = SUN_DISC_GAIN * sqrt(saturate(1.0 - off_rad * off_rad / (SUN_DISC_RAD * SUN_DISC_RAD)));
    let spread = 1.0 + off_rad * off_rad / (AUREOLE_RAD * AUREOLE_RAD);
    var radiance = scene.sunlight * (disc + AUREOLE_GAIN / (spread * sqrt(spread)));
    if atmosphere.night > 0.0 {
        let cell = floor(STAR_CELLS_PER_RAD * ray);
        let magnitude = saturate(1.0 - sky_hash(cell) / STAR_SHARE);
        let spot = saturate(1.0 - 3.5 * distance(STAR_CELLS_PER_RAD * ray, cell + 0.5));
        radiance += STAR_GAIN * atmosphere.night * atmosphere.clear_skylight.g * pow(magnitude, 5.0) * spot * ray.z;
    }
    return radiance * step(0.0, ray.z) * (1.0 - atmosphere.overcast);
}

// A lower sun is taken to be this high, or its path to the clouds would be endless. As in `volume.rs`.
const MIN_CLOUD_SUN_Z = 0.1;
// The share of the optical depth that dims the sun: droplets scatter the rest so little that it still casts shadows.
const CLOUD_SHADOW_STRENGTH = 0.5;
// The shadows of made-up clouds set in between these multiples of `sunlit_m`.
const SUNLIT_FADE = vec2f(1.0, 1.5);

// The share of `scene.sunlight` that the clouds let reach a place unscattered.
fn sun_under_clouds(place: Place) -> f32 {
    var strength = 1.0;
    if atmosphere.clouds.is_made_up != 0u {
        let from_subject_m = min(place.distance_m, distance(place.position_m, atmosphere.target_m));
        strength = ramp(SUNLIT_FADE, from_subject_m / atmosphere.sunlit_m);
    }
    if strength == 0.0 {
        return 1.0;
    }
    let lowest_m = max(atmosphere.clouds.span_m.x, atmosphere.clouds.origin_m.z);
    let path_m = max(lowest_m - place.position_m.z, 0.0) / max(scene.sun.z, MIN_CLOUD_SUN_Z);
    let entry_m = vec3f(place.position_m.xy + path_m * scene.sun.xy, max(place.position_m.z, lowest_m));
    return mix(1.0, exp(-CLOUD_SHADOW_STRENGTH * cloud_cell_at(entry_m).z), strength);
}

// The mean radiance of the sky, clouds and all, about a direction of unit length. Straight up it is `scene.skylight`.
// The ground is left out, so a direction that points down gets the sky's along the horizon.
fn sky_ambient(direction: vec3f) -> vec3f {
    let ahead = dot(direction.xy, atmosphere.sun_bearing);
    let up = saturate(direction.z);
    let along = select(atmosphere.sidelight[2], atmosphere.sidelight[0], ahead > 0.0);
    return up * up * scene.skylight + ahead * ahead * along + (1.0 - up * up - ahead * ahead) * atmosphere.sidelight[1];
}

// Clouds that are marched once are read this many texels off, another way in each sample, which smooths their noise.
const CLOUD_BLUR_TEXELS = 0.6;

// Far peaks vanish into a closed deck over this height.
const DECK_ENTRY_M = 180.0;
// At night the eye's rods see this share of the land, without hue and a little blue.
const NIGHT_VISION = 0.6;
const ROD_RESPONSE = vec3f(0.2, 0.6, 0.2);
const ROD_TINT = vec3f(0.55, 0.72, 1.05);

// What reaches the eye of a surface's radiance. In the sky, `radiance` is zero and this is the sky's.
fn through_air(radiance: vec3f, place: Place) -> vec3f {
    let is_kept = atmosphere.are_clouds_behind_land != 0u;
    let passed = sky_filter();
    var behind: vec3f;
    var cloud_share = 1.0;
    if place.distance_m < SKY_M {
        let haze = haze_along(place.ray, place.distance_m, low_air_sun_share());
        let seen = mix(radiance, ROD_TINT * dot(radiance, ROD_RESPONSE), NIGHT_VISION * atmosphere.night_vision);
        // Far land falls under the filter too, or its snow would outshine the sky.
        let nearness = haze.transmittance.g * haze.transmittance.g;
        behind = passed * haze.radiance + mix(passed, 1.0, nearness * nearness) * haze.transmittance * seen;
        if is_kept {
            let into_deck_m = place.position_m.z - atmosphere.clouds.span_m.x;
            cloud_share = atmosphere.overcast * smoothstep(0.0, DECK_ENTRY_M, into_deck_m);
        }
    } else {
        behind = passed * cloudless(place.ray) + heavens(place.ray);
    }
    if cloud_share == 0.0 {
        return behind;
    }
    var uv = (vec2f(place.pixel) + 0.5) / vec2f(textureDimensions(depths));
    if is_kept {
        let turn = vec2f(cos(scene.filter_angle_rad), sin(scene.filter_angle_rad));
        uv += CLOUD_BLUR_TEXELS * turn / vec2f(textureDimensions(cloud_view));
    }
    let clouds = textureSampleLevel(cloud_view, clamping, uv, 0.0);
    return mix(behind, passed * clouds.rgb + clouds.a * behind, cloud_share);
}
