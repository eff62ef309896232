// Lines of one colour and width.
#include "passes/lines/edge.glsl"
#include "passes/lines/thinning.glsl"
#include "passes/lines/line_quad.glsl"

void main() {
    Edge edge = edges[edge_number()];
    Segment segment;
    project(edge.ends[0], edge.ends[1], 2.0 * pen.width, segment);
    float width = pen.width * width_share(edge, segment);
    vec4 ends = vec4(segment.a.xy, segment.b.xy);
    float seams = strength_on_flat(edge, pen.seams);
    emit_quad(Line(segment.a, segment.b, ends, width, 0.0, seams, as_coverage(pen.color, 1.0)));
}
