// Lights each pixel of the G-buffer, lays water and air over it, and develops the result.

// What passes through a leaf over what it reflects, by colour. As in `light_volume/grid.rs`.
const TRANSMISSION_TINT = vec3f(1.1, 1.15, 0.45);
// Of a leaf's wax, and of most other things that are no metal, seen square on.
const REFLECTANCE = 0.04;

// The sun's glint over the sunlight: GGX, with Kelemen's shadowing and Schlick's Fresnel term.
fn glint(normal: vec3f, ray: vec3f, roughness: f32) -> f32 {
    let halfway = normalize(scene.sun - ray);
    let alpha = max(roughness * roughness, 0.04);
    let cosine = saturate(dot(normal, halfway));
    let lobe = alpha / (1.0 + cosine * cosine * (alpha * alpha - 1.0));
    // Toward the sun, Kelemen's term would let a rough surface send back more than it gets.
    let incidence = max(dot(halfway, scene.sun), 0.4);
    return 0.25 * lobe * lobe * fresnel(incidence, roughness) * saturate(dot(normal, scene.sun)) / (incidence * incidence);
}

// A rough surface shadows itself, and mirrors less at a grazing angle.
fn fresnel(cosine: f32, roughness: f32) -> f32 {
    let grazing = 1.0 - saturate(cosine);
    let squared = grazing * grazing;
    let smoothness = 1.0 - roughness;
    return REFLECTANCE * saturate(2.5 * smoothness) + smoothness * smoothness * squared * squared * grazing;
}

// Once a pixel holds several leaves, few of them catch the light at once, and one normal overstates their gloss. This
// share of it is left, over these sizes of a pixel.
const FAR_GLOSS = 0.35;
const FAR_GLOSS_PIXEL_M = vec2f(0.005, 0.06);
// Leaves sit where their cell of the light volume is densest, and so get this share of its light deep in a crown. Trunks
// and the ground lie in the gaps, and get more. Both are fitted to the pictures of `tests/cycles`.
const CROWDED_SHARE = 0.5;
const GAP_GAIN = 1.4;
// Contact shadows are looked for where a pixel is finer than this.
const CONTACT_PIXEL_M = 0.06;
// A drape's light: this share of the real light, and this much at the picture's exposure whatever the shade.
const DRAPE_LIGHT = vec2f(0.55, 0.45);

@fragment
fn light(in: FullscreenVertex) -> @location(0) vec4f {
    var shading = shading_at(vec2i(in.pixel.xy));
    let is_thin = shading.model == LEAF || shading.model == GRASS;
    let geometric = shading.normal;
    let place = place_at(in, geometric);
    if place.distance_m >= SKY_M {
        return vec4f(0.0);
    }
    let noise = pixel_noise(place.pixel);
    let seen_side = faceForward(geometric, place.ray, geometric);
    let unhidden = ambient_occlusion(place, select(geometric, seen_side, is_thin), noise);
    if shading.model <= GRASS {
        shading = with_ground(shading, place);
    }
    let ambient = ambient_at(place, select(geometric, -place.ray, is_thin), shading.openness, noise.y);
    shading.openness = saturate(sky_share(ambient, vec3f(0.0, 0.0, 1.0)));
    shading = with_land(shading, geometric, place);

    let normal = select(shading.normal, faceForward(shading.normal, place.ray, shading.normal), is_thin);
    let through = select(0.0, shading.translucency, is_thin) * TRANSMISSION_TINT;
    let facing = dot(normal, scene.sun);
    let past_hills = terrain_light(place);
    var sun = scene.sunlight * past_hills.x * sun_under_clouds(place);
    if facing > 0.0 || is_thin {
        var past_plants = sun_visibility(place, geometric, is_thin);
        if past_plants > 0.0 && place.distance_m * scene.pixel_rad < CONTACT_PIXEL_M {
            past_plants *= contact_shadow(place, select(geometric, vec3f(0.0), is_thin), noise.x);
        }
        sun *= past_plants;
    }

    // The sky that a face sees lies between its normal and the openings in the crowns.
    let opening = ambient.sky.xyz / max(length(ambient.sky.xyz), 1e-6);
    let sky = sky_ambient(normalize(normal + 1.01 * opening)) * past_hills.y;
    // What hides the light sends some of its own.
    let open = unhidden * shading.occlusion;
    let unoccluded = open / (1.0 - min(shading.albedo * (1.0 + through), vec3f(0.9)) * (1.0 - open));
    let indirect = ambient_on(ambient, normal, sky) * unoccluded + through * ambient_on(ambient, -normal, sky) * shading.occlusion;
    let crowding = mix(select(GAP_GAIN, CROWDED_SHARE, shading.model == LEAF), 1.0, shading.openness);
    let irradiance = sun * (saturate(facing) + through * saturate(-facing)) + crowding * indirect;
    let mirrored = ambient_on(ambient, reflect(place.ray, normal), sky) * fresnel(-dot(normal, place.ray), shading.roughness);
    let gloss = select(1.0, mix(1.0, FAR_GLOSS, ramp(FAR_GLOSS_PIXEL_M, place.distance_m * scene.pixel_rad)), is_thin);
    var radiance = shading.albedo * irradiance + gloss * (sun * glint(normal, place.ray, shading.roughness) + crowding * open * mirrored);
    if is_on_terrain(place.position_m) {
        radiance = with_drapes(radiance, place.position_m.xy, DRAPE_LIGHT.x * irradiance + DRAPE_LIGHT.y / scene.exposure);
    }
    return vec4f(radiance, 1.0);
}

// Six stops over white.
const MAX_EXPOSED = 64.0;

@fragment
fn finish(in: FullscreenVertex) -> @location(0) vec4f {
    let shading = shading_at(vec2i(in.pixel.xy));
    let place = place_at(in, shading.normal);
    var radiance = textureLoad(lit, place.pixel, 0).rgb;
    if place.distance_m < SKY_M {
        radiance = with_water(radiance, shading, place);
    }
    // One sample of the sun or of a glint would otherwise stay white in any mean.
    return vec4f(min(through_air(radiance, place), vec3f(MAX_EXPOSED / scene.exposure)), 1.0);
}

@fragment
fn develop(in: FullscreenVertex) -> @location(0) vec4f {
    return vec4f(tone_map(scene.exposure * textureLoad(lit, vec2i(in.pixel.xy), 0).rgb), 1.0);
}
