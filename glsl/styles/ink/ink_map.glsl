// §3.2.2: ink maps.
#include "styles/ink/crisp_levels.glsl"
#include "styles/ink/ink.glsl"
#include "styles/ink/lookups.glsl"

layout(binding = 6) uniform sampler2D ink_map;

// Anisotropic filtering for a device whose own does not blend levels: three trilinear samples, spread
// over `span`. This goes beyond the paper.
float three_taps(vec2 uv, vec2 span, float level) {
    vec2 stride = span / 3.0;
    return (textureLod(ink_map, uv - stride, level).r + textureLod(ink_map, uv, level).r
            + textureLod(ink_map, uv + stride, level).r) / 3.0;
}

// Returns the ink and the level.
vec2 sample_ink_map(Spot spot) {
    vec2 to_uv = vec2(1.0, -1.0) / ink.tile, uv = spot.place * to_uv;
    if (MAP_LOOKUP == UNFILTERED) {
        return vec2(textureLod(ink_map, uv, 0.0).r, 0.0);
    }
    vec2 dx = ink.map_bias * spot.steps[0] * to_uv, dy = ink.map_bias * spot.steps[1] * to_uv;
    vec2 size = textureSize(ink_map, 0);
    float along_x = length(dx * size), along_y = length(dy * size);
    float longer = max(max(along_x, along_y), 1e-12);
    if (MAP_LOOKUP == HARDWARE) {
        return vec2(texture(ink_map, uv, log2(ink.map_bias)).r, log2(longer));
    }
    // The footprint's short side is its area over its long side.
    float shorter = max(abs(determinant(mat2(dx * size, dy * size))) / longer, longer / ink.anisotropy);
    float level = log2(MAP_LOOKUP == ISOTROPIC ? longer : shorter);
    float read = crisp_level(level, uv * size);
    if (MAP_LOOKUP == TAPS) {
        vec2 span = (along_x > along_y ? dx : dy) / ink.map_bias * (1.0 - shorter / longer);
        return vec2(three_taps(uv, span, read), level);
    }
    return vec2(textureGrad(ink_map, uv, dx * exp2(read - level), dy * exp2(read - level)).r, level);
}
