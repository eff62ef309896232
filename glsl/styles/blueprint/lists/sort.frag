// Sorts one sample's fragments, and links those that peeling would find, from front to back. This goes
// beyond the paper.
#include "styles/blueprint/lists/ordering.glsl"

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

// Fragments arrive in an order that changes from run to run. So of those at one depth, the layer is the one
// with the greatest words.
bool wins_tie(uvec2 words, uvec2 other) {
    return words.x > other.x || words.x == other.x && words.y > other.y;
}

Layers link_layers(uint head, float solid) {
    Layers layers = Layers(0, 0, 0, 0);
    uint before_last = 0;
    uvec2 last_words = uvec2(0);
    // The depths of the last two layers, and of the last fragment. They start nearer than any depth.
    float last_depth = 2.0, depth_before = 2.0, bound = 2.0;
    for (bool has_more = head != 0; has_more;) {
        has_more = gather(head, bound) > BATCH;
        // Fragments outside the batch may tie with its farthest, so those wait for the next batch.
        float end = has_more && depths[0] > depths[BATCH - 1] ? depths[BATCH - 1] : 0.0;
        for (; depths[0] > end; drop_nearest()) {
            uvec4 stored = texelFetch(fragments, texel_of(numbers[0]), 0);
            bound = depths[0];
            vec2 slope = unpackHalf2x16(stored.z) * unit_at(bound);
            bool is_tie = bound == last_depth;
            float exact = bound + unpack_rounding(stored.y, slope);
            bool is_apart = layers.count == uint(is_tie)
                         || is_behind(bound, exact, slope, is_tie ? depth_before : last_depth);
            if (is_apart && (is_tie ? wins_tie(stored.yz, last_words) : layers.count < band.limit)) {
                before_last = is_tie ? before_last : layers.last;
                depth_before = is_tie ? depth_before : last_depth;
                link(before_last, numbers[0]);
                layers.first = before_last == 0 ? numbers[0] : layers.first;
                layers.last = numbers[0];
                layers.count += uint(!is_tie);
                layers.in_front += uint(!is_tie && bound >= solid);
                last_depth = bound;
                last_words = stored.yz;
            }
        }
        has_more = has_more && layers.count < band.limit;
    }
    return layers;
}
