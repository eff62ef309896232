// §4.1: the material map M, which is colour and texture without any light, and the normals.
#include "common/color.glsl"
#include "common/material.glsl"
#include "passes/faces.glsl"
#include "passes/normals.glsl"

layout(constant_id = 0) const bool HAS_CUTOUTS = false;
layout(constant_id = 1) const bool IS_GLASS = false;

// A mirror is more metallic and less rough than these, and a surface glows above this emission.
const float MIRROR_METALLIC = 0.5, MIRROR_ROUGHNESS = 0.2, LEAST_GLOW = 0.2;

layout(location = 0) out vec4 material;
layout(location = 1) out vec4 normal_and_object;
layout(location = 2) out vec4 face;

uint surface_kind() {
    bool is_mirror = surface_finish.x > MIRROR_METALLIC && surface_finish.y < MIRROR_ROUGHNESS;
    return IS_GLASS || is_mirror ? GLOSSY : largest(surface_emission.rgb) > LEAST_GLOW ? GLOWING : MATTE;
}

void main() {
    vec4 base = base_color(0.0);
    vec3 face_normal = normalize(cross(normalize(dFdy(surface_position)), normalize(dFdx(surface_position))));
    if (HAS_CUTOUTS && is_cut_out(base)) {
        discard;
    }
    float importance = surface_finish.z;
    material = IS_GLASS ? vec4(base.rgb, 1.0) * base.a : vec4(base.rgb, importance);
    normal_and_object = pack_normal(facing_normal(), surface_object());
    face = pack_face(face_normal, surface_kind());
}
