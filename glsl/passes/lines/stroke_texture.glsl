// The three segments of a stroke's texture. Each is twice as wide as the stroke, which may waver.
const float START = 0.0, MIDDLE = 1.0, END = 2.0;

layout(binding = 13) uniform sampler2DArray stroke_texture;

float stroke_level(float width) {
    return log2(textureSize(stroke_texture, 0).y / (2.0 * width)) - 0.7;
}

// What overshoots shows if the edge does just inside its end: a hidden edge may end in a visible corner.
float stroke_inset(vec2 edge) {
    return min(3.0 * inversesqrt(max(dot(edge, edge), 1e-6)), 0.5);
}
