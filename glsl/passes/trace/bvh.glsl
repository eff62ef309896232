// Walks the hierarchy that `geometry/bvh.rs` lays out.
#include "common/color.glsl"

layout(scalar, binding = 6) uniform Bvh {
    vec3 origin; // of the grid that bounds are stored on
    vec3 step;
    uint nodes;
} bvh;
layout(binding = 7) uniform usampler2D bvh_nodes;
layout(binding = 8) uniform sampler2D bvh_triangles;

// The texels in a row of those two images.
const uint ROW = 4096;
// The top bit of a node's link, which is set if the rest is a triangle's number.
const uint LEAF = 2147483648u;

ivec2 texel_of(uint index) {
    return ivec2(index & (ROW - 1), index >> findMSB(ROW));
}

// Möller and Trumbore's test, from either side.
bool hits_triangle(uint triangle, vec3 start, vec3 direction, float reach, bool passes_glass) {
    vec4 corner = texelFetch(bvh_triangles, texel_of(3 * triangle), 0);
    vec3 side_1 = texelFetch(bvh_triangles, texel_of(3 * triangle + 1), 0).xyz;
    vec3 side_2 = texelFetch(bvh_triangles, texel_of(3 * triangle + 2), 0).xyz;
    vec3 offset = start - corner.xyz, p = cross(direction, side_2), q = cross(offset, side_1);
    vec3 hit = vec3(dot(offset, p), dot(direction, q), dot(side_2, q)) / dot(side_1, p);
    bool is_inside = min(hit.x, hit.y) >= 0.0 && hit.x + hit.y <= 1.0, is_glass = corner.w > 0.0;
    return is_inside && hit.z > 0.0 && hit.z < reach && !(passes_glass && is_glass);
}

// The slab test. `bounds` has the low and the high side on each axis in 16 bits each, and `from` is
// the ray's start on their grid.
bool hits_box(uvec3 bounds, vec3 from, vec3 per_step, float reach) {
    vec3 low = (vec3(ivec3(bounds & 0xffffu)) - from) * per_step;
    vec3 high = (vec3(ivec3(bounds >> 16)) - from) * per_step;
    return max(largest(min(low, high)), 0.0) <= min(smallest(max(low, high)), reach);
}

// Whether anything lies within `reach` along the ray.
bool is_blocked(vec3 start, vec3 direction, float reach, bool passes_glass) {
    vec3 per_step = bvh.step / mix(direction, vec3(1e-12), lessThan(abs(direction), vec3(1e-12)));
    vec3 from = (start - bvh.origin) / bvh.step;
    uint node = 0;
    // Neighbouring rays first all find a leaf, and then all test a triangle, so few wait idle.
    while (node < bvh.nodes) {
        uint leaf = 0;
        while (leaf == 0 && node < bvh.nodes) {
            uvec4 stored = texelFetch(bvh_nodes, texel_of(node), 0);
            bool is_hit = hits_box(stored.xyz, from, per_step, reach);
            leaf = is_hit && stored.w >= LEAF ? stored.w : 0;
            node = is_hit || stored.w >= LEAF ? node + 1 : stored.w;
        }
        if (leaf != 0 && hits_triangle(leaf - LEAF, start, direction, reach, passes_glass)) {
            return true;
        }
    }
    return false;
}
