// Removes the outlines of single samples. Any longer line crosses the ring two samples away.
// This goes beyond the paper.
#include "common/view.glsl"

layout(binding = 4) uniform sampler2D ink;

layout(location = 0) out vec4 clean;

vec3 lines_at(int x, int y) {
    return texelFetch(ink, within_tile(ivec2(gl_FragCoord.xy) + ivec2(x, y)), 0).rgb;
}

void main() {
    clean = texelFetch(ink, ivec2(gl_FragCoord.xy), 0);
    if (clean.rgb != vec3(0.0)) {
        vec3 ring = vec3(0.0);
        for (int i = -2; i < 2; i++) {
            ring += lines_at(i, -2) + lines_at(2, i) + lines_at(-i, 2) + lines_at(-2, -i);
        }
        clean.rgb *= sign(ring);
    }
}
