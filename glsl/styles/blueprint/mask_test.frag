// §3: the depth mask as a depth sprite. The test passes where the layer still hides it.
#include "styles/blueprint/tolerance.glsl"

layout(binding = 4) uniform sampler2D mask_depth;
layout(binding = 5) uniform sampler2D mask_slopes;

void main() {
    float depth = texelFetch(mask_depth, ivec2(gl_FragCoord.xy), 0).r;
    if (depth == 0.0) {
        discard;
    }
    // A face that the mask touches is one layer with it, and hides nothing.
    vec2 slope = texelFetch(mask_slopes, ivec2(gl_FragCoord.xy), 0).xy * depth_per_footprint(depth);
    gl_FragDepth = min(depth + 1.05 * depth_slack(depth, slope), 1.0);
}
