// Walks the hierarchy that `geometry/bvh.rs` lays out.

layout(scalar, binding = 6) uniform Bvh {
    vec3 origin; // of the grid that bounds are stored on
    vec3 step;
    uint nodes;
} bvh;
layout(binding = 7) uniform usampler2D bvh_nodes;
layout(binding = 8) uniform sampler2D bvh_triangles;

const uint LEAF = 1u << 31;

ivec2 texel_of(uint index) {
    return ivec2(index & 4095u, index >> 12);
}

// Möller and Trumbore's test, from either side.
bool hits_triangle(uint triangle, vec3 start, vec3 direction, float reach, bool passes_glass) {
    vec4 corner = texelFetch(bvh_triangles, texel_of(3 * triangle), 0);
    vec3 side_1 = texelFetch(bvh_triangles, texel_of(3 * triangle + 1), 0).xyz;
    vec3 side_2 = texelFetch(bvh_triangles, texel_of(3 * triangle + 2), 0).xyz;
    vec3 offset = start - corner.xyz, p = cross(direction, side_2), q = cross(offset, side_1);
    vec3 hit = vec3(dot(offset, p), dot(direction, q), dot(side_2, q)) / dot(side_1, p);
    return min(hit.x, hit.y) >= 0.0 && hit.x + hit.y <= 1.0 && hit.z > 0.0 && hit.z < reach && !(passes_glass && corner.w > 0.0);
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
            vec3 low = (vec3(ivec3(stored.xyz & 0xffffu)) - from) * per_step, high = (vec3(ivec3(stored.xyz >> 16)) - from) * per_step;
            vec3 enters = min(low, high), leaves = max(low, high);
            bool is_hit = max(max(enters.x, enters.y), max(enters.z, 0.0)) <= min(min(leaves.x, leaves.y), min(leaves.z, reach));
            leaf = is_hit && stored.w >= LEAF ? stored.w : 0;
            node = is_hit || stored.w >= LEAF ? node + 1 : stored.w;
        }
        if (leaf != 0 && hits_triangle(leaf - LEAF, start, direction, reach, passes_glass)) {
            return true;
        }
    }
    return false;
}
