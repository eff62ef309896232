// One sample of an outline.
#include "passes/lines/line.glsl"
#include "passes/lines/visibility.glsl"

layout(location = 0) flat in vec4 start;
layout(location = 1) flat in vec4 end;
layout(location = 2) in vec4 line_coverage;

layout(location = 0) out vec4 coverage;

void main() {
    Line line = Line(start.xyz, end.xyz, vec4(start.xy, end.xy), start.w, 0.0, end.w, line_coverage);
    vec2 span = end.xy - start.xy;
    float t = clamp(dot(gl_FragCoord.xy - start.xy, span) / max(dot(span, span), 1e-9), 0.0, 1.0);
    coverage = line.coverage * covered(line, gl_FragCoord.xy) * visibility(line.a, line.b, t, line.seams);
}
