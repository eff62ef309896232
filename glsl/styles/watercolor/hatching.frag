// §4.2: cross-hatching, which occlusion limits and the surface's normal aligns.
#include "common/patterns.glsl"
#include "common/mapping.glsl"
#include "styles/watercolor/maps.glsl"

layout(location = 0) out vec4 strokes;

// Each line ends where the occlusion falls below a level of its own, so the ends are ragged.
float hatch(vec3 across, vec3 position, vec3 normal, float need) {
    vec2 line = ruled(dot(position, across), pace_of(across, position, normal), 3.6 * view.point, 0.5 * view.point);
    return line.x * smoothstep(0.0, 0.2, need - 0.28 * line.y) * mix(0.6, 1.0, fract(7.0 * line.y));
}

void main() {
    vec4 face = HERE(surface_faces);
    float ink = 0.0;
    if (face.w > 0.0) {
        vec3 position = position_at(gl_FragCoord.xy, HERE(surface_depth).r), normal = normalize(2.0 * HERE(surface_marks).xyz - 1.0);
        mat2x3 axes = box_axes(normal);
        float need = (1.0 - HERE(occlusion).r) * mix(0.7, 1.1, importance_of(HERE(material).a)) - 0.25;
        ink = paint.hatching * max(hatch(axes * vec2(0.82, -0.57), position, normal, need), hatch(axes * vec2(0.5, 0.87), position, normal, need - 0.25));
    }
    strokes = vec4(paint.line_color, 1.0) * ink;
}
