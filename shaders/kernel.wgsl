// What every compute kernel starts with. See `Kernel::dispatch`.

const WORKGROUP_SIZE = 64u;

struct Invocation {
    @builtin(global_invocation_id) id: vec3u,
    @builtin(num_workgroups) groups: vec3u,
}

fn item(at: Invocation) -> u32 {
    return at.id.x + at.id.y * at.groups.x * WORKGROUP_SIZE;
}
