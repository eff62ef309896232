// The depth pre-pass also writes what the line pass needs to know of each surface.
#include "common/material.glsl"
#include "passes/normals.glsl"

layout(constant_id = 0) const bool HAS_CUTOUTS = false;

layout(location = 0) out vec4 normal_and_object;

void main() {
    if (HAS_CUTOUTS && is_cut_out(base_color(0.0))) {
        discard;
    }
    normal_and_object = pack_normal(facing_normal(), surface_object());
}
