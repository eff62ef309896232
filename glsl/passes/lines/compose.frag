// Lays the lines over the surfaces.
#include "common/color.glsl"

layout(binding = 4) uniform sampler2D coverage;

layout(location = 0) out vec4 color;

void main() {
    vec4 line = texelFetch(coverage, ivec2(gl_FragCoord.xy), 0);
    color = vec4(from_srgb(clamp(1.0 - line.rgb / max(line.a, 1e-3), 0.0, 1.0)), 1.0) * line.a;
}
