// Hands on each triangle's part.
#include "common/view.glsl"
#include "common/vertex.glsl"

layout(location = 0) flat out uint part;

void main() {
    part = vertex_part;
    gl_Position = clip_position(vertex_position);
}
