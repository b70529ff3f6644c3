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
@group(0) @binding(9) var<storage, read_write> most: atomic<u32>;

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
fn accelerate(at: Invocation) {
    let cell = cell_in(task.cells, at);
    if cell.z >= task.cells.z {
        return;
    }
    let i = index(cell);
    let behind = neighbours(cell, -1);
    let renewed = min(task.step_s * (columns[column_index(cell)].renewal_per_s + layers[cell.z].sponge_per_s), 1.0);
    let lift = vec3f(0.0, 0.0, 0.5 * task.step_s * (buoyancies[i] + buoyancies[behind.z]));
    let pushed = mix(wind_at(vec3i(i)), task.wind_m_per_s, renewed) + lift;
    let drag = (1.0 - opens[behind.z]) * task.step_s * task.drag_per_m * vec3f(abs(pushed.xy), 0.0);
    set_wind(i, open_faces(i, behind) * pushed / (1.0 + drag));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn converge(at: Invocation) {
    let cell = cell_in(task.cells, at);
    if cell.z < task.cells.z {
        volume[index(cell)] = dot(wind_at(vec3i(index(cell))) - wind_at(neighbours(cell, 1)), 1.0 / (task.step_s * task.cell_m));
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn press(at: Invocation) {
    let cell = cell_in(task.cells, at);
    if cell.z < task.cells.z {
        let i = index(cell);
        let behind = neighbours(cell, -1);
        let rise = volume[i] - vec3f(volume[behind.x], volume[behind.y], volume[behind.z]);
        set_wind(i, wind_at(vec3i(i)) - task.step_s / task.cell_m * open_faces(i, behind) * rise);
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn fastest(at: Invocation) {
    let cell = cell_in(task.cells, at);
    if cell.z < task.cells.z {
        let speeds = max(abs(wind_at(vec3i(index(cell)))), abs(wind_at(neighbours(cell, 1))));
        atomicMax(&most, bitcast<u32>(dot(speeds, 1.0 / task.cell_m)));
    }
}
