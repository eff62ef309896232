// Draws only the surfaces' depth, for later passes to test against.
#include "common/view.glsl"
#include "common/vertex.glsl"

void main() {
    gl_Position = clip_position(vertex_position);
}
