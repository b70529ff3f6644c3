// Streams and lakes, for `lighting.wgsl`. Their bed is lit as ground, and the water is laid over that.

struct Water {
    level_m: f32,
    // How far inside the shore the point lies.
    shore_m: f32,
    // Of the surface.
    slope: vec2f,
}

fn no_water() -> Water {
    return Water(-1e6, -1e6, vec2f(0.0));
}

// Not every device filters 32-bit floats, so this does.
fn water_at(point_m: vec2f) -> Water {
    let size = vec2f(textureDimensions(land_water));
    let uv = (point_m - land.water_rect.xy) * land.water_rect.zw;
    if land.water_rect.z == 0.0 || any(abs(uv - 0.5) > vec2f(0.5)) {
        return no_water();
    }
    let place = clamp(uv * size - 0.5, vec2f(0.0), size - 1.001);
    let cell = vec2i(place);
    let south_west = textureLoad(land_water, cell, 0).xy;
    if south_west.y <= land.inland_m {
        return no_water();
    }
    let south_east = textureLoad(land_water, cell + vec2i(1, 0), 0).xy;
    let north_west = textureLoad(land_water, cell + vec2i(0, 1), 0).xy;
    let north_east = textureLoad(land_water, cell + 1, 0).xy;
    let share = fract(place);
    let south = mix(south_west, south_east, share.x);
    let north = mix(north_west, north_east, share.x);
    let rise_m = vec2f(mix(south_east.x - south_west.x, north_east.x - north_west.x, share.y), north.x - south.x);
    let here = mix(south, north, share.y);
    return Water(here.x, here.y, rise_m * size * land.water_rect.zw);
}

// Warm rain weathers the land deeply, and its rivers carry the silt.
const TURBID_YEAR_C = vec2f(13.0, 24.0);

fn water_turbidity() -> f32 {
    let year_c = scene.year_c - scene.lapse_c_per_m * land.summit_m;
    return ramp(TURBID_YEAR_C, year_c) * saturate(0.4 + scene.year_moisture);
}

// What a metre of water takes from the light, and the albedo of deep water: with a little peat, and full of silt.
const CLEAR_EXTINCTION_PER_M = vec3f(0.85, 0.6, 0.95);
const SILT_EXTINCTION_PER_M = vec3f(5.0, 6.0, 8.0);
const CLEAR_WATER_ALBEDO = vec3f(0.026, 0.032, 0.018);
const SILT_WATER_ALBEDO = vec3f(0.22, 0.15, 0.065);
// The light's path down to the bed and up again, over the depth. Refraction keeps it steep.
const WATER_PATH = 2.4;
// Water's reflectance from straight above.
const WATER_REFLECTANCE = 0.02;
// Over these sizes of a pixel the mesh loses its bed, and the depth is taken from the shore's distance, at this slope.
const BED_PIXEL_M = vec2f(0.08, 0.3);
const NOMINAL_BED_SLOPE = 0.3;
// The tiles of the ripples, of the swell under them, and of the gusts that ruffle some reaches and leave others calm.
const RIPPLE_TILES_M = vec3f(2.6, 11.3, 97.0);
// Ripples are blurred over this many pixels, since a mirror makes glitter of any that alias.
const RIPPLE_BLUR = 3.5;
// Their slope over the texture's: in a calm, in a gust, and on rapids.
const RIPPLE_SLOPES = vec3f(0.008, 0.055, 0.55);
// The surface's slopes over which a stream breaks into rapids.
const RAPID_SLOPES = vec2f(0.025, 0.2);
const FOAM_ALBEDO = vec3f(0.6, 0.62, 0.6);
// The spread of the slopes that are too small for the texture, which widens the sun's glint.
const GLINT_SLOPE = 0.035;
// In a hard frost it is ice, under snow.
const THAW_C = vec2f(-5.0, -3.0);

