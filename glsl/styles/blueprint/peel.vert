// Hands on the normal in view space, and the position before the rasteriser rounds it.
#include "common/view.glsl"
#include "common/vertex.glsl"

layout(location = 0) out vec3 normal;
layout(location = 1) out vec3 unrounded;

void main() {
    normal = to_view_space(vertex_normal);
    gl_Position = clip_position(vertex_position);
    unrounded = gl_Position.xyw;
}
