// The colour of the ground, for `lighting.wgsl`.

@group(0) @binding(11) var road: texture_2d<f32>;
@group(0) @binding(12) var soil_quality: texture_2d<f32>;
@group(0) @binding(15) var crop: texture_2d<f32>;
// The grass's vigour, half its moistness, and the wetness of banks.
@group(0) @binding(16) var herbage: texture_2d<f32>;
@group(0) @binding(18) var canopy_light: texture_2d<f32>;

// As in `grass.rs`.
const ROW_M = 0.8;

// The module model's, which gives way to that of the rows in the margin about its region.
fn root_of_ground_light(point_m: vec2f) -> f32 {
    let frame = scene.ground_light_frame;
    let uv = (point_m - frame.xy) * frame.zw;
    let detailed = textureSampleLevel(ground_light, clamping, uv, 0.0).r;
    if scene.canopy_light_frame.z == 0.0 {
        return detailed;
    }
    let inside_m = min(uv, 1.0 - uv) / max(frame.zw, vec2f(1e-9));
    let coarse = sqrt(field_at(canopy_light, scene.canopy_light_frame, point_m, 1.0));
    return mix(coarse, detailed, smoothstep(12.0, 24.0, min(inside_m.x, inside_m.y)));
}

// Cover follows the climate, the soil, the slope and the light that the plants leave.
fn ground_albedo(position_m: vec3f, normal: vec3f, pixel_m: f32, light: f32, hollow: f32, wetness: f32, is_grass: bool) -> vec3f {
    // On a steep face, height takes the place of the axis that runs down it.
    let face_m = select(position_m.xz, position_m.yz, abs(normal.x) > abs(normal.y)) * vec2f(1.0, 1.5);
    let surface_m = select(position_m.xy, face_m, normal.z < 0.7);
    let fine = detail_at(surface_m, 2.7, pixel_m);
    let middle = detail_at(surface_m.yx, 31.0, pixel_m);
    let broad = detail_at(position_m.xy, 410.0, pixel_m);
    let patches = 1.2 * broad.a + 0.7 * middle.a - 0.95;
    let year_c = scene.year_c - scene.lapse_c_per_m * position_m.z + 3.0 * patches;
    let day_c = scene.day_c - scene.lapse_c_per_m * position_m.z + 2.0 * patches;

    let barren = 1.0 - field_at(soil_quality, scene.soil_frame, position_m.xy, 1.0);
    let herbs = textureSampleLevel(herbage, clamping, position_m.xy * scene.terrain_scale, 0.0);
    let moisture = scene.season_moisture * 1.6 + 1.5 * (herbs.g - 0.5) + herbs.b;
    let lush = saturate(moisture - 0.4 + 0.7 * patches + 0.2 * hollow) * (1.0 - 0.75 * barren) * smoothstep(0.0, 11.0, day_c);
    let green = mix(vec3f(0.058, 0.1, 0.026), vec3f(0.115, 0.135, 0.04), saturate(0.45 - 2.0 * patches - 0.4 * hollow - herbs.b));
    let grass = mix(vec3f(0.22, 0.17, 0.08), green, lush);
    if is_grass {
        return grass;
    }
    let soil = mix(vec3f(0.37, 0.25, 0.145), vec3f(0.17, 0.125, 0.08), smoothstep(0.1, 0.6, scene.year_moisture));
    let sward = min(smoothstep(0.08, 0.45, scene.year_moisture + herbs.b) * smoothstep(-19.0, -9.0, year_c), 0.1 + 1.6 * herbs.r);
    let covered = smoothstep(-0.15, 0.15, 1.3 * sward - 0.65 - 0.6 * barren * barren + patches + 0.8 * (fine.a - 0.5));
    let pebbles = 1.0 - 0.45 * smoothstep(0.75, 0.9, fine.g + 0.5 * patches) + 0.3 * (fine.r - 0.5);
    var albedo = mix(soil * pebbles * (0.5 + 0.45 * fine.b + 0.35 * middle.b), grass * (0.45 + 0.75 * fine.r + 0.25 * middle.r), covered);

    let sown = field_at(crop, scene.crop_frame, position_m.xy, 0.0);
    let furrow = cos(6.2831853 * position_m.x / ROW_M) * smoothstep(0.5, 0.15, pixel_m);
    let leafy = saturate(1.3 * herbs.r * smoothstep(2.0, 18.0, day_c) * (1.0 + 0.8 * furrow)) * (0.72 + 0.2 * cos(position_m.x * 1.3) * smoothstep(4.0, 1.5, pixel_m));
    let acre = mix(soil * pebbles, vec3f(1.9, 1.45, 0.7) * grass * (0.6 + 0.8 * fine.r), leafy);
    albedo = mix(albedo, acre, smoothstep(0.03, 0.06, sown));

    let litter = mix(vec3f(0.045, 0.03, 0.016), vec3f(0.21, 0.13, 0.06), fine.g);
    albedo = mix(litter, albedo, smoothstep(0.04, 0.3, light + 0.35 * patches + 0.2 * (fine.a - 0.5)));

    let stone = mix(vec3f(0.34, 0.23, 0.15), vec3f(0.25, 0.215, 0.17), smoothstep(0.1, 0.5, scene.year_moisture));
    // From afar, larger and tilted beds take over from the crags, whose tiles would show.
    let beds = detail_at(surface_m + 0.4 * surface_m.yx * vec2f(1.0, -1.0) + 90.0 * broad.a, 233.0, pixel_m);
    let crags = mix(middle.b, beds.b, 0.15 + 0.7 * smoothstep(0.1, 0.8, pixel_m));
    let rock = stone * (0.35 + 1.1 * fine.b) * (1.9 * crags * crags + 0.15) * (0.35 + 0.5 * broad.b + 0.4 * beds.a);
    let steep = normal.z + 0.16 * patches + 0.1 * (middle.b - 0.5) + 0.05 * hollow - 0.2 * smoothstep(0.0, -9.0, year_c);
    albedo = mix(rock, albedo, smoothstep(0.66, 0.75, steep));

    let worn = field_at(road, scene.road_frame, position_m.xy, 0.0);
    let gravel = vec3f(0.3, 0.245, 0.175) * pebbles * (0.55 + 0.4 * fine.b + 0.4 * middle.a);
    albedo = mix(albedo, gravel, smoothstep(0.35, 0.75, worn * (0.7 + 0.6 * fine.a)));

    let shingle = mix(vec3f(0.035, 0.035, 0.022), vec3f(0.16, 0.15, 0.11), fine.g) * (1.3 - wetness);
    albedo = mix(albedo, shingle, smoothstep(0.26, 0.38, wetness));

    let snow = smoothstep(0.5, -1.0, day_c) * smoothstep(0.55, 0.72, normal.z) * smoothstep(0.1, 0.3, scene.year_moisture);
    return mix(albedo, vec3f(0.72, 0.75, 0.8), snow);
}
