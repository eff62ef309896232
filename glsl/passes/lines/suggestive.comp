// Suggestive contours, after DeCarlo et al., "Suggestive Contours for Conveying Shape". This goes beyond
// the four papers. Each saddle-shaped triangle has a place of its own among the edges, and writes its
// piece of a contour there, or a line without strength.
#define EDGE_ACCESS writeonly
#include "passes/lines/edge.glsl"

layout(local_size_x = 64) in;

// The rise of the radial curvature towards the eye from which a contour shows, and from which it is whole.
const float LEAST_RISE = 0.035, FULL_RISE = 0.12;
// The cosines of the angle between normal and view: contours are unstable where a surface is seen head-on.
const float HEAD_ON = 0.93, OBLIQUE = 0.8, GRAZING = 0.25;
// A contour is as prominent on the page as a feature of this many times the size.
const float CONTOUR_DETAIL = 0.8;

// Lengths are in units of the feature size, but for the position.
struct Corner {
    vec3 position;
    vec3 normal;
    vec3 direction;  // of the first principal curvature
    vec2 curvatures;
    vec4 derivative; // of the curvature, in the principal directions
};

struct Saddle {
    Corner corners[3];
    float feature_size;
    uint part;
};

layout(scalar, binding = 4) readonly buffer Saddles {
    Saddle saddles[];
};

// The curvature in the direction of the eye, which is 0 on a contour, and the strength of a contour there.
vec2 radial_curvature(Corner corner) {
    vec3 to_eye = towards_eye(corner.position);
    float facing = dot(corner.normal, to_eye);
    vec2 w = to_eye * mat2x3(corner.direction, cross(corner.normal, corner.direction));
    w *= inversesqrt(max(dot(w, w), 1e-12));
    vec2 k = corner.curvatures;
    float cosine = max(abs(facing), GRAZING), sine = sqrt(max(1.0 - facing * facing, 1e-4));
    float torsion = (k.y - k.x) * w.x * w.y;
    float slope = dot(corner.derivative, w.xxyy * w.xxyy * w.xyxy * vec4(1.0, 3.0, 3.0, 1.0));
    float rise = sine * sign(facing) * slope / cosine - 2.0 * torsion * torsion;
    float strength = smoothstep(LEAST_RISE, FULL_RISE, rise) * (1.0 - smoothstep(OBLIQUE, HEAD_ON, cosine));
    return vec2(dot(k, w * w), strength);
}

// The place and the strength where the radial curvature is 0 between two corners.
vec4 zero_between(vec3 from, vec2 at_from, vec3 to, vec2 at_to) {
    float share = at_from.x != at_to.x ? at_from.x / (at_from.x - at_to.x) : 0.0;
    return mix(vec4(from, at_from.y), vec4(to, at_to.y), share);
}

void main() {
    uint number = gl_GlobalInvocationID.x;
    if (number >= saddles.length()) {
        return;
    }
    Saddle saddle = saddles[number];
    vec3 a = saddle.corners[0].position, b = saddle.corners[1].position, c = saddle.corners[2].position;
    vec2 at_a = radial_curvature(saddle.corners[0]), at_b = radial_curvature(saddle.corners[1]);
    vec2 at_c = radial_curvature(saddle.corners[2]);
    bool crosses_ab = (at_a.x > 0.0) != (at_b.x > 0.0), crosses_ca = (at_c.x > 0.0) != (at_a.x > 0.0);
    vec4 on_bc = zero_between(b, at_b, c, at_c);
    vec4 start = crosses_ab ? zero_between(a, at_a, b, at_b) : on_bc;
    vec4 end = crosses_ca ? zero_between(c, at_c, a, at_a) : on_bc;
    float strength = crosses_ab || crosses_ca ? 0.5 * (start.w + end.w) : 0.0;

    vec3 normal = saddle.corners[0].normal;
    uvec2 packed = uvec2(packSnorm2x16(normal.xy), packSnorm2x16(vec2(normal.z, strength)));
    float detail = CONTOUR_DETAIL * saddle.feature_size;
    edges[number] = Edge(vec3[](start.xyz, end.xyz), packed.xyxy, uvec2(saddle.part), FORM, detail);
}
