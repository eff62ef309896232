// The classified edges, and their way onto the screen.
#ifndef EDGE_GLSL
#define EDGE_GLSL
#include "common/view.glsl"

const uint SHARP = 0, BORDER = 1, MARKED = 2, CANDIDATE = 3;
// A piece of a ridge, a valley or a suggestive contour.
const uint FORM = 4;

struct Edge {
    vec3 ends[2];
    uvec4 normals; // of the faces on either side, as 16-bit fractions
    uvec2 parts;
    uint kind;
    float detail;  // the width of the feature that it outlines
};

#ifndef EDGE_ACCESS
#define EDGE_ACCESS readonly
#endif
layout(scalar, binding = 9) EDGE_ACCESS buffer Edges {
    Edge edges[];
};

mat2x3 face_normals(Edge edge) {
    return mat2x3(unpackSnorm2x16(edge.normals.x), unpackSnorm2x16(edge.normals.y).x,
                  unpackSnorm2x16(edge.normals.z), unpackSnorm2x16(edge.normals.w).x);
}

// How clearly the surface shows a line of form, from 0 to 1.
float form_strength(Edge edge) {
    return unpackSnorm2x16(edge.normals.y).y;
}

// Whether it is one of many short pieces of a curve.
bool is_on_curve(Edge edge) {
    return edge.kind == CANDIDATE || edge.kind == FORM;
}

// The strength of its line where the surface runs on flat beneath it, if that of a joint is `seams`.
float strength_on_flat(Edge edge, float seams) {
    return edge.kind == MARKED || edge.kind == FORM ? 1.0 : seams;
}

// How much each face is turned to the viewer.
vec2 facing(Edge edge) {
    return towards_eye(edge.ends[0]) * face_normals(edge);
}

// Freudenberg et al., §3.1.2: one of its faces looks at the viewer, and the other away.
bool is_silhouette(Edge edge) {
    vec2 faces = facing(edge);
    return (faces.x > 0.0) != (faces.y > 0.0);
}

// Beyond the paper: on a scan, a stray facet turns away here and there while the surface faces the eye by
// more than this cosine.
const float FALSE_SILHOUETTE = 0.3;

bool is_false_silhouette(Edge edge) {
    float azimuth = radians(180.0) * unpackSnorm2x16(edge.normals.y).y;
    float height = unpackSnorm2x16(edge.normals.w).y;
    vec2 level = vec2(sin(azimuth), cos(azimuth)) * sqrt(max(1.0 - height * height, 0.0));
    float facing = dot(vec3(level.x, height, level.y), towards_eye(edge.ends[0]));
    return azimuth != 0.0 && abs(facing) > FALSE_SILHOUETTE;
}

// 1 on a silhouette. It falls to 0 as the edge turns into a crease, so that nothing pops.
float silhouette_weight(Edge edge) {
    const float TRANSITION = 0.04;
    vec2 faces = facing(edge);
    return 1.0 - smoothstep(0.0, TRANSITION, faces.x * faces.y);
}

struct Segment {
    vec3 a, b; // x and y in samples of the tile, and depth
    vec2 kept; // where on the edge these are, from 0 to 1
};

// The distance of its middle, along the view.
float distance_to(Segment segment) {
    return distance_at(0.5 * (segment.a.z + segment.b.z));
}

// Projects the part of a line that is in front of the near plane and within `margin` of the picture.
// Clipping comes first, since a point behind the eye would land on the wrong side of the screen.
bool project(vec3 from, vec3 to, float margin, out Segment segment) {
    vec4 a = clip_position(from), b = clip_position(to);
    vec2 low = 2.0 * (-view.origin - margin) / view.size - 1.0;
    vec2 high = 2.0 * (view.picture - view.origin + margin) / view.size - 1.0;
    vec4 inside_a = vec4(a.xy - low * a.w, high * a.w - a.xy);
    vec4 inside_b = vec4(b.xy - low * b.w, high * b.w - b.xy);
    vec2 kept = vec2(0.0, 1.0);
    for (int plane = 0; plane < 5; plane++) {
        float at_a = plane < 4 ? inside_a[plane] : a.w - a.z, at_b = plane < 4 ? inside_b[plane] : b.w - b.z;
        float crossing = at_a / (at_a - at_b);
        kept.x = at_a < 0.0 ? max(kept.x, at_b < 0.0 ? 2.0 : crossing) : kept.x;
        kept.y = at_b < 0.0 && at_a >= 0.0 ? min(kept.y, crossing) : kept.y;
    }
    vec4 first = mix(a, b, kept.x), last = mix(a, b, kept.y);
    segment.a = vec3((0.5 * first.xy / first.w + 0.5) * view.size, first.z / first.w);
    segment.b = vec3((0.5 * last.xy / last.w + 0.5) * view.size, last.z / last.w);
    segment.kept = kept;
    return kept.x < kept.y;
}

#endif
