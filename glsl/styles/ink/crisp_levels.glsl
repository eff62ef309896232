// `ink.crisp_maps`: trilinear filtering fades all the strokes that the next level lacks at once, so they
// are grey over most of a wall. Here each patch of the size of a stroke changes its level at a distance of
// its own. This goes beyond the paper.
#include "common/noise.glsl"

layout(constant_id = 23) const bool HAS_CRISP_MAPS = true;

// A patch's size in texels, and the share of an octave over which it changes.
const vec2 CRISP_PATCH = vec2(64.0, 18.0);
const float CRISP_FADE = 0.07;

// The level to read in place of `level`, at a place in texels of the first.
float crisp_level(float level, vec2 texels) {
    if (!HAS_CRISP_MAPS) {
        return level;
    }
    float turn = mix(CRISP_FADE, 1.0 - CRISP_FADE, noise4(texels * exp2(-floor(level)) / CRISP_PATCH).x);
    return floor(level) + smoothstep(turn - CRISP_FADE, turn + CRISP_FADE, fract(level));
}
