// When two depths are one surface.
#include "common/view.glsl"

layout(scalar, binding = PARAMETERS) uniform Tolerance {
    float distance; // along the ray, in scene units
    float crease;   // the cosine of the angle between normals that makes an edge
} tolerance;

// The largest difference in depth between faces that touch. Rounding their vertices shifts them
// sideways, which changes the depth of a steep face most; `slope` is its change across a sample.
float depth_slack(float depth, vec2 slope) {
    float apart = tolerance.distance / length(ray_through(gl_FragCoord.xy));
    float in_depth = view.is_ortho ? apart / view.range : apart * depth * depth / view.near;
    return in_depth + view.snap * (abs(slope.x) + abs(slope.y)) + 5e-7 * (view.is_ortho ? 1.0 : depth);
}

// The first depth test. `exact` is `depth` without the rasteriser's rounding; only the previous
// layer's depth still has that, so half the slope's slack is enough.
bool is_behind(float depth, float exact, vec2 slope, float previous) {
    return depth < previous && exact < previous - depth_slack(previous, 0.55 * slope);
}
