// `ink.shading=hatch`: the ink that a surface gets for its darkness. This goes beyond the paper.
#include "common/material.glsl"
#include "styles/ink/accents.glsl"
#include "styles/ink/darkness.glsl"
#include "styles/ink/exposure/exposed.glsl"
#include "styles/ink/hatched_shade.glsl"

layout(constant_id = 24) const bool HAS_GLINTS = true;
layout(constant_id = 25) const bool HAS_ROOF_STROKES = true;

float surface_shade(Spot spot, Hatch lines, vec3 base, vec3 normal, vec2 light, bool has_ink_map) {
    float material = has_flag(PART_PLAIN) || has_ink_map ? 1.0 : lightness(base);
    float darkness = exposed(darkness_of(surface_position, normal, light, material));
    darkness = has_flag(PART_GLASS) ? ink.glass : darkness;
    darkness = has_flag(PART_CUT) ? 1.0 : min(ink.darkness * darkness, 1.0);
    float amount = hatched_shade(spot, lines, darkness), accent = 0.0;
    if (has_flag(PART_GLASS)) {
        accent = HAS_GLINTS ? glints(surface_position, normal) : 0.0;
    } else if (HAS_ROOF_STROKES && !has_ink_map && !has_flag(PART_CURVED)) {
        accent = roof_strokes(surface_position, normal);
    }
    float is_bare = 1.0 - smoothstep(FIRST_LINES.x, FIRST_LINES.y, darkness);
    return max(amount, accent * is_bare * min(ink.darkness, 1.0));
}
