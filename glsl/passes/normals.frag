// The depth pre-pass. Besides the depth, it writes what the line passes need to know of each surface.
#include "common/color.glsl"
#include "common/material.glsl"
#include "passes/normals.glsl"

layout(constant_id = 0) const bool HAS_CUTOUTS = false;
layout(constant_id = 1) const bool HAS_TEXTURES = false;

// A LOD bias that reaches a texture's last levels.
const float MEAN_LEVEL = 8.0;

layout(location = 0) out vec4 normal_and_object;
#ifdef HAS_LIGHTNESS
layout(location = 1) out float material_lightness;
#endif

void main() {
    if (HAS_CUTOUTS && is_cut_out(base_color(0.0))) {
        discard;
    }
    normal_and_object = pack_normal(facing_normal(), surface_object());
#ifdef HAS_LIGHTNESS
    vec3 base = HAS_TEXTURES ? base_color(MEAN_LEVEL).rgb : surface_color.rgb;
    material_lightness = has_flag(PART_PLAIN | PART_GLASS) ? 1.0 : lightness(base);
#endif
}
