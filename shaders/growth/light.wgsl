// Propagated shade, one layer at a time from the top. The twin of `light.rs`.

struct LeafPoint {
    cell: vec2f,
    leaf_area_index: f32,
    module_index: u32,
}

@group(0) @binding(7) var<storage, read> leaf_points: array<LeafPoint>;
// Fixed point, so that the order of the additions cannot matter.
@group(0) @binding(8) var<storage, read_write> leaf_area_index: array<atomic<u32>>;
@group(0) @binding(9) var<storage, read_write> light: array<f32>;
@group(0) @binding(10) var<storage, read_write> light_below: array<f32>;

// 2^18: steps of 4e-6, with room for a leaf area index of 16,384 in a cell.
const FIXED_ONE = 262144.0;
const NO_MODULE = 0xffffffffu;

// The four cells about a point, with their bilinear weights.
struct Footprint {
    cells: vec4u,
    weights: vec4f,
}

fn footprint(cell: vec2f) -> Footprint {
    let f = fract(cell);
    let first = u32(cell.y) * job.columns + u32(cell.x);
    return Footprint(
        first + vec4u(0u, 1u, job.columns, job.columns + 1u),
        vec4f((1.0 - f.x) * (1.0 - f.y), f.x * (1.0 - f.y), (1.0 - f.x) * f.y, f.x * f.y),
    );
}

fn area_index_at(cell: u32) -> f32 {
    return f32(atomicLoad(&leaf_area_index[cell])) / FIXED_ONE;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn fill_sky_light(at: Invocation) {
    let i = item(at);
    if i < job.columns * job.rows {
        light[i] = 1.0;
    }
}

// Adds a layer's leaves to the leaf area index of its cells.
@compute @workgroup_size(WORKGROUP_SIZE)
fn deposit_leaves(at: Invocation) {
    if item(at) >= job.count {
        return;
    }
    let point = leaf_points[job.first + item(at)];
    let around = footprint(point.cell);
    for (var corner = 0; corner < 4; corner++) {
        atomicAdd(&leaf_area_index[around.cells[corner]], u32(point.leaf_area_index * around.weights[corner] * FIXED_ONE + 0.5));
    }
}

// A module gets the light from above, less what half of the other leaves in its layer take.
@compute @workgroup_size(WORKGROUP_SIZE)
fn receive_light(at: Invocation) {
    if item(at) >= job.count {
        return;
    }
    let point = leaf_points[job.first + item(at)];
    if point.module_index == NO_MODULE {
        return;
    }
    let around = footprint(point.cell);
    var above = 0.0;
    var beside = -point.leaf_area_index * dot(around.weights, around.weights);
    for (var corner = 0; corner < 4; corner++) {
        above += around.weights[corner] * light[around.cells[corner]];
        beside += around.weights[corner] * area_index_at(around.cells[corner]);
    }
    sky_light[point.module_index] = above * exp(-SHARE_OF_LAYER_ABOVE * EXTINCTION * max(beside, 0.0));
}

// Dims the light by Beer's law, and blurs it 3 x 3 into the layer below. The grid's rim stays open to the sky.
@compute @workgroup_size(WORKGROUP_SIZE)
fn propagate_light(at: Invocation) {
    let i = item(at);
    if i >= job.columns * job.rows {
        return;
    }
    let column = i % job.columns;
    let row = i / job.columns;
    if column == 0u || row == 0u || column == job.columns - 1u || row == job.rows - 1u {
        light_below[i] = 1.0;
        return;
    }
    var sum = 0.0;
    for (var neighbour = 0u; neighbour < 9u; neighbour++) {
        let cell = (row + neighbour / 3u - 1u) * job.columns + column + neighbour % 3u - 1u;
        sum += light[cell] * exp(-EXTINCTION * area_index_at(cell));
    }
    light_below[i] = sum / 9.0;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn clear_area_index(at: Invocation) {
    let i = item(at);
    if i < job.columns * job.rows {
        atomicStore(&leaf_area_index[i], 0u);
    }
}
