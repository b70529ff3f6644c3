// Propagated shade, one layer at a time from the top: deposit, receive, spread, clear. The twin of `light.rs`.

struct Leaves {
    cell: vec2f,
    area_index: f32,
    owner: u32,
}

@group(0) @binding(7) var<storage, read> leaves: array<Leaves>;
// Fixed point, so that the order of the additions cannot matter.
@group(0) @binding(8) var<storage, read_write> area_index: array<atomic<u32>>;
@group(0) @binding(9) var<storage, read_write> light: array<f32>;
@group(0) @binding(10) var<storage, read_write> light_below: array<f32>;

const FIXED_ONE = 262144.0;
const NO_MODULE = 0xffffffffu;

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
    return f32(atomicLoad(&area_index[cell])) / FIXED_ONE;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn open_sky(at: Invocation) {
    let i = item(at);
    if i < job.columns * job.rows {
        light[i] = 1.0;
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn deposit(at: Invocation) {
    if item(at) >= job.count {
        return;
    }
    let these = leaves[job.first + item(at)];
    let foot = footprint(these.cell);
    for (var corner = 0; corner < 4; corner++) {
        atomicAdd(&area_index[foot.cells[corner]], u32(these.area_index * foot.weights[corner] * FIXED_ONE + 0.5));
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn receive(at: Invocation) {
    if item(at) >= job.count {
        return;
    }
    let these = leaves[job.first + item(at)];
    if these.owner == NO_MODULE {
        return;
    }
    let foot = footprint(these.cell);
    var above = 0.0;
    var beside = -these.area_index * dot(foot.weights, foot.weights);
    for (var corner = 0; corner < 4; corner++) {
        above += foot.weights[corner] * light[foot.cells[corner]];
        beside += foot.weights[corner] * area_index_at(foot.cells[corner]);
    }
    sky[these.owner] = above * exp(-0.5 * EXTINCTION * max(beside, 0.0));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn spread(at: Invocation) {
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
fn clear(at: Invocation) {
    let i = item(at);
    if i < job.columns * job.rows {
        atomicStore(&area_index[i], 0u);
    }
}
