// The floor's items: instances of small meshes. The inputs are meshing's `floor::Vertex` and `floor::Item`.
//
// The numbers are set by eye, and each says what it does to the picture.

struct FloorUniforms {
    // The camera's, in the sun's views too.
    eye_m: vec3f,
    // The factor on the distances to which items reach.
    zoom: f32,
    straw: vec4f,
    moss: vec4f,
}

@group(1) @binding(0) var<uniform> floor_view: FloorUniforms;
@group(1) @binding(1) var ground_materials: texture_2d_array<f32>;

// As meshing's `Finish`.
const LEAFY = 0u;
const STONE = 2u;
const LYING_WOOD = 3u;

struct Corner {
    @location(0) anchor_and_thinness: vec4f,
    @location(1) offset_and_openness: vec4f,
    @location(2) normal_and_resistance: vec4f,
    @location(3) albedo_and_tinted: vec4f,
    @location(9) on_leaf: vec2f,
}

struct Item {
    @location(4) position_and_height: vec4f,
    @location(5) axis_and_slope: vec4f,
    @location(6) tint_and_ageing: vec4f,
    @location(7) lean_reach_and_light: vec4f,
    @location(8) finish: u32,
}

// An item fades over the last part of its reach.
const FADE_SHARE = 0.3;

// In metres at the reference zoom.
fn item_distance(item: Item) -> f32 {
    return distance(item.position_and_height.xyz, floor_view.eye_m) / floor_view.zoom;
}

fn item_presence(item: Item, distance_m: f32) -> f32 {
    return saturate((1.0 - distance_m / item.lean_reach_and_light.z) / FADE_SHARE);
}

fn turned(item: Item, vector: vec2f) -> vec2f {
    let axis = item.axis_and_slope.xy;
    return vector.x * axis + vector.y * vec2f(-axis.y, axis.x);
}

fn placed(item: Item, point_m: vec3f) -> vec3f {
    let height_m = point_m.z * item.position_and_height.w;
    let across_m = turned(item, point_m.xy) + item.lean_reach_and_light.xy * height_m;
    return item.position_and_height.xyz + vec3f(across_m, height_m + dot(across_m, item.axis_and_slope.zw));
}

fn placed_normal(item: Item, normal: vec3f) -> vec3f {
    let across = turned(item, normal.xy) / length(item.axis_and_slope.xy);
    return vec3f(across - item.axis_and_slope.zw * normal.z, normal.z);
}

fn tinted_albedo(corner: Corner, item: Item) -> vec3f {
    return corner.albedo_and_tinted.rgb * mix(vec3f(1.0), item.tint_and_ageing.rgb, corner.albedo_and_tinted.a);
}

struct BladeVertex {
    @builtin(position) clip: vec4f,
    @location(0) albedo_and_occlusion: vec4f,
    @location(1) normal: vec3f,
    @location(2) @interpolate(flat) light_and_translucency: vec2f,
    @location(3) on_leaf: vec2f,
}

// A blade is never narrower than this angle, which is a little under a pixel.
const MIN_BLADE_RAD = 0.0008;
// A blade turns from green to straw over about a sixth of the range of ageing.
const WITHERING_RATE = 6.0;
// A far blade stands for many, so its normal leans toward the ground's: by this much at the eye, and this much more
// for each metre, up to a limit.
const UPWARD_LEAN = vec3f(0.45, 0.03, 1.6);
// The sway for each metre of height, against that of a tall tree's top, and its limit.
const BLADE_SWAY = vec2f(0.6, 0.4);
const LIVING_TRANSLUCENCY = 0.7;
const DEAD_TRANSLUCENCY = 0.25;
const BLADE_ROUGHNESS = 0.78;

@vertex
fn blade_vertex(corner: Corner, item: Item) -> BladeVertex {
    let distance_m = item_distance(item);
    let widening = max(1.0, corner.anchor_and_thinness.w * MIN_BLADE_RAD * distance_m);
    let offset_m = corner.offset_and_openness.xyz * widening * item_presence(item, distance_m);
    let point_m = corner.anchor_and_thinness.xyz + offset_m;
    let position_m = placed(item, point_m);
    let is_leafy = item.finish == LEAFY;

    let fresh = tinted_albedo(corner, item);
    let withered = saturate(0.5 + WITHERING_RATE * (item.tint_and_ageing.a - corner.normal_and_resistance.w));
    let straw = floor_view.straw.rgb * mix(1.0, corner.albedo_and_tinted.g, corner.albedo_and_tinted.a);

    let normal = placed_normal(item, corner.normal_and_resistance.xyz);
    let seen = select(-normal, normal, dot(normal, floor_view.eye_m - position_m) > 0.0);
    let lean = min(UPWARD_LEAN.x + UPWARD_LEAN.y * distance_m, UPWARD_LEAN.z) * f32(corner.anchor_and_thinness.w > 0.0);
    let sway = min(BLADE_SWAY.x * point_m.z * item.position_and_height.w, BLADE_SWAY.y);
    return BladeVertex(
        project(position_m, select(0.0, sway, is_leafy)),
        vec4f(mix(fresh, straw, withered), corner.offset_and_openness.w),
        seen + lean * vec3f(-item.axis_and_slope.zw, 1.0),
        vec2f(item.lean_reach_and_light.w, select(DEAD_TRANSLUCENCY, LIVING_TRANSLUCENCY, is_leafy && withered < 0.5)),
        corner.on_leaf,
    );
}

