// A plain line with round ends, which close the joints as the paper's points do.
#ifndef LINE_GLSL
#define LINE_GLSL
#include "common/view.glsl"

struct Line {
    vec3 a, b;     // its edge, which decides where it is hidden
    vec4 ends;     // where it is drawn from, and where to
    float width;
    float inset;   // the share at either end of the edge where its visibility is not tested
    float seams;   // its strength on a surface that runs on flat beneath it
    vec4 coverage;
};

// Where on the line the point nearest to `place` is, from 0 to 1.
float nearest_on(Line line, vec2 place) {
    vec2 span = line.ends.zw - line.ends.xy;
    return clamp(dot(place - line.ends.xy, span) / max(dot(span, span), 1e-9), 0.0, 1.0);
}

// The share of the sample at `place` that the line covers.
float covered(Line line, vec2 place) {
    vec2 span = line.ends.zw - line.ends.xy;
    return line_coverage(length(place - line.ends.xy - nearest_on(line, place) * span), line.width);
}

// How far from its middle it covers anything.
float radius_of(Line line) {
    return 0.5 * max(line.width, 1.0) + 0.5;
}

#endif
