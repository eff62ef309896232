// How dark a surface is, by its light, its shadows and its material. This goes beyond the paper.
#ifndef DARKNESS_GLSL
#define DARKNESS_GLSL
#include "styles/ink/illumination.glsl"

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

// 0 is bare paper and 1 the densest cross-hatching, before the exposure. `light` is from `illumination`.
float darkness_of(vec3 position, vec3 normal, vec2 light, float material_lightness) {
    float shade = UNLIT_DARKNESS * max(1.0 - light.x, 0.0)
                + CAST_SHADOW_DARKNESS * smoothstep(0.0, FULL_CAST_SHADOW, light.y);
    float in_shade = smoothstep(RECESS_SHADE.x, RECESS_SHADE.y, shade);
    shade += RECESS_DARKNESS * hidden_from_sky(position, normal) * in_shade;
    float own = ink.material_tone * (1.0 - smoothstep(DARK_MATERIAL.x, DARK_MATERIAL.y, material_lightness));
    return shade + own * max(1.0 - shade, 0.0);
}

#endif
