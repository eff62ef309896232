// §4.1: the material map M, which is colour and texture without any light, and the normals.
#include "common/material.glsl"
#include "passes/lines/mark.glsl"

layout(constant_id = 0) const bool HAS_HOLES = false;
layout(constant_id = 1) const bool IS_GLASS = false;

layout(location = 0) out vec4 material;
layout(location = 1) out vec4 mark;
layout(location = 2) out vec4 face;

void main() {
    vec4 base = base_color(0.0);
    vec3 normal = normalize(cross(normalize(dFdy(surface_position)), normalize(dFdx(surface_position))));
    if (HAS_HOLES && base.a < surface_emission.a) {
        discard;
    }
    bool is_mirror = surface_finish.x > 0.5 && surface_finish.y < 0.2;
    material = IS_GLASS ? vec4(base.rgb, 1.0) * base.a : vec4(base.rgb, surface_finish.z);
    mark = surface_mark(facing_normal(), surface_part.z);
    bool glows = max(surface_emission.r, max(surface_emission.g, surface_emission.b)) > 0.2;
    face = vec4(encode_direction(normal), IS_GLASS || is_mirror ? 0.5 : glows ? 0.8 : 1.0);
}
