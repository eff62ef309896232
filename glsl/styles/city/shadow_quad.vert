// §7: a quad that is added to the ground plan, in the direction of the projected light. It reaches from
// the foot of an edge to where the edge's shadow falls.
#include "passes/lines/edge.glsl"
#include "passes/lines/quad.glsl"
#include "styles/city/cast_shadow.glsl"

// A shadow ends at the edges between a face in the light and one in the shade, and at open borders.
bool bounds_shadow(Edge edge) {
    vec2 light = city.sun * face_normals(edge);
    return edge.kind == BORDER || (light.x > 0.0) != (light.y > 0.0);
}

void main() {
    Edge edge = edges[uint(gl_VertexIndex) / QUAD_VERTICES];
    CityPart part = city_parts[edge.parts.x];
    vec2 corner = quad_corner();
    vec3 point = mix(edge.ends[0], edge.ends[1], corner.x);
    vec3 foot = vec3(point.x, ground_under(part, point), point.z);
    emit_shadow(part, corner.y > 0.0 ? point : foot, bounds_shadow(edge));
}
