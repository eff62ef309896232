// `watercolor.glazes`: a painter builds tone from a few glazes, each with an edge of its own.
#include "styles/watercolor/paint.glsl"

// For each of three glazes: the opacity at which it starts, how far that wanders, and what it adds.
const vec3 GLAZE_STARTS = vec3(0.17, 0.45, 0.72), GLAZE_WANDER = vec3(0.08, -0.13, 0.13);
const vec3 GLAZE_OPACITIES = vec3(0.33, 0.3, 0.3);
// An edge is crisp on dry paper and soft on wet, and the paper gets wet over this range of the noise.
const vec2 DRY_TO_WET_EDGE = vec2(0.008, 0.17), GLAZE_WETNESS = vec2(-0.1, 0.5);

float glazed(float opacity, float wander, float wet_noise) {
    if (!HAS_GLAZES) {
        return opacity;
    }
    float softness = between(DRY_TO_WET_EDGE, min(paint.diffusion, 1.0) * ramp(GLAZE_WETNESS, wet_noise));
    vec3 laid = smoothstep(-1.0, 1.0, (opacity - (GLAZE_STARTS + wander * GLAZE_WANDER)) / softness);
    return mix(opacity, dot(laid, GLAZE_OPACITIES), paint.glazes);
}
