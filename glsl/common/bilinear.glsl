// A bilinear sample that is the same in every tile. Samplers round their weights to a few bits, and
// which way depends on the image's size, unless the place lies safely between two roundings.
#ifndef BILINEAR_GLSL
#define BILINEAR_GLSL

const float STEPS_PER_TEXEL = 32.0;

// Both in texels. `place` is a whole number of steps.
vec4 bilinear(sampler2D image, vec2 place, vec2 offset) {
    vec2 steps = round(STEPS_PER_TEXEL * offset) / STEPS_PER_TEXEL;
    float off_the_tie = 1.0 / (STEPS_PER_TEXEL * STEPS_PER_TEXEL);
    return textureLod(image, (place + steps + off_the_tie) / textureSize(image, 0), 0.0);
}

#endif
