// The canopy from above. The twins are in `crowns.rs`.

// A crown is a paraboloid, which falls by this share of the tree's height from its top to its rim.
const RIM_DROP_SHARE = 0.45;
// A pixel holds a height in its upper 16 bits, and its crown's number from 1 in the lower. So the greatest is on top.
const INDEX_BITS = 16u;
const INDEX_MASK = (1u << INDEX_BITS) - 1u;
const HEIGHT_STEPS_PER_M = 256.0;
const MAX_HEIGHT_M = 255.0;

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
    let first = vec2u(max(crown.centre - crown.radius, vec2f(0.0)));
    return vec4u(first, min(vec2u(crown.centre + crown.radius), picture.size - 1u));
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
                let top = HEIGHT_STEPS_PER_M * min(crown.height_m, MAX_HEIGHT_M);
                let height = u32(top * (1.0 - RIM_DROP_SHARE * share));
                atomicMax(&pixels[row * picture.size.x + column], (height << INDEX_BITS) | (index + 1u));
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
    var total = Tally();
    for (var row = box.y; row <= box.w; row++) {
        for (var column = box.x; column <= box.z; column++) {
            if share_to_rim(crown, vec2u(column, row)) <= 1.0 {
                let pixel = row * picture.size.x + column;
                let is_seen = u32((atomicLoad(&pixels[pixel]) & INDEX_MASK) == index + 1u && canopy_m[pixel] > 0.0);
                total = Tally(total.all + 1u, total.seen + is_seen, total.sum + vec2u(column, row) * is_seen);
            }
        }
    }
    tallies[index] = total;
}
