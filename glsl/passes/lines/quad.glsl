// For the vertex shaders that make a quad of each chosen edge, from six vertices without a buffer.
#include "common/view.glsl"
#define ACCESS readonly
#include "passes/lines/chosen.glsl"

uint edge_number() {
    return chosen[gl_VertexIndex / 6];
}

// x is 0 at the start and 1 at the end; y is -1 on one side and 1 on the other.
vec2 quad_corner() {
    int corner = gl_VertexIndex % 6;
    return vec2((0x32 >> corner) & 1, 2 * ((0x2c >> corner) & 1) - 1);
}

// The depth test is the fragment shader's, so any depth will do.
vec4 at_sample(vec2 place) {
    return vec4(2.0 * place / view.size - 1.0, 0.5, 1.0);
}
