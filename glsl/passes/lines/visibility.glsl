// Hidden-line removal in the shader. This goes beyond the papers.
//
// They offset the faces and let the depth test compare a wide line with them. Too little offset
// stitches, and too much shows what is behind a thin wall. Here the line's middle is compared with
// the depth buffer, continued from each side to exactly that point. That is exact on a plane and in
// a crease, so it needs next to no offset.
//
// The code follows the row of samples that a steep line crosses. For a flat line, x and y are swapped.
// Depths are compared in units of `depth_per_footprint`: the change over one sample's width.
#ifndef VISIBILITY_GLSL
#define VISIBILITY_GLSL
#include "passes/lines/pen.glsl"

layout(binding = 11) uniform sampler2D surface_depth;

layout(constant_id = 8) const bool HAS_SEAMS = false;

// How far along a line its seams are looked for, in points.
const float FARTHEST_ROW = 12.0;
// A slope across a jump in depth belongs to no surface, so slopes are limited to this.
const float STEEPEST_SLOPE = 6.0;
// How far behind the surface a line still shows, if it crosses a row and if it lies between two.
const float SLACK_ON_ROW = 0.04, SLACK_BETWEEN_ROWS = 1.5;
// The relative rounding of a depth.
const float DEPTH_ROUNDING = 4e-7;
// The bend in depth from a seam to a crease, and how much standing out from the surface adds to it.
const vec2 CREASE_RANGE = vec2(0.2, 0.6);
const float RIDGE_WEIGHT = 3.0;
// A surface this far in front of a line hides the crease that the line marks.
const float CREASE_HIDDEN = 0.3;
// A line longer than this many samples is drawn unexamined, so that no invocation keeps the others waiting.
const float LONGEST_WALK = 256.0;

float depth_of(vec2 place, bool is_steep) {
    return texelFetch(surface_depth, within_tile(ivec2(is_steep ? place : place.yx)), 0).r;
}

// How much the depth bends across the line. Each row meets a crease beside the line differently,
// which would make dashes. So this reads the row nearest to `point` where the line runs through a
// sample, as all such rows see the same. Where that is too far away or hidden, it is `otherwise`.
float bend_on_line(vec3 a, vec3 b, vec3 point, bool is_steep, float otherwise) {
    vec3 per_row = (b - a) / (a.y != b.y ? b.y - a.y : 1.0);
    float slope = abs(per_row.x) > 1e-6 ? per_row.x : 1e-6, rows = (floor(point.x) + 0.5 - point.x) / slope;
    // Past an end of the line, the row on the other side serves.
    float middle = 0.5 * (a.y + b.y), inside = 0.5 * abs(b.y - a.y) - 1.0;
    rows -= abs(point.y + rows - middle) > inside ? sign(rows) / abs(slope) : 0.0;
    vec3 there = point + round(rows) * per_row;
    vec2 place = floor(there.xy), side = vec2(1.0, 0.0);
    vec3 depths = vec3(depth_of(place - side, is_steep), depth_of(place, is_steep),
                       depth_of(place + side, is_steep));
    bool is_near = abs(rows) < FARTHEST_ROW * view.point && abs(there.y - middle) <= inside;
    bool is_hidden = smallest(depths) > there.z + CREASE_HIDDEN * depth_per_footprint(there.z);
    bool is_in_tile = place == clamp(place, vec2(1.0), (is_steep ? view.size : view.size.yx) - 2.0);
    return is_near && is_in_tile && !is_hidden ? abs(depths.x - 2.0 * depths.y + depths.z) : otherwise;
}

// The surface's depth at `within` between the second and the third of four samples in a row.
float continued_depth(vec4 depths, vec2 slopes, float within) {
    float from_the_sides = min(depths[1] + slopes.x * within, depths[2] + slopes.y * (1.0 - within));
    return min(mix(depths[1], depths[2], within), from_the_sides);
}

struct DepthTest {
    float strength;
    float behind; // how far the line lies behind the surface
};

