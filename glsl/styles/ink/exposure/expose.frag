// `ink.exposure`: chooses the tone curve of `exposed.glsl`. This goes beyond the paper.
#extension GL_EXT_control_flow_attributes : require
#define ACCESS readonly
#include "styles/ink/exposure/histogram.glsl"

// Shares of the page, sorted from light to dark. The mean darkness of the first is left white.
const vec2 WHITES = vec2(0.3, 0.6), SHADES = vec2(0.68, 0.88), ACCENTS = vec2(0.93, 0.99);
// The means of the other two are drawn this dark at the most. Cross-hatching starts between them.
const float SHADE_DARKNESS = 0.4, ACCENT_DARKNESS = 0.95;
// Once this much is taken off, the view is in shade, and its tones are spread until they are that dark.
const float ALL_IN_SHADE = 0.12;
// The steepest that the curve gets, below the shades and above them.
const vec2 MOST_CONTRAST = vec2(2.6, 9.0);

layout(location = 0) out vec4 tone_curve;

// The mean darkness of a share of the page. A single percentile would jump from one plane's tone to
// the next as the camera moves, and a mean does not.
float mean_darkness(vec2 share, float total) {
    float below = 0.0, sum = 0.0;
    // Unrolled, the loops would keep every bin in a register, and spill.
    [[dont_unroll]] for (uint bin = 0; bin < BINS; bin++) {
        float above = below + histogram[bin] / total;
        sum += max(min(above, share.y) - max(below, share.x), 0.0) * bin;
        below = above;
    }
    return sum / (share.y - share.x) * DARKEST / (BINS - 1);
}

void main() {
    float total = 1e-6;
    [[dont_unroll]] for (uint bin = 0; bin < BINS; bin++) {
        total += histogram[bin];
    }
    float white = mean_darkness(WHITES, total);
    float shades = max(mean_darkness(SHADES, total), white), accents = mean_darkness(ACCENTS, total);
    float in_shade = smoothstep(0.0, ALL_IN_SHADE, white);
    float lower = min(SHADE_DARKNESS / max(shades - white, 1e-3), mix(1.0, MOST_CONTRAST.x, in_shade));
    float wanted = mix(min(accents, ACCENT_DARKNESS), ACCENT_DARKNESS, in_shade) - lower * (shades - white);
    float upper = clamp(wanted / max(accents - shades, 1e-3), 1.0, MOST_CONTRAST.y);
    tone_curve = vec4(white, shades, lower, upper);
}
