// Draws a line where two objects pass through each other, since the mesh has no edge there. This goes
// beyond the papers.
#include "passes/lines/pen.glsl"
#include "passes/normals.glsl"

// Such a line has this share of the pen's width, and at most this strength.
const float WIDTH = 0.7, STRENGTH = 0.9;
// The largest gap between two surfaces that still meet, in distances between their samples.
const float WIDEST_GAP = 5.0;

layout(binding = 4) uniform sampler2D coverage;
layout(binding = 5) uniform sampler2D surface_normals;
layout(binding = 11) uniform sampler2D surface_depth;

layout(location = 0) out vec4 color;

struct Sample {
    uint object;
    vec3 normal;
    vec3 position;
};

Sample sample_at(ivec2 place) {
    place = within_tile(place);
    vec4 texel = texelFetch(surface_normals, place, 0);
    vec3 position = position_at(place + 0.5, texelFetch(surface_depth, place, 0).r);
    return Sample(object_in(texel), decode_direction(texel), position);
}

// Two objects meet in a hollow crease, with no gap in depth wider than `widest` between them.
bool meet(Sample a, Sample b, float widest) {
    vec3 step = b.position - a.position;
    bool are_objects = min(a.object, b.object) != NO_OBJECT;
    bvec3 is_crease = bvec3(are_objects, a.object != b.object, dot(a.normal, b.normal) <= pen.crease);
    bvec3 is_closed = bvec3(dot(step, a.normal) > 0.0, dot(step, b.normal) < 0.0, length(step) < widest);
    return all(is_crease) && all(is_closed);
}

// Whether an edge of the mesh is drawn here already. A stroke may lean aside by `reach`.
bool is_drawn(ivec2 place, int reach) {
    const ivec2 SIDES[4] = ivec2[](ivec2(-1, 0), ivec2(1, 0), ivec2(0, -1), ivec2(0, 1));
    float found = texelFetch(coverage, place, 0).a;
    for (int side = 0; AVERAGES_VISIBILITY && side < 4; side++) {
        found += texelFetch(coverage, within_tile(place + reach * SIDES[side]), 0).a;
    }
    return found > 0.0;
}

void main() {
    int span = max(int(WIDTH * pen.width + 0.5), 1);
    ivec2 place = ivec2(gl_FragCoord.xy), corner = place - span / 2;
    Sample first = sample_at(corner);
    Sample right = sample_at(corner + ivec2(span, 0)), below = sample_at(corner + ivec2(0, span));
    float widest = WIDEST_GAP * span * footprint_at(distance_along_view(first.position));
    bool is_line = !is_drawn(place, span) && (meet(first, right, widest) || meet(first, below, widest));
    color = vec4(pen.color, 1.0) * min(WIDTH * pen.width / span, STRENGTH) * float(is_line);
}
