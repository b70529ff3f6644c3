// The twins of `kernels/momentum.rs`. Each takes a cell's three faces at once.

@group(0) @binding(1) var<storage, read_write> east: array<f32>;
@group(0) @binding(2) var<storage, read_write> north: array<f32>;
@group(0) @binding(3) var<storage, read_write> up: array<f32>;
// The source of the pressure's equation, or its solution.
@group(0) @binding(4) var<storage, read_write> volume: array<f32>;
@group(0) @binding(5) var<storage, read> buoyancies: array<f32>;
@group(0) @binding(6) var<storage, read> opens: array<f32>;
@group(0) @binding(7) var<storage, read> columns: array<Column>;
@group(0) @binding(8) var<storage, read> layers: array<Layer>;
@group(0) @binding(9) var<storage, read_write> max_rate: atomic<u32>;

// The cells to one side along each axis.
fn neighbours(cell: vec3i, side: i32) -> vec3i {
    return vec3i(index(cell + side * along(0u)), index(cell + side * along(1u)), index(cell + side * along(2u)));
}

fn wind_at(faces: vec3i) -> vec3f {
    return vec3f(east[faces.x], north[faces.y], up[faces.z]);
}

fn set_wind(i: i32, wind: vec3f) {
    east[i] = wind.x;
    north[i] = wind.y;
    up[i] = wind.z;
}

fn open_faces(i: i32, behind: vec3i) -> vec3f {
    return opens[i] * vec3f(opens[behind.x], opens[behind.y], opens[behind.z]);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn apply_forces(at: Invocation) {
    let cell = cell_in(uniforms.cells, at);
    if cell.z >= uniforms.cells.z {
        return;
    }
    let i = index(cell);
    let behind = neighbours(cell, -1);
    let relaxation_per_s = columns[column_index(cell)].renewal_per_s + layers[cell.z].sponge_per_s;
    let relaxed_share = min(uniforms.step_s * relaxation_per_s, 1.0);
    let lift = vec3f(0.0, 0.0, 0.5 * uniforms.step_s * (buoyancies[i] + buoyancies[behind.z]));
    let pushed = mix(wind_at(vec3i(i)), uniforms.wind_m_per_s, relaxed_share) + lift;
    let drag = (1.0 - opens[behind.z]) * uniforms.step_s * uniforms.drag_per_m * vec3f(abs(pushed.xy), 0.0);
    set_wind(i, open_faces(i, behind) * pushed / (1.0 + drag));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn convergence(at: Invocation) {
    let cell = cell_in(uniforms.cells, at);
    if cell.z < uniforms.cells.z {
        let inflow = wind_at(vec3i(index(cell))) - wind_at(neighbours(cell, 1));
        volume[index(cell)] = dot(inflow, 1.0 / (uniforms.step_s * uniforms.cell_m));
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn apply_pressure(at: Invocation) {
    let cell = cell_in(uniforms.cells, at);
    if cell.z < uniforms.cells.z {
        let i = index(cell);
        let behind = neighbours(cell, -1);
        let rise = volume[i] - vec3f(volume[behind.x], volume[behind.y], volume[behind.z]);
        set_wind(i, wind_at(vec3i(i)) - uniforms.step_s / uniforms.cell_m * open_faces(i, behind) * rise);
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn max_crossing_rate(at: Invocation) {
    let cell = cell_in(uniforms.cells, at);
    if cell.z < uniforms.cells.z {
        let speeds = max(abs(wind_at(vec3i(index(cell)))), abs(wind_at(neighbours(cell, 1))));
        atomicMax(&max_rate, bitcast<u32>(dot(speeds, 1.0 / uniforms.cell_m)));
    }
}
