// Draws the scene once, and adds every fragment to its sample's linked list. It takes the place of the
// paper's peeling.
#include "styles/blueprint/lists/append.glsl"
#include "styles/blueprint/layer.glsl"

void main() {
    vec2 slope = depth_slope();
    uint normal_and_cut = packUnorm4x8(encode_normal()) & (CUT_BIT | LOW_THREE_BYTES);
    uint rounding = pack_rounding(true_depth(slope) - gl_FragCoord.z, slope);
    uint packed_slope = packHalf2x16(encode_slope(slope));
    append_fragment(uvec3(floatBitsToUint(gl_FragCoord.z), normal_and_cut | rounding, packed_slope));
}
