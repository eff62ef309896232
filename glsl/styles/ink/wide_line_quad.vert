// What stands in for a wide line and its two points on a device without them: a quad with square ends.
#include "passes/lines/pen.glsl"
#include "passes/lines/quad.glsl"
#include "styles/ink/outline_color.glsl"

layout(location = 0) out vec3 line_color;

void main() {
    Edge edge = edges[edge_number()];
    Segment segment;
    project(edge.ends[0], edge.ends[1], 2.0 * pen.width, segment);
    vec2 corner = quad_corner(), span = segment.b.xy - segment.a.xy;
    vec2 along = span == vec2(0.0) ? vec2(1.0, 0.0) : normalize(span);
    vec2 outwards = (2.0 * corner.x - 1.0) * along + corner.y * vec2(-along.y, along.x);
    vec3 end = mix(segment.a, segment.b, corner.x);
    float on_edge = mix(segment.kept.x, segment.kept.y, corner.x);
    line_color = outline_color(edge, mix(edge.ends[0], edge.ends[1], on_edge));
    gl_Position = at_sample(end.xy + 0.5 * max(pen.width, 1.0) * outwards, end.z);
}
