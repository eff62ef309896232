// A face of the city: its tone (§6), its windows (§8) and the shadows on it (§7).
#include "passes/normals.glsl"
#define VARYING in
#include "styles/city/face.glsl"
#include "styles/city/tones.glsl"
#include "styles/city/facade.glsl"
#include "styles/city/shadowed.glsl"
#include "styles/city/handmade.glsl"

layout(location = 0) out vec4 color;
#ifdef HAS_NORMALS
layout(location = 1) out vec4 normal_and_object;
#endif

void main() {
    vec3 normal = normalize(gl_FrontFacing ? face_normal : -face_normal);
    uint role = face_kind.x == UNPAINTED && normal.y > LEAST_ROOF_SLOPE ? ROOF : face_kind.x;
    vec3 shown = face_kind.x != role ? city.roof : face_color;

    vec4 noise = brush_noise(role);
    float tone = tone_of(normal, foliage_roughness(role, noise));
    shown = shaded(washed(shown, role, normal, noise), tone, role);
#ifdef HAS_FACADES
    shown = with_windows(shown);
#endif
    shown = with_pen_marks(shown, role, normal, tone, noise);
#ifdef HAS_SHADOWS
    shown *= is_ground(role) ? shadowed(face_position, normal) : vec3(1.0);
#endif
    color = vec4(mix(shown, city.paper, fog_at(face_position)), 1.0);
#ifdef HAS_NORMALS
    normal_and_object = pack_normal(normal, face_kind.y);
#endif
}
