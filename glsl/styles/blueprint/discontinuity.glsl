// Whether there is an edge between two neighbouring samples of a layer: all or nothing, and with each
// jump in depth measured against the samples' own planes. This goes beyond the paper.
#include "styles/blueprint/tolerance.glsl"

// The jump in depth that is no edge yet: in widths of a sample, and as a share of the slope.
const float ALLOWED_JUMP = 0.3, ALLOWED_JUMP_PER_SLOPE = 0.01;
// A jump this many times as large is a full edge.
const float FULL_JUMP = 1.5;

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

// Each sample's plane predicts the other's depth. On one plane both are right, however steep it is,
// and across a bend the truth lies between them. What is left over is a jump.
float depth_discontinuity(Sample a, Sample b, vec2 step) {
    float unit = unit_at(a.depth);
    float by_a = dot(a.slope, step), by_b = dot(b.slope, step) * unit_at(b.depth) / unit;
    float rise = (b.depth - a.depth) / unit;
    float jump = max(min(by_a, by_b) - rise, rise - max(by_a, by_b));
    vec2 gentler = min(abs(a.slope), abs(b.slope));
    float allowed = depth_slack(a.depth, gentler * unit) / unit + ALLOWED_JUMP
                  + ALLOWED_JUMP_PER_SLOPE * (gentler.x + gentler.y);
    return smoothstep(allowed, FULL_JUMP * allowed, jump);
}

// Faces that the author smoothed make no edge, and nor do touching faces that are shaded differently.
float normal_discontinuity(Sample a, Sample b) {
    float agreement = max(dot(a.normal, b.normal), dot(face_normal(a.slope), face_normal(b.slope)));
    return float(agreement < tolerance.crease);
}

// `b` lies one sample from `a`, along `step`.
float discontinuity(Sample a, Sample b, vec2 step) {
    if (a.depth == 0.0 || b.depth == 0.0) {
        return float(a.depth != b.depth);
    }
    return max(depth_discontinuity(a, b, step), normal_discontinuity(a, b));
}

// The edge intensity of a block of 2 by 2 samples. Its four sides treat every direction alike.
float edge_intensity(Sample top_left, Sample top_right, Sample low_left, Sample low_right) {
    const vec2 ACROSS = vec2(1.0, 0.0), DOWN = vec2(0.0, 1.0);
    return max(max(discontinuity(top_left, top_right, ACROSS), discontinuity(low_left, low_right, ACROSS)),
               max(discontinuity(top_left, low_left, DOWN), discontinuity(top_right, low_right, DOWN)));
}
