// §2, "Performing Two Depth Tests": draws the nearest surface behind the previous layer. This shader is
// the first test, and the depth attachment the second.
#include "styles/blueprint/tolerance.glsl"
#include "styles/blueprint/layer.glsl"

layout(binding = 4) uniform sampler2D previous_depth;

layout(location = 0) out vec4 encoded_normal;
#ifdef HAS_SLOPES
layout(location = 1) out vec2 encoded_slope;
#endif

void main() {
    vec2 slope = depth_slope();
    float previous = texelFetch(previous_depth, ivec2(gl_FragCoord.xy), 0).r;
    if (!is_behind(gl_FragCoord.z, true_depth(slope), slope, previous)) {
        discard;
    }
    encoded_normal = encode_normal();
#ifdef HAS_SLOPES
    encoded_slope = encode_slope(slope);
#endif
}
