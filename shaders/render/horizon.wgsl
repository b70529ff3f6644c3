// The made-up land, for `land.wgsl`: gullies that are finer than its mesh, and woods whose trees are too far to draw.

// The slope of a gully's sides on a slope of 1, and the slope past which they deepen no more.
const GULLY_SIDE_SLOPE = 0.7;
const GULLY_FULL_SLOPE = 0.55;
// The widest gullies that the mesh lacks are about this many pixels apart, and no gullies are closer than this.
const GULLY_PX = 22.0;
const GULLY_MIN_SPACING_M = 32.0;

fn lattice_turn(cell: vec2f) -> f32 {
    let bits = bitcast<vec2u>(vec2i(cell)) * vec2u(0x9e3779b1u, 0x85ebca77u);
    let mixed = (bits.x ^ bits.y ^ ((bits.x ^ bits.y) >> 15u)) * 0x846ca68bu;
    return f32(mixed >> 16u) / 65536.0;
}

// As `stripes` in meshing's `noise.rs`.
fn gully_stripes(point: vec2f, across: vec2f) -> vec2f {
    let cell = floor(point);
    let offset = point - cell;
    let ease = offset * offset * (3.0 - 2.0 * offset);
    let weights = vec4f(1.0 - ease.x, ease.x, 1.0 - ease.x, ease.x) * vec4f(vec2f(1.0 - ease.y), vec2f(ease.y));
    let turns = dot(offset, across) - vec4f(0.0, across.x, across.y, across.x + across.y) + vec4f(
        lattice_turn(cell),
        lattice_turn(cell + vec2f(1.0, 0.0)),
        lattice_turn(cell + vec2f(0.0, 1.0)),
        lattice_turn(cell + 1.0),
    );
    let cosines = 2.0 * fract(turns + 0.25) - 1.0;
    let sines = 2.0 * fract(turns) - 1.0;
    let waves = -4.0 * vec2f(dot(weights, cosines * (1.0 - abs(cosines))), dot(weights, sines * (1.0 - abs(sines))));
    return waves / max(length(waves), 0.5);
}

// The slope that they add, and a relief from about -1 in their beds to 1 on their spurs.
fn far_gullies(place: Place, normal: vec3f) -> vec3f {
    let octave = log2(GULLY_PX * place.distance_m * scene.pixel_rad);
    let slope = -normal.xy / max(normal.z, 0.3);
    var spacing_m = exp2(ceil(octave));
    var gullies = vec3f(0.0);
    for (var step = 0; step < 3 && spacing_m >= GULLY_MIN_SPACING_M; step++) {
        // The widest fades in with the distance as the finest fades out.
        let share = select(select(1.0, 1.0 - fract(octave), step == 2), fract(octave), step == 0)
            * saturate(land_outside_m(place.position_m.xy) / (4.0 * spacing_m));
        let down = slope + gullies.xy;
        let steepness = length(down) + 1e-4;
        let across = vec2f(-down.y, down.x) / steepness;
        let wave = gully_stripes(place.position_m.xy / spacing_m, across);
        let depth = share * min(steepness, GULLY_FULL_SLOPE);
        gullies += depth * vec3f(-GULLY_SIDE_SLOPE * clamp(2.0 * wave.y, -1.0, 1.0) * across, wave.x);
        spacing_m /= 2.0;
    }
    return gullies;
}

// The ground is painted as canopy where a crown is narrower than this many pixels. Nearer, trees stand on it.
const CANOPY_CROWN_PX = vec2f(4.0, 9.0);
// As in meshing's `surfaces.rs`.
const CROWNS_PER_TILE = 32.0;
// Stands differ in tone by this share, and the paler are yellower.
const STAND_TONE = vec3f(0.3, 0.22, 0.12);
const FAR_LITTER_ALBEDO = vec3f(0.075, 0.058, 0.034);
// The share of the sky that a canopy's own crowns leave it.
const CANOPY_OPENNESS = 0.45;

fn canopy_share(place: Place) -> f32 {
    return 1.0 - ramp(CANOPY_CROWN_PX, land.crown_width_m / (place.distance_m * scene.pixel_rad));
}

// At a slant, crowns hide more of the ground than they cover. On rolling land no slant is less than this sine.
const CANOPY_MIN_SINE = 0.12;

fn far_crown_cover(wood: f32, normal: vec3f, ray: vec3f) -> f32 {
    let sine = clamp(-dot(normal, ray), CANOPY_MIN_SINE, 1.0);
    let layers = length(vec2f(sine, land.slenderness * sqrt(1.0 - sine * sine))) / sine;
    return 1.0 - pow(1.0 - mix(land.open_cover, land.wood_cover, wood), layers);
}

fn with_far_woods(under: Shading, normal: vec3f, place: Place, patches: f32, wood: f32) -> Shading {
    let as_canopy = canopy_share(place);
    // Under the trees that are drawn.
    let shade = wood * land.wood_cover * land.wood_cover;
    var shading = under;
    shading.albedo = mix(under.albedo, FAR_LITTER_ALBEDO, shade);
    shading.occlusion *= 1.0 - 0.7 * shade;
    if as_canopy > 0.0 {
        // Crowns that are under two pixels wide are drawn as groups, which keeps the wood's grain.
        let sharp_m = place.distance_m * scene.pixel_rad;
        let crown_m = land.crown_width_m * exp2(max(ceil(log2(1.5 * sharp_m / land.crown_width_m)), 0.0));
        let crown = land_texel(CANOPY_LAYER, place.position_m.xy, CROWNS_PER_TILE * crown_m, sharp_m);
        let grain = 0.8 * pow(land.crown_width_m / crown_m, 0.7);
        let cover = far_crown_cover(saturate(wood + 2.0 * patches * wood * (1.0 - wood)), normal, place.ray);
        let shown = as_canopy * saturate(cover + 5.0 * grain * (crown.noise - 0.42) * cover * (1.0 - cover));
        let albedo = land.canopy_albedo * mix(1.0, crown.tone, grain) * (1.0 + STAND_TONE * patches);
        shading = land_mixed(shading, albedo, land_tilted(normal, grain * crown.slope), 0.9, shown);
        shading.occlusion = mix(shading.occlusion, CANOPY_OPENNESS, shown);
    }
    return shading;
}

// The share of a canopy that is in its own shadow when the sun is behind the eye, and when it is ahead.
const CANOPY_SHADOW = vec2f(0.35, 0.72);
// The openness over which a far crown comes out of its neighbours' shadows, under a high sun.
const CROWN_SUNLIT = vec2f(0.1, 0.9);

// As in meshing's `trees.rs`: the distances over which stand-ins, which cast true shadows, give way to far crowns.
const BELT_M = vec2f(45.0, 110.0);

// Far trees are in no shadow map, so this stands in for the shadows that they cast.
fn sun_in_far_woods(place: Place) -> f32 {
    let stored = shading_at(place.pixel);
    if stored.model == LEAF && stored.species == NO_SPECIES {
        return ramp(CROWN_SUNLIT, stored.occlusion - 0.2 * land.wood_cover * (1.0 - scene.sun.z));
    }
    let cover = mix(land.open_cover, land.wood_cover, land_cover(stored.translucency).wood);
    let on_canopy = 1.0 - cover * mix(CANOPY_SHADOW.x, CANOPY_SHADOW.y, 0.5 + 0.5 * dot(place.ray, scene.sun));
    let under_crowns = 1.0 - cover * ramp(BELT_M, land_outside_m(place.position_m.xy));
    return select(1.0, mix(under_crowns, on_canopy, canopy_share(place)), stored.model == GROUND);
}
