// Lines and noise that lie on surfaces, and still have one size on the page. Like a hatch map's
// levels, they come in octaves, and fade from one to the next as the surface recedes.
#ifndef PATTERNS_GLSL
#define PATTERNS_GLSL
#include "common/view.glsl"
#include "common/noise.glsl"

// The cosine to the view below which a surface counts as no steeper.
const float GRAZING = 0.02;
// The part of an octave over which every second line fades out.
const vec2 LINE_FADE = vec2(0.15, 0.85);

// The change of dot(position, across) from one sample to the next, on a plane with this normal.
float change_per_sample(vec3 across, vec3 position, vec3 normal) {
    vec3 ray = towards_eye(position);
    float facing = dot(ray, normal);
    facing = facing < 0.0 ? min(facing, -GRAZING) : max(facing, GRAZING);
    vec3 gradient = across - normal * dot(across, ray) / facing;
    return footprint_at(distance_along_view(position)) * max(length(to_view_space(gradient).xy), 1e-4);
}

// Lines where `u` is a multiple of some step. `change` is u's change over a sample; the rest are in
// samples. Returns the ink, and a number from 0 to 1 that stays with the nearest line.
vec2 ruled(float u, float change, float spacing, float width) {
    float octave = log2(max(spacing * change / view.scene_size, 1e-12));
    float step = view.scene_size * exp2(floor(octave));
    float line = round(u / step);
    float kept = (int(line) & 1) == 0 ? 1.0 : 1.0 - smoothstep(LINE_FADE.x, LINE_FADE.y, fract(octave));
    float ink = line_coverage(abs(u - line * step) / change, width);
    return vec2(ink * kept, random4(floatBitsToUint(line * exp2(floor(octave)) + 0.0)).x);
}

// The same for lines at right angles to `across` on a plane, with `spacing` and `width` in points.
vec2 ruled_on(vec3 position, vec3 normal, vec3 across, float spacing, float width) {
    float change = change_per_sample(across, position, normal);
    return ruled(dot(position, across), change, spacing * view.point, width * view.point);
}

// Four fields from -0.5 to 0.5, whose features are about `size` samples wide.
vec4 scene_noise(vec3 position, float size) {
    float octave = log2(size * footprint_at(distance_along_view(position)) / view.scene_size);
    // Turned, so that the lattice lines up with no wall.
    const mat3 TURN = mat3(0.80, 0.36, -0.48, -0.60, 0.48, -0.64, 0.0, 0.80, 0.60);
    vec3 place = TURN * position / (view.scene_size * exp2(floor(octave)));
    vec2 weights = normalize(vec2(1.0 - fract(octave), fract(octave)));
    return weights.x * (noise4(place) - 0.5) + weights.y * (noise4(0.5 * place) - 0.5);
}

// The place of this sample on the page, in points.
vec2 on_page(vec2 place) {
    return (place + view.origin) / view.point;
}

#endif
