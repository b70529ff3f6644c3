// The twin of `kernels/advection.rs`.

@group(0) @binding(1) var<storage, read> east: array<f32>;
@group(0) @binding(2) var<storage, read> north: array<f32>;
@group(0) @binding(3) var<storage, read> up: array<f32>;
@group(0) @binding(4) var<storage, read> volume: array<f32>;
@group(0) @binding(5) var<storage, read_write> out: array<f32>;

fn wind(axis: u32, cell: vec3i) -> f32 {
    let i = index(cell);
    switch axis {
        case 0u: { return east[i]; }
        case 1u: { return north[i]; }
        default: { return up[i]; }
    }
}

fn slope(behind: f32, ahead: f32) -> f32 {
    return max(min(0.25 * (behind + ahead), max(min(behind, ahead), 0.0)), min(max(behind, ahead), 0.0));
}

fn flux(courant: f32, behind: f32, behind_slope: f32, ahead: f32, ahead_slope: f32) -> f32 {
    return max(courant, 0.0) * (behind + (1.0 - courant) * behind_slope) + min(courant, 0.0) * (ahead - (1.0 + courant) * ahead_slope);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn advect(at: Invocation) {
    let cell = cell_in(task.cells, at);
    if cell.z >= task.cells.z {
        return;
    }
    let behind = cell - along(task.face);
    let c = volume[index(cell)];
    let base = task.factor * c;
    var sum = c;
    for (var axis = 0u; axis < 3u; axis++) {
        let way = along(axis);
        let a = volume[index(cell - 2 * way)];
        let b = volume[index(cell - way)];
        let d = volume[index(cell + way)];
        let e = volume[index(cell + 2 * way)];
        let own_slope = slope(c - b, d - c);
        let scale = 0.5 * task.step_s / task.cell_m[axis];
        sum += flux(scale * (wind(axis, cell) + wind(axis, behind)), b - base, slope(b - a, c - b), c - base, own_slope)
            - flux(scale * (wind(axis, cell + way) + wind(axis, behind + way)), c - base, own_slope, d - base, slope(d - c, e - d));
    }
    out[index(cell)] = sum;
}
