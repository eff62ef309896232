// Picks the edges to draw in this frame (Freudenberg et al., §3.1.2).
#include "passes/lines/edge.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

struct Run {
    uint first;
    uint count;
};

layout(scalar, binding = 4) readonly buffer Runs {
    Run runs[];
};
layout(binding = 5) buffer Arguments {
    uint vertex_count;
};
layout(binding = 10) writeonly buffer Chosen {
    uint chosen[];
};
layout(binding = 11) uniform sampler2D surface_depth;

// Whether a point lies far behind all the surfaces around it.
bool is_buried(vec3 point) {
    vec4 around = textureGather(surface_depth, point.xy / view.size);
    return point.z + 12.0 * depth_per_footprint(point.z) < min(min(around.x, around.y), min(around.z, around.w));
}

bool is_chosen(Edge edge) {
    // A candidate is drawn while one of its faces looks at the viewer, and the other away.
    vec2 faces = facing(edge);
    if (edge.kind == CANDIDATE && (faces.x > 0.0) == (faces.y > 0.0)) {
        return false;
    }
    Segment segment;
    float margin = 2.0 * pen.width + pen.overshoot;
    if (!project(edge.ends[0], edge.ends[1], margin, segment)) {
        return false;
    }
    vec2 low = min(segment.a.xy, segment.b.xy) - margin, high = max(segment.a.xy, segment.b.xy) + margin;
    if (any(lessThan(high, vec2(-0.5))) || any(greaterThan(low, view.size + 0.5))) {
        return false;
    }
    float on_screen = distance(segment.a.xy, segment.b.xy);
    bool is_whole = segment.kept == vec2(0.0, 1.0);
    if (is_whole && edge.kind != CANDIDATE && on_screen < pen.shortest) {
        return false;
    }
    // Most edges of a detailed model are short and hidden. Three probes see every sample of one.
    return pen.hidden > 0.0 || on_screen > 4.0 || !is_whole
        || !(is_buried(segment.a) && is_buried(segment.b) && is_buried(0.5 * (segment.a + segment.b)));
}

void main() {
    Run run = runs[gl_WorkGroupID.x];
    for (uint i = gl_LocalInvocationIndex; i < run.count; i += 64) {
        if (is_chosen(edges[run.first + i])) {
            chosen[atomicAdd(vertex_count, 6) / 6] = run.first + i;
        }
    }
}
