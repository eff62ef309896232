// §7: slides each vertex along the light onto the ground that its building stands on.
#include "common/vertex.glsl"
#include "styles/city/paints.glsl"

layout(constant_id = 1) const bool HAS_HILLS = false;

layout(location = 0) out float strength;

void main() {
    Paint paint = paints[vertex_part];
    float height = vertex_position.y - dot(paint.ground, vec3(vertex_position.xz, 1.0));
    // A soft shadow fades towards its tip.
    strength = SHADOW == SOFT ? 1.0 - 0.8 * clamp(height / max(paint.height, 1e-30), 0.0, 1.0) : 1.0;

    // How fast the light closes in on the ground. A slope may fall away faster, so the shadow ends
    // at four times its level length, and above the scene's lowest point.
    float closing = max(city.sun.y - dot(paint.ground.xy, city.sun.xz), 0.25 * city.sun.y);
    float way = min(height / closing, (vertex_position.y - city.lowest) / city.sun.y);
    // What is sunk into the ground casts no shadow beyond its own outline.
    vec3 place = vertex_position - city.sun * max(way, 0.0);
    place.y = max(dot(paint.ground, vec3(place.xz, 1.0)), city.lowest);
    if (HAS_HILLS) {
        // The plane only fits the terrain. Nearer to the eye, the shadow looks the same, and a bump cannot hide it.
        place += towards_eye(place) * min(1.5 * paint.height, 0.5 * distance(place, view.eye));
    }
    gl_Position = clip_position(place);
    // A long shadow may leave the scene's depth range. The ground's own triangles collapse.
    gl_Position.z = view.is_ortho ? clamp(gl_Position.z, 0.0, 1.0) : gl_Position.z;
    gl_Position = is_ground(paint.role) ? vec4(2.0, 2.0, 0.0, 1.0) : gl_Position;
}
