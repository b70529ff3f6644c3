// Surface and soil water among the plants. The twins of `site/src/root_zone/water.rs`, whose types the records mirror.

// Half the fastest uptake comes at this much soil water (Rietkerk's k_1).
const HALF_UPTAKE_MM = 5.0;

struct RootZone {
    columns: u32,
    rows: u32,
    days: f32,
}

struct Rates {
    rain_mm: f32,
    seepage_mm: f32,
    infiltration: f32,
    uptake_mm: f32,
    loss: f32,
}

struct TridiagonalRow {
    from_behind: f32,
    inverse_pivot: f32,
    from_ahead: f32,
}

@group(0) @binding(0) var<uniform> zone: RootZone;
@group(0) @binding(1) var<storage, read_write> surface_mm: array<f32>;
@group(0) @binding(2) var<storage, read_write> soil_mm: array<f32>;
@group(0) @binding(3) var<storage, read_write> soaking_mm: array<f32>;
@group(0) @binding(4) var<storage, read> rates: array<Rates>;
@group(0) @binding(5) var<storage, read> factors: array<TridiagonalRow>;
@group(0) @binding(6) var<storage, read> seepage: array<vec4f>;
@group(0) @binding(7) var<storage, read_write> seeped_mm: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn infiltrate(at: Invocation) {
    let cell = item(at);
    if cell >= zone.columns * zone.rows {
        return;
    }
    let cell_rates = rates[cell];
    surface_mm[cell] = (surface_mm[cell] + zone.days * cell_rates.rain_mm)
        / (1.0 + zone.days * cell_rates.infiltration);
    soaking_mm[cell] = cell_rates.infiltration * surface_mm[cell];
    let loss_per_day = cell_rates.loss + cell_rates.uptake_mm / (soil_mm[cell] + HALF_UPTAKE_MM);
    soil_mm[cell] = (soil_mm[cell] + zone.days * (soaking_mm[cell] + cell_rates.seepage_mm))
        / (1.0 + zone.days * loss_per_day);
}

// Overland flow along one row or column: a tridiagonal solve.
fn solve_line(first: u32, stride: u32, count: u32) {
    var last = 0.0;
    for (var index = 0u; index < count; index++) {
        let cell = first + index * stride;
        last = (surface_mm[cell] + factors[cell].from_behind * last) * factors[cell].inverse_pivot;
        surface_mm[cell] = last;
    }
    for (var index = count - 1u; index > 0u; index--) {
        let cell = first + (index - 1u) * stride;
        last = surface_mm[cell] + factors[cell].from_ahead * last;
        surface_mm[cell] = last;
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn flow_along_rows(at: Invocation) {
    if item(at) < zone.rows {
        solve_line(item(at) * zone.columns, 1u, zone.columns);
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn flow_along_columns(at: Invocation) {
    if item(at) < zone.columns {
        solve_line(item(at), zone.columns, zone.rows);
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn seep(at: Invocation) {
    let cell = item(at);
    let cells = zone.columns * zone.rows;
    if cell >= cells {
        return;
    }
    // The shares are 0 across the root zone's edge, so any cell may stand in for a neighbour there.
    let here_mm = soil_mm[cell];
    let west = (cell + cells - 1u) % cells;
    let south = (cell + cells - zone.columns) % cells;
    let east_mm = soil_mm[(cell + 1u) % cells];
    let north_mm = soil_mm[(cell + zone.columns) % cells];
    let leaving_mm = dot(seepage[cell], vec4f(here_mm, -east_mm, here_mm, -north_mm));
    let from_west_mm = dot(seepage[west].xy, vec2f(soil_mm[west], -here_mm));
    let from_south_mm = dot(seepage[south].zw, vec2f(soil_mm[south], -here_mm));
    seeped_mm[cell] = here_mm - leaving_mm + from_west_mm + from_south_mm;
}
