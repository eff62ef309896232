// The lights and their shadow maps, for a pass that adds up all lights at once.
#include "common/lights.glsl"

layout(constant_id = 10) const bool HAS_SHADOWS = false;
layout(constant_id = 11) const bool HAS_SKY = false;
layout(constant_id = 12) const int LIGHTS = 1;

struct MapView {
    mat4 to_clip;
    float texel; // the width of one texel in the scene; for a lamp, at distance 1
};

layout(scalar, binding = 13) uniform Lighting {
    MapView shadow;
    MapView sky;
    Light first[4];
} lighting;

layout(binding = 14) uniform sampler2D sky_map;
layout(binding = 15) uniform sampler2D shadow_map;

Light light_number(int i) {
    if (i < lighting.first.length()) {
        return lighting.first[i];
    }
    return lights[i];
}

float hidden_from_sky(vec3 position, vec3 normal) {
    if (!HAS_SKY) {
        return 0.0;
    }
    vec3 place = (lighting.sky.to_clip * vec4(position + 3.0 * lighting.sky.texel * normal, 1.0)).xyz;
    float hidden = dot(step(place.zzzz, textureGather(sky_map, 0.5 * place.xy + 0.5)), vec4(0.25));
    return max(abs(place.x), abs(place.y)) < 1.0 ? hidden : 0.0;
}

// The share of the main light that reaches a surface, filtered over 4 by 4 texels.
float unshadowed(vec3 position, vec3 normal) {
    if (!HAS_SHADOWS) {
        return 1.0;
    }
    MapView shadow = lighting.shadow;
    // Lifting the point by the filter's radius keeps a surface from shadowing itself.
    float texel = shadow.texel * (shadow.to_clip * vec4(position, 1.0)).w;
    vec4 clip = shadow.to_clip * vec4(position + 2.4 * texel * normal, 1.0);
    if (clip.w <= 0.0 || max(abs(clip.x), abs(clip.y)) > clip.w) {
        return 1.0;
    }
    vec2 size = textureSize(shadow_map, 0);
    vec2 place = (0.5 * clip.xy / clip.w + 0.5) * size - 0.5;
    vec2 within = fract(place);
    // A box three texels wide, slid over the four that it touches.
    vec4 across = vec4(1.0 - within.x, 1.0, 1.0, within.x) / 3.0;
    vec4 down = vec4(1.0 - within.y, 1.0, 1.0, within.y) / 3.0;
    float sum = 0.0;
    for (int y = 0; y < 4; y += 2) {
        for (int x = 0; x < 4; x += 2) {
            vec4 is_lit = step(textureGather(shadow_map, (floor(place) + vec2(x, y)) / size), vec4(max(clip.z / clip.w, 0.0)));
            sum += dot(is_lit.wz, vec2(across[x], across[x + 1])) * down[y];
            sum += dot(is_lit.xy, vec2(across[x], across[x + 1])) * down[y + 1];
        }
    }
    return sum;
}
