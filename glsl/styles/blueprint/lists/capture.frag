// Links every fragment into its sample's list.
#include "styles/blueprint/lists/lists.glsl"
#include "styles/blueprint/layer.glsl"

// The side of the regions of the screen that share a shard, in samples.
const uint REGION = 64;

layout(binding = 5) buffer Heads {
    uint heads[];
};
layout(binding = 6) buffer Counters {
    uint counters[];
};
layout(binding = 7, rgba32ui) uniform writeonly uimage2D pool;

// The first three words of this fragment's texel.
uvec3 pack_fragment() {
    vec2 slope = depth_slope();
    uint normal_and_cut = packUnorm4x8(encode_normal()) & (CUT_BIT | LOW_THREE_BYTES);
    uint rounding = pack_rounding(true_depth(slope) - gl_FragCoord.z, slope);
    uint packed_slope = packHalf2x16(encode_slope(slope));
    return uvec3(floatBitsToUint(gl_FragCoord.z), normal_and_cut | rounding, packed_slope);
}

void main() {
    uvec3 words = pack_fragment();
    uvec2 region = uvec2(gl_FragCoord.xy) / REGION;
    uint shard = (region.x + 3 * region.y) % SHARDS;
    // The counter goes on past the shard's end, which tells the host how much room is needed.
    uint taken = atomicAdd(counters[COUNTER_STRIDE * shard], 1) + 1;
    if (taken < band.shard_size && !gl_HelperInvocation) {
        uint fragment = shard * band.shard_size + taken;
        imageStore(pool, texel_of(fragment), uvec4(words, atomicExchange(heads[sample_number()], fragment)));
    }
}
