// §2: the edge map of one layer. `discontinuity.glsl` finds the edges, in a way that goes beyond the
// paper.
#include "styles/blueprint/discontinuity.glsl"

layout(binding = 4) uniform sampler2D layer_depth;
layout(binding = 5) uniform sampler2D layer_normals;
layout(binding = 6) uniform sampler2D layer_slopes;

layout(location = 0) out float edge;

// The picture's last row and column have no neighbour, so they look back.
Sample sample_at(int x, int y) {
    ivec2 place = max(min(ivec2(gl_FragCoord.xy), ivec2(view.size) - 2), 0) + ivec2(x, y);
    place = min(place, ivec2(view.size) - 1);
    vec3 normal = normalize(decode_direction(texelFetch(layer_normals, place, 0)));
    return Sample(texelFetch(layer_depth, place, 0).r, normal, texelFetch(layer_slopes, place, 0).xy);
}

void main() {
    edge = edge_intensity(sample_at(0, 0), sample_at(1, 0), sample_at(0, 1), sample_at(1, 1));
}
