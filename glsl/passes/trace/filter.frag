// One direction of an edge-aware average. It spans exactly one period of the rays' pattern.
#include "common/view.glsl"

// How far a neighbour may lie off the face's plane: in widths of a sample, and as a share of the slope.
const float OFF_PLANE = 1.5, OFF_PLANE_PER_SLOPE = 0.3;
// The cosines between two normals, from where they are not averaged to where they are in full.
const vec2 AGREEMENT = vec2(0.75, 0.95);
// The cosine to the view below which a face counts as no steeper.
const float GRAZING = 0.02;

layout(binding = 3) uniform sampler2D source;
layout(binding = 4) uniform sampler2D surface_depth;
layout(binding = 5) uniform sampler2D surface_faces;
layout(scalar, binding = PARAMETERS) uniform Denoise {
    vec4 scale; // from sums to shares
    vec4 own;   // how far each signal has enough rays to need no filter
    ivec2 direction;
};

layout(location = 0) out vec4 filtered;

// The change of depth that the face's plane predicts for one step.
float depth_slope(vec3 normal, float unit) {
    float facing = max(-dot(normal, ray_through(gl_FragCoord.xy)), GRAZING);
    return -unit * dot(normal, direction.x * view.right - direction.y * view.up) / facing;
}

void main() {
    ivec2 middle = ivec2(gl_FragCoord.xy);
    float depth = texelFetch(surface_depth, middle, 0).r, unit = depth_per_footprint(depth);
    vec3 normal = decode_direction(texelFetch(surface_faces, middle, 0));
    float slope = depth_slope(normal, unit);
    float tolerance = OFF_PLANE * unit + OFF_PLANE_PER_SLOPE * abs(slope) + 1e-30;

    vec4 sum = texelFetch(source, middle, 0);
    float total = 1.0;
    for (int i = 0; i < 4; i++) {
        int steps = i < 2 ? i - 2 : i - 1;
        ivec2 place = within_tile(middle + steps * direction);
        float off_plane = abs(texelFetch(surface_depth, place, 0).r - depth - steps * slope) / tolerance;
        float agreement = dot(normal, decode_direction(texelFetch(surface_faces, place, 0)));
        // The two outermost samples have the same place in the pattern, so they share one weight.
        float weight = (abs(steps) == 2 ? 0.5 : 1.0) * clamp(2.0 - off_plane, 0.0, 1.0)
                     * smoothstep(AGREEMENT.x, AGREEMENT.y, agreement);
        sum += weight * texelFetch(source, place, 0);
        total += weight;
    }
    filtered = scale * mix(sum / total, texelFetch(source, middle, 0), own);
}
