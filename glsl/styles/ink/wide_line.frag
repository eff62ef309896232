// §3.1.3: draws edges as wide lines, and round points that fill the gaps at their ends.
#include "passes/lines/pen.glsl"

layout(location = 0) in vec3 line_color;
layout(location = 0) out vec4 color;

void main() {
    // A line thinner than a sample is drawn one sample wide, and fainter.
    float opacity = min(pen.width, 1.0) * depth_tested_strength();
#ifdef IS_POINT
    opacity *= float(distance(gl_PointCoord, vec2(0.5)) <= 0.5);
#endif
    color = vec4(line_color, 1.0) * opacity;
}
