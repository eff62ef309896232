// `watercolor.easing`: opacities that keep large coloured surfaces from vanishing, and half shade light.
#include "passes/faces.glsl"
#include "styles/watercolor/layers.glsl"
#include "styles/watercolor/paint.glsl"

// The occlusion, 1 - A, that gives a place all of its detail.
const float FULL_ACCENT = 0.45;
// A colour's lightest channel, from a strong colour to a pale one.
const vec2 PALENESS = vec2(0.25, 0.9);
// The factors on the abstraction: from a pale to a strong colour, and from no importance to all.
const vec2 STRICTNESS_BY_COLOR = vec2(1.1, 0.85), STRICTNESS_BY_IMPORTANCE = vec2(1.5, 0.75);
// The factors on the opacities: from no light to full light, and from no importance to all.
const vec2 DETAIL_BY_LIGHT = vec2(0.8, 1.0);
const vec2 DETAIL_BY_IMPORTANCE = vec2(0.8, 1.05), AMBIENT_BY_IMPORTANCE = vec2(0.75, 1.05);
// Over this light, so much of the paper comes to shine through an open, coloured surface.
const vec2 HIGHLIGHT = vec2(0.8, 1.3);
const float HIGHLIGHT_STRENGTH = 0.45;
// The light over which the ambient layer ends, and the power that keeps half shade light.
const vec2 AMBIENT_END = vec2(-0.3, 0.88);
const float AMBIENT_POWER = 1.15;

// The restriction to 1 - A spares strong colours and important objects.
float eased_detail(Surface surface, vec3 color) {
    float strength = 1.0 - ramp(PALENESS, smallest(color));
    float accent = smoothstep(0.0, FULL_ACCENT, 1.0 - surface.openness);
    float sparing =
        between(STRICTNESS_BY_COLOR, strength) * between(STRICTNESS_BY_IMPORTANCE, surface.importance);
    float strictness = paint.abstraction * mix(1.0, sparing, 1.0 - paint.abstraction);
    float detail = mix(1.0, accent, min(strictness, 1.0))
                 * between(DETAIL_BY_LIGHT, min(surface.relative_light, 1.0))
                 * between(DETAIL_BY_IMPORTANCE, surface.importance);
    float highlight = min(paint.freshness, 1.0) * strength * ramp(HIGHLIGHT, surface.relative_light);
    return detail * (1.0 - HIGHLIGHT_STRENGTH * highlight * (1.0 - accent));
}

float eased_ambient(Surface surface) {
    float shade = max(1.0 - surface.openness * ramp(AMBIENT_END, surface.relative_light), 0.0);
    float ambient = pow(shade, AMBIENT_POWER) * between(AMBIENT_BY_IMPORTANCE, surface.importance);
    return surface.kind == GLOWING ? 0.0 : ambient;
}
