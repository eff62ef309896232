#include "common/view.glsl"

// A surface's normal, and a number that tells neighbouring objects apart. 0 is no object.
vec4 surface_mark(vec3 normal, uint object) {
    return vec4(encode_direction(normal), float(object % 255u + 1u) / 255.0);
}
