// Hidden-line removal.
//
// The paper offsets the faces and lets the depth test compare a wide line with them. Too little
// offset stitches, and too much shows what is behind a thin wall. Here the line's middle is
// compared with the depth buffer, continued from each side to exactly that point. That is exact
// on a plane and in a crease, so it needs next to no offset.
#include "passes/lines/pen.glsl"

layout(binding = 11) uniform sampler2D surface_depth;

// The strength of a line at `t`, which runs from `a` to `b`: places in the tile with their depth.
// `seams` is its strength where it marks neither a crease nor a step.
float visibility(vec3 a, vec3 b, float t, float seams) {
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
        ivec2 place = ivec2(column + i - 1, row);
        depths[i] = texelFetch(surface_depth, clamp(is_steep ? place : place.yx, ivec2(0), ivec2(view.size) - 1), 0).r;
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

    vec2 bends = abs(depths.xy - 2.0 * depths.yz + depths.zw) / unit;
    // A ridge narrower than a sample is often missed, but its edge still stands out from the surface.
    float relief = bends.x + bends.y + 3.0 * max(point.z - slack - surface, 0.0) / unit + float(is_at_border);
    return is_visible ? mix(seams, 1.0, smoothstep(0.2, 0.6, relief)) : pen.hidden;
}
