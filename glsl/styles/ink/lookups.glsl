// How a hatch or ink map is read.
#ifndef LOOKUPS_GLSL
#define LOOKUPS_GLSL

const uint UNFILTERED = 0;  // the finest level alone, as in the paper's figure 4
const uint HARDWARE = 1;    // the sampler finds the footprint and the level itself
const uint ISOTROPIC = 2;   // the shader gives the footprint, which then holds where the mapping jumps
const uint ANISOTROPIC = 3; // the same, with an anisotropic sampler
const uint TAPS = 4;        // anisotropic, by several trilinear samples in the shader

layout(constant_id = 0) const uint HATCH_LOOKUP = ISOTROPIC;
layout(constant_id = 1) const uint MAP_LOOKUP = ISOTROPIC;

// A place on a surface in scene units, and how it changes to the next sample across and down.
struct Spot {
    vec2 place;
    mat2 steps;
};

// `steps` are the derivatives of `position`. They hold where the axes change within a pixel quad.
Spot spot_on(vec3 position, mat2x3 steps, mat2x3 axes) {
    return Spot(position * axes, transpose(axes) * steps);
}

#endif
