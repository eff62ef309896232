// §4.1: what one light adds to the lighting's tone and intensity. The passes are blended additively.
#include "common/lights.glsl"
#include "styles/watercolor/equations.glsl"
#include "styles/watercolor/maps.glsl"

layout(binding = 9) uniform sampler2D visibility;
layout(scalar, binding = PARAMETERS) uniform OneLight {
    uint number;
    int channel; // of `visibility`; negative if the light casts no shadow
};

layout(location = 0) out vec4 lighting;

// "A standard illumination model", with shadows and ambient occlusion: the light's colour as it arrives.
vec3 arriving(Light light) {
    float depth = HERE(surface_depth).r;
    vec4 texel = HERE(surface_normals);
    // Only the added ground has a depth without an object.
    vec3 normal = object_in(texel) != NO_OBJECT ? normalize(decode_direction(texel)) : vec3(0.0, 1.0, 0.0);
    vec4 incoming = incidence(light, position_at(gl_FragCoord.xy, max(depth, 1e-12)));
    float direct = diffuse_share(incoming, normal) * (channel < 0 ? 1.0 : HERE(visibility)[channel]);
    float share = light.kind == AMBIENT ? ambient_share(normal) * HERE(occlusion).r : direct;
    return light.color * (depth == 0.0 ? 0.0 : share);
}

void main() {
    vec3 light = arriving(lights[number]);
    lighting = vec4(tone_of(light), intensity_of(light));
}
