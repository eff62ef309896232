// For the vertex shaders that make a quad of each chosen edge, without a vertex buffer.
#include "common/view.glsl"
#define ACCESS readonly
#include "passes/lines/chosen.glsl"

uint edge_number() {
    return chosen[uint(gl_VertexIndex) / QUAD_VERTICES];
}

// x is 0 at the start and 1 at the end; y is -1 on one side and 1 on the other.
vec2 quad_corner() {
    // One bit for each vertex of the two triangles.
    const int AT_END = 0x32, ON_LEFT = 0x2c;
    int corner = gl_VertexIndex % int(QUAD_VERTICES);
    return vec2((AT_END >> corner) & 1, 2 * ((ON_LEFT >> corner) & 1) - 1);
}

// The depth test is the fragment shader's, so any depth will do.
vec4 at_sample(vec2 place) {
    return vec4(2.0 * place / view.size - 1.0, 0.5, 1.0);
}

// The same for the depth test, which needs the depth, and whose viewport is the guard band.
vec4 at_sample(vec2 place, float depth) {
    return in_guard_band(vec4(2.0 * place / view.size - 1.0, clamp(depth, 0.0, 1.0), 1.0));
}
