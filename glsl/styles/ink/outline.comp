// Plots the outlines that are only a few samples long, which would waste most of a quad. This goes beyond
// the paper.
#include "styles/ink/outline.glsl"

Line small_line(uint edge) {
    return outline_of(edge, 0.5);
}

#include "passes/lines/small.glsl"
