// Walks the sorted layers of a block of 2 by 2 samples, side by side.
#include "styles/blueprint/lists/lists.glsl"

layout(binding = 7) uniform usampler2D fragments;
layout(binding = 8) uniform usampler2D links;
layout(binding = 9) uniform usampler2D firsts;
layout(binding = 10) uniform sampler2D solids;

uvec4 upcoming; // the fragments of the next layer
vec4 depths;    // and of the current one, 0 where there is none
uvec4 normals, slopes;

// The picture's last row and column have no neighbour, so they look back.
void start_block() {
    ivec2 corner = max(min(ivec2(gl_FragCoord.xy), ivec2(view.size) - 2), 0);
    for (int i = 0; i < 4; i++) {
        ivec2 place = min(corner + ivec2(i & 1, i >> 1), ivec2(view.size) - 1);
        upcoming[i] = texelFetch(firsts, place, 0).r;
    }
    // A helper invocation may lie outside the band, where the lists are stale.
    upcoming *= uint(!gl_HelperInvocation);
}

void next_layer() {
    for (int i = 0; i < 4; i++) {
        uvec4 stored = texelFetch(fragments, texel_of(upcoming[i]), 0);
        bool exists = upcoming[i] != 0;
        depths[i] = exists ? uintBitsToFloat(stored.x) : 0.0;
        normals[i] = stored.y & LOW_THREE_BYTES;
        slopes[i] = stored.z;
        upcoming[i] = exists ? texelFetch(links, texel_of(upcoming[i]), 0).r : 0;
    }
}
