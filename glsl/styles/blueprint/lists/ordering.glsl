// The pass that puts each sample's list in order from front to back, and counts its layers.
#include "styles/blueprint/lists/counters.glsl"
#include "styles/blueprint/tolerance.glsl"
#include "styles/blueprint/lists/lists.glsl"

layout(binding = 5) readonly buffer Heads {
    uint heads[];
};
layout(binding = 7) uniform usampler2D fragments;
layout(binding = 8, r32ui) uniform writeonly uimage2D next_layers;
layout(binding = 9) uniform sampler2D solids; // with COUNTS_MASK, the depth mask
layout(binding = 10) uniform sampler2D mask_slopes;

// The first layer's fragment, and the number of layers in front of the solids.
layout(location = 0) out uvec2 first_layer;

struct Layers {
    uint first, last; // fragments
    uint count;
    uint in_front;    // of the solids
};

// Each strategy defines this. It counts at most `band.limit` layers.
Layers link_layers(uint head, float solid);

// Makes `next` the layer after `fragment`, if that exists.
void link(uint fragment, uint next) {
    if (fragment != 0) {
        imageStore(next_layers, texel_of(fragment), uvec4(next));
    }
}

void count_in_histogram(uint layers, uint bin) {
    uvec2 place = uvec2(gl_FragCoord.xy);
    bool is_counted = all(greaterThanEqual(place, band.counted.xy)) && all(lessThan(place, band.counted.zw));
    if (layers > 0 && is_counted) {
        count_in(SHARDS * COUNTER_STRIDE + bin);
    }
}

void main() {
    float solid = texelFetch(solids, ivec2(gl_FragCoord.xy), 0).r;
    uint head = gl_HelperInvocation ? 0 : heads[sample_number()];
#ifdef COUNTS_MASK
    vec2 slope = texelFetch(mask_slopes, ivec2(gl_FragCoord.xy), 0).xy;
    Layers layers = link_layers(solid > 0.0 ? head : 0, mask_sprite_depth(solid, slope));
    count_in_histogram(layers.count, BINS + layers.in_front);
#else
    Layers layers = link_layers(head, solid);
    count_in_histogram(layers.count, layers.count);
#endif
    link(layers.last, 0);
    first_layer = uvec2(layers.first, layers.in_front);
}
