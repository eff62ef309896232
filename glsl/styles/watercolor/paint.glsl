// What the watercolor's shaders share. Most fields are the settings of the same name.
#ifndef PAINT_GLSL
#define PAINT_GLSL
#include "common/view.glsl"
#include "common/color.glsl"
#include "common/bilinear.glsl"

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
    float brush; // in samples
    float glazes;
    float stray; // in samples
    float border;
    float emphasis;
    float unsharp;
    float glass;
    bool has_surroundings;
    bool fills_page; // whether the paper is part of the picture
} paint;

// The importance of an object whose scene does not say.
const float USUAL_IMPORTANCE = 0.7;

float importance_of(float stated) {
    return mix(USUAL_IMPORTANCE, stated, paint.emphasis);
}

#endif
