// §7: where a point's shadow falls on the reference surface. This is for vertex shaders, and
// `shadow.frag` follows them.
#include "styles/city/parts.glsl"

layout(constant_id = 0) const bool IS_SOFT = false;
layout(constant_id = 1) const bool HAS_HILLS = false;

// How much of its strength a soft shadow has lost at its tip.
const float SOFT_FADE = 0.8;
// On a slope that falls away from the light, a shadow ends at this many times its level length.
const float LONGEST_SHADOW = 4.0;
// Over hills, a shadow is drawn this many of its building's heights nearer to the eye.
const float HILL_LIFT = 1.5;

layout(location = 0) out float strength;

float ground_under(CityPart part, vec3 point) {
    return dot(part.ground, vec3(point.xz, 1.0));
}

// Slides a point along the light onto the ground that its building stands on.
vec3 shadow_of(CityPart part, vec3 point) {
    float descent = max(city.sun.y - dot(part.ground.xy, city.sun.xz), city.sun.y / LONGEST_SHADOW);
    float way = min((point.y - ground_under(part, point)) / descent, (point.y - city.lowest) / city.sun.y);
    // What is sunk into the ground casts no shadow beyond its own outline.
    vec3 place = point - city.sun * max(way, 0.0);
    return vec3(place.x, max(ground_under(part, place), city.lowest), place.z);
}

void emit_shadow(CityPart part, vec3 point, bool casts) {
    float height = (point.y - ground_under(part, point)) / max(part.height, 1e-30);
    strength = IS_SOFT ? 1.0 - SOFT_FADE * clamp(height, 0.0, 1.0) : 1.0;

    vec3 place = shadow_of(part, point);
    if (HAS_HILLS) {
        // The plane only fits the terrain. Nearer to the eye the shadow looks the same, and no bump hides it.
        place += towards_eye(place) * min(HILL_LIFT * part.height, 0.5 * distance(place, view.eye));
    }
    gl_Position = clip_position(place);
    // A long shadow may leave the scene's depth range.
    gl_Position.z = view.is_ortho ? clamp(gl_Position.z, 0.0, 1.0) : gl_Position.z;
    const vec4 OFF_SCREEN = vec4(2.0, 2.0, 0.0, 1.0);
    gl_Position = casts && !is_ground(part.role) ? gl_Position : OFF_SCREEN;
}
