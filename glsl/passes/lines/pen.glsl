// What every kind of line shares.
#ifndef PEN_GLSL
#define PEN_GLSL
#include "common/view.glsl"
#include "common/color.glsl"

layout(scalar, binding = 8) uniform Pen {
    vec3 color;
    float width;     // in samples
    float thinning;  // how many widths a feature needs for its full line, over 3
    float hidden;    // the strength of hidden lines
    float seams;     // and of lines on a surface that runs on flat beneath them
    float shortest;  // edges shorter on screen are left out
    float small;     // and those shorter than this are plotted, if they are thin
    float crease;    // the cosine of the crease angle
    float overshoot; // how far a stroke may reach beyond its edge
} pen;

// Whether lines are judged by several samples. That is slower, and for styles without supersampling.
layout(constant_id = 7) const bool IS_CAREFUL = false;

// The share of a line that is left on a feature of this width. Some always is, because a lone
// wire must not vanish, and lines blended by their maximum cannot add up to black.
float thinned(float detail, float distance) {
    float widths = min(detail, 1e12) / (footprint_at(distance) * pen.width);
    return pen.thinning > 0.0 ? mix(0.22, 1.0, smoothstep(0.3, 4.0, widths / pen.thinning)) : 1.0;
}

// The layer of lines keeps the maximum of each channel, so it holds how much a colour absorbs.
vec4 as_coverage(vec3 color, float alpha) {
    return vec4(1.0 - to_srgb(color), 1.0) * alpha;
}

#endif
