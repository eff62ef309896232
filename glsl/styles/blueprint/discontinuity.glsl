// Whether there is an edge between two neighbouring samples of a layer.
#include "styles/blueprint/tolerance.glsl"

struct Sample {
    float depth; // 0 where the layer is empty
    vec3 normal; // for shading, in view space
    vec2 slope;  // of the face, as a tangent
};

vec2 off_axis = view.is_ortho ? vec2(0.0) : (gl_FragCoord.xy + view.origin - 0.5 * view.picture) / view.focal;

// The face's own normal, from its slope.
vec3 face_normal(vec2 slope) {
    return normalize(vec3(-slope.x, slope.y, 1.0 - dot(slope, off_axis)));
}

// `b` lies one sample from `a`, along `step`.
float discontinuity(Sample a, Sample b, vec2 step) {
    if (a.depth == 0.0 || b.depth == 0.0) {
        return float(a.depth != b.depth);
    }
    // Each sample's plane predicts the other's depth. On one plane both are right, however steep
    // it is, and across a bend the truth lies between them. What is left over is a jump.
    float unit = unit_at(a.depth);
    float by_a = dot(a.slope, step), by_b = dot(b.slope, step) * unit_at(b.depth) / unit;
    float rise = (b.depth - a.depth) / unit;
    float jump = max(min(by_a, by_b) - rise, rise - max(by_a, by_b));
    vec2 gentler = min(abs(a.slope), abs(b.slope));
    float allowed = depth_slack(a.depth, gentler * unit) / unit + 0.3 + 0.01 * (gentler.x + gentler.y);
    float in_depth = smoothstep(allowed, 1.5 * allowed, jump);

    // Faces that the author smoothed make no edge, and nor do touching faces shaded differently.
    float agreement = max(dot(a.normal, b.normal), dot(face_normal(a.slope), face_normal(b.slope)));
    return max(in_depth, float(agreement < tolerance.crease));
}

// The edge intensity of a block of 2 by 2 samples. Its four sides treat every direction alike.
float edge_intensity(Sample top_left, Sample top_right, Sample bottom_left, Sample bottom_right) {
    const vec2 ACROSS = vec2(1.0, 0.0), DOWN = vec2(0.0, 1.0);
    return max(max(discontinuity(top_left, top_right, ACROSS), discontinuity(bottom_left, bottom_right, ACROSS)),
               max(discontinuity(top_left, bottom_left, DOWN), discontinuity(top_right, bottom_right, DOWN)));
}
