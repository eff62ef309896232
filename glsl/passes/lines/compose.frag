// Lays the image of all lines over the picture of the surfaces.
#include "passes/lines/pen.glsl"

layout(binding = 4) uniform sampler2D coverage;

layout(location = 0) out vec4 color;

void main() {
    color = from_coverage(texelFetch(coverage, ivec2(gl_FragCoord.xy), 0));
}
