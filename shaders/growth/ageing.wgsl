// A year in the life of a module (Eq. 7 to 11). The twin of `ageing.rs`.

fn count_years(years: u32, goes_on: bool) -> u32 {
    return select(0u, min(years + 1u, 255u), goes_on);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn ageing(at: Invocation) {
    let i = item(at);
    if i >= job.count {
        return;
    }
    let plant = plants[owners[i]];
    var m = modules[i];
    m.light = sky[i];
    if plant.alive == 0u {
        modules[i] = m;
        return;
    }
    let flow = flows[i];
    let root = flows[plant.first_module];

    m.vigour = flow.exposure * OWN_PRIORITY * flow.vigour_m2 / flow.demand;
    let cost_m2 = LEAF_UPKEEP * flow.leaf_m2 + plant.wood_upkeep * flow.bark_m2;
    m.balance = plant.condition * flow.caught_m2 / (cost_m2 + MIN_DEMAND);
    let break_even = select(STEM_BREAK_EVEN, 1.0, is_lateral(m.kind));
    let shaded_years = count_years(m.counters & 0xffu, plant.condition * flow.exposure < LEAF_UPKEEP);
    let starved_years = count_years((m.counters >> 8u) & 0xffu, m.balance < break_even);
    var mature_years = count_years((m.counters >> 16u) & 0xffu, m.development >= MATURE);
    let terminal_count = m.counters >> 24u;

    let reach = (m.path_m + m.resistance * grown_length_m(m)) / plant.max_path_m;
    let room = max(1.0 - reach * reach * reach, 0.0);
    let rooted = min(SEEDLING_PACE * (1.0 - 0.9 * plant.shade_tolerance) + reach / ROOTED_REACH, 1.0);
    let pace = pow(clamp(m.vigour, MIN_DEMAND, 1.0), 0.75) * room * rooted;
    let step = plant.growth_m_per_year * pace / (m.resistance * m.length_m);
    m.key_and_growth = (m.key_and_growth & 0xffffu) | (u32(min(step, MATURE - m.development) / GROWTH_UNIT) << 16u);
    m.development = min(m.development + step, MATURE);

    let used = root.vigour_m2 / (root.caught_m2 + MIN_DEMAND);
    m.diameter_m = sqrt(m.diameter_m * m.diameter_m + plant.pipe_m2_per_m2 * used * flow.caught_m2);

    let carries_leaves = flow.leaf_m2 > m.leaf_area_m2;
    if f32(shaded_years) >= SHED_YEARS && carries_leaves && m.development >= 1.0 {
        m.links = parent_of(m.links);
        m.development = MATURE;
        mature_years = 255u;
    }
    let tips = f32(countOneBits(m.links >> 16u)) / f32(terminal_count);
    let leafy = max(tips, 1.0 - f32(mature_years) / plant.leaf_years);
    let leafy_m = m.length_m * m.development / MATURE;
    m.leaf_area_m2 = plant.leaf_density * leafy_m * (leafy_m + SHOOT_WIDTH * m.length_m) * leafy;

    m.counters = shaded_years | (starved_years << 8u) | (mature_years << 16u) | (terminal_count << 24u);
    modules[i] = m;
}
