// Orders the layers of dual depth peeling. A list starts with those that were peeled last, which lie in the
// middle. So each layer goes to one end or the other, and nothing has to be sorted.
#include "styles/blueprint/lists/ordering.glsl"

Layers link_layers(uint head, float solid) {
    Layers layers = Layers(head, head, 0, 0);
    float middle = uintBitsToFloat(texelFetch(fragments, texel_of(head), 0).x);
    for (uint fragment = head; fragment != 0; layers.count++) {
        uvec4 stored = texelFetch(fragments, texel_of(fragment), 0);
        float depth = uintBitsToFloat(stored.x);
        bool is_nearer = depth > middle;
        link(is_nearer ? fragment : layers.last, is_nearer ? layers.first : fragment);
        layers.first = is_nearer ? fragment : layers.first;
        layers.last = is_nearer ? layers.last : fragment;
        layers.in_front += uint(depth >= solid);
        fragment = stored.w;
    }
    // The walk over the edges stops at the limit too.
    layers.count = min(layers.count, band.limit);
    layers.in_front = min(layers.in_front, band.limit);
    return layers;
}
