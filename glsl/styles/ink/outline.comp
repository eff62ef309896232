// The small outlines.
#include "styles/ink/outline.glsl"

Line small_line(uint edge) {
    return outline_of(edge, 0.5);
}

#include "passes/lines/small.glsl"
