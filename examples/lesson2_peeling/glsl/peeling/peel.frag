// Peels one layer. This shader is the first depth test, and the depth attachment is the second.
#include "common/material.glsl"
#include "common/view.glsl"

#ifdef HAS_PREVIOUS
layout(binding = 4) uniform sampler2D previous_depth;
#endif
layout(scalar, binding = PARAMETERS) uniform Layer {
    float opacity;
};

layout(location = 0) out vec4 color;

void main() {
    // The normal as a colour, premultiplied by the opacity.
    vec3 normal = to_view_space(facing_normal());
    color = opacity * vec4(pow(clamp(0.5 + 0.5 * normal, 0.01, 1.0), vec3(3.0)), 1.0);

#ifdef HAS_PREVIOUS
    // Veduta's depth is reversed, so a smaller depth lies behind.
    if (gl_FragCoord.z >= texelFetch(previous_depth, ivec2(gl_FragCoord.xy), 0).r) {
        discard;
    }
#endif
}
