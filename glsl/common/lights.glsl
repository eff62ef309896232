// The scene's lights. A strength of 1 shows a facing surface in its own colour.
#ifndef LIGHTS_GLSL
#define LIGHTS_GLSL

const uint AMBIENT = 0, DIRECTIONAL = 1, POINT = 2, SPOT = 3, AREA = 4;
const uint FILL = 0, CASTS = 1, KEY = 2;

struct Light {
    vec3 color;
    uint kind;
    vec3 position;
    float reach;    // the distance at which it has fallen to half
    vec3 direction; // the way the light travels
    uint shadow;    // FILL casts none, and KEY is the one that gets the shadow map
    vec2 cone;      // the cosines of a spot's inner and outer half-angles
    vec2 size;      // an area light's width and height
};

layout(scalar, binding = 2) readonly buffer Lights {
    Light lights[];
};

// The unit direction from `position` to `source`, a point of the light, and the share that arrives.
vec4 incidence(Light light, vec3 source, vec3 position) {
    vec3 offset = (source - position) / light.reach;
    vec3 towards = offset * inversesqrt(max(dot(offset, offset), 1e-30));
    float aim = dot(-towards, light.direction);
    float in_cone = smoothstep(light.cone.y, max(light.cone.x, light.cone.y + 1e-4), aim);
    float share = mix(mix(1.0, in_cone, light.kind == SPOT), max(aim, 0.0), light.kind == AREA) / (1.0 + dot(offset, offset));
    return mix(vec4(towards, share), vec4(-light.direction, 1.0), bvec4(light.kind == DIRECTIONAL));
}

// Ambient light comes mostly from above, which keeps floors, walls and ceilings apart.
float sky_share(vec3 normal) {
    return 1.0 + 0.15 * normal.y;
}

#endif
