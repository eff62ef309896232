// Adds one ray a sample to one signal: the ambient occlusion, or the visibility of a light.
#include "common/view.glsl"
#include "common/lights.glsl"
#include "passes/trace/bvh.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(constant_id = 0) const bool IS_SHADOW = false;

layout(binding = 3, rgba16f) uniform image2D sums;
layout(binding = 4) uniform sampler2D surface_depth;
layout(binding = 5) uniform sampler2D surface_faces;
layout(scalar, binding = PARAMETERS) uniform Rays {
    uint signal;
    uint light;
    uint ray; // how many this signal has had
    uint first_row;
    float radius;
};

// The tangent of the sun's half-angle: several times the true one, for a painter's soft edge.
const float SUN_SPREAD = 0.025;
const float TAU = 6.2831853;

// Roberts's R2 sequence, which covers the square evenly however many points are taken.
vec2 low_discrepancy(uint index) {
    return vec2((index * uvec2(3242174889u, 2447445414u) + 0x80000000u) >> 8) / 16777216.0;
}

vec2 in_disc(vec2 square) {
    return sqrt(square.x) * vec2(cos(TAU * square.y), sin(TAU * square.y));
}

// Two directions at right angles to `axis`; the first is level.
mat2x3 around(vec3 axis) {
    vec3 level = abs(axis.y) > 0.999 ? normalize(cross(axis, vec3(0.0, 0.0, 1.0))) : normalize(cross(axis, vec3(0.0, 1.0, 0.0)));
    return mat2x3(level, cross(axis, level));
}

bool is_open(vec3 start, vec3 normal, vec2 square) {
    // Points spread evenly over a disc, and lifted onto the hemisphere, are weighted by the cosine.
    vec3 direction = around(normal) * in_disc(square) + normal * sqrt(1.0 - square.x);
    return !is_blocked(start, direction, radius, false);
}

bool sees(Light source, vec3 start, vec2 square) {
    vec3 path = source.position - start;
    if (source.kind == DIRECTIONAL) {
        path = 2.0 * view.scene_size * (around(source.direction) * in_disc(square) * SUN_SPREAD - source.direction);
    } else if (source.kind == AREA) {
        path += around(source.direction) * ((square - 0.5) * source.size);
    } else {
        path += around(normalize(path)) * in_disc(square) * 0.5 * source.size.x;
    }
    return !is_blocked(start, normalize(path), 0.999 * length(path), true);
}

void main() {
    // Each sample of a 4 by 4 pattern has directions of its own, which the filter later averages.
    // A workgroup takes the samples with the same place in the pattern, so its rays are parallel.
    uvec2 in_pattern = gl_WorkGroupID.xy % 4;
    ivec2 place = ivec2(32 * (gl_WorkGroupID.xy / 4) + 4 * gl_LocalInvocationID.xy + in_pattern + uvec2(0, first_row));
    if (any(greaterThanEqual(place, imageSize(sums)))) {
        return;
    }
    float depth = texelFetch(surface_depth, place, 0).r;
    vec4 face = texelFetch(surface_faces, place, 0);
    float seen = 1.0;
    if (depth > 0.0 && (IS_SHADOW || face.w > 0.0)) {
        vec3 normal = normalize(2.0 * face.xyz - 1.0);
        // The start is lifted clear of the rounding in the depth that it comes from.
        float lift = footprint_at(distance_at(depth)) * (0.03 + view.snap) + 4e-6 * view.scene_size;
        vec3 start = position_at(place + 0.5, depth) + lift * normal;
        const uint BAYER[16] = uint[](0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5);
        // The pattern shifts the sequence by a lattice, so one sample's rays are even, and so are all sixteen's.
        vec2 square = fract(low_discrepancy(ray) + BAYER[4 * in_pattern.y + in_pattern.x] * vec2(1.0, 5.0) / 16.0 + 1.0 / 32.0);
        seen = float(IS_SHADOW ? sees(lights[light], start, square) : is_open(start, normal, square));
    }
    vec4 sum = ray == 0 && signal % 4 == 0 ? vec4(0.0) : imageLoad(sums, place);
    imageStore(sums, place, sum + seen * vec4(equal(uvec4(signal % 4), uvec4(0, 1, 2, 3))));
}
