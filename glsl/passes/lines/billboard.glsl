// Döllner and Walther, §5, "Billboards": a stroke is a quad that turns about its edge to face the
// viewer. On screen, that is a quad along the projected edge, which is where it is built.
// This is for vertex shaders, and `stroke.frag` follows them.
#include "passes/lines/quad.glsl"
#define VARYING out
#include "passes/lines/stroke_varyings.glsl"

// For the depth test, a billboard is "fastened near" its edge: this many of its widths nearer to the eye.
const float BILLBOARD_LIFT = 3.0;

// The depth of a billboard's corner: that of the edge beside it, or of its continuation.
float billboard_depth(Stroke stroke, vec2 place) {
    vec2 edge = stroke.b.xy - stroke.a.xy;
    float t = dot(place - stroke.a.xy, edge) / max(dot(edge, edge), 1e-6);
    float depth = mix(stroke.a.z, stroke.b.z, clamp(t, -MOST_OVERSHOOT, 1.0 + MOST_OVERSHOOT));
    return depth + BILLBOARD_LIFT * max(stroke.width, 1.0) * depth_per_footprint(depth);
}

void emit_billboard(Stroke stroke) {
    edge_start = stroke.a;
    edge_end = stroke.b;
    stroke_ends = stroke.ends;
    stroke_look = vec4(stroke.width, stroke.has_ends, stroke.repeats, stroke.phase);
    stroke_kept = stroke.kept;
    stroke_seams = stroke.seams;

    vec2 along = (stroke.b.xy - stroke.a.xy) / max(distance(stroke.a.xy, stroke.b.xy), 1e-3);
    // The texture is twice as wide as the stroke, and half a sample more smooths its sides.
    vec2 across = (max(stroke.width, 1.0) + 0.5) * vec2(-along.y, along.x);
    vec2 corner = quad_corner();
    vec2 end = mix(stroke.ends.xy, stroke.ends.zw, corner.x);
#ifdef IS_DEPTH_TESTED
    // It is drawn straight into the picture, so it needs its colour.
    stroke_coverage = from_coverage(stroke.coverage) * depth_tested_strength();
    gl_Position = at_sample(end + corner.y * across, billboard_depth(stroke, end));
#else
    stroke_coverage = stroke.coverage;
    gl_Position = at_sample(end + corner.y * across);
#endif
}
