// §3.2.1: hatch maps.
#ifndef HATCH_GLSL
#define HATCH_GLSL
#include "styles/ink/ink.glsl"
#include "styles/ink/lookups.glsl"
#include "styles/ink/wobble.glsl"

layout(constant_id = 6) const bool ADAPTS_SCALE = true;

layout(binding = 5) uniform sampler2D hatch_map;

struct Hatch {
    vec4 tones; // the ink of each tone's lines, from the sparsest; z has the map's own spacing
    float level;
};

// §3.2.1 suggests varying the scale with distance. Each level is the one before it at twice the size,
// so whole octaves leave every line in place. These bring `level` into the range that the map has.
float octaves_out_of_range(float level) {
    return ADAPTS_SCALE ? min(floor(level - ink.levels.x), 0.0) + max(ceil(level - ink.levels.y), 0.0) : 0.0;
}

// Reads the map `texel` texels along it. `steps` and `level` have the LOD bias in them.
vec4 sample_hatch_map(float texel, mat2 steps, float level) {
    float size = textureSize(hatch_map, 0).x;
    if (HATCH_LOOKUP == HARDWARE) {
        return texture(hatch_map, vec2(texel / size, 0.5), log2(ink.bias));
    }
    vec2 uv = vec2(fract(texel / size), 0.5);
    if (HATCH_LOOKUP == ANISOTROPIC) {
        // The sampler needs the footprint in both directions. The map is one texel high.
        return textureGrad(hatch_map, uv, steps[0] / vec2(size, 1.0), steps[1] / vec2(size, 1.0));
    }
    return textureLod(hatch_map, uv, HATCH_LOOKUP == UNFILTERED ? 0.0 : level);
}

// Lines at right angles to `across`.
Hatch hatch(Spot spot, vec2 across) {
    mat2 turn = ink.texels * mat2(across.x, -across.y, across.y, across.x);
    vec2 texels = turn * spot.place;
    mat2 steps = ink.bias * turn * spot.steps;
    float texels_per_pixel = max(length(vec2(steps[0].x, steps[1].x)), 1e-12), level = log2(texels_per_pixel);
    Wobble wobble = wobble_at(texels, level);
    float octaves = octaves_out_of_range(level), scale = exp2(-octaves);
    float texel = (texels.x + wobble.shift * texels_per_pixel) * scale;
    vec4 tones = sample_hatch_map(texel, steps * scale, level - octaves);
    return Hatch(min(tones * wobble.pressure, 1.0), level - octaves);
}

#endif
