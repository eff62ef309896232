// Plots one small line in each invocation, row by row. Define `Line small_line(uint edge)` first.
#include "passes/lines/visibility.glsl"
#define ACCESS readonly
#include "passes/lines/chosen.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

// Alpha is the top byte, so the largest word is the strongest line.
layout(binding = 17, r32ui) uniform uimage2D coverage;

void main() {
    uint place = GROUP * gl_WorkGroupID.x + gl_LocalInvocationIndex;
    if (place >= counts.small) {
        return;
    }
    Line line = small_line(chosen[chosen.length() - 1 - place]);

    // A flat line is plotted with x and y swapped, so that every row has only a few samples.
    bool is_steep = abs(line.b.y - line.a.y) > abs(line.b.x - line.a.x);
    line.ends = is_steep ? line.ends : line.ends.yxwz;
    vec2 size = is_steep ? view.size : view.size.yx, edge = is_steep ? vec2(line.a.y, line.b.y) : vec2(line.a.x, line.b.x);
    float radius = 0.5 * max(line.width, 1.0) + 0.5;
    vec2 span = line.ends.zw - line.ends.xy;
    float slope = abs(span.y) > 1e-3 ? clamp(span.x / span.y, -2.0, 2.0) : 0.0, reach = radius * sqrt(1.0 + slope * slope);

    float y = max(ceil(min(line.ends.y, line.ends.w) - radius - 0.5), 0.0) + 0.5;
    float last_y = min(max(line.ends.y, line.ends.w) + radius, size.y);
    do {
        float t = clamp((y - edge.x) / (edge.x != edge.y ? edge.y - edge.x : 1.0), line.inset, 1.0 - line.inset);
        vec4 ink = y < last_y ? line.coverage * visibility(line.a, line.b, t, line.seams) : vec4(0.0);
        float middle = line.ends.x + slope * (y - line.ends.y);
        float x = max(ceil(middle - reach - 0.5), 0.0) + 0.5, last_x = min(middle + reach, size.x);
        do {
            uint word = packUnorm4x8(ink * covered(line, vec2(x, y)));
            if (word != 0 && x < last_x) {
                imageAtomicMax(coverage, ivec2(is_steep ? vec2(x, y) : vec2(y, x)), word);
            }
        } while (ink.a > 0.0 && ++x < last_x);
    } while (++y < last_y);
}
