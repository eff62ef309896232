// §7: the three kinds of shadow, as what they multiply the ground's colour by.
#include "common/patterns.glsl"
#include "styles/city/city.glsl"

layout(binding = 6) uniform sampler2D shadows;

vec3 shadowed(vec3 position, vec3 normal) {
    float strength = SHADOW == NONE ? 0.0 : texelFetch(shadows, ivec2(gl_FragCoord.xy), 0).r;
    if (SHADOW != HATCHED) {
        return mix(vec3(1.0), city.shade, strength);
    }
    // The lines run with the light, over a thin wash that holds small shadows together.
    vec3 across = normalize(vec3(city.sun.z, 0.0, -city.sun.x) + vec3(1e-6, 0.0, 0.0));
    float line = ruled(dot(position, across), pace_of(across, position, normal), 2.3 * view.point, 0.5 * view.point).x;
    return mix(vec3(1.0), mix(sqrt(city.shade), city.ink, 0.8 * line), strength);
}
