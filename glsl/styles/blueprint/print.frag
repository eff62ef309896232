// Widens the lines, and turns amounts of ink into premultiplied colour.
#include "common/view.glsl"
#include "common/color.glsl"

layout(constant_id = 0) const int RADIUS = 1;
layout(constant_id = 1) const bool HAS_FOCUS = false;

layout(binding = 4) uniform sampler2D ink;
layout(binding = 5) uniform sampler2D solids;
layout(binding = 6) uniform sampler2D mask_depth;
layout(binding = 7) uniform sampler2D mask_normals;
layout(scalar, binding = PARAMETERS) uniform Print {
    vec3 paper;
    vec3 line;
    vec3 hidden;
    vec3 mixing;
    vec3 focus;
    vec3 widths; // of visible lines, hidden lines and the focus's lines
};

layout(location = 0) out vec4 color;

// The coverage that looks `strength` of the way from the paper to a colour. Blending is in linear
// light, where a little white on dark blue looks like much, and a little blue on white like nothing.
vec3 coverage_for(vec3 strength, vec3 target) {
    float from = sqrt(luminance(paper)), to = sqrt(luminance(target));
    return strength * (2.0 * from + strength * (to - from)) / max(from + to, 1e-4);
}

// Stamps a round pen on each edge sample nearby.
vec3 widened_lines(ivec2 place) {
    vec3 lines = vec3(0.0);
    for (int y = -RADIUS; y <= RADIUS; y++) {
        for (int x = -RADIUS; x <= RADIUS; x++) {
            vec3 pen = clamp(0.5 * (widths + 1.0) - length(vec2(x, y)), vec3(0.0), min(widths, 1.0));
            vec3 strength = texelFetch(ink, clamp(place + ivec2(x, y), ivec2(0), ivec2(view.size) - 1), 0).rgb;
            lines = max(lines, pen * coverage_for(strength, line));
        }
    }
    return lines;
}

void main() {
    ivec2 place = ivec2(gl_FragCoord.xy);
    vec3 lines = widened_lines(place);
    float veil = coverage_for(texelFetch(ink, place, 0).aaa, mixing).x;
    float solid = texelFetch(solids, place, 0).r;

    color = vec4(0.0);
    if (HAS_FOCUS && solid > 0.0 && texelFetch(mask_depth, place, 0).r >= solid) {
        vec3 normal = 2.0 * texelFetch(mask_normals, place, 0).xyz - 1.0;
        color = vec4(focus * (0.6 + 0.4 * dot(normal, normalize(vec3(-0.35, 0.8, 0.5)))), 1.0);
    }
    // What is opaque is there to be seen, so the layers in front of it hold back.
    if (solid > 0.0) {
        veil *= 0.2;
        lines.g *= 0.6;
    }
    color = over(mixing, veil, color);
    color = over(hidden, lines.g, color);
    color = over(luminance(paper) < 0.25 ? mix(focus, line, 0.6) : 0.25 * focus, lines.b, color);
    color = over(line, lines.r, color);
}
