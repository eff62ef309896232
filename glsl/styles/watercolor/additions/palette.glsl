// `watercolor.freshness` and `watercolor.warmth`: colours as a painter mixes them. They are in sRGB.
#include "styles/watercolor/unevenness.glsl"

// A grey is lifted by an offset and a gain, and becomes white over this range.
const float GREY_OFFSET = 0.2, GREY_GAIN = 0.95;
const vec2 GREY_TO_WHITE = vec2(0.55, 0.85);
// The brightness over which a colour's hue can be told, and how much the hue is strengthened.
const vec2 HUE_APPEARS = vec2(0.02, 0.1);
const float HUE_GAIN = 0.05;
// What is left of a grey is mixed from blue and brown, and leans to the blue.
const vec3 GREY_LEAN = vec3(0.1, 0.02, -0.2);

// The warm wash wanders between two colours, over this range of the noise.
const vec3 WARM_YELLOW = vec3(1.0, 0.9, 0.68), WARM_ROSE = vec3(1.0, 0.85, 0.74);
const vec2 WARM_SHIFT = vec2(-0.3, 0.5);
// It lies on pale colours, from the shade to the light, and this much less on a truly white material.
const vec2 WARM_PALENESS = vec2(0.4, 0.9), WARMTH_BY_LIGHT = vec2(0.1, 1.15), WHITE_MATERIAL = vec2(0.6, 0.8);
const float WHITE_SPARING = 0.7;

// A painter has no grey paint. Greys are left to the paper and the shade, and hues are kept clean.
vec3 freshened(vec3 color) {
    if (!HAS_FRESHNESS) {
        return color;
    }
    float grey = largest(color);
    float lifted = mix(GREY_OFFSET + GREY_GAIN * grey, 1.0, ramp(GREY_TO_WHITE, grey));
    lifted = min(mix(grey, lifted, min(paint.freshness, 1.0)), 1.0);
    vec3 hue = power(color / max(grey, HUE_APPEARS.x), vec3(1.0 + HUE_GAIN * paint.freshness));
    hue = mix(vec3(1.0), hue, ramp(HUE_APPEARS, grey));
    float dullness = paint.freshness * smallest(hue);
    return hue * power(vec3(lifted), 1.0 + dullness * dullness * GREY_LEAN);
}

vec3 warmed(vec3 color, vec3 material, float lit) {
    if (!HAS_WARMTH) {
        return color;
    }
    vec3 warm = mix(WARM_YELLOW, WARM_ROSE, ramp(WARM_SHIFT, broad_noise_here().z));
    float amount = paint.warmth * (1.0 - WHITE_SPARING * ramp(WHITE_MATERIAL, smallest(material)))
                 * ramp(WARM_PALENESS, smallest(color)) * between(WARMTH_BY_LIGHT, lit * lit);
    return color * pow(warm, vec3(amount));
}
