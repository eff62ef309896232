// §5: a billboard for each stroke.
#include "styles/city/stroke.glsl"
#include "passes/lines/billboard.glsl"

void main() {
    emit_billboard(city_stroke(edge_number(), quad_corner().x));
}
