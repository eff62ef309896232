// A surface in pen and ink: its ink map or hatching, and its shading.
#include "common/view.glsl"
#include "common/material.glsl"
#include "common/mapping.glsl"
#include "passes/lighting.glsl"
#include "styles/ink/hatch.glsl"

const uint BLANK = 0, HATCHED = 1, DRAWN = 2;
layout(constant_id = 5) const uint SURFACE = HATCHED;


layout(binding = 6) uniform sampler2D ink_map;

layout(location = 0) out vec4 color;

// Derivatives come from the position, so they hold where the axes change within a pixel quad.
Spot spot_on(mat2x3 axes, mat2x3 steps) {
    return Spot(surface_position * axes, transpose(axes) * steps);
}

// §3.2.2. Returns the ink and the level.
vec2 drawing(Spot spot) {
    vec2 to_uv = vec2(1.0, -1.0) / ink.tile, size = textureSize(ink_map, 0);
    vec2 uv = spot.place * to_uv, dx = ink.map_bias * spot.steps[0] * to_uv, dy = ink.map_bias * spot.steps[1] * to_uv;
    float along_x = length(dx * size), along_y = length(dy * size), longer = max(max(along_x, along_y), 1e-12);
    if (MAP_LOOKUP == UNFILTERED) {
        return vec2(textureLod(ink_map, uv, 0.0).r, 0.0);
    }
    // The footprint's short side is its area over its long side.
    float shorter = max(abs(determinant(mat2(dx * size, dy * size))) / longer, longer / ink.anisotropy);
    float level = log2(MAP_LOOKUP == ISOTROPIC ? longer : shorter);
    if (MAP_LOOKUP != TAPS) {
        return vec2(textureGrad(ink_map, uv, dx, dy).r, level);
    }
    vec2 stride = (along_x > along_y ? dx : dy) / ink.map_bias * (1.0 - shorter / longer) / 3.0;
    float sum = textureLod(ink_map, uv - stride, level).r + textureLod(ink_map, uv, level).r + textureLod(ink_map, uv + stride, level).r;
    return vec2(sum / 3.0, level);
}

// The light on the surface, and how much of it a cast shadow has taken away.
vec2 illumination(vec3 normal) {
    float key = unshadowed(surface_position, normal);
    vec2 sum = vec2(0.0);
    for (int i = 0; i < LIGHTS; i++) {
        Light light = light_number(i);
        vec4 incoming = incidence(light, light.position, surface_position);
        float share = mix(incoming.w * max(dot(normal, incoming.xyz), 0.0), sky_share(normal), light.kind == AMBIENT);
        float reaching = light.shadow == KEY ? key : 1.0;
        sum += share * dot(light.color, vec3(1.0 / 3.0)) * vec2(reaching, 1.0 - reaching);
    }
    return sum / ink.full_light;
}

// From 0 for bare paper to 1 for the densest cross-hatching.
float darkness_of(vec3 base, vec3 normal, vec2 light) {
    if ((surface_part.y & PART_CUT) != 0) {
        return 1.0;
    }
    // A draughtsman draws a cast shadow darker than a face that is merely turned away.
    float shade = 1.05 * max(1.0 - light.x, 0.0) + 0.24 * smoothstep(0.0, 0.3, light.y);
    shade += 0.42 * hidden_from_sky(surface_position, normal) * smoothstep(0.15, 0.35, shade);
    float own = ink.material_tone * (1.0 - smoothstep(0.05, 0.55, sqrt(luminance(base))));
    own = (surface_part.y & PART_PLAIN) != 0 || SURFACE == DRAWN ? 0.0 : (surface_part.y & PART_GLASS) != 0 ? 0.8 : own;
    return min(ink.darkness * (1.0 - (1.0 - min(shade, 1.0)) * (1.0 - own)), 1.0);
}

void main() {
    // Hatching cannot show a texture finer than a few of its lines.
    vec3 base = base_color(log2(6.0 * ink.spacing * ink.bias)).rgb, normal = facing_normal();
    mat2x3 steps = mat2x3(dFdx(surface_position), dFdy(surface_position));
    bool is_curved = length(fwidth(normal)) * view.scene_size > 0.2 * length(abs(steps[0]) + abs(steps[1]));
    // The mesh's own coordinates are taken to span one tile of the ink map.
    Spot own = Spot(surface_uv * ink.tile * vec2(1.0, -1.0), mat2(dFdx(surface_uv) * ink.tile * vec2(1.0, -1.0), dFdy(surface_uv) * ink.tile * vec2(1.0, -1.0)));
    bool uses_own = ink.is_authored && (surface_part.y & PART_HAS_UV) != 0;

    Spot spot = uses_own ? own : spot_on(box_axes(normal), steps);
    Hatch lines = hatch(spot, ink.slant);
    vec2 light = SHADING == NONE ? vec2(1.0, 0.0) : illumination(normal);
    float amount = SHADING == HATCH ? shade(spot, lines, darkness_of(base, normal, light)) : SURFACE == HATCHED ? lines.tones.z : 0.0;
    float level = lines.level;
    if (SURFACE == DRAWN) {
        vec2 drawn = drawing(uses_own ? own : spot_on(face_axes(is_curved ? faceted(normal) : normal), steps));
        amount = 1.0 - (1.0 - amount) * (1.0 - drawn.x);
        level = drawn.y;
    }

    bool has_own_ink = (surface_part.y & PART_PLAIN) != 0;
    vec3 paper = ink.paper * mix(vec3(1.0), base, ink.tint);
    if (SHADING == BLEND) {
        // Figure 14: conventional lighting, multiplied with the texture.
        paper *= pow(clamp(0.8 * light.x, 0.0, 1.0), 1.4 * ink.darkness + 1e-4);
    }
    if (SHOWS_LEVELS) {
        paper *= level_color(level);
    }
    color = vec4(mix(paper, lightened(has_own_ink ? base : ink.color, surface_position.y, surface_fading), amount), 1.0);
}
