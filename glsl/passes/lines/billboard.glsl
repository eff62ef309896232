// A stroke as a cylindrical billboard: a quad that turns about its edge to face the viewer.
// On screen, that is a quad along the projected edge, which is where it is built.
// This is for vertex shaders, and `stroke.frag` follows them.
#include "passes/lines/quad.glsl"

layout(location = 0) flat out vec3 edge_start;
layout(location = 1) flat out vec3 edge_end;
layout(location = 2) flat out vec4 stroke_ends;
layout(location = 3) flat out vec4 stroke_shape;
layout(location = 4) flat out vec2 stroke_kept;
layout(location = 5) out vec4 stroke_coverage;

void emit(Stroke stroke) {
    edge_start = stroke.a;
    edge_end = stroke.b;
    stroke_ends = stroke.ends;
    stroke_shape = vec4(stroke.width, stroke.has_ends, stroke.repeats, stroke.phase);
    stroke_kept = stroke.kept;
    stroke_coverage = stroke.coverage;

    vec2 corner = quad_corner(), along = (stroke.b.xy - stroke.a.xy) / max(distance(stroke.a.xy, stroke.b.xy), 1e-3);
    vec2 across = (max(stroke.width, 1.0) + 0.5) * vec2(-along.y, along.x);
    gl_Position = at_sample(mix(stroke.ends.xy, stroke.ends.zw, corner.x) + corner.y * across);
}
