// The light on a surface, in one number.
#ifndef ILLUMINATION_GLSL
#define ILLUMINATION_GLSL
#include "passes/lighting.glsl"
#include "styles/ink/ink.glsl"

// The light on the surface, and how much of it a cast shadow has taken away. 1 is well lit.
vec2 illumination(vec3 position, vec3 normal) {
    float key = unshadowed(position, normal);
    vec2 sum = vec2(0.0);
    for (int i = 0; i < LIGHTS; i++) {
        Light light = light_number(i);
        float direct = diffuse_share(incidence(light, position), normal);
        float share = mix(direct, ambient_share(normal), light.kind == AMBIENT);
        float reaching = light.shadow == KEY ? key : 1.0;
        sum += share * dot(light.color, vec3(1.0 / 3.0)) * vec2(reaching, 1.0 - reaching);
    }
    return sum / ink.full_light;
}

#endif
