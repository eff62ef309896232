// §2, "Performing Two Depth Tests". This shader is the first test, and the depth attachment the second.
#include "styles/blueprint/tolerance.glsl"
#include "styles/blueprint/layer.glsl"

layout(binding = 4) uniform sampler2D previous_depth;

void main() {
    vec2 slope = depth_slope();
    float previous = texelFetch(previous_depth, ivec2(gl_FragCoord.xy), 0).r;
    // Only the stored depth is still rounded, so half the slope's slack is enough.
    if (gl_FragCoord.z >= previous || true_depth(slope) >= previous - depth_slack(previous, 0.55 * slope)) {
        discard;
    }
    write_layer(slope);
}
