// Where there is cloud: a coarse volume, which noise carves into heaps or thins into sheets, after Schneider's Nubis.
//
// Numbers with no source are set by eye, and each says what it does to the picture.

// As in `noise.rs`.
@group(0) @binding(2) var noise: texture_3d<f32>;
@group(0) @binding(3) var repeating: sampler;

fn noise_at(point: vec3f) -> vec4f {
    return textureSampleLevel(noise, repeating, point, 0.0);
}

// The side of the noise's cube at its three scales, in cells.
const NOISE_CELLS = vec3f(12.0, 3.1, 0.9);
// A heap's surface lies where its fullness equals this, give or take the noise at each scale.
const SURFACE_FULLNESS = 0.45;
const CARVING = vec3f(0.65, 0.34, 0.15);
// Thinner air than this is never cloud, so the volume's cells do not show.
const MIN_FULLNESS = 0.04;
// Up to this height a heap is evaporating, and so ragged and soft. Higher up it is rising, and so round and sharp.
const RAGGED_CELLS = 6.0;
const SHARPNESS = vec2f(2.0, 9.0);
// Scraps that stand off from a heap are this thin, which keeps them from looking like crumbs.
const FRINGE_SOLIDITY = 0.16;
const FRINGE_FULLNESS = vec2f(0.25, 0.7);
// Rags are this much deeper than billows. Each scale swirls the next by these shares of its cube, which tears them.
const RAG_GAIN = 2.4;
const SWIRL = vec2f(0.8, 0.15);
// Fullness sets in over this height above the base, so the base is flat but for low lumps.
const BASE_CELLS = 1.5;
// A sheet is thinned by this share of the noise and frayed by this much. The noise is flattened to this share of its
// width.
const SHEET_CARVING = vec2f(0.9, 0.35);
const SHEET_FLATNESS = 0.4;

struct Cloud {
    extinction_per_m: f32,
    // How far inside a heap's surface it is, in fullness.
    excess: f32,
    // From about -0.5 on a billow's crest to 0.5 between billows.
    crease: f32,
}

fn crease_of(texel: vec4f, rising: f32) -> f32 {
    return mix(RAG_GAIN * (texel.z - 0.5), texel.a - 0.5, rising);
}

// `scales` says how many of the noise's count. A finer one is read only near the surface, which is all that it moves.
fn cloud_at(position_m: vec3f, fullness: f32, scales: u32) -> Cloud {
    let clouds = atmosphere.clouds;
    let point = position_m / (clouds.cell_m.x * vec3f(1.0, 1.0, mix(SHEET_FLATNESS, 1.0, clouds.billowiness)));
    let height_cells = (position_m.z - clouds.base_m) / clouds.cell_m.x;
    let rising = saturate(height_cells / RAGGED_CELLS);
    let swirl = mix(SWIRL.x, SWIRL.y, rising);
    let coarse = noise_at(point / NOISE_CELLS.x);
    let envelope = min(fullness, height_cells / BASE_CELLS + SURFACE_FULLNESS - 0.2) - SURFACE_FULLNESS;
    var crease = CARVING.x * crease_of(coarse, rising);
    if scales > 1u && abs(envelope - crease) * clouds.billowiness < CARVING.y {
        let fine = noise_at(point / NOISE_CELLS.y + swirl * coarse.xyz);
        crease += CARVING.y * crease_of(fine, rising);
        if scales > 2u && abs(envelope - crease) < CARVING.z {
            crease += CARVING.z * crease_of(noise_at(point / NOISE_CELLS.z + swirl * fine.xyz), 0.5 * rising);
        }
    }
    let excess = min(envelope - crease, fullness - MIN_FULLNESS);
    let solidity = mix(FRINGE_SOLIDITY, 1.0, ramp(FRINGE_FULLNESS, fullness));
    let heap = clouds.heap_per_m * solidity * saturate(excess * mix(SHARPNESS.x, SHARPNESS.y, rising * rising));
    let left = clamp(fullness - crease * (SHEET_CARVING.x * fullness + SHEET_CARVING.y), 0.0, 2.0 * max(fullness, 0.0));
    let sheet = clouds.sheet_per_m * left * left;
    return Cloud(mix(sheet, heap, clouds.billowiness), excess, crease);
}
