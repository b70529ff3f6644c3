// Streams and lakes, for `lighting.wgsl`.

@group(0) @binding(17) var water: texture_2d<f32>;

// From 0 on dry land, through a half at the shore, to 1 where it is deep.
fn wetness_at(point_m: vec2f, pixel_m: f32) -> f32 {
    let wetness = field_at(water, scene.water_frame, point_m, 0.0);
    return wetness + select(0.0, 0.14 * (detail_at(point_m, 11.0, pixel_m).a - 0.5), wetness > 0.1);
}

// `bed` is the radiance of the ground beneath, and `light` what falls on it.
fn water_radiance(bed: vec3f, light: vec3f, sun: vec3f, openness: f32, wetness: f32, point_m: vec2f, slope: vec3f, ray: vec3f, pixel_m: f32) -> vec3f {
    let ripples = vec2f(detail_at(point_m, 4.0, pixel_m).a, detail_at(point_m.yx + 1.7, 5.3, pixel_m).a) - 0.5;
    let rush = smoothstep(0.0, 0.3, length(slope.xy));
    let normal = normalize(vec3f(0.3 * slope.xy + (0.07 + 0.5 * rush) * ripples, 1.0));
    let body = mix(0.6 * bed, vec3f(0.012, 0.04, 0.045) * light, smoothstep(0.42, 0.75, wetness));

    let mirrored = reflect(ray, normal);
    let grazing = 1.0 - saturate(dot(-ray, normal));
    let fresnel = 0.07 + 0.8 * grazing * grazing * grazing * grazing * grazing;
    // Low down, and among trees, it mirrors the dark land and not the sky.
    let seen_sky = openness * smoothstep(-0.05, 0.22, mirrored.z + 0.15 * ripples.x);
    let reflection = mix(vec3f(0.03, 0.045, 0.025) * scene.sunlight, sky(vec3f(mirrored.xy, abs(mirrored.z))), seen_sky);
    let glint = 2.0 * sun * pow(saturate(dot(mirrored, scene.sun)), 300.0);

    let fall = smoothstep(0.04, 0.6, length(slope.xy));
    let foam = fall * smoothstep(0.75, 0.3, 0.5 + ripples.y + 0.9 * (detail_at(point_m, 1.6, pixel_m).g - 0.5) + 1.6 * (detail_at(point_m, 70.0, pixel_m).a - 0.5));
    return mix(mix(body, reflection, fresnel) + glint, vec3f(0.36, 0.43, 0.47) * light, 0.8 * foam);
}
