// Lays the two layers as washes. Each strays and ends in its own way, so gaps and overlaps appear.
#include "styles/watercolor/unevenness.glsl"
#include "styles/watercolor/pigment.glsl"

layout(binding = 4) uniform sampler2D layer_color;
layout(binding = 5) uniform sampler2D layer_opacity;

layout(location = 0) out vec4 washes;

// A painter builds tone from a few glazes. Each ends in an edge, crisp on dry paper and soft on wet.
float glazed(float opacity, float wandering, float wetness) {
    vec3 edges = vec3(0.17, 0.45, 0.72) + wandering * vec3(0.08, -0.13, 0.13);
    vec3 laid = smoothstep(-1.0, 1.0, (opacity - edges) / mix(0.008, 0.17, wetness));
    return mix(opacity, dot(laid, vec3(0.33, 0.3, 0.3)), paint.glazes);
}

// The brush runs dry where the painting ends, and leaves the paper's hollows white.
float within_border(float wandering, float grain) {
    float inside = inside_border() - 0.8 + 0.75 * wandering;
    return smoothstep(-0.03, 0.03, inside + 0.09 * grain) * mix(0.55, 1.0, smoothstep(0.0, 1.3, inside));
}

// The layers have one sample a pixel. A 3 by 3 tent smooths the steps of their outlines, which the
// hard edges of glazes and gaps would otherwise bring out.
vec4 smoothed(sampler2D layer, vec2 offset) {
    vec2 place = gl_FragCoord.xy;
    return 0.25 * (bilinear(layer, place + vec2(-0.5, -0.5), offset) + bilinear(layer, place + vec2(0.5, -0.5), offset)
                 + bilinear(layer, place + vec2(-0.5, 0.5), offset) + bilinear(layer, place + vec2(0.5, 0.5), offset));
}

void main() {
    vec4 broad = NOISE(broad_noise), fine = NOISE(fine_noise);
    float grain = paper_height(gl_FragCoord.xy);
    vec4 stray = paint.stray * (2.2 * NOISE(strays) + 0.16 * grain * vec4(1.0, -1.0, -1.0, 1.0));
    vec3 color = smoothed(layer_color, stray.xy).rgb;
    float detail = smoothed(layer_opacity, stray.xy).x, ambient = smoothed(layer_opacity, 1.2 * stray.zw).y;

    // To keep two wet colours apart, the brush stops short of its neighbour here and there.
    // Measured against the whole contrast across the outline, the gap's sides are as smooth as that is.
    float width = 0.385 * paint.stray;
    float apart = distance(color, smoothed(layer_color, stray.xy + width).rgb);
    float contrast = distance(bilinear(layer_color, gl_FragCoord.xy - 1.5, stray.xy).rgb, bilinear(layer_color, gl_FragCoord.xy + 1.5, stray.xy + width).rgb);
    float gap = smoothstep(0.1, 0.22, contrast) * smoothstep(0.05, 0.6, apart / max(contrast, 0.1)) * smoothstep(0.1, 0.3, fine.w + 0.12 * grain);

    vec2 wetness = min(paint.diffusion, 1.0) * smoothstep(-0.1, 0.5, vec2(broad.w, -broad.w));
    detail = glazed(detail + 0.016 * grain * paint.granulation, fine.x, wetness.x) * within_border(0.3 * broad.y + 0.6 * fine.x + 0.35 * NOISE(strays).x, grain);
    ambient = glazed(ambient + 0.012 * grain * paint.granulation, fine.y, wetness.y) * within_border(0.3 * broad.x + 0.6 * fine.y + 0.35 * NOISE(strays).z - 0.1, grain);
    // Watercolor is transparent: even its strongest colour lets much of the paper through.
    vec3 absorption = mix(absorption_of(color), as_pigment(absorption_of(color)), min(paint.freshness, 1.0));
    absorption /= 1.0 + 0.24 * paint.freshness * max(absorption.r, max(absorption.g, absorption.b));
    washes = stored(vec4(absorption * paint.detail * detail, paint.ambient * ambient) * (1.0 - 0.92 * gap));
}
