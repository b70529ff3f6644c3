// Module overlap (Eq. 1), through one linked list of spheres for each column of the light grid. The twin of
// `overlap.rs`.

// Centre and radius. A leafless module has no radius.
@group(0) @binding(11) var<storage, read> spheres: array<vec4f>;
// The listed spheres, which may be another batch's.
@group(0) @binding(12) var<storage, read> listed_spheres: array<vec4f>;
// Links count from 1, and 0 ends a list.
@group(0) @binding(13) var<storage, read_write> list_heads: array<atomic<u32>>;
@group(0) @binding(14) var<storage, read_write> list_links: array<u32>;

fn column_at(point_m: vec2f) -> vec2u {
    return vec2u(clamp(point_m / LIGHT_CELL_M, vec2f(0.0), vec2f(f32(job.columns - 1u), f32(job.rows - 1u))));
}

// The volume that two spheres share, in units of pi / 12. `spheres.rs` explains the formula.
fn lens_volume(sphere: vec4f, other: vec4f) -> f32 {
    let smaller_diameter_m = 2.0 * min(sphere.w, other.w);
    let radius_difference_m = abs(sphere.w - other.w);
    let protrusion_m = clamp(distance(sphere.xyz, other.xyz) - radius_difference_m, MIN_DISTANCE_M, smaller_diameter_m);
    let depth_m = smaller_diameter_m - protrusion_m;
    return depth_m * depth_m * (2.0 * smaller_diameter_m
        + protrusion_m * (protrusion_m + 4.0 * radius_difference_m) / (protrusion_m + radius_difference_m));
}

// The share of a sphere that another fills.
fn overlap(sphere: vec4f, other: vec4f) -> f32 {
    return lens_volume(sphere, other) / (SPHERE_VOLUME * sphere.w * sphere.w * sphere.w);
}

// Puts each leafy sphere at the head of its column's list.
@compute @workgroup_size(WORKGROUP_SIZE)
fn list_spheres(at: Invocation) {
    let i = item(at);
    if i < job.count && listed_spheres[i].w > 0.0 {
        let column = column_at(listed_spheres[i].xy);
        list_links[i] = atomicExchange(&list_heads[column.y * job.columns + column.x], i + 1u);
    }
}

// Adds each sphere's overlap with all the listed ones, related or not.
@compute @workgroup_size(WORKGROUP_SIZE)
fn add_overlaps(at: Invocation) {
    let i = item(at);
    if i >= job.count || spheres[i].w == 0.0 {
        return;
    }
    let sphere = spheres[i];
    let first = column_at(sphere.xy - sphere.w - job.max_radius_m);
    let last = column_at(sphere.xy + sphere.w + job.max_radius_m);
    var total = 0.0;
    for (var y = first.y; y <= last.y; y++) {
        for (var x = first.x; x <= last.x; x++) {
            for (var link = atomicLoad(&list_heads[y * job.columns + x]); link != 0u; link = list_links[link - 1u]) {
                total += overlap(sphere, listed_spheres[link - 1u]);
            }
        }
    }
    overlaps[i] += total;
}

// Takes out each module's overlap with itself, its parent and its children.
@compute @workgroup_size(WORKGROUP_SIZE)
fn subtract_related_overlaps(at: Invocation) {
    if item(at) >= job.count {
        return;
    }
    let plant = plants[item(at)];
    for (var n = plant.module_count; n > 0u; n--) {
        let i = plant.first_module + n - 1u;
        let sphere = spheres[i];
        if sphere.w == 0.0 {
            continue;
        }
        var related = 1.0;
        let parent = plant.first_module + parent_of(modules[i].links);
        if parent != i && spheres[parent].w > 0.0 {
            related += overlap(sphere, spheres[parent]);
            overlaps[parent] -= overlap(spheres[parent], sphere);
        }
        overlaps[i] = max(overlaps[i] - related, 0.0);
    }
}
