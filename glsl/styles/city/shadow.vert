// Flattens every triangle onto the ground, which gives any shape its true shadow. This goes beyond the paper.
#include "common/vertex.glsl"
#include "styles/city/cast_shadow.glsl"

void main() {
    emit_shadow(city_parts[vertex_part], vertex_position, true);
}
