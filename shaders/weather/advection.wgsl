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

// Half the central slope, held so that it makes no new peak (van Leer's monotonised limiter).
fn limited_slope(behind: f32, ahead: f32) -> f32 {
    return max(min(0.25 * (behind + ahead), max(min(behind, ahead), 0.0)), min(max(behind, ahead), 0.0));
}

fn flux(courant: f32, behind: f32, behind_slope: f32, ahead: f32, ahead_slope: f32) -> f32 {
    return max(courant, 0.0) * (behind + (1.0 - courant) * behind_slope)
        + min(courant, 0.0) * (ahead - (1.0 + courant) * ahead_slope);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn advect(at: Invocation) {
    let cell = cell_in(uniforms.cells, at);
    if cell.z >= uniforms.cells.z {
        return;
    }
    let behind = cell - along(uniforms.face);
    let c = volume[index(cell)];
    let base = uniforms.factor * c;
    var sum = c;
    for (var axis = 0u; axis < 3u; axis++) {
        let unit = along(axis);
        let a = volume[index(cell - 2 * unit)];
        let b = volume[index(cell - unit)];
        let d = volume[index(cell + unit)];
        let e = volume[index(cell + 2 * unit)];
        let middle_slope = limited_slope(c - b, d - c);
        let scale = 0.5 * uniforms.step_s / uniforms.cell_m[axis];
        let low_courant = scale * (wind(axis, cell) + wind(axis, behind));
        let high_courant = scale * (wind(axis, cell + unit) + wind(axis, behind + unit));
        sum += flux(low_courant, b - base, limited_slope(b - a, c - b), c - base, middle_slope)
            - flux(high_courant, c - base, middle_slope, d - base, limited_slope(d - c, e - d));
    }
    out[index(cell)] = sum;
}