// Side veins: their number along a leaf, how far they sweep forward, and how much they and the midrib pale it.
const VEINS = vec2f(7.0, 2.2);
const VEIN_CONTRAST = 0.35;
const MIDRIB_HALF_WIDTH = 0.1;

fn vein_tone(on_leaf: vec2f) -> f32 {
    let pleat = abs(2.0 * fract(VEINS.x * on_leaf.x - VEINS.y * abs(on_leaf.y)) - 1.0);
    let vein = max(pleat * pleat * pleat, 1.5 * saturate(1.0 - abs(on_leaf.y) / MIDRIB_HALF_WIDTH));
    return select(1.0, 1.0 + VEIN_CONTRAST * (vein - 0.3), on_leaf.x > 0.0);
}

@fragment
fn blade_fragment(in: BladeVertex) -> Surface {
    var shading = plain_shading(in.albedo_and_occlusion.rgb * vein_tone(in.on_leaf), normalize(in.normal), LEAF);
    shading.occlusion = in.albedo_and_occlusion.a;
    shading.openness = in.light_and_translucency.x;
    shading.translucency = in.light_and_translucency.y;
    shading.roughness = BLADE_ROUGHNESS;
    return surface(shading);
}

struct SolidVertex {
    @builtin(position) clip: vec4f,
    @location(0) albedo_and_occlusion: vec4f,
    @location(1) normal_and_moss: vec4f,
    // In the model's own frame, with the grain along z.
    @location(2) pattern_and_light: vec4f,
    @location(3) pattern_normal: vec3f,
    @location(4) from_eye_m: vec3f,
    @location(5) @interpolate(flat) layer: u32,
}

@vertex
fn solid_vertex(corner: Corner, item: Item) -> SolidVertex {
    let position_m = placed(item, corner.anchor_and_thinness.xyz * item_presence(item, item_distance(item)));
    let width = length(item.axis_and_slope.xy);
    let pattern_m = corner.anchor_and_thinness.xyz * width + fract(item.position_and_height.xyz);
    let normal = corner.normal_and_resistance.xyz;
    let is_lying = item.finish == LYING_WOOD;
    return SolidVertex(
        project(position_m, 0.0),
        vec4f(tinted_albedo(corner, item), corner.offset_and_openness.w),
        vec4f(placed_normal(item, normal), item.tint_and_ageing.a - corner.normal_and_resistance.w),
        vec4f(select(pattern_m, pattern_m.yzx, is_lying), item.lean_reach_and_light.w),
        select(normal, normal.yzx, is_lying),
        position_m - view.eye_m,
        select(DEADWOOD_LAYER, STONE_LAYER, item.finish == STONE),
    );
}

// Moss takes the low parts of a surface first, and has a crisp, ragged edge.
const MOSS_BY_HEIGHT = 0.45;
const MOSS_EDGE_CONTRAST = 9.0;
// The depth that a texture's range of heights stands for.
const SOLID_RELIEF_M = 0.018;
// A bare stone's normal is this much that of its facet, so that it looks broken and not moulded.
const STONE_FACETING = 0.7;

@fragment
fn solid_fragment(in: SolidVertex) -> Surface {
    // The texture is projected along the axis that the surface faces most.
    let facing = abs(in.pattern_normal);
    let pattern = in.pattern_and_light.xyz / GROUND_TILE_M;
    let from_side = select(pattern.xz, pattern.yz, facing.x > facing.y);
    let uv = select(from_side, pattern.xy, facing.z > max(facing.x, facing.y));
    let along_x = dpdx(in.from_eye_m);
    let along_y = dpdy(in.from_eye_m);
    let facet = cross(along_y, along_x);
    let level = 0.5 * log2(length(facet)) + log2(GROUND_TEXELS / GROUND_TILE_M);
    let bare = textureSampleLevel(ground_materials, repeating, uv, in.layer, level);
    let moss = textureSampleLevel(ground_materials, repeating, uv, MOSS_LAYER, level);
    let mossy = saturate(MOSS_EDGE_CONTRAST * (in.normal_and_moss.w + MOSS_BY_HEIGHT * (moss.a - bare.a)));
    let albedo = GROUND_COLOUR_RANGE
        * mix(bare.rgb * in.albedo_and_occlusion.rgb, moss.rgb * floor_view.moss.rgb, mossy);

    // Bump mapping with no tangents (Mikkelsen 2010).
    let faceting = select(0.0, STONE_FACETING, in.layer == STONE_LAYER) * (1.0 - mossy);
    let base = normalize(mix(normalize(in.normal_and_moss.xyz), normalize(facet), faceting));
    let height_m = SOLID_RELIEF_M * mix(bare.a, moss.a, mossy);
    let gradient = (dpdx(height_m) * cross(base, along_y) + dpdy(height_m) * cross(along_x, base)) / length(facet);
    var shading = plain_shading(albedo, normalize(base - gradient / max(1.0, length(gradient))), OPAQUE);
    shading.occlusion = in.albedo_and_occlusion.a;
    shading.openness = in.pattern_and_light.w;
    return surface(shading);
}
