// §2, depth peeling: draws the nearest layer, which needs only the ordinary depth test.
#include "common/view.glsl"
#include "styles/blueprint/layer.glsl"

layout(location = 0) out vec4 encoded_normal;
#ifdef HAS_SLOPES
layout(location = 1) out vec2 encoded_slope;
#endif

void main() {
    encoded_normal = encode_normal();
#ifdef HAS_SLOPES
    encoded_slope = encode_slope(depth_slope());
#endif
}
