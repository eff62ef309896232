// Lambert's diffuse term and Blinn's highlight, summed over the lights.
#include "common/view.glsl"
#include "common/material.glsl"
#include "passes/lighting.glsl"

layout(constant_id = 0) const bool IS_CUTOUT = false;
layout(constant_id = 1) const bool IS_BLENDED = false;
layout(constant_id = 2) const bool IS_LIT = true;

const float LEAST_ROUGHNESS = 0.15, BRIGHTEST_HIGHLIGHT = 6.0;
// What a non-metal reflects head-on, and the share of its colour that a metal does.
const float DIELECTRIC_REFLECTANCE = 0.04, METAL_REFLECTANCE = 0.3;
// With no surroundings to mirror, a metal loses only this much of its diffuse colour.
const float METAL_DARKENING = 0.25;
// A glyph has a light of its own, in view space, and this much of its colour where that does not reach.
const vec3 GLYPH_LIGHT = vec3(-0.4, 0.6, 0.7);
const float GLYPH_AMBIENT = 0.62;

layout(scalar, binding = PARAMETERS) uniform Shading {
    float exposure;
};

layout(location = 0) out vec4 color;

vec3 lit(vec3 base, vec3 normal, vec3 to_eye) {
    float metallic = surface_finish.x, roughness = max(surface_finish.y, LEAST_ROUGHNESS);
    float shininess = 2.0 / pow(roughness, 4.0) - 1.0;
    vec3 diffuse = base * (1.0 - METAL_DARKENING * metallic);
    vec3 specular = mix(vec3(DIELECTRIC_REFLECTANCE), METAL_REFLECTANCE * base, metallic)
                  * min((shininess + 2.0) / 8.0, BRIGHTEST_HIGHLIGHT);
    float key = unshadowed(surface_position, normal);

    vec3 sum = surface_emission.rgb;
    for (int i = 0; i < LIGHTS; i++) {
        Light light = light_number(i);
        if (light.kind == AMBIENT) {
            sum += light.color * base * ambient_share(normal);
            continue;
        }
        vec4 incoming = incidence(light, surface_position);
        float share = diffuse_share(incoming, normal) * (light.shadow == KEY ? key : 1.0);
        float highlight = pow(max(dot(normal, normalize(incoming.xyz + to_eye)), 1e-4), shininess);
        sum += light.color * share * (diffuse + specular * highlight);
    }
    return exposure * sum;
}

void main() {
    vec4 base = base_color(0.0);
    if (IS_CUTOUT && is_cut_out(base)) {
        discard;
    }
    vec3 normal = facing_normal(), shaded = base.rgb;
    if (has_flag(PART_GLYPH)) {
        shaded *= mix(dot(to_view_space(normal), normalize(GLYPH_LIGHT)), 1.0, GLYPH_AMBIENT);
    } else if (IS_LIT) {
        shaded = lit(base.rgb, normal, towards_eye(surface_position));
    }
    color = vec4(min(shaded, 1.0), 1.0) * (IS_BLENDED ? base.a : 1.0);
}
