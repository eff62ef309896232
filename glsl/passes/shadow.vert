// Draws a shadow map: the depth of the scene as a light sees it.
#include "common/vertex.glsl"

layout(scalar, binding = PARAMETERS) uniform Shadow {
    mat4 to_clip;
    float texel;
} shadow;

void main() {
    gl_Position = shadow.to_clip * vec4(vertex_position, 1.0);
}
