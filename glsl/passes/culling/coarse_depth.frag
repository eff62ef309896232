// Reduces a depth buffer to blocks. With HAS_EARLIER, it skips those that were empty before.
#include "common/view.glsl"
#include "passes/culling/coarse_depth.glsl"

layout(binding = 4) uniform sampler2D depth;

layout(location = 0) out vec2 range;

void main() {
#ifdef HAS_EARLIER
    if (is_empty_block(ivec2(gl_FragCoord.xy))) {
        range = vec2(EMPTY_DEPTH);
        return;
    }
#endif
    vec2 corner = BLOCK * floor(gl_FragCoord.xy);
    vec4 nearest = vec4(0.0), farthest = vec4(1.0);
    for (int y = 1; y <= BLOCK + 1; y += 2) {
        for (int x = 1; x <= BLOCK + 1; x += 2) {
            vec4 four = textureGather(depth, (corner + vec2(x, y)) / textureSize(depth, 0));
            nearest = max(nearest, four);
            farthest = min(farthest, four);
        }
    }
    range = vec2(nearest_of(nearest), farthest_of(farthest));
}