// Tests a line at `t`, which runs from `a` to `b`: places in the tile with their depth.
// `seams` is its strength where it marks neither a crease nor a step.
DepthTest test_line(vec3 a, vec3 b, float t, float seams) {
    bool is_steep = abs(b.y - a.y) > abs(b.x - a.x);
    a.xy = is_steep ? a.xy : a.yx;
    b.xy = is_steep ? b.xy : b.yx;
    vec2 size = is_steep ? view.size : view.size.yx;
    float first = ceil(min(a.y, b.y) - 0.5), last = floor(max(a.y, b.y) - 0.5);
    float row = min(max(clamp(floor(mix(a.y, b.y, t)), 0.0, size.y - 1.0), first), last);
    vec3 point = mix(a, b, first <= last && a.y != b.y ? (row + 0.5 - a.y) / (b.y - a.y) : 0.5);

    float column = floor(point.x - 0.5);
    vec4 depths;
    for (int i = 0; i < 4; i++) {
        depths[i] = depth_of(vec2(column + i - 1, row), is_steep);
    }
    float unit = depth_per_footprint(point.z), steepest = STEEPEST_SLOPE * unit;
    vec2 slopes = max(vec2(depths[1] - depths[0], depths[2] - depths[3]), -steepest);
    float surface = continued_depth(depths, slopes, point.x - 0.5 - column);

    // Rounded vertices shift a face a little, and a line between two rows is not met exactly.
    float along = abs(b.z - a.z) / max(abs(b.y - a.y), 1.0);
    float slack = (first <= last ? SLACK_ON_ROW : SLACK_BETWEEN_ROWS) * unit
                + 2.0 * view.snap * (min(min(abs(slopes.x), abs(slopes.y)), steepest) + along);
    // At the picture's border, a side has no samples to be continued from.
    bool is_at_border = column < 1.0 || column + 3.0 > size.x;
    slack += is_at_border ? steepest : 0.0;
    bool is_visible = point.z + slack + DEPTH_ROUNDING * (view.is_ortho ? 1.0 : point.z) >= surface;

    float strength = 1.0;
    if (HAS_SEAMS) {
        vec2 bends = abs(depths.xy - 2.0 * depths.yz + depths.zw);
        float crease = bend_on_line(a, b, point, is_steep, bends.x + bends.y) / unit;
        // A ridge narrower than a sample is often missed, but its edge still stands out from the surface.
        float relief =
            crease + RIDGE_WEIGHT * max(point.z - slack - surface, 0.0) / unit + float(is_at_border);
        strength = mix(seams, 1.0, smoothstep(CREASE_RANGE.x, CREASE_RANGE.y, relief));
    }
    return DepthTest(is_visible ? strength : pen.hidden, (surface - point.z - slack) / unit);
}

float visibility(vec3 a, vec3 b, float t, float seams) {
    return test_line(a, b, t, seams).strength;
}

// Most edges of a model are hidden throughout. One test in each row finds that out, where drawing
// the line would test every sample. It is false unless the line `is_wanted`.
bool shows_anywhere(vec3 a, vec3 b, bool is_wanted) {
    vec2 span = abs(b.xy - a.xy);
    float steps = ceil(max(span.x, span.y) + 1e-3), step = 0.0;
    bool is_seen = steps > LONGEST_WALK;
    do {
        is_seen = is_seen || visibility(a, b, step / steps, 1.0) > 0.0;
    } while (is_wanted && !is_seen && ++step <= steps);
    return is_wanted && is_seen;
}

// Samples catch a groove narrower than themselves in some rows and miss it in others, so its line
// breaks into dashes. They repeat each time that the line moves one sample sideways. This is the
// mean of several rows over that period, leaving out those where something stands well in front.
float mean_visibility(vec3 a, vec3 b, float t, float inset, float seams) {
    const int TAPS = 7;
    const float DEEPEST_GROOVE = 8.0;
    vec2 span = abs(b.xy - a.xy);
    float rows = max(max(span.x, span.y), 1e-3), slope = min(span.x, span.y) / rows;
    float period = min(1.0 / max(min(slope, 1.0 - slope), 1e-3), pen.overshoot);
    float stride = max(period / TAPS, 1.0) / rows;
    vec2 sum = vec2(0.0);
    for (int tap = -TAPS / 2; tap <= TAPS / 2; tap++) {
        DepthTest there = test_line(a, b, clamp(t + tap * stride, inset, 1.0 - inset), seams);
        if (tap == 0 && there.behind > DEEPEST_GROOVE) {
            return there.strength;
        }
        sum += vec2(there.strength, 1.0) * float(there.behind <= DEEPEST_GROOVE);
    }
    return sum.x / sum.y;
}

#endif
