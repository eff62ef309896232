// §4.1: adds one light's tone to RGB, and its intensity to alpha.
#include "common/material.glsl"
#include "common/view.glsl"

layout(scalar, binding = PARAMETERS) uniform Light {
    vec3 direction;
    vec3 color;
} light;

layout(location = 0) out vec4 lighting;

void main() {
    vec3 arriving = light.color * max(dot(to_view_space(facing_normal()), light.direction), 0.0);
    float intensity = (arriving.r + arriving.g + arriving.b) / 3.0; // equation 1
    vec3 tone = arriving - intensity;                               // equation 2
    lighting = vec4(tone, intensity);
}
