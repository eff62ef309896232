// Thins the lines of features that are too narrow to tell apart. This goes beyond the papers.
#ifndef THINNING_GLSL
#define THINNING_GLSL
#include "passes/lines/pen.glsl"

layout(constant_id = 9) const bool HAS_THINNING = true;

// Some of a line is always left: a lone wire must not vanish, and lines that are blended by their
// maximum cannot add up to black.
const float THINNEST = 0.22;
// A feature's width in line widths: from where its lines are thinnest to where they are whole.
const vec2 THINNING_RANGE = vec2(0.3, 4.0);

// The share of a line's width that is left on a feature as wide as `detail`.
float thinned(float detail, float distance) {
    if (!HAS_THINNING) {
        return 1.0;
    }
    float widths = min(detail, 1e12) / (footprint_at(distance) * pen.width);
    return mix(THINNEST, 1.0, smoothstep(THINNING_RANGE.x, THINNING_RANGE.y, widths / pen.thinning));
}

#endif
