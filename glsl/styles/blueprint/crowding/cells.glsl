// The grid that the density of hidden lines is measured on.
#include "common/view.glsl"

// A cell's side, in samples.
layout(constant_id = 1) const int CELL = 8;

// How far into a cell the tile starts.
vec2 cell_offset() {
    return vec2(ivec2(view.origin) % CELL);
}
