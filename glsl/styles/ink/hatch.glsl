// Hatch maps (§3.2.1), and shading that the hatching itself carries (§5).
#include "common/noise.glsl"
#include "styles/ink/ink.glsl"

layout(binding = 5) uniform sampler2D hatch_map;

// A place on a surface in scene units, and how it changes to the next sample across and down.
struct Spot {
    vec2 place;
    mat2 steps;
};

struct Hatch {
    vec4 tones; // the ink of each tone's lines, from the sparsest
    float level;
};

// The hand's wavering and its pressure. Noise of two sizes is blended as the levels are, so it
// stays on the surface, and still has the same size on the page at any distance.
vec2 hand(vec2 texels, float level) {
    vec2 place = texels * exp2(-floor(level)) / (ink.spacing * vec2(2.0, 9.0));
    return mix(noise4(place).xy, noise4(0.5 * place).xy, fract(level)) - 0.5;
}

// Lines at right angles to `across`.
Hatch hatch(Spot spot, vec2 across) {
    mat2 turn = ink.texels * mat2(across.x, -across.y, across.y, across.x);
    vec2 texels = turn * spot.place;
    mat2 steps = ink.bias * turn * spot.steps;
    float pace = max(length(vec2(steps[0].x, steps[1].x)), 1e-12);
    float level = log2(pace);

    float pressure = 1.0;
    if (WOBBLES) {
        vec2 wobble = ink.wobble * hand(texels, level);
        texels.x += 0.42 * wobble.x * ink.spacing * pace;
        pressure = clamp(1.0 + 0.7 * wobble.y, 0.0, 1.3);
    }

    // Each level is the one before it at twice the size. So scaling by whole octaves leaves every
    // line in place, and brings the level back into the range that the map has.
    float octaves = min(floor(level - ink.levels.x), 0.0) + max(ceil(level - ink.levels.y), 0.0);
    float scale = exp2(-octaves), size = textureSize(hatch_map, 0).x;
    vec2 uv = vec2(fract(texels.x * scale / size), 0.5);
    vec4 tones;
    if (HATCH_LOOKUP == UNFILTERED) {
        tones = textureLod(hatch_map, uv, 0.0);
    } else if (HATCH_LOOKUP == ANISOTROPIC) {
        // The sampler needs the footprint in both directions. The map is one texel high.
        vec2 to_uv = scale / vec2(size, 1.0);
        tones = textureGrad(hatch_map, uv, steps[0] * to_uv, steps[1] * to_uv);
    } else {
        tones = textureLod(hatch_map, uv, level - octaves);
    }
    return Hatch(min(tones * pressure, 1.0), level - octaves);
}

// The ink of `amount` tones, from 0 to 4. New lines come in quickly, so that they are seldom grey.
float toned(vec4 tones, float amount) {
    vec4 reached = smoothstep(0.25, 0.75, amount - vec4(0.0, 1.0, 2.0, 3.0));
    return dot(tones, reached - vec4(reached.yzw, 0.0));
}

// Hatching for a darkness from 0 to 1: first closer lines, then lines across them.
float shade(Spot spot, Hatch lines, float darkness) {
    float first = toned(lines.tones, min(1.2 + 5.5 * darkness, 3.0) * smoothstep(0.03, 0.12, darkness) + 4.0 * max(darkness - 0.6, 0.0));
    float crossing = 1.0 + 5.0 * (darkness - 0.46);
    if (crossing <= 1.25) {
        return first;
    }
    vec4 across = hatch(spot, vec2(ink.slant.y, -ink.slant.x)).tones;
    return 1.0 - (1.0 - first) * (1.0 - toned(vec4(0.0, across.yzw), crossing));
}

// A colour for each mip level, blended as the levels are.
vec3 level_color(float level) {
    const vec3 COLORS[4] = vec3[](vec3(1.0, 0.45, 0.4), vec3(1.0, 0.85, 0.3), vec3(0.4, 0.85, 0.45), vec3(0.4, 0.6, 1.0));
    level = max(level, 0.0);
    return mix(COLORS[int(level) % 4], COLORS[(int(level) + 1) % 4], smoothstep(0.4, 0.6, fract(level)));
}
