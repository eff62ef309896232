// A quad around a plain line, with room for its round ends. This is for vertex shaders, and
// `plain.frag` follows them.
#include "passes/lines/line.glsl"
#include "passes/lines/quad.glsl"

layout(location = 0) flat out vec4 start; // and the width
layout(location = 1) flat out vec4 end;   // and the strength of seams
layout(location = 2) out vec4 full_coverage;

void emit_quad(Line line) {
    start = vec4(line.a, line.width);
    end = vec4(line.b, line.seams);
    full_coverage = line.coverage;

    vec2 corner = quad_corner();
    vec2 along = line.a.xy == line.b.xy ? vec2(1.0, 0.0) : normalize(line.b.xy - line.a.xy);
    vec2 outwards = (2.0 * corner.x - 1.0) * along + corner.y * vec2(-along.y, along.x);
    gl_Position = at_sample(mix(line.a.xy, line.b.xy, corner.x) + radius_of(line) * outwards);
}
