// When two depths are one surface.
#include "common/view.glsl"

layout(scalar, binding = PARAMETERS) uniform Tolerance {
    float distance; // along the ray, in scene units
    float crease;   // the cosine of the angle between normals that makes an edge
} tolerance;

// The relative rounding of a depth.
const float DEPTH_ROUNDING = 5e-7;
// Only the previous layer's depth still has the rasteriser's rounding, so a little over half of
// the slope's slack is enough.
const float ONE_SIDED_SLACK = 0.55;
// The mask gets a little more slack than the peel, so that the layer it lies in never hides it.
const float MASK_SLACK = 1.05;

// What depends on the sample alone is worked out once, and not for each of its layers. The terms
// are the coefficients of polynomials in depth.
float apart = tolerance.distance / length(ray_through(gl_FragCoord.xy));
vec3 slack_terms = view.is_ortho ? vec3(apart / view.range + DEPTH_ROUNDING, 0.0, 0.0)
                                 : vec3(0.0, DEPTH_ROUNDING, apart / view.near);
vec2 unit_terms = vec2(depth_per_footprint(0.0), depth_per_footprint(1.0) - depth_per_footprint(0.0));
float snap = view.snap;

// The same as `depth_per_footprint`.
float unit_at(float depth) {
    return unit_terms.x + unit_terms.y * depth;
}

// The largest difference in depth between faces that touch. Rounding their vertices shifts them
// sideways, which changes the depth of a steep face most; `slope` is its change across a sample.
float depth_slack(float depth, vec2 slope) {
    float rounding = snap * (abs(slope.x) + abs(slope.y));
    return slack_terms.x + depth * (slack_terms.y + depth * slack_terms.z) + rounding;
}

// §2, "Performing Two Depth Tests": the first test, which a fragment passes if it lies behind the
// previous layer. `exact` is `depth` without the rasteriser's rounding.
bool is_behind(float depth, float exact, vec2 slope, float previous) {
    return depth < previous && exact < previous - depth_slack(previous, ONE_SIDED_SLACK * slope);
}

// The same from the other side, for peeling from the back.
bool is_in_front(float depth, float exact, vec2 slope, float previous) {
    return depth > previous && exact > previous + depth_slack(previous, ONE_SIDED_SLACK * slope);
}

// §3: the depth that a layer must be in front of to hide the mask. A face that the mask touches is
// one layer with it, and hides nothing. `slope` is the mask's, as a tangent.
float mask_sprite_depth(float depth, vec2 slope) {
    return depth + MASK_SLACK * depth_slack(depth, slope * unit_at(depth));
}
