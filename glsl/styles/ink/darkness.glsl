// How dark a surface is hatched, by its light, its shadows and its material. This goes beyond the paper.
#include "common/material.glsl"
#include "passes/lighting.glsl"
#include "styles/ink/ink.glsl"

// The darkness of a face without any light.
const float UNLIT_DARKNESS = 1.05;
// A draughtsman draws a cast shadow darker than a face that is merely turned away: by this much, once
// it has taken this much light.
const float CAST_SHADOW_DARKNESS = 0.24, FULL_CAST_SHADOW = 0.3;
// And a recess, which is in shade and hidden from the sky.
const float RECESS_DARKNESS = 0.42;
const vec2 RECESS_SHADE = vec2(0.15, 0.35);
// The lightness of a material, from where it adds most to the hatching to where it adds nothing.
const vec2 DARK_MATERIAL = vec2(0.05, 0.55);
const float GLASS_DARKNESS = 0.8;

// From 0 for bare paper to 1 for the densest cross-hatching. `light` is from `illumination`.
float darkness_of(vec3 base, vec3 normal, vec2 light, bool has_ink_map) {
    if (has_flag(PART_CUT)) {
        return 1.0;
    }
    float shade = UNLIT_DARKNESS * max(1.0 - light.x, 0.0)
                + CAST_SHADOW_DARKNESS * smoothstep(0.0, FULL_CAST_SHADOW, light.y);
    float in_shade = smoothstep(RECESS_SHADE.x, RECESS_SHADE.y, shade);
    shade += RECESS_DARKNESS * hidden_from_sky(surface_position, normal) * in_shade;
    float own =
        ink.material_tone * (1.0 - smoothstep(DARK_MATERIAL.x, DARK_MATERIAL.y, lightness(base)));
    own = has_flag(PART_PLAIN) || has_ink_map ? 0.0 : has_flag(PART_GLASS) ? GLASS_DARKNESS : own;
    return min(ink.darkness * (1.0 - (1.0 - min(shade, 1.0)) * (1.0 - own)), 1.0);
}
