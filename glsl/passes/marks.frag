// Writes what the line pass needs to know of each surface.
#include "common/material.glsl"
#include "passes/lines/mark.glsl"

layout(constant_id = 0) const bool HAS_HOLES = false;

layout(location = 0) out vec4 mark;

void main() {
    if (HAS_HOLES && base_color(0.0).a < surface_emission.a) {
        discard;
    }
    mark = surface_mark(facing_normal(), surface_part.z);
}
