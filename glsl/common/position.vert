// Positions alone, for passes that write only depth.
#include "common/view.glsl"
#include "common/vertex.glsl"

void main() {
    gl_Position = clip_position(vertex_position);
}
