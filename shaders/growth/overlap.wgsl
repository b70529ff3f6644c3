// Module overlap (Eq. 1), through one linked list of spheres for each column of the light grid. The twin of
// `overlap.rs`.

// Centre and radius. A leafless module has no radius.
@group(0) @binding(11) var<storage, read> spheres: array<vec4f>;
// The listed spheres, which may be another batch's.
@group(0) @binding(12) var<storage, read> others: array<vec4f>;
// Links count from 1, and 0 ends a list.
@group(0) @binding(13) var<storage, read_write> heads: array<atomic<u32>>;
@group(0) @binding(14) var<storage, read_write> links: array<u32>;

fn column_at(point_m: vec2f) -> vec2u {
    return vec2u(clamp(point_m / CELL_M, vec2f(0.0), vec2f(f32(job.columns - 1u), f32(job.rows - 1u))));
}

fn share_covered(own: vec4f, other: vec4f) -> f32 {
    let across = 2.0 * min(own.w, other.w);
    let difference = abs(own.w - other.w);
    let out = clamp(distance(own.xyz, other.xyz) - difference, MIN_DISTANCE_M, across);
    let depth = across - out;
    let lens = depth * depth * (2.0 * across + out * (out + 4.0 * difference) / (out + difference));
    return lens / (16.0 * own.w * own.w * own.w);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn list(at: Invocation) {
    let i = item(at);
    if i < job.count && others[i].w > 0.0 {
        let column = column_at(others[i].xy);
        links[i] = atomicExchange(&heads[column.y * job.columns + column.x], i + 1u);
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn add_overlap(at: Invocation) {
    let i = item(at);
    if i >= job.count || spheres[i].w == 0.0 {
        return;
    }
    let own = spheres[i];
    let first = column_at(own.xy - own.w - job.max_radius_m);
    let last = column_at(own.xy + own.w + job.max_radius_m);
    var covered = 0.0;
    for (var y = first.y; y <= last.y; y++) {
        for (var x = first.x; x <= last.x; x++) {
            for (var link = atomicLoad(&heads[y * job.columns + x]); link != 0u; link = links[link - 1u]) {
                covered += share_covered(own, others[link - 1u]);
            }
        }
    }
    crowding[i] += covered;
}

// Takes out each module's overlap with itself, its parent and its children.
@compute @workgroup_size(WORKGROUP_SIZE)
fn forgive_kin(at: Invocation) {
    if item(at) >= job.count {
        return;
    }
    let plant = plants[item(at)];
    for (var n = plant.module_count; n > 0u; n--) {
        let i = plant.first_module + n - 1u;
        let own = spheres[i];
        if own.w == 0.0 {
            continue;
        }
        var kin = 1.0;
        let parent = plant.first_module + parent_of(modules[i].links);
        if parent != i && spheres[parent].w > 0.0 {
            kin += share_covered(own, spheres[parent]);
            crowding[parent] -= share_covered(spheres[parent], own);
        }
        crowding[i] = max(crowding[i] - kin, 0.0);
    }
}
