// `ink.exposure`: measures the darkness on a grid over the whole page. A tile adds the points that lie in
// it. This goes beyond the paper.
#include "common/noise.glsl"
#include "passes/normals.glsl"
#include "styles/ink/darkness.glsl"
#define ACCESS
#include "styles/ink/exposure/histogram.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

// The points along each side of the page.
const uint METER_POINTS = 96;
// Paper that shows around the model counts for less than a white surface does.
const uint SURFACE_WEIGHT = 3, BACKGROUND_WEIGHT = 1;

layout(binding = 5) uniform sampler2D surface_depth;
layout(binding = 6) uniform sampler2D surface_normals;
layout(binding = 7) uniform sampler2D surface_lightness;
layout(scalar, binding = 8) readonly buffer Core {
    ivec2 low, high; // the tile without its margin
} core;

void main() {
    // Jittered, so that a straight edge does not cross a whole row of points at once.
    vec2 cell = gl_GlobalInvocationID.xy + 0.99 * lattice(ivec2(gl_GlobalInvocationID.xy)).xy;
    ivec2 place = ivec2(cell / METER_POINTS * view.picture) - ivec2(view.origin);
    if (any(lessThan(place, core.low)) || any(greaterThanEqual(place, core.high))) {
        return;
    }
    vec4 texel = texelFetch(surface_normals, place, 0);
    if (object_in(texel) == NO_OBJECT) {
        atomicAdd(histogram[0], BACKGROUND_WEIGHT);
        return;
    }
    vec3 position = position_at(place + 0.5, texelFetch(surface_depth, place, 0).r);
    vec3 normal = normalize(decode_direction(texel));
    float material = texelFetch(surface_lightness, place, 0).r;
    float darkness = darkness_of(position, normal, illumination(position, normal), material);
    atomicAdd(histogram[min(uint(darkness / DARKEST * (BINS - 1) + 0.5), BINS - 1)], SURFACE_WEIGHT);
}
