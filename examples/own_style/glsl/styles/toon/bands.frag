// Rounds the light to a few flat tones.
#include "common/material.glsl"

layout(scalar, binding = PARAMETERS) uniform Bands {
    vec3 sun;
    float count;
};

layout(location = 0) out vec4 color;

// The upper end of the band that `light` falls into.
float banded(float light) { return min(floor(light * count) + 1.0, count) / count; }

void main() {
    float light = 0.5 + 0.5 * dot(facing_normal(), sun);
    color = vec4(base_color(0.0).rgb * banded(light), 1.0);
}
