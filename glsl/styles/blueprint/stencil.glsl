// The samples that an edge is looked for between: the four diagonal neighbours.
#include "common/view.glsl"

// How far away they are. A line comes out twice as wide.
layout(constant_id = 0) const int STENCIL_RADIUS = 1;

// Opposite corners follow each other.
const ivec2 DIAGONALS[4] = ivec2[](ivec2(-1, -1), ivec2(1, 1), ivec2(1, -1), ivec2(-1, 1));

ivec2 neighbor(int number) {
    return ivec2(gl_FragCoord.xy) + STENCIL_RADIUS * DIAGONALS[number];
}

vec4 neighbor_depths(sampler2D depths) {
    vec4 found;
    for (int i = 0; i < 4; i++) {
        found[i] = texelFetch(depths, within_tile(neighbor(i)), 0).r;
    }
    return found;
}
