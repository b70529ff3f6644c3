// Surface and soil water among the plants. The twins of `site/src/plot/water.rs`, whose types the records mirror.

// Half the fastest uptake comes at this much soil water (Rietkerk's k_1).
const HALF_UPTAKE_MM = 5.0;

struct Plot {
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

struct Factor {
    from_behind: f32,
    inverse_pivot: f32,
    from_ahead: f32,
}

@group(0) @binding(0) var<uniform> plot: Plot;
@group(0) @binding(1) var<storage, read_write> surface_mm: array<f32>;
@group(0) @binding(2) var<storage, read_write> soil_mm: array<f32>;
@group(0) @binding(3) var<storage, read_write> soaking_mm: array<f32>;
@group(0) @binding(4) var<storage, read> rates: array<Rates>;
@group(0) @binding(5) var<storage, read> factors: array<Factor>;
@group(0) @binding(6) var<storage, read> seepage: array<vec4f>;
@group(0) @binding(7) var<storage, read_write> seeped_mm: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn infiltrate(at: Invocation) {
    let cell = item(at);
    if cell >= plot.columns * plot.rows {
        return;
    }
    let cell_rates = rates[cell];
    surface_mm[cell] = (surface_mm[cell] + plot.days * cell_rates.rain_mm)
        / (1.0 + plot.days * cell_rates.infiltration);
    soaking_mm[cell] = cell_rates.infiltration * surface_mm[cell];
    let loss_per_day = cell_rates.loss + cell_rates.uptake_mm / (soil_mm[cell] + HALF_UPTAKE_MM);
    soil_mm[cell] = (soil_mm[cell] + plot.days * (soaking_mm[cell] + cell_rates.seepage_mm))
        / (1.0 + plot.days * loss_per_day);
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
    if item(at) < plot.rows {
        solve_line(item(at) * plot.columns, 1u, plot.columns);
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn flow_along_columns(at: Invocation) {
    if item(at) < plot.columns {
        solve_line(item(at), plot.columns, plot.rows);
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn seep(at: Invocation) {
    let cell = item(at);
    let cells = plot.columns * plot.rows;
    if cell >= cells {
        return;
    }
    // The shares are 0 across the plot's edge, so any cell may stand in for a neighbour there.
    let here_mm = soil_mm[cell];
    let west = (cell + cells - 1u) % cells;
    let south = (cell + cells - plot.columns) % cells;
    let east_mm = soil_mm[(cell + 1u) % cells];
    let north_mm = soil_mm[(cell + plot.columns) % cells];
    let leaving_mm = dot(seepage[cell], vec4f(here_mm, -east_mm, here_mm, -north_mm));
    let from_west_mm = dot(seepage[west].xy, vec2f(soil_mm[west], -here_mm));
    let from_south_mm = dot(seepage[south].zw, vec2f(soil_mm[south], -here_mm));
    seeped_mm[cell] = here_mm - leaving_mm + from_west_mm + from_south_mm;
}
