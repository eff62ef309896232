// What every kind of line shares.
#ifndef PEN_GLSL
#define PEN_GLSL
#include "common/view.glsl"
#include "common/color.glsl"

layout(scalar, binding = 8) uniform Pen {
    vec3 color;
    float width;     // in samples
    float thinning;  // how strongly the lines of narrow features are thinned; 0 is not at all
    float hidden;    // the strength of hidden lines
    float seams;     // and of lines on a surface that runs on flat beneath them
    float shortest;  // edges shorter on screen are left out
    float small;     // and those shorter than this are plotted, if they are thin
    float crease;    // the cosine of the crease angle
    float overshoot; // how far a stroke may reach beyond its edge
} pen;

// Whether lines are judged by several samples. That is slower, and for styles without supersampling.
layout(constant_id = 7) const bool AVERAGES_VISIBILITY = false;

// With the depth test, a second pass with the opposite test draws the hidden lines.
layout(constant_id = 10) const bool IS_HIDDEN = false;

float depth_tested_strength() {
    return IS_HIDDEN ? pen.hidden : 1.0;
}

// The layer of lines keeps the maximum of each channel, so it holds how much a colour absorbs.
vec4 as_coverage(vec3 color, float alpha) {
    return vec4(1.0 - to_srgb(color), 1.0) * alpha;
}

// The premultiplied colour that this stands for.
vec4 from_coverage(vec4 coverage) {
    return vec4(from_srgb(clamp(1.0 - coverage.rgb / max(coverage.a, 1e-3), 0.0, 1.0)), 1.0) * coverage.a;
}

#endif
