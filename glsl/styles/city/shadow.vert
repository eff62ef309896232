// §7: slides each vertex along the light onto the ground that its building stands on.
#include "common/vertex.glsl"
#include "styles/city/paints.glsl"

layout(location = 0) out float strength;

void main() {
    Paint paint = paints[vertex_part];
    float height = vertex_position.y - paint.foot;
    // A soft shadow fades towards its tip.
    strength = SHADOW == SOFT ? 1.0 - 0.8 * max(height, 0.0) / max(paint.height, 1e-30) : 1.0;
    // What is sunk into the ground casts no shadow beyond its own outline.
    vec3 shift = city.sun * max(height, 0.0) / city.sun.y;
    gl_Position = clip_position(vec3(vertex_position.x - shift.x, paint.foot, vertex_position.z - shift.z));
    // A long shadow may leave the scene's depth range. The ground's own triangles collapse.
    gl_Position.z = view.is_ortho ? 0.5 : gl_Position.z;
    gl_Position = is_ground(paint.role) ? vec4(2.0, 2.0, 0.0, 1.0) : gl_Position;
}
