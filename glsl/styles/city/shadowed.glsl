// §7, figure 8: hard, soft and hatched shadows, as what they multiply the ground's colour by.
#include "common/patterns.glsl"
#include "styles/city/city.glsl"

layout(constant_id = 0) const bool IS_HATCHED = false;

// The spacing and the width of the hatch lines in points, and their strength.
const float SHADOW_SPACING = 2.3, SHADOW_WIDTH = 0.5, SHADOW_INK = 0.8;

layout(binding = 6) uniform sampler2D shadows;

// The lines run with the light, over a thin wash that holds small shadows together.
vec3 hatched_shadow(vec3 position, vec3 normal) {
    vec3 across = normalize(vec3(city.sun.z, 0.0, -city.sun.x) + vec3(1e-6, 0.0, 0.0));
    float line = ruled_on(position, normal, across, SHADOW_SPACING, SHADOW_WIDTH).x;
    return mix(sqrt(city.shade), city.ink, SHADOW_INK * line);
}

vec3 shadowed(vec3 position, vec3 normal) {
    float strength = texelFetch(shadows, ivec2(gl_FragCoord.xy), 0).r;
    return mix(vec3(1.0), IS_HATCHED ? hatched_shadow(position, normal) : city.shade, strength);
}
