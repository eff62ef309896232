// A sketched contour, firmer on an important object and where it outlines one.
#include "passes/lines/stroke.glsl"
#include "passes/lines/billboard.glsl"
#include "styles/watercolor/paint.glsl"

void main() {
    Edge edge = edges[edge_number()];
    float importance = importance_of(parts[edge.parts.x].importance);
    vec2 faces = facing(edge);
    float outlining = edge.kind == CANDIDATE ? 1.0 : 1.0 - smoothstep(0.0, 0.04, faces.x * faces.y);
    float weight = mix(0.8, 1.15, importance) * mix(0.85, 1.15, outlining);
    emit(stroke_on(edge, edge_number(), weight, vec4(pen.color, mix(0.65, 1.1, importance))));
}
