// §4.1: what one light adds to the lighting's intensity and tone.
#include "common/lights.glsl"
#include "styles/watercolor/maps.glsl"

layout(binding = 9) uniform sampler2D visibility;
layout(scalar, binding = PARAMETERS) uniform OneLight {
    uint number;
    int channel; // of `visibility`; negative if the light casts no shadow
};

layout(location = 0) out vec4 lighting;

void main() {
    Light light = lights[number];
    float depth = HERE(surface_depth).r;
    vec4 mark = HERE(surface_marks);
    vec3 normal = mark.w > 0.0 ? normalize(2.0 * mark.xyz - 1.0) : vec3(0.0, 1.0, 0.0);
    vec4 incoming = incidence(light, light.position, position_at(gl_FragCoord.xy, max(depth, 1e-12)));
    float direct = incoming.w * max(dot(normal, incoming.xyz), 0.0) * (channel < 0 ? 1.0 : HERE(visibility)[channel]);
    vec3 color = light.color * (depth == 0.0 ? 0.0 : light.kind == AMBIENT ? sky_share(normal) * HERE(occlusion).r : direct);

    float intensity = (color.r + color.g + color.b) / 3.0; // equation 1
    lighting = vec4(color - intensity, intensity);         // equation 2
}
