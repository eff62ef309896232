// Rounds the light to a few flat tones.
#include "common/material.glsl"

layout(scalar, binding = PARAMETERS) uniform Bands {
    vec3 sun;
    float count;
};

layout(location = 0) out vec4 color;

void main() {
    float light = 0.5 + 0.5 * dot(facing_normal(), sun);
    float band = min(floor(light * count), count - 1.0);
    color = vec4(base_color(0.0).rgb * (band + 1.0) / count, 1.0);
}
