// §5: one corner of a billboard, which is a quad that turns about its edge to face the eye.
#include "common/view.glsl"

struct Edge {
    vec3 start;
    vec3 end;
};

layout(scalar, binding = 4) readonly buffer Edges {
    Edge edges[];
};
layout(scalar, binding = PARAMETERS) uniform Pen {
    float width;
    float overshoot;
    float lift;
};

// x runs along the stroke and y across it, both from -1 to 1.
layout(location = 0) noperspective out vec2 place;

const vec2 CORNERS[6] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(-1, 1));

void main() {
    Edge edge = edges[gl_VertexIndex / 6];
    place = CORNERS[gl_VertexIndex % 6];
    vec3 point = place.x < 0.0 ? edge.start : edge.end;
    vec3 along = normalize(edge.end - edge.start), to_eye = towards_eye(point);
    // The cross product is at right angles to the edge and to the line of sight. It is 0 for an edge
    // that points at the eye, and so is that edge's stroke.
    vec3 across = cross(along, to_eye);
    across /= max(length(across), 1e-6);

    // The size of one sample at this distance, which keeps the stroke's width on the page.
    float unit = footprint_at(distance_along_view(point));
    point += unit * (place.x * overshoot * along + place.y * 0.5 * width * across + lift * width * to_eye);
    gl_Position = clip_position(point);
    // The lift must not take a stroke through the near plane.
    gl_Position.z = min(gl_Position.z, gl_Position.w);
}
