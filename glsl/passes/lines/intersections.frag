// Draws a line where two objects pass through each other, since the mesh has no edge there.
#include "passes/lines/pen.glsl"

layout(binding = 4) uniform sampler2D coverage;
layout(binding = 5) uniform sampler2D surface_marks;
layout(binding = 11) uniform sampler2D surface_depth;

layout(location = 0) out vec4 color;

struct Sample {
    float object;
    vec3 normal;
    vec3 position;
};

Sample sample_at(ivec2 place) {
    place = clamp(place, ivec2(0), ivec2(view.size) - 1);
    vec4 mark = texelFetch(surface_marks, place, 0);
    return Sample(mark.w, 2.0 * mark.xyz - 1.0, position_at(place + 0.5, texelFetch(surface_depth, place, 0).r));
}

// Two objects meet in a hollow crease, with no gap in depth wider than `widest` between them.
bool meet(Sample a, Sample b, float widest) {
    vec3 step = b.position - a.position;
    bvec3 is_crease = bvec3(a.object != b.object, a.object * b.object > 0.0, dot(a.normal, b.normal) <= pen.crease);
    bvec3 is_closed = bvec3(dot(step, a.normal) > 0.0, dot(step, b.normal) < 0.0, length(step) < widest);
    return all(is_crease) && all(is_closed);
}

// Where an edge of the mesh is already drawn, or thinned out, it has the say. Its stroke may lean aside.
bool is_drawn(ivec2 place, int reach) {
    const ivec2 SIDES[4] = ivec2[](ivec2(-1, 0), ivec2(1, 0), ivec2(0, -1), ivec2(0, 1));
    float found = texelFetch(coverage, place, 0).a;
    for (int side = 0; IS_CAREFUL && side < 4; side++) {
        ivec2 beside = place + reach * SIDES[side];
        found += texelFetch(coverage, clamp(beside, ivec2(0), ivec2(view.size) - 1), 0).a;
    }
    return found > 0.0;
}

void main() {
    int span = max(int(0.7 * pen.width + 0.5), 1);
    ivec2 place = ivec2(gl_FragCoord.xy), corner = place - span / 2;
    Sample first = sample_at(corner), right = sample_at(corner + ivec2(span, 0)), below = sample_at(corner + ivec2(0, span));
    float widest = 5.0 * span * footprint_at(dot(first.position - view.eye, view.forward));
    bool is_line = !is_drawn(place, span) && (meet(first, right, widest) || meet(first, below, widest));
    color = vec4(pen.color, 1.0) * min(0.7 * pen.width / span, 0.9) * float(is_line);
}
