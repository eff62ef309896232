// Takes a fragment from the pool, and links it into its sample's list.
#include "styles/blueprint/lists/counters.glsl"
#include "styles/blueprint/lists/lists.glsl"

// The side of the regions of the screen that share a shard, in samples.
const uint REGION = 64;

layout(binding = 5) buffer Heads {
    uint heads[];
};
layout(binding = 7, rgba32ui) uniform writeonly uimage2D pool;

// `words` are the first three of the fragment's texel.
void append_fragment(uvec3 words) {
    if (gl_HelperInvocation) {
        return;
    }
    uvec2 region = uvec2(gl_FragCoord.xy) / REGION;
    uint counter = COUNTER_STRIDE * ((region.x + 3 * region.y) % SHARDS);
    // The counter goes on past the shard's end, which tells the host how much room is needed.
    uint taken = take_number(counter) + 1;
    if (taken < band.shard_size) {
        uint fragment = counter / COUNTER_STRIDE * band.shard_size + taken;
        imageStore(pool, texel_of(fragment), uvec4(words, atomicExchange(heads[sample_number()], fragment)));
    }
}
