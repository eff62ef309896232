// Draws the casters as the main light sees them.
#include "common/vertex.glsl"
#include "passes/shadow_view.glsl"

void main() {
    gl_Position = shadow.to_clip * vec4(vertex_position, 1.0);
}
