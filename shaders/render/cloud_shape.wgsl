// Where there is cloud: a coarse volume, which noise carves into heaps or thins into sheets, after Schneider's Nubis.
//
// Numbers with no source are set by eye, and each says what it does to the picture.

// As in `noise.rs`.
@group(0) @binding(2) var noise: texture_3d<f32>;
@group(0) @binding(3) var repeating: sampler;

fn noise_at(point: vec3f) -> vec4f {
    return textureSampleLevel(noise, repeating, point, 0.0);
}

// The side of the noise's cube at its two scales, in cells.
const COARSE_CELLS = 11.0;
const FINE_CELLS = 2.6;
// A heap's surface lies where its fullness equals this, give or take the creases of the two scales.
const SURFACE_FULLNESS = 0.45;
const COARSE_CARVING = 0.85;
const FINE_CARVING = 0.42;
// Thinner air than this is never cloud, so the volume's cells do not show.
const MIN_FULLNESS = 0.04;
// The coarse noise swirls the fine by this share of its cube, which tears the edges.
const SWIRL = 0.55;
// Fullness sets in over this height above the base, so the base is flat but for small lumps.
const BASE_CELLS = 0.75;
// Up to this height a heap is evaporating, and so ragged and soft. Higher up it is rising, and so round and sharp.
const RAGGED_CELLS = 5.0;
const SHARPNESS = vec2f(1.2, 5.0);
// Sheets are only thinned by the noise, as a base and a loss. It is flattened to this share of its width.
const SHEET_CARVING = vec2f(2.2, 2.4);
const SHEET_FLATNESS = 0.4;

struct Cloud {
    extinction_per_m: f32,
    // How far inside a heap's surface it is, in fullness.
    excess: f32,
    // From 0 on a billow's crest to 1 between billows.
    crease: f32,
}

fn cloud_at(position_m: vec3f, air_fullness: f32, is_fine: bool) -> Cloud {
    let point = position_m / (atmosphere.clouds.cell_m.x * vec3f(1.0, 1.0, mix(SHEET_FLATNESS, 1.0, atmosphere.clouds.billowiness)));
    let height_cells = (position_m.z - atmosphere.clouds.base_m) / atmosphere.clouds.cell_m.x;
    let rising = saturate(height_cells / RAGGED_CELLS);
    let coarse = noise_at(point / COARSE_CELLS);
    var crease = mix(0.5 * (coarse.a + coarse.z), coarse.a, rising);
    var excess = min(air_fullness, height_cells / BASE_CELLS) - SURFACE_FULLNESS - COARSE_CARVING * (crease - 0.5);
    if is_fine && abs(excess) < 0.6 * FINE_CARVING {
        let fine = noise_at(point / FINE_CELLS + SWIRL * (1.3 - rising) * coarse.xyz);
        let fine_crease = mix(fine.z, fine.a, rising) - 0.5;
        excess -= FINE_CARVING * fine_crease;
        crease += FINE_CARVING * fine_crease;
    }
    excess = min(excess, 2.0 * (air_fullness - MIN_FULLNESS));
    let heap = atmosphere.clouds.heap_per_m * saturate(excess * mix(SHARPNESS.x, SHARPNESS.y, rising * rising));
    let water = max(air_fullness, 0.0) * air_fullness;
    let sheet = atmosphere.clouds.sheet_per_m * water * max(SHEET_CARVING.x - SHEET_CARVING.y * coarse.z, 0.0);
    return Cloud(mix(sheet, heap, atmosphere.clouds.billowiness), excess, crease);
}
