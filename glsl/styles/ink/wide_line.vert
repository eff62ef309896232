// §3.1.3: an end of a wide line, or the point that fills the gap there.
#include "passes/lines/pen.glsl"
#include "styles/ink/outline_color.glsl"
#define ACCESS readonly
#include "passes/lines/chosen.glsl"

layout(location = 0) out vec3 line_color;

void main() {
    Edge edge = edges[chosen[gl_VertexIndex / 2]];
    vec3 position = gl_VertexIndex % 2 == 0 ? edge.ends[0] : edge.ends[1];
    line_color = outline_color(edge, position);
    gl_Position = in_guard_band(clip_position(position));
    gl_PointSize = max(pen.width, 1.0);
}
