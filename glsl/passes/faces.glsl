// A texel of `RayOrigins::faces`: the face's own normal, and what kind of surface it is.
#ifndef FACES_GLSL
#define FACES_GLSL
#include "common/view.glsl"

const uint NO_SURFACE = 0;   // nothing, or another style's object
const uint ADDED_GROUND = 1; // it is no part of the scene, and only receives shadows
const uint MATTE = 2;
const uint GLOSSY = 3;       // glass, or a mirror
const uint GLOWING = 4;

vec4 pack_face(vec3 normal, uint kind) {
    return vec4(encode_direction(normal), float(kind) / 255.0);
}

uint kind_in(vec4 texel) {
    return uint(255.0 * texel.w + 0.5);
}

// Whether it is one of the style's own objects.
bool is_own(uint kind) {
    return kind >= MATTE;
}

#endif
