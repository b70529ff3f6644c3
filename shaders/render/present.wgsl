// Stretches the finished picture, which is already in sRGB, over a target.

@group(0) @binding(0) var picture: texture_2d<f32>;
@group(0) @binding(1) var bilinear: sampler;

@fragment
fn present(in: FullscreenVertex) -> @location(0) vec4f {
    return vec4f(textureSampleLevel(picture, bilinear, in.ndc * vec2f(0.5, -0.5) + 0.5, 0.0).rgb, 1.0);
}
