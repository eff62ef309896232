// Fillets, and the outlines of edge-on faces. This goes beyond the paper.
#include "common/view.glsl"
#include "common/vertex.glsl"

// The width of a fillet's feature in points, from where its line shows to where it is whole.
const vec2 FILLET_RANGE = vec2(1.5, 4.0);

layout(location = 0) out float strength;

void main() {
    float footprint = footprint_at(max(distance_along_view(vertex_position), view.near));
    float points = vertex_uv.y / (footprint * view.point);
    strength = vertex_uv.x * smoothstep(FILLET_RANGE.x, FILLET_RANGE.y, points);
    gl_Position = clip_position(vertex_position);
    // An edge map marks the sample above and to the left of an edge, so these lines must too.
    gl_Position.xy -= gl_Position.w / view.size;
}
