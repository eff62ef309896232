// Draws lines of one colour. Each sample gets the share of it that the line covers, if the line is visible
// there.
#include "passes/lines/line.glsl"
#include "passes/lines/visibility.glsl"

layout(location = 0) flat in vec4 start;
layout(location = 1) flat in vec4 end;
layout(location = 2) in vec4 full_coverage;

layout(location = 0) out vec4 coverage;

void main() {
    Line line = Line(start.xyz, end.xyz, vec4(start.xy, end.xy), start.w, 0.0, end.w, full_coverage);
    float visible = visibility(line.a, line.b, nearest_on(line, gl_FragCoord.xy), line.seams);
    coverage = line.coverage * covered(line, gl_FragCoord.xy) * visible;
}
