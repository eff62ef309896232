// §6: two-tone and three-tone shading.
#include "common/color.glsl"
#include "styles/city/city.glsl"
#include "styles/city/roof_tones.glsl"

layout(constant_id = 2) const uint TONES = 3;

// The middle tone is this share of the way to the dark one.
// It stays near the light, since most walls have it.
const float MIDDLE_TONE = 0.325;
// The ground is shaded this much less, so that the shadows on it show.
const float GROUND_SHADING = 0.5;

// The values of dot(normal, light) at which the tone changes. A wall has them 45 and 135 degrees from
// the sun's bearing, so two walls at right angles differ among three tones.
vec2 tone_limits() {
    return sqrt(0.5) * length(city.sun.xz) * vec2(1.0, -1.0);
}

// 0 for the light tone, 0.5 for the middle one and 1 for the dark, by the dot product of the normal and
// the light's direction, moved by `offset`.
float tone_of(vec3 normal, float offset) {
    float facing = dot(normal, city.sun) + offset;
    vec2 limits = has_roof_limits(normal) ? roof_limits() : tone_limits();
    if (TONES == 2) {
        return float(facing < 0.5 * (limits.x + limits.y));
    }
    return 0.5 * (float(facing < limits.x) + float(facing < limits.y));
}

// The tint of `color` for a tone.
vec3 shaded(vec3 color, float tone, uint role) {
    float shade = tone == 0.5 ? MIDDLE_TONE : tone;
    return color * power(city.shade, vec3(shade * (is_ground(role) ? GROUND_SHADING : 1.0)));
}
