// Writes the normal, and a mark that tells neighbouring objects apart. 0 is no object.
#include "common/material.glsl"

layout(constant_id = 0) const bool HAS_HOLES = false;

layout(location = 0) out vec4 mark;

void main() {
    if (HAS_HOLES && base_color(0.0).a < surface_emission.a) {
        discard;
    }
    mark = vec4(0.5 + 0.5 * facing_normal(), float(surface_part.z % 255u + 1u) / 255.0);
}
