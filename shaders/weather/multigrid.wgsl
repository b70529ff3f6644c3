// The twins of `kernels/multigrid.rs`. The uniforms' cells are the finer grid's.

// The weights of each cell's west, south and lower face, and its inverse pivot.
@group(0) @binding(1) var<storage, read> weights: array<vec4f>;
@group(0) @binding(2) var<storage, read> pressures: array<f32>;
@group(0) @binding(3) var<storage, read> sources: array<f32>;
@group(0) @binding(4) var<storage, read_write> out: array<f32>;

fn coarse_cells() -> vec3i {
    return vec3i((uniforms.cells.xy + 1) / 2, uniforms.cells.z);
}

fn residual(cell: vec3i) -> f32 {
    let i = index(cell);
    var sum = sources[i];
    for (var axis = 0u; axis < 3u; axis++) {
        let ahead = index(cell + along(axis));
        sum += weights[i][axis] * (pressures[index(cell - along(axis))] - pressures[i])
            + weights[ahead][axis] * (pressures[ahead] - pressures[i]);
    }
    return sum;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn smooth_columns(at: Invocation) {
    var cell = cell_in(uniforms.cells, at);
    if cell.z > 0 {
        return;
    }
    var carried = 0.0;
    for (; cell.z < uniforms.cells.z; cell.z++) {
        let i = index(cell);
        carried = (residual(cell) + weights[i].z * carried) * weights[i].w;
        out[i] = carried;
    }
    for (cell.z--; cell.z >= 0; cell.z--) {
        let i = index(cell);
        carried = out[i] + weights[index(cell + along(2u))].z * weights[i].w * carried;
        out[i] = pressures[i] + uniforms.factor * carried;
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn restrict_residual(at: Invocation) {
    let cell = cell_in(coarse_cells(), at);
    if cell.z >= uniforms.cells.z {
        return;
    }
    var sum = 0.0;
    for (var child = 0; child < 4; child++) {
        let fine = vec3i(2 * cell.xy + vec2i(child % 2, child / 2), cell.z);
        if all(fine < uniforms.cells) {
            sum += residual(fine);
        }
    }
    out[index_in(coarse_cells(), cell)] = sum;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn prolong(at: Invocation) {
    let cell = cell_in(uniforms.cells, at);
    if cell.z < uniforms.cells.z {
        out[index(cell)] += pressures[index_in(coarse_cells(), vec3i(cell.xy / 2, cell.z))];
    }
}