// The ripples' slope, and the share of the surface that is foam.
fn water_ripples(point_m: vec2f, pixel_m: f32, rapids: f32) -> vec3f {
    let gusts = land_texel(RIPPLE_LAYER, point_m, RIPPLE_TILES_M.z, pixel_m);
    let swell = land_texel(RIPPLE_LAYER, point_m.yx + 0.2 * scene.time_s, RIPPLE_TILES_M.y, pixel_m);
    let carried_m = point_m + 0.3 * swell.slope - 0.15 * scene.time_s;
    let ripples = land_texel(RIPPLE_LAYER, carried_m, RIPPLE_TILES_M.x, pixel_m);
    // Rapids come in steps, with pools between.
    let broken = rapids * saturate(4.0 * (swell.noise + gusts.noise) - 3.9 + rapids);
    let strength = mix(RIPPLE_SLOPES.x, RIPPLE_SLOPES.y, ramp(vec2f(0.45, 0.7), gusts.noise))
        + RIPPLE_SLOPES.z * (0.3 * rapids + broken);
    let foam = saturate(1.5 * (ripples.tone + 0.5 * swell.tone - 3.0 + 1.5 * broken)) * saturate(4.0 * broken);
    return vec3f(strength * (ripples.slope + 0.35 * swell.slope.yx), foam);
}

// `bed` is the light that leaves what the pixel shows.
fn with_water(bed: vec3f, stored: Shading, place: Place) -> vec3f {
    let water = water_at(place.position_m.xy);
    if water.shore_m < -0.7 {
        return bed;
    }
    let sharp_m = place.distance_m * scene.pixel_rad;
    let carved_m = water.level_m - place.position_m.z;
    let coarseness = select(0.0, ramp(BED_PIXEL_M, sharp_m), stored.model == GROUND);
    let depth_m = mix(carved_m, max(carved_m, NOMINAL_BED_SLOPE * (water.shore_m - 0.2)), coarseness);
    if depth_m <= 0.0 {
        return bed;
    }
    let level = normalize(vec3f(-water.slope, 1.0));
    // A sloping stream is no plane, so a ray that grazes it is taken to meet it nearby.
    let slant = max(-dot(place.ray, level), 0.002 + 0.5 * length(water.slope));
    var top = place;
    top.distance_m = max(place.distance_m - max(carved_m, 0.0) / slant, 0.01 * place.distance_m);
    top.position_m = scene.eye_m + top.distance_m * place.ray;
    top.pixel_m = top.distance_m * scene.pixel_rad * inverseSqrt(max(slant, MIN_VIEW_COSINE));
    let ripples = water_ripples(top.position_m.xy, RIPPLE_BLUR * top.pixel_m, ramp(RAPID_SLOPES, length(water.slope)));
    let normal = land_tilted(level, ripples.xy);

    let sun = sunlight_at(top, level, false);
    let openness = water_sky_share(top);
    let irradiance = sun * saturate(scene.sun.z) + scene.skylight * openness;
    let turbidity = water_turbidity();
    let clearness = exp(-WATER_PATH * depth_m * mix(CLEAR_EXTINCTION_PER_M, SILT_EXTINCTION_PER_M, turbidity));
    let deep = mix(CLEAR_WATER_ALBEDO, SILT_WATER_ALBEDO, turbidity) * irradiance;
    let refracted = mix(deep, refracted_bed(bed, place, ripples.xy * min(depth_m, 0.5) / sharp_m), clearness);

    // Ripples that face away are hidden behind those that do not.
    let cosine = max(-dot(place.ray, normal), 0.5 * slant);
    let fresnel = mix(WATER_REFLECTANCE, 1.0, pow(1.0 - saturate(cosine), 5.0));
    var mirrored = reflect(place.ray, normal);
    mirrored = normalize(mirrored + level * max(0.4 * slant - dot(mirrored, level), 0.0));
    // Beckmann's distribution. `sun` is an irradiance over pi.
    let half_z = max(dot(normalize(scene.sun - place.ray), normal), 0.1);
    let spread = 2.0 * GLINT_SLOPE * GLINT_SLOPE;
    let glint = sun * exp((1.0 - 1.0 / (half_z * half_z)) / spread) / (4.0 * spread * max(cosine, 0.2));
    var radiance = mix(refracted, reflection_of(top, mirrored, openness) + glint, fresnel);
    radiance = mix(radiance, FOAM_ALBEDO * irradiance, ripples.z * (1.0 - 0.7 * coarseness));
    let thaw = ramp(THAW_C, scene.day_c - scene.lapse_c_per_m * water.level_m);
    // A film of water has no surface to speak of, which softens the shoreline.
    return mix(bed, mix(SNOW_ALBEDO * irradiance, radiance, thaw), saturate(depth_m / 0.015));
}

// The share of the sky that hills and crowns leave the water.
fn water_sky_share(top: Place) -> f32 {
    let up = vec3f(0.0, 0.0, 1.0);
    return land_shading_at(top.position_m.xy).b * saturate(sky_share(ambient_at(top, up, 1.0, 0.5), up));
}
