// §4.2: a sketched contour, firmer on an important object and where it outlines one.
#include "passes/lines/stroke.glsl"
#include "passes/lines/billboard.glsl"
#include "styles/watercolor/paint.glsl"
#include "styles/watercolor/additions/frames.glsl"

// Factors from no importance to all, and from a crease to a silhouette.
const vec2 WIDTH_BY_IMPORTANCE = vec2(0.8, 1.15), OPACITY_BY_IMPORTANCE = vec2(0.65, 1.1);
const vec2 CREASE_TO_SILHOUETTE = vec2(0.85, 1.15);

void main() {
    Edge edge = edges[edge_number()];
    float importance = importance_of(parts[edge.parts.x].importance);
    float outlining = edge.kind == CANDIDATE ? 1.0 : silhouette_weight(edge);
    float weight = between(WIDTH_BY_IMPORTANCE, importance) * between(CREASE_TO_SILHOUETTE, outlining);
    vec4 color = vec4(pen.color, between(OPACITY_BY_IMPORTANCE, importance));
    Stroke stroke = stroke_on(with_firm_frames(edge), edge_number(), weight, color);
    stroke.seams = is_frame(edge) ? 1.0 : stroke.seams;
    emit_billboard(stroke);
}
