// A year in the life of a module (Eq. 7 to 11). The twin of `ageing.rs`, which has the equations.

// A count of years is a byte, and stops here.
const MAX_YEARS = 255u;

fn years_in_a_row(years: u32, holds: bool) -> u32 {
    return select(0u, min(years + 1u, MAX_YEARS), holds);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn age_modules(at: Invocation) {
    let i = item(at);
    if i >= job.count {
        return;
    }
    let plant = plants[plant_indices[i]];
    var m = modules[i];
    m.light = sky_light[i];
    if plant.is_growing == 0u {
        modules[i] = m;
        return;
    }
    let flow = flows[i];
    let root = flows[plant.first_module];

    // Vigour and carbon balance.
    m.vigour = flow.light_response * LEAF_PRIORITY * flow.vigour_m2 / flow.demand;
    let upkeep_m2 = LEAF_UPKEEP * flow.leaf_m2 + plant.wood_upkeep * flow.bark_m2;
    m.balance = plant.productivity * flow.lit_leaf_m2 / (upkeep_m2 + MIN_DEMAND);
    let break_even = select(STEM_BREAK_EVEN, BRANCH_BREAK_EVEN, is_lateral(m.kind));
    let shaded_years = years_in_a_row(m.counters & 0xffu, plant.productivity * flow.light_response < LEAF_UPKEEP);
    let starved_years = years_in_a_row((m.counters >> 8u) & 0xffu, m.balance < break_even);
    var mature_years = years_in_a_row((m.counters >> 16u) & 0xffu, m.development >= FULL_DEVELOPMENT);
    let terminal_count = m.counters >> 24u;

    // Growth rate and physiological age.
    let relative_size = (m.path_m + m.resistance * grown_length_m(m)) / plant.max_path_m;
    let size_limitation = max(1.0 - relative_size * relative_size * relative_size, 0.0);
    let seedling_rate = SEEDLING_RATE * (1.0 - SEEDLING_TOLERANCE_COST * plant.shade_tolerance);
    let juvenile_rate = min(seedling_rate + relative_size / ESTABLISHED_SIZE, 1.0);
    let rate = pow(clamp(m.vigour, MIN_DEMAND, 1.0), VIGOUR_EXPONENT) * size_limitation * juvenile_rate;
    let development_gain = plant.growth_m_per_year * rate / (m.resistance * m.length_m);
    let growth = u32(min(development_gain, FULL_DEVELOPMENT - m.development) / GROWTH_UNIT);
    m.key_and_growth = (m.key_and_growth & 0xffffu) | (growth << 16u);
    m.development = min(m.development + development_gain, FULL_DEVELOPMENT);

    // Wood.
    let usable_share = root.vigour_m2 / (root.lit_leaf_m2 + MIN_DEMAND);
    m.diameter_m = sqrt(m.diameter_m * m.diameter_m + plant.pipe_m2_per_m2 * usable_share * flow.lit_leaf_m2);

    // Shoots and leaves.
    let is_inner = flow.leaf_m2 > m.leaf_area_m2;
    if f32(shaded_years) >= SHED_YEARS && is_inner && m.development >= 1.0 {
        // This clears its tips.
        m.links = parent_of(m.links);
        m.development = FULL_DEVELOPMENT;
        mature_years = MAX_YEARS;
    }
    let free_tip_share = f32(countOneBits(m.links >> 16u)) / f32(terminal_count);
    let leafy_share = max(free_tip_share, 1.0 - f32(mature_years) / plant.leaf_years);
    let leafy_m = m.length_m * m.development / FULL_DEVELOPMENT;
    m.leaf_area_m2 = plant.leaf_density * leafy_m * (leafy_m + SHOOT_WIDTH * m.length_m) * leafy_share;

    m.counters = shaded_years | (starved_years << 8u) | (mature_years << 16u) | (terminal_count << 24u);
    modules[i] = m;
}
