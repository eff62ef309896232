// Lays the lines over the surfaces, and adds those where objects pass through each other.
#include "passes/lines/pen.glsl"

layout(constant_id = 0) const bool INTERSECTIONS = true;

layout(binding = 4) uniform sampler2D coverage;
layout(binding = 5) uniform sampler2D surface_marks;
layout(binding = 11) uniform sampler2D surface_depth;

layout(location = 0) out vec4 color;

// Two objects meet at an angle, with no gap in depth between them.
bool meet(ivec2 a, ivec2 b) {
    a = clamp(a, ivec2(0), ivec2(view.size) - 1);
    b = clamp(b, ivec2(0), ivec2(view.size) - 1);
    vec4 mark_a = texelFetch(surface_marks, a, 0), mark_b = texelFetch(surface_marks, b, 0);
    vec3 normal_a = 2.0 * mark_a.xyz - 1.0, normal_b = 2.0 * mark_b.xyz - 1.0;
    if (mark_a.w == mark_b.w || mark_a.w * mark_b.w == 0.0 || dot(normal_a, normal_b) > pen.crease) {
        return false;
    }
    float depth = texelFetch(surface_depth, a, 0).r;
    vec3 step = position_at(b + 0.5, texelFetch(surface_depth, b, 0).r) - position_at(a + 0.5, depth);
    return dot(step, normal_a) > 0.0 && dot(step, normal_b) < 0.0 && length(step) < 5.0 * distance(a, b) * footprint_at(distance_at(depth));
}

void main() {
    ivec2 place = ivec2(gl_FragCoord.xy);
    vec4 line = texelFetch(coverage, place, 0);
    color = vec4(from_srgb(clamp(1.0 - line.rgb / max(line.a, 1e-3), 0.0, 1.0)), 1.0) * line.a;
    // Where an edge of the mesh is already drawn, or thinned out, it has the say.
    if (INTERSECTIONS && line.a == 0.0) {
        int span = max(int(0.7 * pen.width + 0.5), 1);
        ivec2 before = ivec2(span / 2, 0), after = ivec2(span - span / 2, 0);
        if (meet(place - before, place + after) || meet(place - before.yx, place + after.yx)) {
            color = vec4(pen.color, 1.0) * min(0.7 * pen.width / span, 0.9);
        }
    }
}
