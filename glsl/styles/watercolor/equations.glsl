// The paper's equations. M is the material map, L_I and L_T are the lighting's intensity and tone, and A
// is the ambient occlusion, which is 1 where a surface is open.
#ifndef EQUATIONS_GLSL
#define EQUATIONS_GLSL
#include "common/color.glsl"

// §4.1, equation 1: i = (r + g + b) / 3.
float intensity_of(vec3 light) {
    return (light.r + light.g + light.b) / 3.0;
}

// §4.1, equation 2: t = (r - i, g - i, b - i).
vec3 tone_of(vec3 light) {
    return light - intensity_of(light);
}

// §4.1, equation 3: M · (1 + L_T).
vec3 toned_material(vec3 material, vec3 tone) {
    return material * (1.0 + tone);
}

// §4.1, figure 3b: away from the light, a share of a contrasting colour is mixed in, as pigments mix.
vec3 with_contrast(vec3 color, vec3 contrast_color, float share) {
    return color * power(contrast_color, vec3(share));
}

// §4.2, "Masking the detail layer": L_I is the opacity, and 1 - A restricts it.
float detail_opacity(float intensity, float openness) {
    return clamp(intensity, 0.0, 1.0) * (1.0 - openness);
}

// §4.2, "Shaping the ambient layer": A · L_I is how light the layer leaves a place, so its opacity is
// the rest.
float ambient_opacity(float intensity, float openness) {
    return 1.0 - openness * clamp(intensity, 0.0, 1.0);
}

// §4.2, "Describing the stroke layer": A limits the cross-hatching.
float hatching_limit(float openness) {
    return 1.0 - openness;
}

#endif
