// The scene's lights. A strength of 1 shows a facing surface in its own colour.
#ifndef LIGHTS_GLSL
#define LIGHTS_GLSL

const uint AMBIENT = 0, DIRECTIONAL = 1, POINT = 2, SPOT = 3, AREA = 4;
const uint FILL = 0, CASTS = 1, KEY = 2;

// How much more ambient light a floor gets than a wall, which keeps them and the ceiling apart.
layout(constant_id = 11) const bool HAS_AMBIENT_GRADIENT = true;
const float AMBIENT_GRADIENT = 0.15;

// Whether any light has a position. Without one, no attenuation is worked out.
layout(constant_id = 60) const bool HAS_LAMPS = true;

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

// The unit direction from `position` to the light, and the share of the light that arrives. It does not
// branch on the light, because lavapipe compiles a shader anew for each uniform value that it branches on.
vec4 incidence(Light light, vec3 position) {
    if (!HAS_LAMPS) {
        return vec4(-light.direction, 1.0);
    }
    vec3 offset = (light.position - position) / light.reach;
    vec3 towards = offset * inversesqrt(max(dot(offset, offset), 1e-30));
    float aim = dot(-towards, light.direction);
    float in_cone = smoothstep(light.cone.y, max(light.cone.x, light.cone.y + 1e-4), aim);
    float emitted = mix(mix(1.0, in_cone, light.kind == SPOT), max(aim, 0.0), light.kind == AREA);
    vec4 from_lamp = vec4(towards, emitted / (1.0 + dot(offset, offset)));
    return mix(from_lamp, vec4(-light.direction, 1.0), bvec4(light.kind == DIRECTIONAL));
}

// Lambert's law, for the `incidence` of a light.
float diffuse_share(vec4 incoming, vec3 normal) {
    return incoming.w * max(dot(normal, incoming.xyz), 0.0);
}

float ambient_share(vec3 normal) {
    return HAS_AMBIENT_GRADIENT ? 1.0 + AMBIENT_GRADIENT * normal.y : 1.0;
}

#endif
