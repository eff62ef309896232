// `watercolor.stray`: each wash strays from the drawing, which leaves gaps and overlaps.
#include "styles/watercolor/unevenness.glsl"

// How far the noise and the paper's grain displace a wash, and how much more the ambient one.
const float STRAY_BY_NOISE = 2.2, STRAY_BY_GRAIN = 0.16, AMBIENT_STRAY = 1.2;
// A gap's width as a share of the straying, and how much of the paint it takes.
const float GAP_WIDTH = 0.385, GAP_STRENGTH = 0.92;
// The contrast across an outline is measured this many samples to either side.
const float CONTRAST_REACH = 1.5;
// A gap opens over this contrast, this share of it within the gap's width, and this range of the noise.
const vec2 GAP_CONTRAST = vec2(0.1, 0.22), GAP_SIDES = vec2(0.05, 0.6), GAP_NOISE = vec2(0.1, 0.3);
const float GAP_GRAIN = 0.12;

// The displacement of the detail wash in xy, and of the ambient wash in zw, in samples.
vec4 straying(Unevenness noise) {
    vec4 by_grain = STRAY_BY_GRAIN * noise.grain * vec4(1.0, -1.0, -1.0, 1.0);
    vec4 stray = paint.stray * (STRAY_BY_NOISE * noise.displacement + by_grain);
    return HAS_STRAY ? vec4(stray.xy, AMBIENT_STRAY * stray.zw) : vec4(0.0);
}

// To keep two wet colours apart, the brush stops short of its neighbour here and there. Returns the
// share of the paint that is left, where `color` was read from `colors` at `offset`.
float outside_gaps(sampler2D colors, vec3 color, vec2 offset, Unevenness noise) {
    if (!HAS_STRAY) {
        return 1.0;
    }
    vec2 beyond = offset + GAP_WIDTH * paint.stray;
    float apart = distance(color, smoothed(colors, beyond).rgb);
    // Measured against the whole contrast across the outline, the gap's sides are as smooth as that is.
    float contrast = distance(bilinear(colors, gl_FragCoord.xy - CONTRAST_REACH, offset).rgb,
                              bilinear(colors, gl_FragCoord.xy + CONTRAST_REACH, beyond).rgb);
    float gap = ramp(GAP_CONTRAST, contrast) * ramp(GAP_SIDES, apart / max(contrast, GAP_CONTRAST.x))
              * ramp(GAP_NOISE, noise.fine.w + GAP_GRAIN * noise.grain);
    return 1.0 - GAP_STRENGTH * gap;
}
