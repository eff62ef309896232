// A line with round ends, which close the joints as the paper's points do.
#include "passes/lines/visibility.glsl"

layout(location = 0) flat in vec3 start;
layout(location = 1) flat in vec3 end;
layout(location = 2) in float width;
layout(location = 3) in vec3 color;
layout(location = 4) flat in float seams;

layout(location = 0) out vec4 coverage;

void main() {
    vec2 span = end.xy - start.xy, offset = gl_FragCoord.xy - start.xy;
    float t = clamp(dot(offset, span) / max(dot(span, span), 1e-9), 0.0, 1.0);
    // A line thinner than a sample is drawn one sample wide, and fainter.
    float covered = clamp(0.5 * max(width, 1.0) + 0.5 - length(offset - t * span), 0.0, 1.0) * min(width, 1.0);
    coverage = as_coverage(color, covered * visibility(start, end, t, seams));
}
