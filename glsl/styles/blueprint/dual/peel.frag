// One pass of dual depth peeling (Bavoil and Myers). Both targets are blended by their maximum.
#include "styles/blueprint/tolerance.glsl"
#include "styles/blueprint/layer.glsl"
#include "styles/blueprint/dual/packing.glsl"

// The nearest depth that is left, and the farthest one negated, so that one maximum finds both.
layout(location = 0) out vec2 depths;

#ifdef HAS_PREVIOUS
layout(binding = 4) uniform sampler2D previous_depths;

// The surfaces at the previous pass's two depths: the front one, and then the back one.
layout(location = 1) out vec4 surfaces;

void main() {
    vec2 previous = texelFetch(previous_depths, ivec2(gl_FragCoord.xy), 0).xy, slope = depth_slope();
    float front = previous.x, back = -previous.y, depth = gl_FragCoord.z, exact = true_depth(slope);
    bool is_between = is_behind(depth, exact, slope, front) && is_in_front(depth, exact, slope, back);
    depths = is_between ? vec2(depth, -depth) : vec2(0.0, -1.0);

    // The last two surfaces may be one layer.
    bool is_back = depth == back && is_behind(depth, exact, slope, front);
    vec2 surface = pack_surface(encode_normal(), encode_slope(slope));
    surfaces = vec4(depth == front ? surface : vec2(0.0), is_back ? surface : vec2(0.0));
}
#else
void main() {
    depths = vec2(gl_FragCoord.z, -gl_FragCoord.z);
}
#endif
