// One direction of an edge-aware average. It spans exactly one period of the rays' pattern.
#include "common/view.glsl"

layout(binding = 3) uniform sampler2D source;
layout(binding = 4) uniform sampler2D surface_depth;
layout(binding = 5) uniform sampler2D surface_faces;
layout(scalar, binding = PARAMETERS) uniform Denoise {
    vec4 scale; // from sums to shares
    vec4 own;   // how far each signal has enough rays to need no filter
    ivec2 direction;
};

layout(location = 0) out vec4 filtered;

void main() {
    ivec2 middle = ivec2(gl_FragCoord.xy);
    float depth = texelFetch(surface_depth, middle, 0).r;
    vec3 normal = 2.0 * texelFetch(surface_faces, middle, 0).xyz - 1.0;
    // The change of depth that the face's plane predicts for one step.
    float unit = depth_per_footprint(depth);
    float slope = -unit * dot(normal, direction.x * view.right - direction.y * view.up) / max(-dot(normal, ray_through(gl_FragCoord.xy)), 0.02);

    vec4 sum = texelFetch(source, middle, 0);
    float total = 1.0;
    for (int i = 0; i < 4; i++) {
        int steps = i < 2 ? i - 2 : i - 1;
        ivec2 place = clamp(middle + steps * direction, ivec2(0), ivec2(view.size) - 1);
        float off_plane = abs(texelFetch(surface_depth, place, 0).r - depth - steps * slope) / (1.5 * unit + 0.3 * abs(slope) + 1e-30);
        float agreement = dot(normal, 2.0 * texelFetch(surface_faces, place, 0).xyz - 1.0);
        float weight = (abs(steps) == 2 ? 0.5 : 1.0) * clamp(2.0 - off_plane, 0.0, 1.0) * smoothstep(0.75, 0.95, agreement);
        sum += weight * texelFetch(source, place, 0);
        total += weight;
    }
    filtered = scale * mix(sum / total, texelFetch(source, middle, 0), own);
}
