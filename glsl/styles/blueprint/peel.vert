// Hands on the normal in view space, and the position before the rasteriser rounds it.
#include "common/view.glsl"
#include "common/vertex.glsl"
#include "common/part_table.glsl"

layout(location = 0) out vec4 normal; // and whether a section has cut the face
layout(location = 1) out vec3 unrounded;

void main() {
    normal = vec4(to_view_space(vertex_normal), (parts[vertex_part].flags & PART_CUT) != 0);
    vec4 clip = clip_position(vertex_position);
    unrounded = clip.xyw;
    gl_Position = in_guard_band(clip);
}
