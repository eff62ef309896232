// The lights and their shadow maps, for a pass that adds up all lights at once. `Lights::inputs` has
// all that it reads.
#ifndef LIGHTING_GLSL
#define LIGHTING_GLSL
#include "common/lights.glsl"

layout(constant_id = 12) const int LIGHTS = 1;

// The lights that are also in the uniform block, which is quicker to read than the list of all.
const int FIRST_LIGHTS = 4;

struct MapView {
    mat4 to_clip;
    float texel; // the width of one texel in the scene; for a lamp, at distance 1
};

layout(scalar, binding = 13) uniform Lighting {
    MapView shadow;
    MapView sky;
    Light first[FIRST_LIGHTS];
} lighting;

Light light_number(int i) {
    if (i < FIRST_LIGHTS) {
        return lighting.first[i];
    }
    return lights[i];
}

#include "passes/shadow_maps.glsl"

#endif
