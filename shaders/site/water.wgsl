// Surface and soil water among the plants. The twins of `site/src/plot`, whose types the records mirror.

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
fn soak(at: Invocation) {
    let cell = item(at);
    if cell >= plot.columns * plot.rows {
        return;
    }
    let own = rates[cell];
    surface_mm[cell] = (surface_mm[cell] + plot.days * own.rain_mm) / (1.0 + plot.days * own.infiltration);
    soaking_mm[cell] = own.infiltration * surface_mm[cell];
    let drying = own.loss + own.uptake_mm / (soil_mm[cell] + HALF_UPTAKE_MM);
    soil_mm[cell] = (soil_mm[cell] + plot.days * (soaking_mm[cell] + own.seepage_mm)) / (1.0 + plot.days * drying);
}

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
fn run_along_rows(at: Invocation) {
    if item(at) < plot.rows {
        solve_line(item(at) * plot.columns, 1u, plot.columns);
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn run_along_columns(at: Invocation) {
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
    let own = soil_mm[cell];
    let west = (cell + cells - 1u) % cells;
    let south = (cell + cells - plot.columns) % cells;
    let leaving = dot(seepage[cell], vec4f(own, -soil_mm[(cell + 1u) % cells], own, -soil_mm[(cell + plot.columns) % cells]));
    seeped_mm[cell] = own - leaving + dot(seepage[west].xy, vec2f(soil_mm[west], -own)) + dot(seepage[south].zw, vec2f(soil_mm[south], -own));
}
