// A bilinear sample that is the same in every tile. Samplers round their weights to a few bits, and
// which way depends on the image's size, unless the place lies safely between two roundings.
#ifndef BILINEAR_GLSL
#define BILINEAR_GLSL

// Both in texels. `place` is a multiple of 1/32.
vec4 bilinear(sampler2D image, vec2 place, vec2 offset) {
    return textureLod(image, (place + round(32.0 * offset) / 32.0 + 1.0 / 1024.0) / textureSize(image, 0), 0.0);
}

#endif
