// One word of each pixel of `Passes`, since a download takes four bytes a pixel.

struct Request {
    word: u32,
    exposure: f32,
}

@group(0) @binding(0) var<uniform> request: Request;
@group(0) @binding(1) var radiances: texture_2d<f32>;
@group(0) @binding(2) var normals: texture_2d<f32>;
@group(0) @binding(3) var materials: texture_2d<u32>;
@group(0) @binding(4) var depths: texture_depth_2d;

@fragment
fn word(in: FullscreenVertex) -> @location(0) u32 {
    let pixel = vec2i(in.pixel.xy);
    let radiance = textureLoad(radiances, pixel, 0).rgb;
    let display = vec3u(round(65535.0 * tone_map(request.exposure * radiance)));
    let normal = vec3u(round(1023.0 * textureLoad(normals, pixel, 0).xyz));
    var words = array(
        pack2x16float(radiance.rg),
        pack2x16float(vec2f(radiance.b, 0.0)) | (display.r << 16u),
        display.g | (display.b << 16u),
        bitcast<u32>(textureLoad(depths, pixel, 0)),
        normal.x | (normal.y << 10u) | (normal.z << 20u),
        textureLoad(materials, pixel, 0).r >> SPECIES_SHIFT,
    );
    return words[request.word];
}
