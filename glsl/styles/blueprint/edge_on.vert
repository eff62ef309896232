// The outlines of edge-on faces. This goes beyond the paper.
#include "common/view.glsl"
#include "common/vertex.glsl"

void main() {
    gl_Position = clip_position(vertex_position);
    // An edge map marks the sample above and to the left of an edge, so these lines must too.
    gl_Position.xy -= 1.0 / view.size;
}
