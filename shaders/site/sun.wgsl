// Hours of sun and direct radiation for each cell. The twin of `site/src/sun`, whose types the records mirror.

// The directions in which a horizon is found.
const DIRECTIONS = 64u;
// Offsets are rounded to so many steps in a cell, so that a direction along an axis does not stray from its row.
const OFFSET_STEPS = 256.0;
// Any height under this is a hole.
const LOWEST_M = -1e6;

struct Batch {
    cell_m: vec2f,
    columns: u32,
    rows: u32,
    first_cell: u32,
    cells: u32,
    distances: u32,
    positions: u32,
    planes: u32,
    relief_m: f32,
}

struct Direction {
    toward: vec2f,
    min_slope: f32,
    min_relevant_slope: f32,
}

struct Position {
    beam_mj_per_m2: vec3f,
    hours: f32,
    slope: f32,
    inverse_rise: f32,
    blend: f32,
    direction: u32,
    period: u32,
}

@group(0) @binding(0) var<uniform> batch: Batch;
@group(0) @binding(1) var<storage, read> heights_m: array<f32>;
@group(0) @binding(2) var<storage, read> directions: array<Direction>;
@group(0) @binding(3) var<storage, read> distances_m: array<f32>;
@group(0) @binding(4) var<storage, read> positions: array<Position>;
// For each period, the batch's hours and then its radiation.
@group(0) @binding(5) var<storage, read_write> planes: array<f32>;

fn height_m(at: vec2i) -> f32 {
    return heights_m[u32(at.y) * batch.columns + u32(at.x)];
}

// The slope up to the horizon.
fn horizon(at: vec2i, direction: Direction) -> f32 {
    var slope = direction.min_slope;
    for (var index = 0u; index < batch.distances; index++) {
        let distance_m = distances_m[index];
        let offset = round(direction.toward * distance_m / batch.cell_m * OFFSET_STEPS) / OFFSET_STEPS;
        let low = at + vec2i(floor(offset));
        let high = at + vec2i(ceil(offset));
        let is_outside = any(low < vec2i(0)) || any(high >= vec2i(vec2u(batch.columns, batch.rows)));
        if direction.min_relevant_slope > batch.relief_m / distance_m || is_outside {
            break;
        }
        let west = vec2f(height_m(low), height_m(vec2i(low.x, high.y)));
        let east = vec2f(height_m(vec2i(high.x, low.y)), height_m(high));
        let sides = west + fract(offset.x) * (east - west);
        if all(min(west, east) > vec2f(LOWEST_M)) {
            slope = max(slope, (sides.x + fract(offset.y) * (sides.y - sides.x) - height_m(at)) / distance_m);
        }
    }
    return slope;
}

// How much the ground falls along one axis, or 0 beside a hole.
fn fall(at: vec2i, axis: vec2i, cell_m: f32) -> f32 {
    let behind = max(at - axis, vec2i(0));
    let ahead = min(at + axis, vec2i(vec2u(batch.columns, batch.rows)) - 1);
    let run_m = f32(dot(ahead - behind, axis)) * cell_m;
    let is_known = run_m > 0.0 && min(height_m(behind), height_m(ahead)) > LOWEST_M;
    return select(0.0, (height_m(behind) - height_m(ahead)) / run_m, is_known);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn sunshine(invocation: Invocation) {
    let index = item(invocation);
    if index >= batch.cells {
        return;
    }
    let cell = batch.first_cell + index;
    let at = vec2i(vec2u(cell % batch.columns, cell / batch.columns));
    var slopes: array<f32, DIRECTIONS>;
    for (var direction = 0u; direction < DIRECTIONS; direction++) {
        slopes[direction] = horizon(at, directions[direction]);
    }
    for (var plane = 0u; plane < batch.planes; plane++) {
        planes[plane * batch.cells + index] = 0.0;
    }
    let normal = normalize(vec3f(fall(at, vec2i(1, 0), batch.cell_m.x), fall(at, vec2i(0, 1), batch.cell_m.y), 1.0));
    for (var step = 0u; step < batch.positions; step++) {
        let sun = positions[step];
        let slope = mix(slopes[sun.direction], slopes[(sun.direction + 1u) % DIRECTIONS], sun.blend);
        let lit_share = saturate(1.0 - (slope - sun.slope) * sun.inverse_rise);
        planes[2u * sun.period * batch.cells + index] += lit_share * sun.hours;
        planes[(2u * sun.period + 1u) * batch.cells + index] += lit_share * max(dot(normal, sun.beam_mj_per_m2), 0.0);
    }
}
