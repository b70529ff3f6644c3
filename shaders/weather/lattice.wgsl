// What the weather's kernels share. Volumes lie as `lattice.rs` says, but the ghost cells east and west go unused.

struct Uniforms {
    cells: vec3i,
    // The axis on whose faces a volume lies, or 3 if it lies in the cells.
    face: u32,
    cell_m: vec3f,
    step_s: f32,
    wind_m_per_s: vec3f,
    // A Jacobi sweep's weight. For advection it is 0 for the flux form, and 1 for the advective form.
    factor: f32,
    density_kg_per_m3: f32,
    rain_per_s: f32,
    drag_per_m: f32,
}

struct Layer {
    pressure_pa: f32,
    exner: f32,
    heat_k: f32,
    water: f32,
    cloud: f32,
    density_temperature_k: f32,
    sponge_per_s: f32,
}

struct Column {
    heating_k_per_s: f32,
    moistening_per_s: f32,
    renewal_per_s: f32,
    fallen_mm: f32,
}

@group(0) @binding(0) var<uniform> uniforms: Uniforms;

// As many as advection reaches.
const GHOST_CELLS = 2;

fn index_in(cells: vec3i, cell: vec3i) -> i32 {
    let wrapped = (cell.xy + 2 * cells.xy) % cells.xy;
    let line = wrapped.y * (cells.z + 2 * GHOST_CELLS) + cell.z + GHOST_CELLS;
    return line * (cells.x + 2 * GHOST_CELLS) + wrapped.x + GHOST_CELLS;
}

fn index(cell: vec3i) -> i32 {
    return index_in(uniforms.cells, cell);
}

fn column_index(cell: vec3i) -> i32 {
    return cell.y * (uniforms.cells.x + 2 * GHOST_CELLS) + cell.x + GHOST_CELLS;
}

// East, then north, then up. A kernel of columns has only layer 0.
fn cell_in(cells: vec3i, at: Invocation) -> vec3i {
    let i = i32(item(at));
    return vec3i(i % cells.x, i / cells.x % cells.y, i / (cells.x * cells.y));
}

fn along(axis: u32) -> vec3i {
    return vec3i(vec3u(0u, 1u, 2u) == vec3u(axis));
}
