// Every part of the scene, by its number.
#ifndef PART_TABLE_GLSL
#define PART_TABLE_GLSL
#include "common/parts.glsl"

layout(scalar, binding = 1) readonly buffer Parts {
    Part parts[];
};

#endif
