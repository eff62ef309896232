// When two depths are one surface.
#include "common/view.glsl"

layout(scalar, binding = PARAMETERS) uniform Tolerance {
    float distance; // along the ray, in scene units
    float crease;   // the cosine of the angle between normals that makes an edge
} tolerance;

// What depends on the sample alone is worked out once, and not for each of its layers. The first
// two are the coefficients of polynomials in depth.
float apart = tolerance.distance / length(ray_through(gl_FragCoord.xy));
vec3 slack_terms = view.is_ortho ? vec3(apart / view.range + 5e-7, 0.0, 0.0) : vec3(0.0, 5e-7, apart / view.near);
vec2 unit_terms = vec2(depth_per_footprint(0.0), depth_per_footprint(1.0) - depth_per_footprint(0.0));
float snap = view.snap;

// The same as `depth_per_footprint`.
float unit_at(float depth) {
    return unit_terms.x + unit_terms.y * depth;
}

// The largest difference in depth between faces that touch. Rounding their vertices shifts them
// sideways, which changes the depth of a steep face most; `slope` is its change across a sample.
float depth_slack(float depth, vec2 slope) {
    return slack_terms.x + depth * (slack_terms.y + depth * slack_terms.z) + snap * (abs(slope.x) + abs(slope.y));
}

// The first depth test. `exact` is `depth` without the rasteriser's rounding; only the previous
// layer's depth still has that, so half the slope's slack is enough.
bool is_behind(float depth, float exact, vec2 slope, float previous) {
    return depth < previous && exact < previous - depth_slack(previous, 0.55 * slope);
}
