// Hidden-line removal.
//
// The paper offsets the faces and lets the depth test compare a wide line with them. Too little
// offset stitches, and too much shows what is behind a thin wall. Here the line's middle is
// compared with the depth buffer, continued from each side to exactly that point. That is exact
// on a plane and in a crease, so it needs next to no offset.
#include "passes/lines/pen.glsl"

layout(binding = 11) uniform sampler2D surface_depth;

layout(constant_id = 8) const bool HAS_SEAMS = false;

// In points. `REACH` in `src/passes/lines.rs` is the same.
const float FARTHEST_ROW = 12.0;

// `place` has x and y swapped for a flat line.
float depth_of(vec2 place, bool is_steep) {
    return texelFetch(surface_depth, clamp(ivec2(is_steep ? place : place.yx), ivec2(0), ivec2(view.size) - 1), 0).r;
}

// How much the depth bends across the line. Each row meets a crease beside the line differently,
// which would make dashes. So this reads the row nearest to `point` where the line runs through a
// sample, as all such rows see the same. Where that is too far away or hidden, it is `otherwise`.
float bend_on_line(vec3 a, vec3 b, vec3 point, bool is_steep, float otherwise) {
    vec3 pace = (b - a) / (a.y != b.y ? b.y - a.y : 1.0);
    float slope = abs(pace.x) > 1e-6 ? pace.x : 1e-6, rows = (floor(point.x) + 0.5 - point.x) / slope;
    // Past an end of the line, the row on the other side serves.
    float middle = 0.5 * (a.y + b.y), inside = 0.5 * abs(b.y - a.y) - 1.0;
    rows -= abs(point.y + rows - middle) > inside ? sign(rows) / abs(slope) : 0.0;
    vec3 there = point + round(rows) * pace;
    vec2 place = floor(there.xy), side = vec2(1.0, 0.0);
    vec3 depths = vec3(depth_of(place - side, is_steep), depth_of(place, is_steep), depth_of(place + side, is_steep));
    bool is_near = abs(rows) < FARTHEST_ROW * view.point && abs(there.y - middle) <= inside;
    bool is_hidden = min(depths.x, min(depths.y, depths.z)) > there.z + 0.3 * depth_per_footprint(there.z);
    bool is_in_tile = place == clamp(place, vec2(1.0), (is_steep ? view.size : view.size.yx) - 2.0);
    return is_near && is_in_tile && !is_hidden ? abs(depths.x - 2.0 * depths.y + depths.z) : otherwise;
}

struct Sighting {
    float strength;
    float behind; // how far the line lies behind the surface, in widths of a sample
};

// Looks at a line at `t`, which runs from `a` to `b`: places in the tile with their depth.
// `seams` is its strength where it marks neither a crease nor a step.
Sighting sight(vec3 a, vec3 b, float t, float seams) {
    // Go along the row of samples that the line crosses, or the column if the line is flat.
    bool is_steep = abs(b.y - a.y) > abs(b.x - a.x);
    a.xy = is_steep ? a.xy : a.yx;
    b.xy = is_steep ? b.xy : b.yx;
    float first = ceil(min(a.y, b.y) - 0.5), last = floor(max(a.y, b.y) - 0.5);
    float row = min(max(clamp(floor(mix(a.y, b.y, t)), 0.0, (is_steep ? view.size.y : view.size.x) - 1.0), first), last);
    vec3 point = mix(a, b, first <= last && a.y != b.y ? (row + 0.5 - a.y) / (b.y - a.y) : 0.5);

    float column = floor(point.x - 0.5), within = point.x - 0.5 - column;
    vec4 depths;
    for (int i = 0; i < 4; i++) {
        depths[i] = depth_of(vec2(column + i - 1, row), is_steep);
    }
    // A slope across a jump in depth belongs to no surface, so it is limited.
    float unit = depth_per_footprint(point.z);
    vec2 slopes = max(vec2(depths[1] - depths[0], depths[2] - depths[3]), -6.0 * unit);
    float surface = min(mix(depths[1], depths[2], within), min(depths[1] + slopes.x * within, depths[2] + slopes.y * (1.0 - within)));

    // Rounded vertices shift a face a little, and a line between two rows is not met exactly.
    float along = abs(b.z - a.z) / max(abs(b.y - a.y), 1.0);
    float slack = (first <= last ? 0.04 : 1.5) * unit + 2.0 * view.snap * (min(min(abs(slopes.x), abs(slopes.y)), 6.0 * unit) + along);
    // At the picture's border, a side has no samples to be continued from.
    bool is_at_border = column < 1.0 || column + 3.0 > (is_steep ? view.size.x : view.size.y);
    slack += is_at_border ? 6.0 * unit : 0.0;
    bool is_visible = point.z + slack + 4e-7 * (view.is_ortho ? 1.0 : point.z) >= surface;

    vec2 bends = abs(depths.xy - 2.0 * depths.yz + depths.zw);
    float crease = (HAS_SEAMS ? bend_on_line(a, b, point, is_steep, bends.x + bends.y) : 0.0) / unit;
    // A ridge narrower than a sample is often missed, but its edge still stands out from the surface.
    float relief = crease + 3.0 * max(point.z - slack - surface, 0.0) / unit + float(is_at_border);
    float strength = HAS_SEAMS ? mix(seams, 1.0, smoothstep(0.2, 0.6, relief)) : 1.0;
    return Sighting(is_visible ? strength : pen.hidden, (surface - point.z - slack) / unit);
}

float visibility(vec3 a, vec3 b, float t, float seams) {
    return sight(a, b, t, seams).strength;
}

// Samples catch a groove narrower than themselves in some rows and miss it in others, so its line
// breaks into dashes. They repeat each time that the line moves one sample sideways. This is the
// mean of several rows over that period, leaving out those where something stands well in front.
float steady_visibility(vec3 a, vec3 b, float t, float inset, float seams) {
    const int TAPS = 7;
    const float DEEPEST_GROOVE = 8.0;
    vec2 span = abs(b.xy - a.xy);
    float rows = max(max(span.x, span.y), 1e-3), slope = min(span.x, span.y) / rows;
    float period = min(1.0 / max(min(slope, 1.0 - slope), 1e-3), pen.overshoot);
    float stride = max(period / TAPS, 1.0) / rows;
    vec2 sum = vec2(0.0);
    for (int tap = -TAPS / 2; tap <= TAPS / 2; tap++) {
        Sighting there = sight(a, b, clamp(t + tap * stride, inset, 1.0 - inset), seams);
        if (tap == 0 && there.behind > DEEPEST_GROOVE) {
            return there.strength;
        }
        sum += vec2(there.strength, 1.0) * float(there.behind <= DEEPEST_GROOVE);
    }
    return sum.x / sum.y;
}
