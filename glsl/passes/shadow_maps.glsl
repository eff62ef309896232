// Looks points up in the shadow maps. It is part of `lighting.glsl`.

// How far a point is lifted off its surface, in texels of the map, so that it does not shadow itself.
const float SHADOW_LIFT = 2.4, SKY_LIFT = 3.0;

layout(binding = 14) uniform sampler2D sky_map;
layout(binding = 15) uniform sampler2D shadow_map;

// The share of a box three texels wide around `place` whose depths lie behind `depth`.
float percentage_closer(vec2 place, float depth) {
    vec2 size = textureSize(shadow_map, 0), corner = place * size - 0.5, within = fract(corner);
    vec4 across = vec4(1.0 - within.x, 1.0, 1.0, within.x) / 3.0;
    vec4 down = vec4(1.0 - within.y, 1.0, 1.0, within.y) / 3.0;
    float sum = 0.0;
    for (int y = 0; y < 4; y += 2) {
        for (int x = 0; x < 4; x += 2) {
            vec4 is_lit = step(textureGather(shadow_map, (floor(corner) + vec2(x, y)) / size), vec4(depth));
            sum += dot(is_lit.wz, vec2(across[x], across[x + 1])) * down[y];
            sum += dot(is_lit.xy, vec2(across[x], across[x + 1])) * down[y + 1];
        }
    }
    return sum;
}

// The share of the main light that reaches a surface.
float unshadowed(vec3 position, vec3 normal) {
#ifdef HAS_SHADOW_MAP
    MapView shadow = lighting.shadow;
    float texel = shadow.texel * (shadow.to_clip * vec4(position, 1.0)).w;
    vec4 clip = shadow.to_clip * vec4(position + SHADOW_LIFT * texel * normal, 1.0);
    if (clip.w > 0.0 && max(abs(clip.x), abs(clip.y)) <= clip.w) {
        return percentage_closer(0.5 * clip.xy / clip.w + 0.5, max(clip.z / clip.w, 0.0));
    }
#endif
    return 1.0;
}

float hidden_from_sky(vec3 position, vec3 normal) {
#ifdef HAS_SKY_MAP
    vec3 place = (lighting.sky.to_clip * vec4(position + SKY_LIFT * lighting.sky.texel * normal, 1.0)).xyz;
    float hidden = dot(step(place.zzzz, textureGather(sky_map, 0.5 * place.xy + 0.5)), vec4(0.25));
    return max(abs(place.x), abs(place.y)) < 1.0 ? hidden : 0.0;
#else
    return 0.0;
#endif
}
