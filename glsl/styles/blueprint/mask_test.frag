// §3: the depth mask as a depth sprite. The test passes where the layer still hides it.
#include "styles/blueprint/tolerance.glsl"

layout(binding = 4) uniform sampler2D mask_depth;
layout(binding = 5) uniform sampler2D mask_slopes;

void main() {
    float depth = texelFetch(mask_depth, ivec2(gl_FragCoord.xy), 0).r;
    if (depth == 0.0) {
        discard;
    }
    gl_FragDepth = min(mask_sprite_depth(depth, texelFetch(mask_slopes, ivec2(gl_FragCoord.xy), 0).xy), 1.0);
}
