// §2, "Extracting Visible and Non-Visible Edges": discontinuities in the normal buffer and the z-buffer,
// as intensities from 0 to 1.
#include "styles/blueprint/stencil.glsl"

// The jump in depth that is a full edge, in widths of the stencil.
const float FULL_DEPTH_JUMP = 4.0;

layout(binding = 4) uniform sampler2D layer_depth;
layout(binding = 5) uniform sampler2D layer_normals;

layout(location = 0) out float edge;

vec3 normal_at(ivec2 place) {
    return normalize(decode_direction(texelFetch(layer_normals, within_tile(place), 0)));
}

// 1 - cos of the largest angle to a neighbour's normal, so a right angle is a full edge.
float normal_intensity() {
    vec3 own = normal_at(ivec2(gl_FragCoord.xy));
    float agreement = 1.0;
    for (int i = 0; i < 4; i++) {
        agreement = min(agreement, dot(own, normal_at(neighbor(i))));
    }
    return min(1.0 - agreement, 1.0);
}

// The second difference along each diagonal, which is 0 on any plane.
float depth_intensity(float own, vec4 around) {
    vec2 bends = abs(around.xz + around.yw - 2.0 * own);
    float full = FULL_DEPTH_JUMP * 2.0 * STENCIL_RADIUS * depth_per_footprint(own);
    return min(max(bends.x, bends.y) / full, 1.0);
}

void main() {
    float own = texelFetch(layer_depth, ivec2(gl_FragCoord.xy), 0).r;
    vec4 around = neighbor_depths(layer_depth);
    // Past the picture's border there is no neighbour to take a second difference with.
    bool has_all = within_tile(neighbor(0)) == neighbor(0) && within_tile(neighbor(1)) == neighbor(1);
    if (min(own, farthest_of(around)) == 0.0) {
        edge = float(max(own, nearest_of(around)) > 0.0);
    } else {
        edge = max(normal_intensity(), has_all ? depth_intensity(own, around) : 0.0);
    }
}
