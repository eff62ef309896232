// A texel of `Surfaces::normals`: the shading normal, and a number that tells neighbouring objects apart.
#ifndef NORMALS_GLSL
#define NORMALS_GLSL
#include "common/view.glsl"

const uint NO_OBJECT = 0;

vec4 pack_normal(vec3 normal, uint object) {
    return vec4(encode_direction(normal), float(object % 255u + 1u) / 255.0);
}

uint object_in(vec4 texel) {
    return uint(255.0 * texel.w + 0.5);
}

#endif
