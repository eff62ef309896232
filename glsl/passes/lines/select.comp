// Picks the edges to draw in this frame (Freudenberg et al., §3.1.2).
#include "passes/lines/edge.glsl"
#include "passes/lines/thinning.glsl"
#include "passes/lines/visibility.glsl"
#include "passes/culling/draw_command.glsl"
#define ACCESS
#include "passes/lines/chosen.glsl"

layout(local_size_x = GROUP) in;

layout(constant_id = 0) const uint EDGE_VERTICES = 6;

// The edges for each workgroup to test.
layout(scalar, binding = 4) readonly buffer Runs {
    DrawCommand runs[];
};

// A wider line has too much of its own look to be plotted plainly. In samples.
const float WIDEST_SMALL = 2.5;
// The share of the pen's width below which a line of form is left out.
const float FAINTEST_FORM = 0.06;

// §3.1.2: sharp edges are always drawn, and a smooth, convex one while it is a silhouette.
bool is_outline(Edge edge) {
    return edge.kind != CANDIDATE || is_silhouette(edge);
}

bool is_too_faint(Edge edge, Segment segment) {
    return edge.kind == FORM ? width_share(edge, segment) < FAINTEST_FORM
                             : edge.kind == CANDIDATE && is_false_silhouette(edge);
}

bool touches_tile(Segment segment, float margin) {
    vec2 low = min(segment.a.xy, segment.b.xy) - margin, high = max(segment.a.xy, segment.b.xy) + margin;
    return all(greaterThanEqual(high, vec2(-0.5))) && all(lessThanEqual(low, view.size + 0.5));
}

// Döllner and Walther, §5: an edge that is short on screen gets no stroke.
bool is_too_short(Edge edge, Segment segment) {
    bool is_whole = segment.kept == vec2(0.0, 1.0);
    return is_whole && !is_on_curve(edge) && distance(segment.a.xy, segment.b.xy) < pen.shortest;
}

bool is_small(Edge edge, Segment segment) {
    float width = pen.width * width_share(edge, segment);
    return distance(segment.a.xy, segment.b.xy) < pen.small && width <= WIDEST_SMALL;
}

void add_small_line(uint number) {
    uint place = atomicAdd(counts.small, 1);
    chosen[chosen.length() - 1 - place] = number;
    if (place % GROUP == 0) {
        atomicAdd(counts.groups.x, 1);
    }
}

void add_line(uint number) {
    chosen[atomicAdd(counts.vertices, EDGE_VERTICES) / EDGE_VERTICES] = number;
}

void choose(uint number, bool exists) {
    Edge edge = edges[number];
    Segment segment;
    float margin = 2.0 * pen.width + pen.overshoot;
    bool is_in_tile = project(edge.ends[0], edge.ends[1], margin, segment) && touches_tile(segment, margin);
    bool is_wanted = exists && is_outline(edge) && is_in_tile && !is_too_short(edge, segment);
#ifdef IS_DEPTH_TESTED
    if (is_wanted) {
        add_line(number);
    }
#else
    if (!shows_anywhere(segment.a, segment.b, is_wanted && !is_too_faint(edge, segment))) {
        return;
    }
    if (is_small(edge, segment)) {
        add_small_line(number);
    } else {
        add_line(number);
    }
#endif
}

void main() {
    DrawCommand run = runs[gl_WorkGroupID.x];
    if (run.instances == 0) {
        return;
    }
    uint i = gl_LocalInvocationIndex;
    do {
        choose(run.first + min(i, run.count - 1), i < run.count);
    } while ((i += GROUP) < run.count);
}
