// Reads the noise that `noise.frag` has drawn, and the paper's grain.
#ifndef UNEVENNESS_GLSL
#define UNEVENNESS_GLSL
#include "common/patterns.glsl"
#include "styles/watercolor/paint.glsl"

// The grain is turned off the page's axes, and has a fine and a coarse octave of these heights.
const mat2 GRAIN_TURN = mat2(0.87, 0.5, -0.5, 0.87);
const float FINE_GRAIN = 1.5, COARSE_GRAIN = 1.1, COARSE_FREQUENCY = 0.43, COARSE_SHIFT = 7.0;

layout(binding = 10) uniform sampler2D broad_noise;
layout(binding = 11) uniform sampler2D fine_noise;
layout(binding = 12) uniform sampler2D displacement_noise;

// This sample's value in one of the smooth images.
vec4 enlarged(sampler2D image) {
    return bilinear(image, gl_FragCoord.xy / paint.reduction, vec2(0.0));
}

vec4 broad_noise_here() {
    return 2.0 * enlarged(broad_noise) - 1.0;
}

vec4 fine_noise_here() {
    return 2.0 * enlarged(fine_noise) - 1.0;
}

vec4 displacement_noise_here() {
    return 2.0 * enlarged(displacement_noise) - 1.0;
}

// The height of the paper, from about -1 to 1. It belongs to the page, whatever the dpi (§5, figure 5).
float paper_height(vec2 place) {
    vec2 grains = GRAIN_TURN * on_page(place) / paint.grain;
    float coarse = noise4(COARSE_FREQUENCY * grains.yx + COARSE_SHIFT).y;
    return FINE_GRAIN * (noise4(grains).x - 0.5) + COARSE_GRAIN * (coarse - 0.5);
}

// All from about -1 to 1.
struct Unevenness {
    vec4 broad, fine, displacement;
    float grain;
};

Unevenness unevenness_here() {
    vec4 displacement = displacement_noise_here();
    return Unevenness(broad_noise_here(), fine_noise_here(), displacement, paper_height(gl_FragCoord.xy));
}

// The layers have one sample a pixel. A 3 by 3 tent around `offset` smooths the steps of their outlines.
vec4 smoothed(sampler2D layer, vec2 offset) {
    vec2 place = gl_FragCoord.xy, falling = vec2(0.5, 0.5), rising = vec2(0.5, -0.5);
    return 0.25 * (bilinear(layer, place - falling, offset) + bilinear(layer, place + rising, offset)
                   + bilinear(layer, place - rising, offset) + bilinear(layer, place + falling, offset));
}

#endif
