// Thins the lines of features that are too narrow to tell apart. This goes beyond the papers.
#ifndef THINNING_GLSL
#define THINNING_GLSL
#include "passes/lines/edge.glsl"
#include "passes/lines/pen.glsl"

layout(constant_id = 9) const bool HAS_THINNING = true;

// Some of a line is always left: a lone wire must not vanish, and lines that are blended by their
// maximum cannot add up to black.
const float THINNEST = 0.22;
// A feature's width in line widths: from where its lines are thinnest to where they are whole.
const vec2 THINNING_RANGE = vec2(0.3, 4.0);
// The width of a line of form's feature in points, from where the line shows to where it is whole.
const float FORM_APPEARS = 1.0, FORM_IS_WHOLE = 3.2;

// The share of a line's width that is left on a feature as wide as `detail`.
float thinned(float detail, float distance) {
    if (!HAS_THINNING) {
        return 1.0;
    }
    float widths = min(detail, 1e12) / (footprint_at(distance) * pen.width);
    return mix(THINNEST, 1.0, smoothstep(THINNING_RANGE.x, THINNING_RANGE.y, widths / pen.thinning));
}

// The same for an edge. A line of form vanishes when its feature is small on the page.
float width_share(Edge edge, Segment segment) {
    float distance = distance_to(segment), points = edge.detail / (footprint_at(distance) * view.point);
    float of_form = form_strength(edge) * smoothstep(FORM_APPEARS, FORM_IS_WHOLE, points);
    return edge.kind == FORM ? of_form : thinned(edge.detail, distance);
}

#endif
