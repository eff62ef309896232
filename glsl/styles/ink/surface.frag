// A surface in pen and ink: its hatch map or ink map (§3.2), its colour and its shading (§3.3).
#include "styles/ink/coordinates.glsl"
#include "styles/ink/hatch.glsl"
#include "styles/ink/ink_map.glsl"
#include "styles/ink/illumination.glsl"
#include "styles/ink/surface_shade.glsl"

layout(constant_id = 2) const bool SHADES_BY_HATCHING = true;
layout(constant_id = 7) const bool SHADES_BY_BLENDING = false;
layout(constant_id = 5) const bool IS_HATCHED = true;
layout(constant_id = 4) const bool SHOWS_LEVELS = false;
layout(constant_id = 8) const bool HAS_CUTOUTS = false;

#ifdef HAS_INK_MAP
const bool IS_DRAWN = true;
#else
const bool IS_DRAWN = false;
#endif

// Hatching cannot show a texture finer than this many of its lines.
const float TEXTURE_BLUR = 6.0;
// With blending, this share of a well-lit surface's light is shown, raised to this power.
const float BLEND_EXPOSURE = 0.8, BLEND_CONTRAST = 1.4;

layout(location = 0) out vec4 color;

// §3.3, figure 14: conventional lighting, blended with the texture.
vec3 blend_light(vec3 paper, float light) {
    return paper * power(vec3(min(BLEND_EXPOSURE * light, 1.0)), vec3(BLEND_CONTRAST * ink.darkness));
}

// Figures 7 and 11: a colour for each mip level, blended as the levels are.
vec3 level_color(float level) {
    const vec3 COLORS[4] =
        vec3[](vec3(1.0, 0.45, 0.4), vec3(1.0, 0.85, 0.3), vec3(0.4, 0.85, 0.45), vec3(0.4, 0.6, 1.0));
    level = max(level, 0.0);
    return mix(COLORS[int(level) % 4], COLORS[(int(level) + 1) % 4], smoothstep(0.4, 0.6, fract(level)));
}

// The share of the sample that is ink, and the mip level that it was read from.
vec2 surface_ink(vec3 base, vec3 normal, vec2 light) {
    Spot spot = hatch_spot(normal);
    Hatch lines = hatch(spot, ink.slant);
    float amount = IS_HATCHED ? lines.tones.z : 0.0;
    if (SHADES_BY_HATCHING) {
        amount = surface_shade(spot, lines, base, normal, light, IS_DRAWN);
    }
#ifdef HAS_INK_MAP
    vec2 drawn = sample_ink_map(ink_map_spot(normal));
    return vec2(1.0 - (1.0 - amount) * (1.0 - drawn.x), drawn.y);
#else
    return vec2(amount, lines.level);
#endif
}

void main() {
#ifdef READS_TEXTURE
    vec3 base = base_color(log2(TEXTURE_BLUR * ink.spacing * ink.bias)).rgb, normal = facing_normal();
#else
    vec3 base = surface_color.rgb, normal = facing_normal();
#endif
    bool is_lit = SHADES_BY_HATCHING || SHADES_BY_BLENDING;
    vec2 light = is_lit ? illumination(surface_position, normal) : vec2(1.0, 0.0);
    vec2 drawn = surface_ink(base, normal, light);
#ifdef READS_TEXTURE
    if (HAS_CUTOUTS && is_cut_out(base_color(0.0))) {
        discard;
    }
#endif
    vec3 paper = ink.paper * mix(vec3(1.0), base, ink.tint);
    paper = SHADES_BY_BLENDING ? blend_light(paper, light.x) : paper;
    paper *= SHOWS_LEVELS ? level_color(drawn.y) : vec3(1.0);
    vec3 ink_color = lightened(has_flag(PART_PLAIN) ? base : ink.color, surface_position.y, surface_fading);
    color = vec4(mix(paper, ink_color, drawn.x), 1.0);
}
