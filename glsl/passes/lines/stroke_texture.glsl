// The three segments of a stroke's texture. Each is twice as wide as the stroke, which may waver.
const uint START = 0, MIDDLE = 1, END = 2, SEGMENTS = 3;

// A finer level than the footprint asks for keeps a thin stroke's grain.
const float STROKE_LOD_BIAS = -0.7;
// What overshoots shows if the edge does this many samples inside its end. At the very end, a hidden
// edge may meet a visible corner.
const float END_INSET = 3.0;

layout(binding = 13) uniform sampler2DArray stroke_texture;

float stroke_level(float width) {
    return log2(textureSize(stroke_texture, 0).y / (2.0 * width)) + STROKE_LOD_BIAS;
}

float stroke_ink(uint segment, float u, float v, float level) {
    return textureLod(stroke_texture, vec3(u, v, segment), level).r;
}

// The inset as a share of `edge`.
float stroke_inset(vec2 edge) {
    return min(END_INSET * inversesqrt(max(dot(edge, edge), 1e-6)), 0.5);
}
