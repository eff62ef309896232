// `watercolor.frames`: a window's frame is narrow and lies nearly flush, so its contours would be thinned
// and taken for seams. On a pale wall they are all that shows it.
#include "common/part_table.glsl"
#include "passes/lines/edge.glsl"

layout(constant_id = 30) const bool HAS_FIRM_FRAMES = true;

// A frame is drawn as if it were this many times as wide.
const float FRAME_EMPHASIS = 5.0;

bool is_frame(Edge edge) {
    uint flags = parts[edge.parts.x].flags | parts[edge.parts.y].flags;
    return HAS_FIRM_FRAMES && !is_on_curve(edge) && (flags & (PART_OPENING | PART_GLASS)) != 0;
}

Edge with_firm_frames(Edge edge) {
    edge.detail = is_frame(edge) ? FRAME_EMPHASIS * min(edge.detail, 1e12) : edge.detail;
    return edge;
}
