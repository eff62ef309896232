// Plots one small line in each invocation, row by row. This goes beyond the papers.
// Define `Line small_line(uint edge)` first.
#include "passes/lines/visibility.glsl"
#define ACCESS readonly
#include "passes/lines/chosen.glsl"

layout(local_size_x = GROUP) in;

// Alpha is the top byte, so the largest word is the strongest line.
layout(binding = 17, r32ui) uniform uimage2D coverage;

// A flat line is plotted with x and y swapped, so that every row has only a few samples.
void plot_row(Line line, bool is_steep, float y, vec2 x_range, vec4 ink) {
    float x = max(ceil(x_range.x - 0.5), 0.0) + 0.5;
    do {
        uint word = packUnorm4x8(ink * covered(line, vec2(x, y)));
        if (word != 0 && x < x_range.y) {
            imageAtomicMax(coverage, ivec2(is_steep ? vec2(x, y) : vec2(y, x)), word);
        }
    } while (ink.a > 0.0 && ++x < x_range.y);
}

void plot(Line line) {
    bool is_steep = abs(line.b.y - line.a.y) > abs(line.b.x - line.a.x);
    line.ends = is_steep ? line.ends : line.ends.yxwz;
    vec2 size = is_steep ? view.size : view.size.yx;
    vec2 edge = is_steep ? vec2(line.a.y, line.b.y) : vec2(line.a.x, line.b.x);
    vec2 span = line.ends.zw - line.ends.xy;
    float slope = abs(span.y) > 1e-3 ? clamp(span.x / span.y, -2.0, 2.0) : 0.0;
    float radius = radius_of(line), reach = radius * sqrt(1.0 + slope * slope);

    float y = max(ceil(min(line.ends.y, line.ends.w) - radius - 0.5), 0.0) + 0.5;
    float last_y = min(max(line.ends.y, line.ends.w) + radius, size.y);
    do {
        float t = (y - edge.x) / (edge.x != edge.y ? edge.y - edge.x : 1.0);
        t = clamp(t, line.inset, 1.0 - line.inset);
        vec4 ink = y < last_y ? line.coverage * visibility(line.a, line.b, t, line.seams) : vec4(0.0);
        float middle = line.ends.x + slope * (y - line.ends.y);
        plot_row(line, is_steep, y, vec2(middle - reach, min(middle + reach, size.x)), ink);
    } while (++y < last_y);
}

void main() {
    uint place = gl_GlobalInvocationID.x;
    if (place < counts.small) {
        plot(small_line(chosen[chosen.length() - 1 - place]));
    }
}
