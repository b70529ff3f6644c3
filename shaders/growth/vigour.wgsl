// The extended Borchert-Honda model (Eq. 2), one plant an invocation. The twin of `vigour.rs`.

fn priority(kind: u32, apical_control: f32) -> f32 {
    let main = 0.5 + APICAL_GAIN * (apical_control - 0.5);
    return select(main, 1.0 - main, is_lateral(kind));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn vigour(at: Invocation) {
    if item(at) >= job.count {
        return;
    }
    let plant = plants[item(at)];
    let root = plant.first_module;
    let end = root + plant.module_count;
    if root == end {
        return;
    }
    for (var i = root; i < end; i++) {
        let m = modules[i];
        let lit = sky[i] * exp(-CROWDING_WEIGHT * crowding[i]);
        let exposure = lit / (lit + (1.0 - lit) * (1.0 - plant.shade_tolerance));
        let caught_m2 = exposure * m.leaf_area_m2;
        let bark_m2 = BARK_PER_DIAMETER * m.diameter_m * grown_length_m(m);
        flows[i] = Flow(exposure, caught_m2, m.leaf_area_m2, bark_m2, OWN_PRIORITY * caught_m2 + MIN_DEMAND, 0.0);
        owners[i] = item(at);
    }
    for (var i = end - 1u; i > root; i--) {
        let flow = flows[i];
        let parent = root + parent_of(modules[i].links);
        flows[parent].caught_m2 += flow.caught_m2;
        flows[parent].leaf_m2 += flow.leaf_m2;
        flows[parent].bark_m2 += flow.bark_m2;
        flows[parent].demand += priority(modules[i].kind, plant.apical_control) * flow.caught_m2;
    }
    flows[root].vigour_m2 = plant.condition * min(flows[root].caught_m2, plant.max_vigour_m2);
    for (var i = root + 1u; i < end; i++) {
        let parent = flows[root + parent_of(modules[i].links)];
        let claim = priority(modules[i].kind, plant.apical_control) * flows[i].caught_m2;
        flows[i].vigour_m2 = parent.vigour_m2 * claim / parent.demand;
    }
}
