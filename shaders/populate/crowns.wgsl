// The canopy from above. The twins are in `crowns.rs`.

const FALL = 0.45;

struct Picture {
    size: vec2u,
    crowns: u32,
}

struct Crown {
    centre: vec2f,
    radius: f32,
    height_m: f32,
}

struct Tally {
    all: u32,
    seen: u32,
    sum: vec2u,
}

@group(0) @binding(0) var<uniform> picture: Picture;
@group(0) @binding(1) var<storage, read> crowns: array<Crown>;
@group(0) @binding(2) var<storage, read_write> pixels: array<atomic<u32>>;
@group(0) @binding(3) var<storage, read> canopy_m: array<f32>;
@group(0) @binding(4) var<storage, read_write> tallies: array<Tally>;

// The first column and row, and the last.
fn bounds(crown: Crown) -> vec4u {
    return vec4u(vec2u(max(crown.centre - crown.radius, vec2f(0.0))), min(vec2u(crown.centre + crown.radius), picture.size - 1u));
}

fn share_to_rim(crown: Crown, at: vec2u) -> f32 {
    let offset = vec2f(at) + 0.5 - crown.centre;
    return dot(offset, offset) * (1.0 / (crown.radius * crown.radius));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn stamp(invocation: Invocation) {
    let index = item(invocation);
    if index >= picture.crowns {
        return;
    }
    let crown = crowns[index];
    let box = bounds(crown);
    for (var row = box.y; row <= box.w; row++) {
        for (var column = box.x; column <= box.z; column++) {
            let share = share_to_rim(crown, vec2u(column, row));
            if share <= 1.0 {
                let height = u32(256.0 * min(crown.height_m, 255.0) * (1.0 - FALL * share));
                atomicMax(&pixels[row * picture.size.x + column], (height << 16u) | (index + 1u));
            }
        }
    }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn tally(invocation: Invocation) {
    let index = item(invocation);
    if index >= picture.crowns {
        return;
    }
    let crown = crowns[index];
    let box = bounds(crown);
    var own = Tally();
    for (var row = box.y; row <= box.w; row++) {
        for (var column = box.x; column <= box.z; column++) {
            if share_to_rim(crown, vec2u(column, row)) <= 1.0 {
                let pixel = row * picture.size.x + column;
                let is_seen = u32((atomicLoad(&pixels[pixel]) & 0xffffu) == index + 1u && canopy_m[pixel] > 0.0);
                own = Tally(own.all + 1u, own.seen + is_seen, own.sum + vec2u(column, row) * is_seen);
            }
        }
    }
    tallies[index] = own;
}
