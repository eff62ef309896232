// `ink.follow_form`: on a curved surface, the hatch lines are its sections with parallel planes. They bend
// with the form and have no seam, and each mip level still has every second one of them. This goes beyond
// the paper.
#include "styles/ink/ink.glsl"

layout(constant_id = 26) const bool FOLLOWS_FORM = true;

// `hatch` turns a spot by `ink.slant`, so the planes' normals are turned the other way first.
mat2x3 section_axes() {
    mat2 turn = mat2(ink.slant.x, ink.slant.y, ink.slant.y, -ink.slant.x);
    return mat2x3(ink.sections[0], ink.sections[1]) * turn;
}
