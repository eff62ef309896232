// §4.2: cross-hatching, which the occlusion limits and the surface's normal aligns.
#include "common/patterns.glsl"
#include "common/mapping.glsl"
#include "styles/watercolor/equations.glsl"
#include "styles/watercolor/maps.glsl"

// The two directions across the lines, on the surface's own axes.
const vec2 ACROSS_FIRST = vec2(0.82, -0.57), ACROSS_SECOND = vec2(0.5, 0.87);
// In points.
const float SPACING = 3.6, WIDTH = 0.5;
// Each direction needs this much more occlusion than the one before, and its lines fade in over this much.
const float THRESHOLD = 0.25, FADE = 0.2;
// Each line has a threshold and a strength of its own, so the ends are ragged.
const float RAGGEDNESS = 0.28, STRENGTH_SHUFFLE = 7.0;
const vec2 LINE_STRENGTH = vec2(0.6, 1.0), LIMIT_BY_IMPORTANCE = vec2(0.7, 1.1);

layout(location = 0) out vec4 strokes;

float hatch_lines(vec3 normal, vec2 across, float excess) {
    vec2 line = ruled_on(position_here(), normal, box_axes(normal) * across, SPACING, WIDTH);
    float strength = between(LINE_STRENGTH, fract(STRENGTH_SHUFFLE * line.y));
    return line.x * smoothstep(0.0, FADE, excess - RAGGEDNESS * line.y) * strength;
}

float cross_hatching() {
    vec3 normal = normalize(decode_direction(HERE(surface_normals)));
    float importance = importance_of(HERE(material).a);
    float excess = hatching_limit(HERE(occlusion).r) * between(LIMIT_BY_IMPORTANCE, importance) - THRESHOLD;
    return max(hatch_lines(normal, ACROSS_FIRST, excess),
               hatch_lines(normal, ACROSS_SECOND, excess - THRESHOLD));
}

void main() {
    float ink = is_own(kind_in(HERE(surface_faces))) ? paint.hatching * cross_hatching() : 0.0;
    strokes = vec4(paint.line_color, 1.0) * ink;
}
