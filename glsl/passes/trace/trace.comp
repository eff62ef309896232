// Traces one ray a sample, and adds it to the ambient occlusion (Luft et al., §4.2) or to the visibility
// of a light.
#ifdef HAS_RAY_QUERY
#include "passes/trace/ray_query.glsl"
#else
#include "passes/trace/bvh.glsl"
#endif
#include "common/view.glsl"
#include "common/lights.glsl"
#include "passes/faces.glsl"

// Each sample of a 4 by 4 pattern has directions of its own, which the filter later averages. A workgroup
// takes the samples of a square that have the same place in the pattern, so its rays are parallel.
const uint PATTERN = 4, GROUP_SPAN = 32;

layout(local_size_x = GROUP_SPAN / PATTERN, local_size_y = GROUP_SPAN / PATTERN) in;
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
// A ray starts clear of the rounding in its depth: by these shares of a sample's width and of the scene.
const float LIFT_PER_SAMPLE = 0.03, LIFT_PER_SCENE = 4e-6;
// A shadow ray stops at this share of its way, so that it misses the surface that its light lies on.
const float SHORT_OF_LIGHT = 0.999;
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
    vec3 level = normalize(cross(axis, abs(axis.y) > 0.999 ? vec3(0.0, 0.0, 1.0) : vec3(0.0, 1.0, 0.0)));
    return mat2x3(level, cross(axis, level));
}

// Luft et al., §4.2: one sample of the ambient occlusion A.
bool is_open(vec3 start, vec3 normal, vec2 square) {
    // Points spread evenly over a disc, and lifted onto the hemisphere, are weighted by the cosine.
    vec3 direction = around(normal) * in_disc(square) + normal * sqrt(1.0 - square.x);
    return !is_blocked(start, direction, radius, false);
}

// Their §3: one sample of a soft shadow.
bool sees(Light source, vec3 start, vec3 normal, vec2 square) {
    vec3 path = source.position - start;
    if (source.kind == DIRECTIONAL) {
        vec3 towards = around(source.direction) * in_disc(square) * SUN_SPREAD - source.direction;
        path = 2.0 * view.scene_size * towards;
    } else if (source.kind == AREA) {
        path += around(source.direction) * ((square - 0.5) * source.size);
    } else {
        path += around(normalize(path)) * in_disc(square) * 0.5 * source.size.x;
    }
    // A face that is turned away shadows itself.
    return dot(path, normal) > 0.0
        && !is_blocked(start, normalize(path), SHORT_OF_LIGHT * length(path), true);
}

// The pattern shifts the sequence by a lattice, so one sample's rays are even, and so are all sixteen's.
vec2 point_in_square(uvec2 in_pattern) {
    const uint BAYER[16] = uint[](0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5);
    const vec2 LATTICE = vec2(1.0, 5.0);
    uint rank = BAYER[PATTERN * in_pattern.y + in_pattern.x];
    return fract(low_discrepancy(ray) + rank * LATTICE / 16.0 + 1.0 / 32.0);
}

float trace(ivec2 place, uvec2 in_pattern) {
    float depth = texelFetch(surface_depth, place, 0).r;
    vec4 face = texelFetch(surface_faces, place, 0);
    if (depth == 0.0 || !(IS_SHADOW || is_own(kind_in(face)))) {
        return 1.0;
    }
    vec3 normal = normalize(decode_direction(face));
    float lift =
        footprint_at(distance_at(depth)) * (LIFT_PER_SAMPLE + view.snap) + LIFT_PER_SCENE * view.scene_size;
    vec3 start = position_at(place + 0.5, depth) + lift * normal;
    vec2 square = point_in_square(in_pattern);
    return float(IS_SHADOW ? sees(lights[light], start, normal, square) : is_open(start, normal, square));
}

void main() {
    uvec2 in_pattern = gl_WorkGroupID.xy % PATTERN, corner = GROUP_SPAN * (gl_WorkGroupID.xy / PATTERN);
    ivec2 place = ivec2(corner + PATTERN * gl_LocalInvocationID.xy + in_pattern + uvec2(0, first_row));
    if (all(lessThan(place, imageSize(sums)))) {
        uint channel = signal % 4;
        vec4 sum = ray == 0 && channel == 0 ? vec4(0.0) : imageLoad(sums, place);
        vec4 in_channel = vec4(equal(uvec4(channel), uvec4(0, 1, 2, 3)));
        imageStore(sums, place, sum + trace(place, in_pattern) * in_channel);
    }
}
