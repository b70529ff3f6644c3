// The extended Borchert-Honda model (Eq. 2), one plant an invocation. The twin of `vigour.rs`.

fn priority(kind: u32, apical_control: f32) -> f32 {
    let stem_priority = NEUTRAL_APICAL_CONTROL + APICAL_GAIN * (apical_control - NEUTRAL_APICAL_CONTROL);
    return select(stem_priority, 1.0 - stem_priority, is_lateral(kind));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn distribute_vigour(at: Invocation) {
    if item(at) >= job.count {
        return;
    }
    let plant = plants[item(at)];
    let root = plant.first_module;
    let end = root + plant.module_count;
    if root == end {
        return;
    }
    // Each module by itself.
    for (var i = root; i < end; i++) {
        let m = modules[i];
        let module_light = sky_light[i] * exp(-OVERLAP_WEIGHT * overlaps[i]);
        let light_response = module_light / (module_light + (1.0 - module_light) * (1.0 - plant.shade_tolerance));
        let lit_leaf_m2 = light_response * m.leaf_area_m2;
        let bark_m2 = BARK_PER_DIAMETER * m.diameter_m * grown_length_m(m);
        let demand = LEAF_PRIORITY * lit_leaf_m2 + MIN_DEMAND;
        flows[i] = Flow(light_response, lit_leaf_m2, m.leaf_area_m2, bark_m2, demand, 0.0);
        plant_indices[i] = item(at);
    }
    // From the tips to the root.
    for (var i = end - 1u; i > root; i--) {
        let flow = flows[i];
        let parent = root + parent_of(modules[i].links);
        flows[parent].lit_leaf_m2 += flow.lit_leaf_m2;
        flows[parent].leaf_m2 += flow.leaf_m2;
        flows[parent].bark_m2 += flow.bark_m2;
        flows[parent].demand += priority(modules[i].kind, plant.apical_control) * flow.lit_leaf_m2;
    }
    // From the root to the tips.
    flows[root].vigour_m2 = plant.productivity * min(flows[root].lit_leaf_m2, plant.max_vigour_m2);
    for (var i = root + 1u; i < end; i++) {
        let parent = flows[root + parent_of(modules[i].links)];
        let claim = priority(modules[i].kind, plant.apical_control) * flows[i].lit_leaf_m2;
        flows[i].vigour_m2 = parent.vigour_m2 * claim / parent.demand;
    }
}
