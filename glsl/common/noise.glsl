// Hashes and smooth noise. They work on integers, so every device gives the same values.
#ifndef NOISE_GLSL
#define NOISE_GLSL

uint hash(uint x) {
    x = (x ^ (x >> 16)) * 0x7feb352du;
    x = (x ^ (x >> 15)) * 0x846ca68bu;
    return x ^ (x >> 16);
}

// Four numbers from 0 to 1.
vec4 random4(uint seed) {
    return unpackUnorm4x8(hash(seed));
}

vec4 lattice(ivec2 cell) {
    return random4(uint(cell.x) * 0x9e3779b1u + uint(cell.y) * 0x85ebca77u);
}

vec4 interpolate(ivec2 cell, vec2 within) {
    return mix(mix(lattice(cell), lattice(cell + ivec2(1, 0)), within.x),
               mix(lattice(cell + ivec2(0, 1)), lattice(cell + ivec2(1, 1)), within.x), within.y);
}

// Four unrelated smooth fields from 0 to 1, with features one unit apart.
vec4 noise4(vec2 place) {
    return interpolate(ivec2(floor(place)), smoothstep(0.0, 1.0, fract(place)));
}

vec4 noise4(vec3 place) {
    const vec2 NEXT_SLICE = vec2(37.0, 59.0);
    ivec2 cell = ivec2(floor(place.xy) + floor(place.z) * NEXT_SLICE), above = cell + ivec2(NEXT_SLICE);
    vec3 within = smoothstep(0.0, 1.0, fract(place));
    return mix(interpolate(cell, within.xy), interpolate(above, within.xy), within.z);
}

#endif
