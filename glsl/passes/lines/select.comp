// Picks the edges to draw in this frame (Freudenberg et al., §3.1.2).
#include "passes/lines/edge.glsl"
#include "passes/lines/visibility.glsl"
#define ACCESS
#include "passes/lines/chosen.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

struct Run {
    uint first;
    uint count;
};

layout(scalar, binding = 4) readonly buffer Runs {
    Run runs[];
};

// In samples. A longer line is drawn unexamined, so that no invocation keeps the others waiting.
const float LONGEST_WALK = 256.0;
// A wider line has too much of its own look to be plotted plainly.
const float WIDEST_SMALL = 2.5;

// Most edges of a model are hidden throughout. One test in each row finds that out, where
// drawing the line would test every sample.
bool shows(Segment segment, bool is_wanted) {
    vec2 span = abs(segment.b.xy - segment.a.xy);
    float steps = ceil(max(span.x, span.y) + 1e-3), step = 0.0;
    bool is_seen = steps > LONGEST_WALK;
    do {
        is_seen = is_seen || visibility(segment.a, segment.b, step / steps, 1.0) > 0.0;
    } while (is_wanted && !is_seen && ++step <= steps);
    return is_wanted && is_seen;
}

void choose(uint number, bool exists) {
    Edge edge = edges[number];
    // A candidate is drawn while one of its faces looks at the viewer, and the other away.
    vec2 faces = facing(edge);
    bool is_drawn = edge.kind != CANDIDATE || (faces.x > 0.0) != (faces.y > 0.0);

    Segment segment;
    float margin = 2.0 * pen.width + pen.overshoot;
    bool is_in_picture = project(edge.ends[0], edge.ends[1], margin, segment);
    vec2 low = min(segment.a.xy, segment.b.xy) - margin, high = max(segment.a.xy, segment.b.xy) + margin;
    bool is_in_tile = is_in_picture && all(greaterThanEqual(high, vec2(-0.5))) && all(lessThanEqual(low, view.size + 0.5));

    float on_screen = distance(segment.a.xy, segment.b.xy);
    bool is_too_short = segment.kept == vec2(0.0, 1.0) && edge.kind != CANDIDATE && on_screen < pen.shortest;
    if (!shows(segment, exists && is_drawn && is_in_tile && !is_too_short)) {
        return;
    }

    if (on_screen < pen.small && pen.width * thinned(edge.detail, distance_to(segment)) <= WIDEST_SMALL) {
        uint place = atomicAdd(counts.small, 1);
        chosen[chosen.length() - 1 - place] = number;
        if (place % GROUP == 0) {
            atomicAdd(counts.groups.x, 1);
        }
    } else {
        chosen[atomicAdd(counts.vertices, 6) / 6] = number;
    }
}

void main() {
    Run run = runs[gl_WorkGroupID.x];
    uint i = gl_LocalInvocationIndex;
    do {
        choose(run.first + min(i, run.count - 1), i < run.count);
    } while ((i += GROUP) < run.count);
}
