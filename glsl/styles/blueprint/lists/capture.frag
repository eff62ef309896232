// Links every fragment into its sample's list.
#include "styles/blueprint/lists/lists.glsl"
#include "styles/blueprint/layer.glsl"

layout(binding = 5) buffer Heads {
    uint heads[];
};
layout(binding = 6) buffer Counters {
    uint counters[];
};
layout(binding = 7, rgba32ui) uniform writeonly uimage2D pool;

void main() {
    vec2 slope = depth_slope();
    uint rounding = uint(clamp(64.5 + 63.0 * (true_depth(slope) - gl_FragCoord.z) / rounding_of(slope), 1.0, 127.0));
    uint packed_normal = packUnorm4x8(encode_normal()) & 0x80ffffffu | rounding << 24;

    uvec2 region = uvec2(gl_FragCoord.xy) / 64;
    uint shard = (region.x + 3 * region.y) % SHARDS;
    // The counter goes on past the shard's end, which tells the host how much room is needed.
    uint taken = atomicAdd(counters[COUNTER_STRIDE * shard], 1) + 1;
    if (taken < band.shard_size && !gl_HelperInvocation) {
        uint fragment = shard * band.shard_size + taken;
        uint earlier = atomicExchange(heads[sample_number()], fragment);
        imageStore(pool, texel_of(fragment), uvec4(floatBitsToUint(gl_FragCoord.z), packed_normal, packHalf2x16(encode_slope(slope)), earlier));
    }
}
