// Lambert's diffuse term and Blinn's highlight, summed over the lights.
#include "common/view.glsl"
#include "common/material.glsl"
#include "passes/lighting.glsl"

layout(constant_id = 0) const uint COVER = OPAQUE;
layout(constant_id = 1) const bool IS_LIT = true;

layout(scalar, binding = PARAMETERS) uniform Shading {
    float exposure;
};

layout(location = 0) out vec4 color;

vec3 lit(vec3 base, vec3 normal, vec3 to_eye) {
    float metallic = surface_finish.x, roughness = max(surface_finish.y, 0.15);
    float shininess = 2.0 / pow(roughness, 4.0) - 1.0;
    // With no surroundings to mirror, a metal keeps most of its diffuse colour.
    vec3 diffuse = base * (1.0 - 0.25 * metallic);
    vec3 specular = mix(vec3(0.04), 0.3 * base, metallic) * min((shininess + 2.0) / 8.0, 6.0);
    float key = unshadowed(surface_position, normal);

    vec3 sum = surface_emission.rgb;
    for (int i = 0; i < LIGHTS; i++) {
        Light light = light_number(i);
        if (light.kind == AMBIENT) {
            sum += light.color * base * sky_share(normal);
            continue;
        }
        vec4 incoming = incidence(light, light.position, surface_position);
        float share = incoming.w * max(dot(normal, incoming.xyz), 0.0) * (light.shadow == KEY ? key : 1.0);
        float highlight = pow(max(dot(normal, normalize(incoming.xyz + to_eye)), 1e-4), shininess);
        sum += light.color * share * (diffuse + specular * highlight);
    }
    return exposure * sum;
}

void main() {
    vec4 base = base_color(0.0);
    if (COVER == CUTOUT && base.a < surface_emission.a) {
        discard;
    }
    vec3 normal = facing_normal();
    vec3 shaded = base.rgb;
    if ((surface_part.y & PART_GLYPH) != 0) {
        shaded *= 0.62 + 0.38 * dot(to_view_space(normal), normalize(vec3(-0.4, 0.6, 0.7)));
    } else if (IS_LIT) {
        shaded = lit(base.rgb, normal, towards_eye(surface_position));
    }
    color = vec4(min(shaded, 1.0), 1.0) * (COVER >= TRANSLUCENT ? base.a : 1.0);
}
