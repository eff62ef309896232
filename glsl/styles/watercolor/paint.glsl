// What the watercolor's shaders share. Most fields are the settings of the same name.
#ifndef PAINT_GLSL
#define PAINT_GLSL
#include "common/view.glsl"
#include "common/color.glsl"
#include "common/parts.glsl"
#include "common/bilinear.glsl"

// What goes beyond the paper. Each is false where its setting is off, which takes its code away.
layout(constant_id = 20) const bool HAS_EASING = true;
layout(constant_id = 21) const bool HAS_FRESHNESS = true;
layout(constant_id = 22) const bool HAS_WARMTH = true;
layout(constant_id = 23) const bool HAS_GLASS = true;
layout(constant_id = 24) const bool HAS_GLAZES = true;
layout(constant_id = 25) const bool HAS_BORDER = true;
layout(constant_id = 26) const bool HAS_FLOW = true;
layout(constant_id = 27) const bool HAS_STRAY = true;
layout(constant_id = 28) const bool HAS_SURROUNDINGS = true;
layout(constant_id = 29) const bool HAS_CLEAN_SHADE = true;

layout(scalar, binding = 16) uniform Paint {
    vec3 paper;
    vec3 contrast_color;
    vec3 line_color;
    float full_light; // the intensity of a well-lit surface
    float focus;      // the distance of the picture's subject
    float reduction;  // the samples along a texel of the smooth images
    float detail;
    float abstraction;
    float contrast;
    float ambient;
    float freshness;
    float warmth;
    float hatching;
    float granulation;
    float grain;
    float flow;
    float edge_darkening;
    float diffusion;
    float brush;      // in samples
    float glazes;
    float stray;      // in samples
    float border;
    float emphasis;
    float unsharp;
    float glass;
    bool has_surroundings;
    bool is_building;
    bool fills_page;  // whether the paper is part of the picture
} paint;

// §3: important objects are drawn in more detail.
float importance_of(float stated) {
    return mix(USUAL_IMPORTANCE, stated, paint.emphasis);
}

// Many tuned numbers are pairs: the two ends of a smooth step, or of a linear mix.
float ramp(vec2 ends, float value) {
    return smoothstep(ends.x, ends.y, value);
}

float between(vec2 ends, float share) {
    return mix(ends.x, ends.y, share);
}

#endif
