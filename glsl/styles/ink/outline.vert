// A quad around each outline.
#include "styles/ink/outline.glsl"
#include "passes/lines/line_quad.glsl"

void main() {
    emit_quad(outline_of(edge_number(), quad_corner().x));
}
