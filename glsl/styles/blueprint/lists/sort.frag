// Sorts one sample's fragments, and links those that peeling would find, from front to back.
#include "styles/blueprint/tolerance.glsl"
#include "styles/blueprint/lists/lists.glsl"

layout(binding = 5) readonly buffer Heads {
    uint heads[];
};
layout(binding = 6) buffer Counters {
    uint counters[];
};
layout(binding = 7) uniform usampler2D fragments;
layout(binding = 8, r32ui) uniform writeonly uimage2D next_layers;
layout(binding = 9) uniform sampler2D solids; // with COUNTS_MASK, the depth mask
layout(binding = 10) uniform sampler2D mask_slopes;

// The first layer's fragment, and in the top byte, the number of layers in front of the solids.
layout(location = 0) out uint first;

// So many are sorted at a time. With fixed indices they stay in registers, on any device.
const int BATCH = 8;
float depths[BATCH];
uint numbers[BATCH];

// Finds the nearest fragments behind `bound`, and returns how many lie behind it in all.
uint gather(uint fragment, float bound) {
    for (int i = 0; i < BATCH; i++) {
        depths[i] = 0.0;
        numbers[i] = 0;
    }
    uint count = 0;
    while (fragment != 0) {
        uvec4 stored = texelFetch(fragments, texel_of(fragment), 0);
        float depth = uintBitsToFloat(stored.x) < bound ? uintBitsToFloat(stored.x) : 0.0;
        count += uint(depth > 0.0);
        // It takes the place of the first that is farther, which is carried on in its turn.
        for (int i = 0; i < BATCH; i++) {
            float other_depth = depths[i];
            uint swap = (numbers[i] ^ fragment) & -uint(depth > other_depth);
            depths[i] = max(depth, other_depth);
            depth = min(depth, other_depth);
            numbers[i] ^= swap;
            fragment ^= swap;
        }
        fragment = stored.w;
    }
    return count;
}

void drop_nearest() {
    for (int i = 1; i < BATCH; i++) {
        depths[i - 1] = depths[i];
        numbers[i - 1] = numbers[i];
    }
    depths[BATCH - 1] = 0.0;
}

// Links the first layers of a list. Returns their number, and how many lie in front of `solid`.
uvec2 link_layers(uint head, float solid) {
    uint layers = 0, in_front = 0, last = 0;
    float previous = 2.0, bound = 2.0; // nearer than any depth
    first = 0;
    for (bool has_more = head != 0; has_more;) {
        has_more = gather(head, bound) > BATCH;
        for (; depths[0] > 0.0 && layers < band.limit; drop_nearest()) {
            uvec4 stored = texelFetch(fragments, texel_of(numbers[0]), 0);
            bound = depths[0];
            vec2 slope = unpackHalf2x16(stored.z) * unit_at(bound);
            if (layers == 0 || is_behind(bound, bound + unpack_rounding(stored.y, slope), slope, previous)) {
                if (last != 0) {
                    imageStore(next_layers, texel_of(last), uvec4(numbers[0]));
                }
                first = layers == 0 ? numbers[0] : first;
                last = numbers[0];
                previous = bound;
                layers++;
                in_front += uint(bound >= solid);
            }
        }
        has_more = has_more && layers < band.limit;
    }
    if (layers > 0) {
        imageStore(next_layers, texel_of(last), uvec4(0));
    }
    first |= min(in_front, 255) << 24;
    return uvec2(layers, in_front);
}

void count_in_histogram(uint layers, uint bin) {
    uvec2 place = uvec2(gl_FragCoord.xy);
    bool is_counted = all(greaterThanEqual(place, band.counted.xy)) && all(lessThan(place, band.counted.zw));
    if (layers > 0 && is_counted) {
        atomicAdd(counters[SHARDS * COUNTER_STRIDE + bin], 1);
    }
}

void main() {
    float solid = texelFetch(solids, ivec2(gl_FragCoord.xy), 0).r;
    uint head = gl_HelperInvocation ? 0 : heads[sample_number()];
#ifdef COUNTS_MASK
    vec2 slope = texelFetch(mask_slopes, ivec2(gl_FragCoord.xy), 0).xy;
    uvec2 layers = link_layers(solid > 0.0 ? head : 0, mask_sprite_depth(solid, slope));
    count_in_histogram(layers.x, BINS + layers.y);
#else
    uvec2 layers = link_layers(head, solid);
    count_in_histogram(layers.x, layers.x);
#endif
}
