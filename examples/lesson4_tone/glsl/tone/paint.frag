// §4.1 and §4.2: the tone tints the material, and the intensity is the paint's opacity on the white paper.
#include "common/material.glsl"

layout(constant_id = 0) const bool IS_WATERCOLOR = true;

layout(binding = 4) uniform sampler2D lighting;

layout(location = 0) out vec4 color;

void main() {
    vec4 light = texelFetch(lighting, ivec2(gl_FragCoord.xy), 0);
    vec3 material = base_color(0.0).rgb, tone = light.rgb;
    float intensity = light.a;

    vec3 pigment = material * (1.0 + tone); // equation 3
    vec4 watercolor = vec4(pigment, 1.0) * clamp(intensity, 0.0, 1.0);
    vec4 standard = vec4(material * (tone + intensity), 1.0);
    color = IS_WATERCOLOR ? watercolor : standard;
}
