// Records and bindings that the growth kernels share. Each record mirrors the Rust type of its name, which explains
// its fields. A constant that no shader defines comes from `constants.rs`, with its reason.

struct Module {
    base_m: vec3f,
    length_m: f32,
    rotation: vec4f,
    development: f32,
    path_m: f32,
    resistance: f32,
    diameter_m: f32,
    light: f32,
    vigour: f32,
    leaf_area_m2: f32,
    balance: f32,
    // parent (16 bits), tips (16)
    links: u32,
    // prototype, terminal, order, socket (8 bits each)
    kind: u32,
    // shaded_years, starved_years, mature_years, terminal_count (8 bits each)
    counters: u32,
    // key, growth (16 bits each)
    key_and_growth: u32,
}

struct GrowthParams {
    first_module: u32,
    module_count: u32,
    is_growing: u32,
    productivity: f32,
    apical_control: f32,
    shade_tolerance: f32,
    max_vigour_m2: f32,
    wood_upkeep: f32,
    pipe_m2_per_m2: f32,
    leaf_density: f32,
    leaf_years: f32,
    growth_m_per_year: f32,
    max_path_m: f32,
}

struct Flow {
    light_response: f32,
    lit_leaf_m2: f32,
    leaf_m2: f32,
    bark_m2: f32,
    demand: f32,
    vigour_m2: f32,
}

struct Job {
    // The light grid.
    columns: u32,
    rows: u32,
    // The items of this dispatch.
    first: u32,
    count: u32,
    // Of all the spheres.
    max_radius_m: f32,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read_write> modules: array<Module>;
@group(0) @binding(2) var<storage, read> plants: array<GrowthParams>;
@group(0) @binding(3) var<storage, read_write> sky_light: array<f32>;
@group(0) @binding(4) var<storage, read_write> overlaps: array<f32>;
@group(0) @binding(5) var<storage, read_write> flows: array<Flow>;
// The plant of each module.
@group(0) @binding(6) var<storage, read_write> plant_indices: array<u32>;

// `Socket::Lateral`.
const LATERAL = 2u;

fn parent_of(links: u32) -> u32 {
    return links & 0xffffu;
}

fn is_lateral(kind: u32) -> bool {
    return kind >> 24u == LATERAL;
}

fn grown_length_m(m: Module) -> f32 {
    return m.length_m * min(m.development, 1.0);
}
